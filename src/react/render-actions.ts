import { isCall, traitsOfCallee } from "../semantics/callees.js";
import { hasEffects } from "../semantics/effects.js";
import { knownCall } from "../semantics/known-calls.js";
import { outsidePathOf, ownFunctionOf } from "../semantics/referents.js";
import { isAssigned } from "../syntax/assignments.js";
import { ts } from "../syntax/compiler.js";
import { ownNodes, returnedBy } from "../syntax/functions.js";
import {
  calleeName,
  chainFrom,
  contains,
  enclosingFunction,
  type FunctionNode,
  isAccess,
  rootOf,
  unwrapped,
  wrapped,
} from "../syntax/nodes.js";
import { operatorOf } from "../syntax/operators.js";
import { bindingOf, referencesTo } from "../syntax/scopes.js";
import type { Workspace } from "../workspace/workspace.js";
import { isHookName } from "./hooks.js";

/** What one more render does again with no other result, but for a line in the console. */
const REPEATABLE = ["setter", "leaves", "logs"];

/** A call that is made for its effect, or a count that outlasts the render. `latest.current = value` can run any number of times. */
export function actsInRender(node: ts.Expression, render: FunctionNode, workspace: Workspace): boolean {
  if (ts.isCallExpression(node)) {
    if (knownCall(outsidePathOf(node.expression, workspace) ?? "")?.role === "random") return true;
    if (!ts.isExpressionStatement(node.parent) || ownFunctionOf(node.expression, workspace)) return false;
    const { pure, role } = traitsOfCallee(node.expression, workspace);
    return (
      !pure &&
      !(role && REPEATABLE.includes(role)) &&
      !(isAccess(node.expression) && !outlasts(node.expression, render))
    );
  }
  return (
    (ts.isIdentifier(node) || isAccess(node)) &&
    isAssigned(node) &&
    outlasts(node, render) &&
    !isIdempotentStore(node, render)
  );
}

function outlasts(target: ts.Expression, render: ts.Node): boolean {
  const root = rootOf(target);
  const binding = ts.isIdentifier(root) ? bindingOf(root) : undefined;
  if (!binding || !contains(render, binding)) return true;
  if (root === unwrapped(target)) return false;
  // A member belongs to the render only where the render has made the object.
  const value = ts.isVariableDeclaration(binding.parent) ? binding.parent.initializer : undefined;
  const isItem = ts.isParameter(binding.parent) && binding.parent.parent !== render;
  return !isItem && (!value || (ts.isCallExpression(value) && isHookName(calleeName(value))));
}

/** Storing the same again shows only where a render reads what the one before it has stored. */
function isIdempotentStore(target: ts.Expression, render: ts.Node | undefined): boolean {
  const { parent } = wrapped(target);
  if (!ts.isBinaryExpression(parent) || !["=", "??=", "||="].includes(operatorOf(parent) ?? "")) return false;
  const root = rootOf(target);
  const binding = ts.isIdentifier(root) ? bindingOf(root) : undefined;
  const reads = (binding ? referencesTo(binding) : [])
    .filter((use) => chainFrom(use) !== use || target === root)
    .filter((use) => !isAssigned(chainFrom(use)));
  const isLazyStart = operatorOf(parent) !== "=";
  const isReadBefore = (use: ts.Node): boolean =>
    enclosingFunction(use) === render && (enclosingFunction(target) !== render || use.pos < target.pos);
  return isLazyStart || !reads.some((use) => contains(parent.right, use) || isReadBefore(use));
}

/** Whether an effect or a ref's callback only stores the latest values, or listens again. */
export function canRunAgain(callback: ts.Expression, workspace: Workspace): boolean {
  const fn = ownFunctionOf(callback, workspace);
  if (!fn) return false;
  const parts = [fn, ...returnedBy(fn).flatMap((value) => ownFunctionOf(value, workspace) ?? [])];
  return parts
    .flatMap((part) => ownNodes(part, ts.isExpression))
    .every((node) => {
      if (isCall(node))
        return traitsOfCallee(node.expression, workspace).role === "listens" || !hasEffects(node, workspace);
      const isStore = (ts.isIdentifier(node) || isAccess(node)) && isAssigned(node) && outlasts(node, fn);
      return !isStore || isIdempotentStore(node, enclosingFunction(fn));
    });
}
