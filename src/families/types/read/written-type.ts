import { dedented } from "../../../edit/comments.js";
import { spanOf } from "../../../edit/edits.js";
import { typeFieldOf } from "../../../edit/union-type.js";
import { ts } from "../../../syntax/compiler.js";
import type { Optional } from "./tags.js";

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
  const value = parts.length === all.length ? typeFieldOf(member).type : printed.join(" | ");
  return { value, parts, allowsNull: has("null"), allowsUndefined: has("undefined") };
}

export function holdsBoolean(member: Optional): boolean {
  return writtenTypeOf(member).value === "boolean";
}
