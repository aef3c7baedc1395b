import { isPure, operatorOf } from "../../flow/literals.js";
import { ts } from "../../project/compiler.js";
import { isFunctionNode } from "../../project/syntax.js";
import { promiseMethodOf, receiverOf } from "../../react/setter-uses.js";
import { commentsWithin } from "../comments.js";
import { type Edit, replaceSpan } from "../edits.js";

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
    else if ("path" in removal) dropping.edits.push(removal);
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
    return /^(&&|\|\|)$/.test(operatorOf(node) ?? "") && isPure(node.left) && goes(node.right);
  if (ts.isBlock(node))
    return node.statements.length > 0 && node.statements.every(goes) && commentsWithin(node).length === 0;
  if (!ts.isIfStatement(node)) return false;
  return isPure(node.expression) && goes(node.thenStatement) && (!node.elseStatement || goes(node.elseStatement));
}

function removalOf(
  top: ts.Node,
  removed: ReadonlySet<ts.Node>,
  keepsBlock?: (block: ts.Node) => boolean,
): ts.Statement | Edit | undefined {
  const { parent } = top;
  const file = top.getSourceFile();
  const cutAfter = (kept: ts.Node, end: number): Edit | undefined => {
    const losesComment = commentsWithin(ts.findAncestor(kept.parent, ({ end: own }) => own >= end) ?? file).some(
      ({ start }) => start >= kept.end && start < end,
    );
    return losesComment ? undefined : replaceSpan(file, { start: kept.end, end }, "");
  };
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
