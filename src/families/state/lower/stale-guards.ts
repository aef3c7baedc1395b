import { dependenciesOf, hookDependingOn, isEffect, isMemo } from "../../../react/hooks.js";
import { calleeOf, isCall } from "../../../semantics/callees.js";
import { hasEffects } from "../../../semantics/effects.js";
import { knownCall } from "../../../semantics/known-calls.js";
import { reactCallOf } from "../../../semantics/react-calls.js";
import { ownFunctionOf, referentOf } from "../../../semantics/referents.js";
import { isMutableSlot, isVolatile } from "../../../semantics/volatility.js";
import { isAssigned } from "../../../syntax/assignments.js";
import { ts } from "../../../syntax/compiler.js";
import { isAsync, returnedBy, returningFunction } from "../../../syntax/functions.js";
import { chainFrom, contains, descendants, enclosingFunction, isAccess, unwrapped } from "../../../syntax/nodes.js";
import { bindingOf, constantValue, isValueReference, referencesTo } from "../../../syntax/scopes.js";
import type { Workspace } from "../../../workspace/workspace.js";
import { dependenciesAt, fieldsBehind } from "../read/dependencies.js";
import { isBoolean } from "../read/roles.js";
import { isAbortTest } from "./aborts.js";
import type { Context, StateCode } from "./context.js";

/** Whether a test depends on something that can change during a request, and that the machine does not follow. */
export function mayTellStale(test: ts.Node, context: Context, seen = new Set<ts.Node>()): boolean {
  const { relevance, code } = context;
  const { workspace } = code.types;
  const inner = (part: ts.Node | undefined): boolean =>
    part !== undefined && !seen.has(part) && mayTellStale(part, context, seen.add(part));
  if (ts.isAwaitExpression(test) || ts.isTypeNode(test)) return false;
  if (
    ts.isExpression(test) &&
    (context.readAt(test) || mountFlagReadBy(test, workspace) || isAbortTest(test, workspace))
  )
    return false;
  if (ts.isPropertyAccessExpression(test) && isMutableSlot(test)) {
    const ref = relevance.refAt(test);
    return !ref || !(ref.isCounter || isBoolean(ref.initial, undefined));
  }
  if (isCall(test)) {
    const callee = calleeOf(test.expression, workspace);
    if (callee.kind === "own" ? inner(callee.fn.body) : !callee.pure) return true;
  }
  if (!ts.isIdentifier(test)) return ts.forEachChild(test, inner) ?? false;
  const binding = isValueReference(test) ? bindingOf(test) : undefined;
  if (!binding || relevance.guards.has(binding)) return false;
  if (!enclosingFunction(binding)) return isVolatile(test, workspace);
  const isShared = referencesTo(binding).some(
    (use) => isAssigned(chainFrom(use)) && enclosingFunction(use) !== enclosingFunction(test),
  );
  return isShared || (enclosingFunction(binding) !== code.owner.node && inner(constantValue(binding)));
}

/**
 * The ref behind `mounted.current` or `isMounted()`, where only an effect that runs once sets it. While the owner is
 * on the page, it does not change.
 */
export function mountFlagReadBy(node: ts.Expression, workspace: Workspace): ts.Node | undefined {
  if (ts.isCallExpression(node) && node.arguments.length === 0) {
    const callee = referentOf(node.expression, workspace);
    if (callee.kind === "outside") return knownCall(callee.path)?.role === "mount-test" ? callee.call : undefined;
    const fn = ownFunctionOf(node.expression, workspace);
    const [result, another] = fn && !isAsync(fn) ? returnedBy(fn).map(unwrapped) : [];
    return result && !another && isAccess(result) && !hasEffects(node, workspace)
      ? mountFlagReadBy(result, workspace)
      : undefined;
  }
  if (!ts.isPropertyAccessExpression(node) || node.name.text !== "current" || !ts.isIdentifier(node.expression))
    return undefined;
  const ref = referentOf(node.expression, workspace);
  const holder = ref.kind === "outside" && ref.path === "react:useRef()" ? ref.call?.parent : undefined;
  if (!holder || !ts.isVariableDeclaration(holder) || !ts.isIdentifier(holder.name)) return undefined;
  const uses = [holder.name, bindingOf(node.expression) ?? holder.name].flatMap(referencesTo);
  const isInView = (use: ts.Expression): boolean =>
    chainFrom(use) !== use || returningFunction(use) !== undefined || hookDependingOn(use) !== undefined;
  const stores = uses.map(chainFrom).filter(isAssigned);
  return stores.length > 0 && uses.every(isInView) && stores.every(isSetOnMount) ? holder : undefined;
}

function isSetOnMount(target: ts.Expression): boolean {
  const fn = enclosingFunction(target);
  const effect = (fn && ts.isExpression(fn) && returningFunction(fn)) || fn;
  return effect !== undefined && runsOnce(effect.parent);
}

function runsOnce(call: ts.Node): boolean {
  return ts.isCallExpression(call) && isEffect(call) && dependenciesOf(call)?.elements.length === 0;
}

/** Whether a test in an effect that runs once reads other state of the owner, which has its first value there for good. */
export function readsFirstState(test: ts.Node, { reads }: StateCode): boolean {
  const isOtherState = (name: ts.Identifier): boolean => {
    const declared = isValueReference(name) ? bindingOf(name)?.parent : undefined;
    const call =
      declared && ts.isBindingElement(declared) ? reactCallOf(declared.parent.parent.initializer) : undefined;
    return (call === "useState" || call === "useReducer") && !reads.some(({ node }) => contains(node, name));
  };
  return (
    ts.findAncestor(test, runsOnce) !== undefined &&
    [test, ...descendants(test, ts.isIdentifier)].filter(ts.isIdentifier).some(isOtherState)
  );
}

/** Whether it stands in a memo that reads a field, and does not depend on it. */
export function isInStaleMemo(node: ts.Node, code: StateCode): boolean {
  const memo = ts.findAncestor(node.parent, isMemo);
  if (!memo || !ts.isCallExpression(memo)) return false;
  const { fields, sources, everyRender } = dependenciesAt(memo, code.owner.node, code.reads);
  return !everyRender && fieldsBehind(memo, code.reads).some((field) => !fields.has(field) && !sources.has(field));
}
