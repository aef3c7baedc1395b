import { memoized, memoizedAssuming } from "../base/collections.js";
import { NULLISH, VALUE_KINDS, without } from "../base/formula.js";
import { isAssigned, isReassigned } from "../syntax/assignments.js";
import { ts } from "../syntax/compiler.js";
import { isAsync } from "../syntax/functions.js";
import { type Access, isAccess, keyReadBy, unwrapped } from "../syntax/nodes.js";
import { isLogical, operatorOf } from "../syntax/operators.js";
import { bindingOf } from "../syntax/scopes.js";
import type { Workspace } from "../workspace/workspace.js";
import { type Call, callbacksOf, calleeOf, isCall } from "./callees.js";
import { isCaught } from "./caught.js";
import { accessorsBehind, hasImplicitCalls, operandsOpenedBy } from "./implicit-calls.js";
import type { Frame } from "./inputs.js";
import { type CallTraits, knownCall } from "./known-calls.js";
import { outsidePathOf, referentOf } from "./referents.js";
import { isTestedAbove } from "./tested-above.js";
import { isPatternTrusted, isTrusted } from "./trust.js";

/** Past this many calls within calls the answer is "unknown", which may throw. */
const DEEPEST_CALL = 6;

/** Whether evaluating it can throw. Whatever cannot be read can. */
export function mayThrow(node: ts.Node, workspace: Workspace, frame?: Frame): boolean {
  const inner = (part: ts.Node | undefined): boolean => part !== undefined && mayThrow(part, workspace, frame);
  if (ts.isFunctionLike(node) || ts.isTypeNode(node)) return false;
  if (ts.isTryStatement(node)) return inner(node.catchClause?.block ?? node.tryBlock) || inner(node.finallyBlock);
  return throwsItself(node, workspace, frame) || (ts.forEachChild(node, inner) ?? false);
}

export function throwsItself(node: ts.Node, workspace: Workspace, frame?: Frame): boolean {
  if (operandsOpenedBy(node).some((operand) => hasImplicitCalls(operand, workspace))) return true;
  if (isCall(node)) return callMayThrow(node, workspace, frame);
  if (isAccess(node))
    return (
      (!node.questionDotToken && mayBeMissing(node.expression, workspace, frame)) || accessorMayThrow(node, workspace)
    );
  if (ts.isObjectBindingPattern(node) || ts.isArrayBindingPattern(node)) return patternMayThrow(node, workspace, frame);
  if (ts.isSpreadElement(node) || ts.isForOfStatement(node)) return mayBeMissing(node.expression, workspace, frame);
  if (ts.isBinaryExpression(node)) {
    if (isAccess(node.left) && isAssigned(node.left) && accessorMayThrow(node.left, workspace)) return true;
    const takesApart =
      operatorOf(node) === "=" && (ts.isObjectLiteralExpression(node.left) || ts.isArrayLiteralExpression(node.left));
    return (takesApart || operatorOf(node) === "in") && !isTrusted(node.right, workspace, frame);
  }
  return ts.isThrowStatement(node) || ts.isAwaitExpression(node) || ts.isTaggedTemplateExpression(node);
}

/** The call itself, once its arguments have been worked out. */
export function callMayThrow(call: Call, workspace: Workspace, frame?: Frame): boolean {
  return frame ? calleeMayThrow(call, workspace, frame) : calleeMayThrowIn(workspace)(call);
}

/** A handler is lowered once for each part of its cluster that is tried. */
const calleeMayThrowIn = memoized(
  (workspace: Workspace) => memoized((call: Call) => calleeMayThrow(call, workspace, undefined)),
  new WeakMap(),
);

function calleeMayThrow(call: Call, workspace: Workspace, frame: Frame | undefined): boolean {
  const callee = calleeOf(call.expression, workspace);
  if (callee.kind === "own") return bodyMayThrow({ fn: callee.fn, call, outer: frame }, workspace);
  if (callee.throws || mayRefuseOperands(call, callee, workspace, frame)) return true;
  if (callee.callbacks !== "now" && callee.callbacks !== "flush") return false;
  return callbacksOf(call, workspace).some((argument) => callbackMayThrow(argument, workspace, frame));
}

