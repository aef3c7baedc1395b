import { ts } from "../syntax/compiler.js";
import { commentsWithin } from "./comments.js";
import { type Edit, replaceSpan, type Span } from "./edits.js";
import { Precedence, precedenceOf } from "./precedence.js";

/** A guard beside a read, which is needless once the read cannot be nullish. `type` is the text of the type that it then has. */
export interface NullGuard {
  /** An assertion is a `!`, or a cast to that type. It does nothing at run time. */
  kind: "assertion" | "optional-chain";
  read: ts.Expression;
  type: string | undefined;
}

export function nullGuardsAt(read: ts.Expression, type?: string): NullGuard[] {
  const isAsserted = wrappersOf(read, type).some((wrapper) => !ts.isParenthesizedExpression(wrapper));
  return [
    ...(isAsserted ? [{ kind: "assertion", read, type } as const] : []),
    ...(optionalChainAt(read, type) ? [{ kind: "optional-chain", read, type } as const] : []),
  ];
}

/** The edits lie beside the read, so the read itself may be replaced too. */
export function dropGuard({ kind, read, type }: NullGuard): Edit[] {
  return kind === "assertion" ? dropAssertions(read, type) : dropOptionalChain(read, type);
}

export function dropNeedlessGuards(read: ts.Expression, type?: string): Edit[] {
  return nullGuardsAt(read, type).flatMap(dropGuard);
}

function dropAssertions(read: ts.Expression, type?: string): Edit[] {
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

/** The `?.` that follows a read. */
function optionalChainAt(read: ts.Expression, type: string | undefined): ts.QuestionDotToken | undefined {
  const outer = wrappersOf(read, type).at(-1) ?? read;
  const { parent } = outer;
  const isChain = ts.isOptionalChain(parent) && !ts.isNonNullExpression(parent);
  return isChain && parent.expression === outer ? parent.questionDotToken : undefined;
}

function dropOptionalChain(read: ts.Expression, type: string | undefined): Edit[] {
  const token = optionalChainAt(read, type);
  if (!token) return [];
  const start = token.getStart();
  const end = start + (ts.isPropertyAccessExpression(token.parent) ? 1 : 2);
  return [replaceSpan(read.getSourceFile(), { start, end }, "")];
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

export function hasNullGuard(kind: NullGuard["kind"], read: ts.Expression, type?: string): boolean {
  return nullGuardsAt(read, type).some((guard) => guard.kind === kind);
}
