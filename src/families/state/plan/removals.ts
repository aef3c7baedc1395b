import { functionBehind } from "../../../react/functions.js";
import { promiseMethodOf, receiverOf } from "../../../react/setter-uses.js";
import { ts } from "../../../syntax/compiler.js";
import { descendants, isFunctionNode } from "../../../syntax/nodes.js";
import { isPure, operatorOf } from "../read/literals.js";
import { holdsLastUse } from "./folds.js";

/** What goes with setters that are not needed: a statement, or a clause or a link after the part that is `kept`. */
export type Removal = { kind: "statement"; statement: ts.Statement } | { kind: "tail"; kept: ts.Node; end: number };

/** Whether these setters can go and leave no empty block or callback behind. */
export function canRemove(calls: readonly ts.Node[]): boolean {
  return calls.every(
    (call) =>
      ts.isCallExpression(call) && removalOf(widestVanishing(call, new Set(calls)), new Set(calls)) !== undefined,
  );
}

export function widestVanishing(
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

export function removalOf(
  top: ts.Node,
  removed: ReadonlySet<ts.Node>,
  keepsBlock?: (block: ts.Node) => boolean,
): Removal | undefined {
  const { parent } = top;
  if (ts.isStatement(top) && (ts.isBlock(parent) || ts.isCaseOrDefaultClause(parent))) {
    return keepsBlock?.(parent) || parent.statements.some((sibling) => !vanishes(sibling, removed))
      ? { kind: "statement", statement: top }
      : undefined;
  }
  if (ts.isTryStatement(parent) && parent.finallyBlock === top && parent.catchClause)
    return { kind: "tail", kept: parent.catchClause, end: top.end };
  if (ts.isIfStatement(parent) && parent.elseStatement === top)
    return { kind: "tail", kept: parent.thenStatement, end: top.end };
  const link = isFunctionNode(parent) && ts.isCallExpression(parent.parent) ? parent.parent : undefined;
  const isLastThen =
    link && promiseMethodOf(link) === "then" && link.arguments.length === 1 && ts.isExpressionStatement(link.parent);
  return link && (promiseMethodOf(link) === "finally" || isLastThen)
    ? { kind: "tail", kept: receiverOf(link), end: link.end }
    : undefined;
}
