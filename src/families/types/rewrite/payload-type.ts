import { commentsWithin, dedented } from "../../../edit/comments.js";
import { spanOf } from "../../../edit/edits.js";
import { type Field, fieldOf, fillerField } from "../../../edit/union-type.js";
import { ts } from "../../../syntax/compiler.js";
import type { Optional } from "../read/tags.js";
import { hasValue, type Presence } from "../table/tag-shapes.js";

export interface WrittenType {
  /** The type without its `null` and `undefined`. */
  value: string;
  parts: readonly ts.TypeNode[];
  allowsNull: boolean;
  allowsUndefined: boolean;
}

export function writtenTypeOf(member: Optional): WrittenType {
  const all =
    !ts.isPropertySignature(member) || !member.type
      ? []
      : ts.isUnionTypeNode(member.type)
        ? member.type.types
        : [member.type];
  const has = (text: string): boolean => all.some((part) => part.getText() === text);
  const parts = all.filter((part) => !/^(null|undefined)$/.test(part.getText()));
  const printed = parts.map((part) =>
    dedented(member.getSourceFile(), spanOf(parts.length === 1 && ts.isParenthesizedTypeNode(part) ? part.type : part)),
  );
  const value = parts.length === all.length ? fieldOf(member).type : printed.join(" | ");
  return { value, parts, allowsNull: has("null"), allowsUndefined: has("undefined") };
}

/** A payload's field in a variant where it stands so; none where it is never there and need not be named. */
export function payloadField(member: Optional, shape: ReadonlySet<Presence>, isNamed: boolean): Field | undefined {
  const field = fieldOf(member);
  const { value, allowsNull, allowsUndefined } = writtenTypeOf(member);
  const mayLack = shape.has("missing") || shape.has("undefined");
  const optional = field.optional && mayLack;
  if (!hasValue(shape)) {
    const empties = [...(shape.has("null") ? ["null"] : []), ...(shape.has("undefined") ? ["undefined"] : [])];
    if (empties.length === 0) return isNamed ? fillerField(field.name) : undefined;
    return { ...field, optional: optional || shape.has("missing"), type: empties.join(" | "), comments: [] };
  }
  const empties = [
    ...(allowsNull && shape.has("null") ? ["null"] : []),
    ...(allowsUndefined && mayLack ? ["undefined"] : []),
  ];
  if (empties.length === Number(allowsNull) + Number(allowsUndefined)) return { ...field, optional };
  const type =
    empties.length === 0 ? value : [/=>|\bextends\b/.test(value) ? `(${value})` : value, ...empties].join(" | ");
  const lost = member.type
    ? commentsWithin(member.type)
        .map((span) => dedented(member.getSourceFile(), span))
        .filter((comment) => !type.includes(comment))
    : [];
  return { ...field, optional, type, comments: [...(field.comments ?? []), ...lost] };
}

export function holdsBoolean(member: Optional): boolean {
  return writtenTypeOf(member).value === "boolean";
}
