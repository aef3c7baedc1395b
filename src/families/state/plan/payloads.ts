import { dedented } from "../../../edit/comments.js";
import { spanOf } from "../../../edit/edits.js";
import { placeOfNode } from "../../../finding/diagnostic.js";
import { isCaught } from "../../../semantics/caught.js";
import { constituentsOf } from "../../../semantics/fields.js";
import { ts } from "../../../syntax/compiler.js";
import { memberName, valueOfProperty } from "../../../syntax/nodes.js";
import { type Refusal, refusal } from "../machine/refusal.js";
import { literalIn, valueIn } from "../machine/rows.js";
import { type SetterPlans, targetsOf } from "../machine/setter-plans.js";
import { asSymbolic, isNullish, truthOf, valueKey } from "../machine/values.js";
import { nameOf, type Union } from "../machine/variants.js";
import { spelledValue } from "../read/literals.js";
import { withoutNullish } from "../read/state-objects.js";
import { type Assignment, isGiven } from "../read/writes.js";
import type { Model } from "./model.js";
import { assignmentsAt, type Layout } from "./setter-slots.js";

export interface PayloadType {
  /** Empty for a flag. */
  text: string;
  /** The same, with whatever says that there is none. */
  orBlank: string;
  nullable: boolean;
  /** Nothing that is stored can be nullish, so guards against that can go. */
  isPresent: boolean;
  /** Each value that is stored is a new object, as a reply or a caught error is. */
  isObject: boolean;
}

/** Each field's own type, less `null` and `undefined` where nothing that is stored can be one. */
export function payloadTypesOf(
  model: Model,
  union: Union,
  layout: Layout,
  plans: SetterPlans,
): PayloadType[] | Refusal {
  const { variants } = union;
  const { fields, writes } = model.code;
  const blanked = payloadsBlanked(union, layout, plans);
  const assignments = [...writes.values()].flatMap(({ arms }) => arms.flat());
  const types = fields.map((field, index) => {
    if (!variants.some(({ payload }) => payload.includes(index)))
      return { text: "", orBlank: "", nullable: false, isPresent: false, isObject: false };
    const stored = assignments.filter((each) => each.field === index && isGiven(each, field));
    const isBlankSomewhere = variants.some(
      ({ payload, row }) => payload.includes(index) && asSymbolic(valueIn(row, index)).nullish,
    );
    const nullable =
      stored.some((each) => each.nullable) || blanked.includes(index) || (isBlankSomewhere && stored.length === 0);
    const text = typeText(model, index, nullable) ?? inferredText(model, index, stored);
    const declared = model.declaredTypes[index];
    const type = declared && model.code.types.checker.getTypeFromTypeNode(declared).getNonNullableType();
    const isObject = !nullable && type !== undefined && (type.flags & ts.TypeFlags.Object) !== 0;
    const orBlank = typeText(model, index, true) ?? `${text} | ${literalIn(field.cleared)}`;
    return text === undefined
      ? undefined
      : { text, orBlank, nullable, isPresent: !nullable && !isBlankSomewhere, isObject };
  });
  const unknown = types.indexOf(undefined);
  return unknown === -1
    ? types.filter((type) => type !== undefined)
    : refusal(
        "reads-worse",
        `${nameOf(fields, unknown)} has no type that can be written down`,
        placeOfNode(model.members[unknown]?.initial ?? model.cluster.anchor),
      );
}

/** A setter may put `null` into a payload that nothing reads before it is given, and the type must allow that. */
function payloadsBlanked({ variants }: Union, { slots }: Layout, plans: SetterPlans): number[] {
  return [...plans].flatMap(([index, arms]) => {
    const slot = slots[index];
    if (slot?.kind !== "written") return [];
    return [...arms].flatMap(([arm, plan]) => {
      const required = targetsOf(plan).flatMap((target) => {
        const { payload = [], optional = [] } = variants[target] ?? {};
        return payload.filter((field) => !optional.includes(field));
      });
      return required.filter((field) => {
        const value = assignmentsAt(slot.writes, arm).findLast((each) => each.field === field)?.value;
        return value?.kind === "value" && isNullish(value.value);
      });
    });
  });
}

