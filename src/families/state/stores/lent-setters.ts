import { NULLISH, shared } from "../../../base/formula.js";
import { propsUseOf } from "../../../react/prop-reads.js";
import { elementTargetsOf } from "../../../react/targets.js";
import { constituentsOf } from "../../../semantics/fields.js";
import { valuesOfType } from "../../../semantics/value-kinds.js";
import { ts } from "../../../syntax/compiler.js";
import { elementOf } from "../../../syntax/elements.js";
import { callOf } from "../../../syntax/nodes.js";
import type { Types } from "../../../workspace/types.js";
import type { Workspace } from "../../../workspace/workspace.js";
import type { Field } from "../machine/rows.js";
import {
  ANY_PRESENT,
  ANY_TRUTHY,
  asSymbolic,
  joined,
  literal,
  truthOf,
  type Value,
  valueKey,
} from "../machine/values.js";
import { abstractValueOf } from "../read/abstract-values.js";
import { fixed, type Write } from "../read/writes.js";

/**
 * `<Child onError={setError} />`, where all that the child does with it is to call it with plain values. It must not
 * mind getting a new function on each render, which is what takes the setter's place.
 */
export function lentWrite(setter: ts.Identifier, index: number, field: Field, types: Types): Write | undefined {
  if (field.role === "tag") return undefined;
  const attribute =
    ts.isJsxExpression(setter.parent) && ts.isJsxAttribute(setter.parent.parent) ? setter.parent.parent : undefined;
  const args = attribute && readsInChild(attribute, types.workspace)?.map((read) => callOf(read)?.arguments[0]);
  if (!args?.length || !args.every((each): each is ts.Expression => each !== undefined && !ts.isFunctionLike(each)))
    return undefined;

  const [signature] = types.checker.getContextualType(setter)?.getNonNullableType().getCallSignatures() ?? [];
  const parameter = signature?.parameters[0] && constituentsOf(types.checker.getTypeOfSymbol(signature.parameters[0]));
  const values = args.map((each) => abstractValueOf(each, types).value);
  const [blanks, givens] = [false, true].map((isGiven) =>
    values.filter((value) => (truthOf(value) !== false) === isGiven),
  );
  const [blank] = blanks ?? [];
  if (!parameter || !givens || new Set(blanks?.map(valueKey)).size > 1) return undefined;
  if (givens.length === 0 && blank) return { node: setter, choice: undefined, arms: [[fixed(index, blank)]] };
  if (parameter.some((type) => type.getCallSignatures().length > 0)) return undefined;

  const given: Value = field.role === "flag" ? literal(true) : asSymbolic(givens.reduce(joined));
  const chosen = {
    node: setter,
    choice: { expression: setter },
    arms: [[fixed(index, given)], [fixed(index, blank ?? field.cleared)]],
  };
  const isSure = givens.every((value) => truthOf(value));
  if (field.role === "flag")
    return isSure && !blank ? { node: setter, choice: undefined, arms: [[fixed(index, given)]] } : chosen;
  if (blank) return isSure ? chosen : undefined;
  const nullable = parameter.some(({ flags }) => flags & (ts.TypeFlags.Null | ts.TypeFlags.Undefined));
  return { node: setter, choice: undefined, arms: [[{ ...fixed(index, given), nullable }]] };
}

/** `undefined` where the child is memoised, or its props go anywhere else. */
function readsInChild(attribute: ts.JsxAttribute, workspace: Workspace): ts.Expression[] | undefined {
  const [target, another] = elementTargetsOf(elementOf(attribute), workspace);
  if (target?.kind !== "own" || target.memo !== "none" || target.component.kind === "class" || another)
    return undefined;
  const name = attribute.name.getText();
  const { reads, spreads, escapes } = propsUseOf(target.component);
  const isHandedOn = [...spreads, ...escapes].some(({ without }) => !without.has(name));
  return isHandedOn ? undefined : reads.filter(({ prop }) => prop === name).map(({ node }) => node);
}

/** `<Menu onOpenChange={setOpen} />`, where only the prop's type says what the setter is called with. */
export function blindlyLentWrite(
  setter: ts.Identifier,
  index: number,
  field: Field,
  { checker }: Types,
): Write | undefined {
  const isProp = ts.isJsxExpression(setter.parent) && ts.isJsxAttribute(setter.parent.parent);
  const [signature] = (isProp && checker.getContextualType(setter)?.getNonNullableType().getCallSignatures()) || [];
  const type = signature?.parameters[0] && checker.getTypeOfSymbol(signature.parameters[0]);
  const mayBeUpdater =
    !type || constituentsOf(type).some((part) => part.getCallSignatures().length > 0 || part.flags & ts.TypeFlags.Any);
  if (mayBeUpdater || field.role === "tag") return undefined;
  const kinds = valuesOfType(type);
  const given = fixed(index, field.role === "flag" ? literal(true) : ANY_TRUTHY);
  const clears =
    field.role === "flag" || shared(kinds, NULLISH).length > 0 || (field.role === "error" && kinds.includes("falsy"));
  const write = { node: setter, isLentBlindly: true };
  return clears
    ? { ...write, choice: { expression: setter }, arms: [[given], [fixed(index, field.cleared)]] }
    : { ...write, choice: undefined, arms: [[fixed(index, kinds.includes("falsy") ? ANY_PRESENT : ANY_TRUTHY)]] };
}
