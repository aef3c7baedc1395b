import { wordsOf } from "../../../base/naming.js";
import { ts } from "../../../syntax/compiler.js";
import { isBoolean, type Optional, type Tag } from "../read/tags.js";
import { holdsBoolean } from "../rewrite/payload-type.js";

const NEGATION = /\b(not|never|except|unless|ignored)\b|n't|!=/i;

/**
 * The keys of the variants that a member's doc comment keeps it for: "only used by the `compact` variant".
 * A comment only nominates. Callers that pass the member with another variant overrule it.
 */
export function documentedVariants(member: Optional, tag: Tag): string[] {
  if (isBoolean(tag) || holdsBoolean(member)) return [];
  const comment = docCommentOf(member);
  const mentions = (name: string): boolean => spaced(comment).includes(spaced(name));
  if (NEGATION.test(comment) || !mentions("only") || !mentions(tag.name)) return [];
  const named = tag.values.filter(({ name }) => mentions(name));
  return named.length < tag.values.length ? named.map(({ key }) => key) : [];
}

/** The workspace's trees have no doc comments, so the member is parsed again on its own. */
function docCommentOf(member: Optional): string {
  const text = member.getFullText();
  if (!text.includes("/**")) return "";
  const [holder] = ts.createSourceFile("doc.ts", `interface Holder {${text}}`, ts.ScriptTarget.Latest, true).statements;
  const copies = holder && ts.isInterfaceDeclaration(holder) ? holder.members : [];
  return copies
    .flatMap((copy) => ts.getJSDocCommentsAndTags(copy))
    .map((doc) => ts.getTextOfJSDocComment(doc.comment) ?? "")
    .join(" ");
}

function spaced(text: string): string {
  return ` ${wordsOf(text).join(" ")} `;
}
