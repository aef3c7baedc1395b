import { indentAt } from "../../../edit/code-style.js";
import { commentsWithin, dedented, indented } from "../../../edit/comments.js";
import { type Edit, insert, replaceSpan } from "../../../edit/edits.js";
import { functionBehind } from "../../../react/functions.js";
import { promiseMethodOf, receiverOf } from "../../../react/setter-uses.js";
import { ts } from "../../../syntax/compiler.js";
import { descendants, isFunctionNode } from "../../../syntax/nodes.js";
import { isPure, operatorOf } from "../read/literals.js";
import { holdsLastUse } from "./folds.js";

/** What goes with setters that are no longer needed: their statements, or the `finally` that held nothing else. */
export interface Dropping {
  statements: ts.Statement[];
  edits: Edit[];
}

/** Whether these setters can go and leave no empty block or callback behind. */
export function canRemove(calls: readonly ts.Node[]): boolean {
  return calls.every(
    (call) =>
      ts.isCallExpression(call) && removalOf(widestVanishing(call, new Set(calls)), new Set(calls)) !== undefined,
  );
}

export function dropSetters(calls: readonly ts.Node[], keepsBlock: (block: ts.Node) => boolean): Dropping {
  const removed = new Set(calls);
  const dropping: Dropping = { statements: [], edits: [] };
  for (const top of new Set(calls.map((call) => widestVanishing(call, removed, keepsBlock)))) {
    const removal = removalOf(top, removed, keepsBlock);
    const own = calls
      .filter((call) => call.pos >= top.pos && call.end <= top.end)
      .flatMap((call) => ts.findAncestor(call, ts.isStatement) ?? []);
    if (!removal) dropping.statements.push(...own);
    else if (Array.isArray(removal)) dropping.edits.push(...removal);
    else dropping.statements.push(removal);
  }
  return dropping;
}

function widestVanishing(
  node: ts.Node,
  removed: ReadonlySet<ts.Node>,
  keepsBlock?: (block: ts.Node) => boolean,
): ts.Node {
  return vanishes(node.parent, removed, keepsBlock) ? widestVanishing(node.parent, removed, keepsBlock) : node;
}

function vanishes(node: ts.Node, removed: ReadonlySet<ts.Node>, keepsBlock?: (block: ts.Node) => boolean): boolean {
  const goes = (part: ts.Node): boolean => vanishes(part, removed, keepsBlock);
  if (removed.has(node)) return true;
  if (keepsBlock?.(node)) return false;
  if (ts.isExpressionStatement(node) || ts.isParenthesizedExpression(node)) return goes(node.expression);
  if (ts.isBinaryExpression(node))
    return /^(&&|\|\|)$/.test(operatorOf(node) ?? "") && isIdle(node.left) && goes(node.right);
  if (ts.isBlock(node)) return node.statements.length > 0 && node.statements.every(goes);
  if (!ts.isIfStatement(node)) return false;
  return isIdle(node.expression) && goes(node.thenStatement) && (!node.elseStatement || goes(node.elseStatement));
}

/** A guard that does nothing, and is not the last use of what it reads. */
function isIdle(condition: ts.Expression): boolean {
  const calls = [condition, ...descendants(condition, ts.isCallExpression)].filter(ts.isCallExpression);
  const helpers = calls.map((call) =>
    call.arguments.every(isPure) ? functionBehind(call.expression)?.body : undefined,
  );
  const callsOnlyGuards =
    calls.length > 0 &&
    helpers.every((body) => body && isPure(body)) &&
    !/[^=!<>]=[^=]|\+\+|--/.test(condition.getText());
  return (isPure(condition) || callsOnlyGuards) && !holdsLastUse(condition, [condition]);
}

function removalOf(
  top: ts.Node,
  removed: ReadonlySet<ts.Node>,
  keepsBlock?: (block: ts.Node) => boolean,
): ts.Statement | Edit[] | undefined {
  const { parent } = top;
  if (ts.isStatement(top) && (ts.isBlock(parent) || ts.isCaseOrDefaultClause(parent))) {
    return keepsBlock?.(parent) || parent.statements.some((sibling) => !vanishes(sibling, removed)) ? top : undefined;
  }
  if (ts.isTryStatement(parent) && parent.finallyBlock === top && parent.catchClause)
    return cutAfter(parent.catchClause, top.end);
  if (ts.isIfStatement(parent) && parent.elseStatement === top) return cutAfter(parent.thenStatement, top.end);
  const link = isFunctionNode(parent) && ts.isCallExpression(parent.parent) ? parent.parent : undefined;
  const isLastThen =
    link && promiseMethodOf(link) === "then" && link.arguments.length === 1 && ts.isExpressionStatement(link.parent);
  return link && (promiseMethodOf(link) === "finally" || isLastThen) ? cutAfter(receiverOf(link), link.end) : undefined;
}

/** Cuts off a clause or a link. Its comments stay, above the statement. */
function cutAfter(kept: ts.Node, end: number): Edit[] {
  const file = kept.getSourceFile();
  const statement = ts.findAncestor(kept.parent, (node) => ts.isStatement(node) && "statements" in node.parent) ?? kept;
  const comments = commentsWithin(statement).filter(({ start }) => start >= kept.end && start < end);
  const margin = indentAt(file, statement.getStart());
  const above = comments.map((comment) => indented(`${dedented(file, comment)}\n`, margin)).join("");
  return [
    replaceSpan(file, { start: kept.end, end }, ""),
    ...(comments.length > 0 ? [insert(file, statement.getStart(), above)] : []),
  ];
}
