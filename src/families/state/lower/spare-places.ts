import { isPure } from "../../../semantics/effects.js";
import { ts } from "../../../syntax/compiler.js";
import { contains, isFunctionNode } from "../../../syntax/nodes.js";
import { promiseMethodOf, receiverOf } from "../../../syntax/promises.js";
import type { StateCode } from "./context.js";

/**
 * Whether a setter that comes later, in a `finally` or after a `try` or an `if`, could stand here instead.
 * An `if` stands for the `else` that it lacks. The end of a `catch` always counts: it may have left a flag on.
 */
export function isSpare(node: ts.Block | ts.ReturnStatement | ts.IfStatement, code: StateCode): boolean {
  if (code.traits.update !== "one-field") return false;
  const writesIn = (scope: ts.Node | undefined): boolean =>
    scope !== undefined && [...code.writes.keys()].some((write) => contains(scope, write));
  if (ts.isReturnStatement(node)) {
    const around = ts.findAncestor(node, (each) => ts.isTryStatement(each) || isFunctionNode(each));
    const leadsToWrite =
      around && (ts.isTryStatement(around) ? writesIn(around.finallyBlock) : promiseMethodOf(around.parent));
    return (
      Boolean(leadsToWrite) &&
      ts.isBlock(node.parent) &&
      (!node.expression || isPure(node.expression, code.types.workspace))
    );
  }
  if (ts.isIfStatement(node) && !ts.isBlock(node.thenStatement)) return false;

  for (let tail: ts.Node = node; ; tail = tail.parent) {
    const { parent } = tail;
    if (ts.isCatchClause(parent)) return true;
    if (isFunctionNode(parent)) return /^(then|catch)$/.test(promiseMethodOf(parent.parent) ?? "");
    if (ts.isTryStatement(parent) && tail === parent.finallyBlock) return false;
    if (ts.isTryStatement(parent) && writesIn(parent.finallyBlock)) return true;
    const following = ts.isBlock(parent) ? parent.statements.find(({ pos }) => pos >= tail.end) : undefined;
    if (following) return ts.isExpressionStatement(following) && writesIn(following);
    if (!ts.isBlock(parent) && !ts.isIfStatement(parent) && !ts.isTryStatement(parent)) return false;
  }
}

/** Whether a `then` could be added before this `catch` or `finally`, for a chain that has no callback for success. */
export function lacksThen(link: ts.CallExpression, code: StateCode): boolean {
  const receiver = receiverOf(link);
  const isFirstHandler = promiseMethodOf(link) !== "then" && !/^(catch|finally)$/.test(promiseMethodOf(receiver) ?? "");
  let last: ts.Node = link;
  while (promiseMethodOf(last.parent.parent) && ts.isPropertyAccessExpression(last.parent)) {
    last = last.parent.parent;
    if (promiseMethodOf(last) === "then") return false;
  }
  const statement =
    ts.isVoidExpression(last.parent) || ts.isAwaitExpression(last.parent) ? last.parent.parent : last.parent;
  const endsInBlock =
    ts.isCallExpression(receiver) &&
    promiseMethodOf(receiver) &&
    receiver.arguments.some((each) => isFunctionNode(each) && ts.isBlock(each.body ?? each));
  return code.traits.update === "one-field" && isFirstHandler && !endsInBlock && ts.isExpressionStatement(statement);
}
