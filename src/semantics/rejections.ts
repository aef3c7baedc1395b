import { ts } from "../syntax/compiler.js";
import { ownNodes, returnedBy } from "../syntax/functions.js";
import { contains, enclosingFunction, type FunctionNode, rootOf, unwrapped } from "../syntax/nodes.js";
import { promiseMethodOf, receiverOf } from "../syntax/promises.js";
import { bindingOf } from "../syntax/scopes.js";
import type { Workspace } from "../workspace/workspace.js";
import { calleeOf } from "./callees.js";
import { outsidePathOf } from "./referents.js";

/**
 * Whether a way is in sight by which this promise fails: a `throw`, or a request to outside code, that nothing catches.
 * Unlike the other questions, this one answers no in doubt, since it is asked to report a bug.
 */
export function isSeenToReject(promise: ts.Expression, workspace: Workspace, open: readonly ts.Node[] = []): boolean {
  const call = unwrapped(promise);
  if (!ts.isCallExpression(call)) return false;
  const method = promiseMethodOf(call);
  if (method)
    return method !== "catch" && call.arguments.length === 1 && isSeenToReject(receiverOf(call), workspace, open);
  if (outsidePathOf(call.expression, workspace) === "Promise.allSettled") return false;
  const callee = calleeOf(call.expression, workspace);
  if (callee.kind === "own") return !open.includes(callee.fn) && failsIn(callee.fn, workspace, [...open, callee.fn]);
  const root = rootOf(call.expression);
  const binding = ts.isIdentifier(root) ? bindingOf(root) : undefined;
  return ts.isIdentifier(root) && !callee.pure && !(binding && enclosingFunction(binding));
}

function failsIn(fn: FunctionNode, workspace: Workspace, open: readonly ts.Node[]): boolean {
  const guarded = ownNodes(fn, ts.isTryStatement).flatMap(({ tryBlock, catchClause }) =>
    catchClause ? [tryBlock] : [],
  );
  const isLoose = (node: ts.Node): boolean => !guarded.some((block) => contains(block, node));
  const awaited = ownNodes(fn, ts.isAwaitExpression).map(({ expression }) => expression);
  const returned = returnedBy(fn).filter((value) => awaited.length === 0 && isLoose(value));
  return (
    ownNodes(fn, ts.isThrowStatement).some(isLoose) ||
    [...awaited.filter(isLoose), ...returned].some((each) => isSeenToReject(each, workspace, open))
  );
}
