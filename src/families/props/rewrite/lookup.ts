import { commentsWithin } from "../../../edit/comments.js";
import type { Edit } from "../../../edit/edits.js";
import { coalesce, expressionOf, replaceExpression } from "../../../edit/precedence.js";
import { removeStatements } from "../../../edit/removal.js";
import type { PropRead } from "../../../react/prop-reads.js";
import { ts } from "../../../syntax/compiler.js";
import { enclosingFunction } from "../../../syntax/nodes.js";
import { withoutBrackets } from "../../../syntax/operators.js";
import { constantValue } from "../../../syntax/scopes.js";
import { payloadsOf, type TaggedDesign } from "../plan/design.js";
import type { TagAccess } from "./access.js";

/** `a ? "a" : b ? "b" : "a"`, by which the body worked out the tag itself. */
export interface Lookup {
  head: ts.ConditionalExpression;
  reads: readonly PropRead[];
  fallback: ts.Expression;
}

export function lookupsAmong(design: TaggedDesign, reads: readonly PropRead[]): Lookup[] {
  const tagged = design.variants.filter(({ value }) => value !== undefined);
  const isPlain = design.variants.every(({ value, on }) => on.length === (value === undefined ? 0 : 1));
  if (!isPlain || payloadsOf(design).length > 0) return [];
  const lookups = reads.flatMap(({ node }): Lookup[] => {
    const head = node.parent;
    if (!ts.isConditionalExpression(head) || commentsWithin(head).length > 0) return [];
    const ruledOut = flagsTestedAbove(head, reads);
    const open = tagged.filter(({ on }) => !ruledOut.includes(on[0] ?? ""));
    const links: PropRead[] = [];
    let rest: ts.Expression = head;
    for (; links.length < open.length && ts.isConditionalExpression(rest); rest = withoutBrackets(rest.whenFalse)) {
      const { condition, whenTrue } = rest;
      const link = reads.find((read) => read.node === condition);
      const value = open.find(({ on }) => on[0] === link?.prop)?.value;
      if (!link || !ts.isStringLiteralLike(whenTrue) || whenTrue.text !== value) return [];
      links.push(link);
    }
    const isWhole = new Set(links.map(({ prop }) => prop)).size === open.length;
    return isWhole && links.length >= Math.min(2, tagged.length) ? [{ head, reads: links, fallback: rest }] : [];
  });
  return lookups.filter(
    (inner) =>
      !lookups.some((outer) => outer !== inner && outer.reads.some(({ node }) => node === inner.head.condition)),
  );
}

/** The flags that earlier links of the same chain have found to be off. */
function flagsTestedAbove(link: ts.Expression, reads: readonly PropRead[]): string[] {
  const { parent } = link;
  if (!ts.isConditionalExpression(parent) || parent.whenFalse !== link) return [];
  const own = reads.filter(({ node }) => node === parent.condition).map(({ prop }) => prop);
  return [...own, ...flagsTestedAbove(parent, reads)];
}

/** The lookup becomes `tag ?? "a"`; or a default in the destructuring, where its constant has the tag's name. */
export function rewriteLookup(
  design: TaggedDesign,
  access: TagAccess,
  { head, reads, fallback }: Lookup,
  isOnlyUse: boolean,
): Edit[] {
  const [read] = reads;
  if (!read) return [];
  if (fallback.getText() === "undefined") return [replaceExpression(head, access.tagAt(read))];
  const constant = head.parent;
  const statement = constant.parent.parent;
  const { through } = read;
  const isTheTag =
    isOnlyUse &&
    design.old.kind === "removed" &&
    ts.isStringLiteralLike(fallback) &&
    ts.isVariableDeclaration(constant) &&
    ts.isIdentifier(constant.name) &&
    constantValue(constant.name) === head &&
    constant.name.text === design.tag &&
    !constant.type &&
    design.variants.some(({ value }) => value === fallback.text);
  const standsAlone = ts.isVariableStatement(statement) && statement.declarationList.declarations.length === 1;
  if (
    isTheTag &&
    standsAlone &&
    ts.isBindingElement(through) &&
    enclosingFunction(through) === statement.parent.parent
  ) {
    access.replacesConstant(through.parent, fallback.text);
    return removeStatements([statement]);
  }
  return [replaceExpression(head, coalesce(access.tagAt(read), expressionOf(fallback)))];
}
