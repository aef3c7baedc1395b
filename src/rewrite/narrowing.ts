import { ts } from "../project/compiler.js";
import { commentsWithin } from "./comments.js";
import { type Edit, replaceSpan, type Span } from "./edits.js";
import { Precedence, precedenceOf } from "./precedence.js";

/**
 * Drops what a read no longer needs once it cannot be nullish: `!`, `?.`, and a cast to `type`, the text of the type
 * that it now has. The edits lie beside the read, so the read itself may be replaced too.
 */
export function dropNeedlessGuards(read: ts.Expression, type?: string): Edit[] {
  const file = read.getSourceFile();
  const edits: Edit[] = [];
  const drop = (span: Span): void => void edits.push(replaceSpan(file, span, ""));
  let outer = read;
  for (let wrapper = outer.parent; isNeedless(wrapper, type); wrapper = outer.parent) {
    const keepsBrackets =
      ts.isParenthesizedExpression(wrapper) && (edits.length === 0 || precedenceOf(read) < Precedence.Primary);
    if (!keepsBrackets) {
      if (wrapper.getStart() < outer.getStart()) drop({ start: wrapper.getStart(), end: outer.getStart() });
      if (outer.end < wrapper.end) drop({ start: outer.end, end: wrapper.end });
    }
    outer = wrapper;
  }
  const { parent } = outer;
  if (
    ts.isOptionalChain(parent) &&
    !ts.isNonNullExpression(parent) &&
    parent.expression === outer &&
    parent.questionDotToken
  ) {
    const start = parent.questionDotToken.getStart();
    drop({ start, end: start + (ts.isPropertyAccessExpression(parent) ? 1 : 2) });
  }
  return edits;
}

function isNeedless(node: ts.Node, type: string | undefined): node is ts.Expression {
  if (ts.isNonNullExpression(node)) return true;
  const isCastToOwnType = ts.isAssertionExpression(node) && type !== undefined && sameText(node.type.getText(), type);
  return (isCastToOwnType || ts.isParenthesizedExpression(node)) && commentsWithin(node).length === 0;
}

function sameText(a: string, b: string): boolean {
  return a.replace(/\s+/g, "") === b.replace(/\s+/g, "");
}
