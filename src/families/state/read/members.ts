import { ts } from "../../../syntax/compiler.js";
import type { Types } from "../../../workspace/types.js";
import type { Field, FlagMeaning } from "../machine/rows.js";
import { literal, truthOf } from "../machine/values.js";
import { constituentsOf } from "./abstract-values.js";
import { spelledValue } from "./literals.js";
import type { FieldTraits } from "./state-reads.js";

export type Role = { role: "flag"; meaning: FlagMeaning } | { role: "error" } | { role: "data" };

/** A field as it is declared. */
export type Member = Role & {
  name: string;
  initial: ts.Expression | undefined;
  /** Whether the rest may be united without it. */
  optional: boolean;
};

export function fieldOf(member: Member): Field {
  const { name, initial } = member;
  const first = initial ? spelledValue(initial) : literal(undefined);
  if (member.role === "flag") return { name, role: "flag", meaning: member.meaning, cleared: literal(false) };
  const isBlank = first && (first.kind === "empty" || truthOf(first) === false);
  return { name, role: member.role, cleared: isBlank ? first : literal(null) };
}

export function traitsOf(member: Member, type: ts.TypeNode | undefined, { checker }: Types): FieldTraits {
  const first = member.initial && spelledValue(member.initial);
  const firstKind = first?.kind === "literal" ? typeof first.literal : undefined;
  const isOptional =
    type !== undefined && ts.isPropertySignature(type.parent) && type.parent.questionToken !== undefined;
  const isBoolean =
    member.role === "flag" && member.initial !== undefined && !isOptional && (!type || type.getText() === "boolean");
  const parts = type && member.role !== "flag" ? constituentsOf(checker.getTypeFromTypeNode(type)) : [];
  const isNumeric =
    firstKind === "number" || parts.some(({ flags }) => flags & (ts.TypeFlags.NumberLike | ts.TypeFlags.BigIntLike));
  return { isBoolean: isBoolean && firstKind !== "object", isNumeric };
}
