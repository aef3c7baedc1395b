import { wordsOf } from "../../../base/naming.js";
import { ts } from "../../../syntax/compiler.js";
import { isBooleanTag, type Optional, type Tag } from "../read/tags.js";
import { holdsBoolean } from "../read/written-type.js";

const NEGATION = /\b(not|never|except|unless|ignored)\b|n't|!=/i;

/**
 * The keys of the variants that a member's doc comment keeps it for: "only used by the `compact` variant".
 * A comment only nominates. Callers that pass the member with another variant overrule it.
 */
export function documentedVariants(member: Optional, tag: Tag): string[] {
  if (isBooleanTag(tag) || holdsBoolean(member)) return [];
  const comment = docCommentOf(member);
  const mentions = (name: string): boolean => spaced(comment).includes(spaced(name));
  if (NEGATION.test(comment) || !mentions("only") || !mentions(tag.name)) return [];
  const named = tag.values.filter(({ name }) => mentions(name));
  return named.length < tag.values.length ? named.map(({ key }) => key) : [];
}

function docCommentOf(member: Optional): string {
  return ts
    .getJSDocCommentsAndTags(member)
    .map((doc) => ts.getTextOfJSDocComment(doc.comment) ?? "")
    .join(" ");
}

function spaced(text: string): string {
  return ` ${wordsOf(text).join(" ")} `;
}
