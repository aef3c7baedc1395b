import { groupBy } from "../../../base/collections.js";
import { commentsWithin, dedented } from "../../../edit/comments.js";
import { fillerField, type TypeField, typeFieldOf } from "../../../edit/union-type.js";
import type { Optional, Tag, TagValue } from "../read/tags.js";
import { writtenTypeOf } from "../read/written-type.js";
import { hasValue, type Presence, type Shapes } from "../table/tag-shapes.js";

/** A payload's field in a variant where it stands so; none where it is never there and need not be named. */
function payloadField(member: Optional, shape: ReadonlySet<Presence>, isNamed: boolean): TypeField | undefined {
  const field = typeFieldOf(member);
  const { value, allowsNull, allowsUndefined } = writtenTypeOf(member);
  const mayLack = shape.has("missing") || shape.has("undefined");
  const optional = shape.has("missing") || (field.optional && mayLack);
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

export interface MovedPayload {
  member: Optional;
  shapes: Shapes;
  /** The variants that need a filler if they do not have it. */
  namedIn: readonly string[];
}

/** The tag's values, with those together whose payloads are the same. */
export function alikeValues(tag: Tag, payloads: readonly MovedPayload[]): TagValue[][] {
  return [...groupBy(tag.values, (value) => JSON.stringify(payloadFields([value], payloads))).values()];
}

export function payloadFields(values: readonly TagValue[], payloads: readonly MovedPayload[]): TypeField[] {
  const key = values[0]?.key ?? "";
  return payloads.flatMap(
    ({ member, shapes, namedIn }) => payloadField(member, shapes.get(key) ?? new Set(), namedIn.includes(key)) ?? [],
  );
}
