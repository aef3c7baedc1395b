import { evaluate, type Facts, is, mayHold, NULLISH, shared, type ValueKind } from "../../../base/formula.js";
import { equalityOf, formulaOf, isNullishLiteral } from "../../../semantics/conditions.js";
import { canBeDropped, isReference } from "../../../semantics/evaluation.js";
import { valuesOfType } from "../../../semantics/value-kinds.js";
import { ts } from "../../../syntax/compiler.js";
import { descendants, unwrapped } from "../../../syntax/nodes.js";
import { factsWhere, readsOf, type Selector } from "../table/body.js";
import { rowOf } from "../table/rungs.js";
import { atomReaderAt, type Caller, valueWhere } from "./callers.js";
import type { Survey } from "./survey.js";

/** A caller whose selectors all ask about one value that is itself a tag, such as `state.status`. */
export interface Fed {
  tag: ts.Expression;
  /** For each of that tag's values, the selector that is on. `undefined` stands for itself and for none. */
  outcomes: ReadonlyMap<string | undefined, string | undefined>;
}

export function fedAt({ workspace }: Survey, caller: Caller, order: readonly Selector[]): Fed | undefined {
  const { site } = caller;
  const values = order.flatMap(({ name }) => site.given.get(name)?.value ?? []);
  const [tag] = values.flatMap((value) => [value, ...descendants(value, ts.isExpression)]).flatMap(tagComparedBy);
  if (!tag || site.carriers.length > 0 || site.isPart) return undefined;
  // The values go, and only the tag stays.
  if (!values.every((value) => value.getText().includes(tag.getText()) || canBeDropped(value.parent, workspace)))
    return undefined;
  const type = workspace.checkerFor(tag.getSourceFile()).getTypeAtLocation(tag);
  const members = type.isUnion() ? type.types : [type];
  const isPlain = (member: ts.Type): boolean => member.isStringLiteral() && !(member.flags & ts.TypeFlags.EnumLiteral);
  if (!members.every((member) => isPlain(member) || member.flags & ts.TypeFlags.Undefined)) return undefined;

  const outcomes = new Map<string | undefined, string | undefined>();
  for (const member of members) {
    const value = member.isStringLiteral() ? member.value : undefined;
    const on = order.map((selector) => isOnWhere(caller, selector, tag, value));
    if (on.includes(undefined) || on.filter(Boolean).length > 1) return undefined;
    outcomes.set(value, order[on.indexOf(true)]?.name);
  }
  return { tag, outcomes };
}

function tagComparedBy(node: ts.Expression): ts.Expression[] {
  const equality = equalityOf(node);
  return equality && ts.isStringLiteralLike(equality.other) && isReference(equality.operand) ? [equality.operand] : [];
}

function subjectOf(caller: Caller, tag: ts.Expression): string {
  return `${atomReaderAt(caller.site, caller.workspace).subjectOf(tag)} ===`;
}

function isOnWhere(
  caller: Caller,
  { name, kind }: Selector,
  tag: ts.Expression,
  value: string | undefined,
): boolean | undefined {
  const entry = caller.site.given.get(name);
  if (!entry?.value) return entry !== undefined;
  const facts: Facts = new Map([[subjectOf(caller, tag), [JSON.stringify(value) ?? "undefined"]]]);
  if (kind === "flag") return evaluate(formulaOf(entry.value, atomReaderAt(caller.site, caller.workspace)), facts);
  const passed = passedWhere(caller, name, tag, value);
  return isNullishLiteral(passed) ? false : passed !== entry.value || undefined;
}

function passedWhere(
  caller: Caller,
  name: string,
  tag: ts.Expression,
  value: string | undefined,
): ts.Expression | undefined {
  const given = caller.site.given.get(name)?.value;
  return (
    given &&
    valueWhere(
      given,
      is(subjectOf(caller, tag), [JSON.stringify(value) ?? "undefined"]),
      atomReaderAt(caller.site, caller.workspace),
    )
  );
}

/** A union whose members can be spread as the props. */
export interface Fit {
  union: ts.Expression;
  /** The fields that it brings, each with what it can be for each tag value that has it. */
  fields: ReadonlyMap<string, ReadonlyMap<string | undefined, readonly ValueKind[]>>;
  /** Its other members, which would arrive as props that nobody asked for. */
  extras: readonly string[];
}

/** Which of `fields` the caller takes straight from the tag's object: `state.status === "error" ? state.error : null`. */
export function fitAt(
  survey: Survey,
  caller: Caller,
  { tag, outcomes }: Fed,
  order: readonly Selector[],
  fields: readonly string[],
): Fit | undefined {
  if (!ts.isPropertyAccessExpression(tag) || tag.questionDotToken) return undefined;
  const union = tag.expression;
  const checker = survey.workspace.checkerFor(tag.getSourceFile());
  const type = checker.getTypeAtLocation(union);
  const typeOf = (member: ts.Type, name: string): ts.Type | undefined => {
    const property = member.getProperty(name);
    return property && checker.getTypeOfSymbol(property);
  };
  const members = (type.isUnion() ? type.types : []).flatMap((member) => {
    const value = typeOf(member, tag.name.text);
    return value?.isStringLiteral() ? [{ value: value.value, member }] : [];
  });
  if (members.length !== outcomes.size || new Set(members.map(({ value }) => value)).size !== members.length) {
    return undefined;
  }

  const fits = (name: string): boolean =>
    members.every(({ value, member }) => {
      const passed = passedWhere(caller, name, tag, value);
      if (typeOf(member, name)) {
        return passed !== undefined && unwrapped(passed).getText() === `${union.getText()}.${name}`;
      }
      return !passed || (isNullishLiteral(passed) && !seesNull(survey, order, name, outcomes.get(value)));
    });
  const brought = fields.filter((name) => fits(name) && members.some(({ member }) => typeOf(member, name)));
  const valuesByTag = (name: string): Map<string | undefined, readonly ValueKind[]> =>
    new Map(
      members.flatMap(({ value, member }) =>
        [typeOf(member, name) ?? []].flat().map((each) => [value, valuesOfType(each)] as const),
      ),
    );
  const all = members.flatMap(({ member }) => member.getProperties().map(({ name }) => name));
  return {
    union,
    fields: new Map(brought.map((name) => [name, valuesByTag(name)])),
    extras: all.filter((name) => name !== tag.name.text && !brought.includes(name)),
  };
}

/** Whether the body could tell, in a variant, that a `null` has become `undefined`. A selector may be falsy there. */
function seesNull(
  { body, readers }: Survey,
  order: readonly Selector[],
  name: string,
  chosen: string | undefined,
): boolean {
  const flags = order.filter(({ kind }) => kind === "flag");
  const facts = factsWhere(flags, rowOf(chosen)).set(name, NULLISH);
  const nodes = readers.flatMap(({ use }) => use.reads).filter(({ prop }) => prop === name);
  const hasDefault = body.props.some((prop) => prop.name === name && prop.fallback !== undefined);
  return (
    hasDefault ||
    readsOf(body, name).some(({ matters, test, demand }, index) => {
      const parent = nodes[index]?.node.parent;
      const isSkipped =
        parent !== undefined &&
        (ts.isOptionalChain(parent) || (ts.isBinaryExpression(parent) && parent.operatorToken.getText() === "??"));
      return (
        mayHold(matters, facts) && (shared(test, NULLISH).length === 1 || (demand.falsy === "differs" && !isSkipped))
      );
    })
  );
}
