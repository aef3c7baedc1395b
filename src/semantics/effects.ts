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
  return searchIn(workspace)("any").actsBeyond(node, undefined);
}

/** Whether it can be evaluated twice, later or not at all. */
export function isPure(node: ts.Node, workspace: Workspace): boolean {
  return !hasEffects(node, workspace) && !mayThrow(node, workspace);
}

/** Whether a call of this function that React throws away could be noticed. A throw goes with it, a line in the console does not count, and what is released stays so. */
export function leavesTraces(callback: ts.Expression, workspace: Workspace): boolean {
  return searchIn(workspace)("lasting").callbackActs(callback);
}

type Counted = "any" | "lasting";

const searchIn = memoized(
  (workspace: Workspace) => memoized((counted: Counted) => new EffectSearch(workspace, counted)),
  new WeakMap(),
);

class EffectSearch {
  private readonly routineActs = memoizedAssuming(true, (routine: Routine) => this.bodyActs(routine, routine));

  constructor(
    private readonly workspace: Workspace,
    private readonly counted: Counted,
  ) {}

  /** What a routine does to its own variables, and to the objects that it has made, is no effect. */
  actsBeyond(node: ts.Node, routine: Routine | undefined): boolean {
    if (ts.isFunctionLike(node) || ts.isTypeNode(node)) return false;
    const acts = isCall(node) ? this.callActs(node, routine) : this.actsItself(node, routine);
    return acts || (ts.forEachChild(node, (child) => this.actsBeyond(child, routine)) ?? false);
  }

  callbackActs(argument: ts.Expression): boolean {
    const callback = calleeOf(argument, this.workspace);
    return callback.kind === "own" ? this.routineActs(callback.fn) : !callback.pure;
  }

  private actsItself(node: ts.Node, routine: Routine | undefined): boolean {
    if (ts.isThrowStatement(node)) return this.counted === "any";
    if (!ts.isIdentifier(node) && !isAccess(node))
      return ts.isAwaitExpression(node) || ts.isYieldExpression(node) || ts.isTaggedTemplateExpression(node);
    if (isAssigned(node)) return ts.isIdentifier(node) ? !isLocal(node, routine) : !isMadeIn(node.expression, routine);
    return isAccess(node) && accessorsBehind(node, this.workspace).some((accessor) => this.routineActs(accessor));
  }

  private callActs(call: Call, routine: Routine | undefined): boolean {
    const callee = calleeOf(call.expression, this.workspace);
    if (callee.kind === "own") return this.routineActs(callee.fn);
    if ((callee.role === "logs" || callee.role === "releases") && this.counted === "lasting") return false;
    const target = unwrapped(call.expression);
    if (!callee.pure && !(callee.role === "mutates" && isAccess(target) && isMadeIn(target.expression, routine)))
      return true;
    return (
      callee.callbacks !== "never" &&
      callbacksOf(call, this.workspace).some((argument) => {
        const inline = unwrapped(argument);
        return routine && isFunctionNode(inline) ? this.bodyActs(inline, routine) : this.callbackActs(argument);
      })
    );
  }

  private bodyActs({ parameters, body }: Routine, routine: Routine): boolean {
    return !body || [...parameters, body].some((part) => this.actsBeyond(part, routine));
  }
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
