import { ts } from "../syntax/compiler.js";
import { commentsWithin } from "./comments.js";
import { type Edit, replaceSpan, type Span } from "./edits.js";
import { Precedence, precedenceOf } from "./precedence.js";

/**
 * Drops what a read no longer needs once it cannot be nullish: `!`, `?.`, and a cast to `type`, the text of the type
 * that it now has. The edits lie beside the read, so the read itself may be replaced too.
 */
export function dropNeedlessGuards(read: ts.Expression, type?: string): Edit[] {
  return [...dropAssertions(read, type), ...dropOptionalChain(read, type)];
}

/** The `!` and casts alone, which do nothing at run time. */
export function dropAssertions(read: ts.Expression, type?: string): Edit[] {
  const spans: Span[] = [];
  let inner: ts.Node = read;
  for (const wrapper of wrappersOf(read, type)) {
    const keepsBrackets = spans.length === 0 || precedenceOf(read) < Precedence.Primary;
    if (!ts.isParenthesizedExpression(wrapper) || !keepsBrackets) {
      spans.push({ start: wrapper.getStart(), end: inner.getStart() }, { start: inner.end, end: wrapper.end });
    }
    inner = wrapper;
  }
  return spans.filter(({ start, end }) => start < end).map((span) => replaceSpan(read.getSourceFile(), span, ""));
}

export function dropOptionalChain(read: ts.Expression, type?: string): Edit[] {
  const outer = wrappersOf(read, type).at(-1) ?? read;
  const { parent } = outer;
  if (!ts.isOptionalChain(parent) || ts.isNonNullExpression(parent)) return [];
  if (parent.expression !== outer || !parent.questionDotToken) return [];
  const start = parent.questionDotToken.getStart();
  return [
    replaceSpan(read.getSourceFile(), { start, end: start + (ts.isPropertyAccessExpression(parent) ? 1 : 2) }, ""),
  ];
}

function wrappersOf({ parent }: ts.Node, type: string | undefined): ts.Expression[] {
  return isNeedless(parent, type) ? [parent, ...wrappersOf(parent, type)] : [];
}

function isNeedless(node: ts.Node, type: string | undefined): node is ts.Expression {
  if (ts.isNonNullExpression(node)) return true;
  const isCastToOwnType = ts.isAssertionExpression(node) && type !== undefined && sameText(node.type.getText(), type);
  return (isCastToOwnType || ts.isParenthesizedExpression(node)) && commentsWithin(node).length === 0;
}

function sameText(a: string, b: string): boolean {
  return a.replace(/\s+/g, "") === b.replace(/\s+/g, "");
}
