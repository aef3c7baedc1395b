import { memoized, memoizedAssuming } from "../base/collections.js";
import { isAssigned } from "../syntax/assignments.js";
import { ts } from "../syntax/compiler.js";
import { contains, type FunctionNode, isAccess, isFunctionNode, unwrapped } from "../syntax/nodes.js";
import { bindingOf, constantValue } from "../syntax/scopes.js";
import type { Workspace } from "../workspace/workspace.js";
import { type Call, callbacksOf, calleeOf, isCall } from "./callees.js";
import { accessorsBehind } from "./implicit-calls.js";
import { mayThrow } from "./throws.js";

type Routine = FunctionNode | ts.AccessorDeclaration;

/** Whether evaluating it more often, less often or earlier could be noticed. Whatever cannot be read has effects. */
export function hasEffects(node: ts.Node, workspace: Workspace): boolean {
  return actsBeyond(node, undefined, workspace);
}

/** Whether it can be evaluated twice, later or not at all. */
export function isPure(node: ts.Node, workspace: Workspace): boolean {
  return !hasEffects(node, workspace) && !mayThrow(node, workspace);
}

/** What a routine does to its own variables, and to the objects that it has made, is no effect. */
function actsBeyond(node: ts.Node, routine: Routine | undefined, workspace: Workspace): boolean {
  if (ts.isFunctionLike(node) || ts.isTypeNode(node)) return false;
  const acts = isCall(node) ? callActs(node, routine, workspace) : actsItself(node, routine, workspace);
  return acts || (ts.forEachChild(node, (child) => actsBeyond(child, routine, workspace)) ?? false);
}

function actsItself(node: ts.Node, routine: Routine | undefined, workspace: Workspace): boolean {
  if (!ts.isIdentifier(node) && !isAccess(node)) {
    return (
      ts.isAwaitExpression(node) ||
      ts.isYieldExpression(node) ||
      ts.isTaggedTemplateExpression(node) ||
      ts.isThrowStatement(node)
    );
  }
  if (isAssigned(node)) return ts.isIdentifier(node) ? !isLocal(node, routine) : !isMadeIn(node.expression, routine);
  return isAccess(node) && accessorsBehind(node, workspace).some(routineActsIn(workspace));
}

function callActs(call: Call, routine: Routine | undefined, workspace: Workspace): boolean {
  const callee = calleeOf(call.expression, workspace);
  if (callee.kind === "own") return routineActsIn(workspace)(callee.fn);
  const target = unwrapped(call.expression);
  if (!callee.pure && !(callee.role === "mutates" && isAccess(target) && isMadeIn(target.expression, routine)))
    return true;
  return (
    callee.callbacks !== "never" &&
    callbacksOf(call, workspace).some((argument) => {
      const inline = unwrapped(argument);
      if (routine && isFunctionNode(inline)) return bodyActs(inline, routine, workspace);
      const callback = calleeOf(argument, workspace);
      return callback.kind === "own" ? routineActsIn(workspace)(callback.fn) : !callback.pure;
    })
  );
}

const routineActsIn = memoized(
  (workspace: Workspace) => memoizedAssuming(true, (routine: Routine) => bodyActs(routine, routine, workspace)),
  new WeakMap(),
);

function bodyActs({ parameters, body }: Routine, routine: Routine, workspace: Workspace): boolean {
  return !body || [...parameters, body].some((part) => actsBeyond(part, routine, workspace));
}

function isLocal(name: ts.Identifier, routine: Routine | undefined): boolean {
  const binding = bindingOf(name);
  return routine !== undefined && binding !== undefined && contains(routine, binding);
}

function isMadeIn(object: ts.Expression, routine: Routine | undefined): boolean {
  const node = unwrapped(object);
  const value = ts.isIdentifier(node) && isLocal(node, routine) ? constantValue(bindingOf(node)) : node;
  const made = value && unwrapped(value);
  return (
    made !== undefined &&
    (ts.isArrayLiteralExpression(made) || ts.isObjectLiteralExpression(made) || ts.isNewExpression(made))
  );
}