/** The table speaks of a call whose receiver and arguments are what their types say. */
function mayRefuseOperands(call: Call, { role }: CallTraits, workspace: Workspace, frame: Frame | undefined): boolean {
  const given: readonly ts.Expression[] = call.arguments ?? [];
  if (role === "needs-seed" && given.length < 2) return true;
  if (role === "checks-arguments" && !given.every((each) => ts.isLiteralExpression(each))) return true;
  const path = outsidePathOf(call.expression, workspace) ?? "";
  const method = unwrapped(call.expression);
  if (isAccess(method) && !knownCall(path)) {
    return (
      !isTrusted(method.expression, workspace, frame) ||
      (keyReadBy(method) === "join" && hasImplicitCalls(method.expression, workspace))
    );
  }
  const [first] = given;
  if (!first) return false;
  if (role === "walks") return !isTrusted(first, workspace, frame) || hasImplicitCalls(first, workspace);
  if ((role === "lists-keys" || role === "lists-values") && mayBeMissing(first, workspace, frame)) return true;
  return (role === "converts" || role === "lists-values") && hasImplicitCalls(first, workspace);
}

/** A function that outside code calls at once. */
export function callbackMayThrow(callback: ts.Expression, workspace: Workspace, frame?: Frame): boolean {
  const callee = calleeOf(callback, workspace);
  return callee.kind === "own"
    ? bodyMayThrow({ fn: callee.fn, call: undefined, outer: frame }, workspace)
    : callee.throws;
}

/** An async function rejects, and never throws at its caller. */
function bodyMayThrow(frame: Frame, workspace: Workspace): boolean {
  const { fn } = frame;
  const depthOf = (each: Frame | undefined): number => (each ? 1 + depthOf(each.outer) : 0);
  if (isAsync(fn)) return false;
  return (
    !fn.body ||
    depthOf(frame) > DEEPEST_CALL ||
    [...fn.parameters, fn.body].some((part) => mayThrow(part, workspace, frame))
  );
}

export function accessorMayThrow(access: Access, workspace: Workspace): boolean {
  return accessorsBehind(access, workspace).some(accessorMayThrowIn(workspace));
}

const accessorMayThrowIn = memoized(
  (workspace: Workspace) =>
    memoizedAssuming(true, ({ body }: ts.AccessorDeclaration): boolean => !body || mayThrow(body, workspace)),
  new WeakMap(),
);

export function patternMayThrow(pattern: ts.BindingPattern, workspace: Workspace, frame?: Frame): boolean {
  const { parent } = pattern;
  const source = ts.isVariableDeclaration(parent) ? parent.initializer : undefined;
  if (source && hasImplicitCalls(source, workspace)) return true;
  return source ? mayBeMissing(source, workspace, frame) : !isPatternTrusted(pattern, workspace, frame);
}

/** Reading a member of it, taking it apart and walking it all throw where it is nullish. */
export function mayBeMissing(object: ts.Expression, workspace: Workspace, frame?: Frame): boolean {
  const node = unwrapped(object);
  const binding = ts.isIdentifier(node) ? bindingOf(node) : undefined;
  if (ts.isIdentifier(node) && (!binding || ts.findAncestor(binding, ts.isImportDeclaration))) return false;
  if (isLogical(node, "??") || isLogical(node, "||")) return mayBeMissing(node.right, workspace, frame);
  if (isCaughtIn(node, frame) || isTestedAbove(node, without(VALUE_KINDS, NULLISH))) return false;
  return referentOf(node, workspace).kind !== "own" && !isTrusted(object, workspace, frame);
}

/** The third limit of `safe` holds for a caught error in the helper that it is handed to as well. */
function isCaughtIn(value: ts.Expression, frame: Frame | undefined): boolean {
  const node = unwrapped(value);
  const binding = ts.isIdentifier(node) ? bindingOf(node) : undefined;
  const position =
    binding && !isReassigned(binding) ? frame?.fn.parameters.findIndex(({ name }) => name === binding) : undefined;
  const given = frame?.call?.arguments?.[position ?? -1];
  return given ? isCaughtIn(given, frame?.outer) : isCaught(node);
}