function typeText({ declaredTypes, members, code }: Model, field: number, nullable: boolean): string | undefined {
  const initial = members[field]?.initial;
  const type = declaredTypes[field] ?? (initial && ts.isAssertionExpression(initial) ? initial.type : undefined);
  const first = initial && spelledValue(initial);
  if (!type)
    return first?.kind === "literal" && first.literal !== null && first.literal !== undefined
      ? typeof first.literal
      : undefined;
  const parts = nullable && ts.isUnionTypeNode(type) ? [...type.types] : nullable ? [type] : withoutNullish(type);
  const hidesNullish = (part: ts.TypeNode): boolean =>
    ts.isTypeReferenceNode(part) &&
    constituentsOf(code.types.checker.getTypeFromTypeNode(part)).some(
      ({ flags }) => flags & (ts.TypeFlags.Null | ts.TypeFlags.Undefined),
    );
  const texts = parts.map((part) => {
    const text = dedented(type.getSourceFile(), spanOf(part));
    return !nullable && hidesNullish(part) ? `NonNullable<${text}>` : text;
  });
  const isOptional = !initial || (ts.isPropertySignature(type.parent) && type.parent.questionToken !== undefined);
  const needsUndefined = nullable && isOptional && !texts.some((text) => /^(undefined|any|unknown)$/.test(text));
  const bracketed = ts.isFunctionTypeNode(type) || ts.isConditionalTypeNode(type) ? [`(${texts.join()})`] : texts;
  return texts.length === 0 ? undefined : (needsUndefined ? [...bracketed, "undefined"] : texts).join(" | ");
}

/** For `useState(null)` with no type: what is stored, where that needs no import. What was caught counts as an `Error`. */
function inferredText({ code, sites }: Model, field: number, stored: readonly Assignment[]): string | undefined {
  const { checker } = code.types;
  const reads = sites.filter((site) => site.kind !== "test" && site.field === field).map(({ node }) => node.parent);
  const suitsError = reads.every((use) =>
    ts.isPropertyAccessExpression(use)
      ? /^(message|name|stack)$/.test(use.name.text)
      : !ts.isJsxExpression(use) && !ts.isElementAccessExpression(use),
  );
  const textOf = ({ expression, assumed }: Assignment): string | undefined => {
    const text =
      expression && checker.typeToString(checker.getBaseTypeOfLiteralType(checker.getTypeAtLocation(expression)));
    if (text !== undefined && text !== "any") return text;
    if (!assumed) return undefined;
    return expression && !isCaught(expression) ? "string" : suitsError ? "Error" : undefined;
  };
  const texts = new Set(stored.map(textOf));
  const [text] = texts;
  return texts.size === 1 && /^(string|number|Error)$/.test(text ?? "") ? text : undefined;
}

/** A context's default value has to be one of the variants. */
export function fallbackVariantOf({ exposure }: Model, { variants }: Union): number | Refusal | undefined {
  if (exposure.kind === "local" || !exposure.object.fallback) return undefined;
  const { fallback, names } = exposure.object;
  const values = names.map((name) => {
    const property = fallback.properties.find((each) => memberName(each.name) === name);
    const value = property && valueOfProperty(property);
    return value ? (spelledValue(value) ?? "computed") : undefined;
  });
  const index = variants.findIndex(({ row, payload }) =>
    values.every((value, field) => {
      if (value === undefined || value === "computed")
        return value === undefined && truthOf(valueIn(row, field)) === false;
      return payload.length === 0 && valueKey(value) === valueKey(valueIn(row, field));
    }),
  );
  return index === -1 || fallback.properties.some(ts.isSpreadAssignment)
    ? refusal("not-exact", "the context's default value is none of the states", placeOfNode(fallback))
    : index;
}
