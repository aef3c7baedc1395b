import type { OwnerField } from "../../../base/declared-states.js";
import { constituentsOf } from "../../../semantics/fields.js";
import { ts } from "../../../syntax/compiler.js";
import type { Types } from "../../../workspace/types.js";
import type { Field, FlagMeaning, TagValue } from "../machine/rows.js";
import { literal, truthOf, type Value } from "../machine/values.js";
import { spelledValue } from "./literals.js";
import type { FieldTraits } from "./state-reads.js";
import { tagValueAt } from "./tags.js";

export type Role =
  | { role: "flag"; meaning: FlagMeaning }
  | { role: "error" }
  | { role: "data"; selects?: boolean }
  | { role: "tag"; values: readonly TagValue[] };

/** A field as it is declared. */
export type Member = Role & {
  name: string;
  initial: ts.Expression | undefined;
  /** Whether the rest may be united without it. */
  optional: boolean;
  /** Where the whole cluster makes no union, the members of one part are tried by themselves. */
  part?: number;
  /** Whether the user has named it. */
  isDeclared?: boolean;
  /** What clears it, where it does not start blank. */
  blank?: Value;
  /** For an error that stands alone: the status that its attempts go through. */
  status?: Member;
};

export function fieldOf(member: Member): Field {
  const { name, initial } = member;
  const first = initial ? spelledValue(initial) : literal(undefined);
  if (member.role === "flag") return { name, role: "flag", meaning: member.meaning, cleared: literal(false) };
  if (member.role === "tag")
    return { name, role: "tag", values: member.values, cleared: literal(member.values[0]?.literal) };
  const isBlank = first && (first.kind === "empty" || truthOf(first) === false);
  const cleared = isBlank ? first : (member.blank ?? literal(null));
  return member.role === "data"
    ? { name, role: "data", selects: member.selects, cleared }
    : { name, role: "error", cleared };
}

export function declarableOf(member: Member): OwnerField {
  const place = { name: member.name, holder: "cell" } as const;
  if (member.role === "tag") return { ...place, kind: "tag", values: member.values.map(({ name }) => name) };
  return member.role === "flag" ? { ...place, kind: "flag" } : { ...place, kind: "value", mayBeAbsent: true };
}

export function traitsOf(member: Member, type: ts.TypeNode | undefined, types: Types): FieldTraits {
  const { checker } = types;
  const first = member.initial && spelledValue(member.initial);
  const firstKind = first?.kind === "literal" ? typeof first.literal : undefined;
  const isOptional =
    type !== undefined && ts.isPropertySignature(type.parent) && type.parent.questionToken !== undefined;
  const isBoolean =
    member.role === "flag" && member.initial !== undefined && !isOptional && (!type || type.getText() === "boolean");
  const parts = type && member.role !== "flag" ? constituentsOf(checker.getTypeFromTypeNode(type)) : [];
  const isNumeric =
    firstKind === "number" || parts.some(({ flags }) => flags & (ts.TypeFlags.NumberLike | ts.TypeFlags.BigIntLike));
  const valueAt =
    member.role === "tag" ? (node: ts.Expression) => tagValueAt(node, member.values, types)?.literal : undefined;
  return { isBoolean: isBoolean && firstKind !== "object", isNumeric, valueAt };
}
