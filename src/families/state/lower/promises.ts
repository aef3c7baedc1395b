import { isCall, traitsOfCallee } from "../../../semantics/callees.js";
import { constituentsOf } from "../../../semantics/fields.js";
import { functionBehind, holderOf, nameOfFunction } from "../../../semantics/functions.js";
import { outsidePathOf, ownFunctionOf } from "../../../semantics/referents.js";
import { isSeenToReject } from "../../../semantics/rejections.js";
import { callbackMayThrow } from "../../../semantics/throws.js";
import { ts } from "../../../syntax/compiler.js";
import { isAsync, ownNodes } from "../../../syntax/functions.js";
import { calleeName, isFunctionNode, memberName, rootOf, unwrapped, wrapped } from "../../../syntax/nodes.js";
import { operatorOf } from "../../../syntax/operators.js";
import { promiseMethodOf, receiverOf } from "../../../syntax/promises.js";
import { isGlobal, referencesTo } from "../../../syntax/scopes.js";
import type { Excerpt, Term } from "../machine/machine.js";
import { ANY_TRUTHY } from "../machine/values.js";
import { spelledValue } from "../read/literals.js";
import { ANY, constant, variable } from "./builder.js";
import { callFunction, inlinable, inlineForValue, lowerArguments } from "./calls.js";
import { type Context, detached, inBranch, routineOf } from "./context.js";
import { callExcerptOf, excerptOf } from "./excerpts.js";
import { lowerCondition, lowerExpression } from "./expressions.js";
import { mayThrowFrom } from "./hazards.js";
import { isReplyIgnored } from "./replies.js";
import { lowerWrite } from "./setters.js";
import { lacksThen } from "./spare-places.js";

/** `await`, or a `return` whose value is waited for if it is a promise. */
export function lowerAwaited(expression: ts.Expression, context: Context, waits: "always" | "if-promise"): Term {
  const { builder, relevance } = context;
  const node = unwrapped(expression);
  if (ts.isCallExpression(node) && isPromiseLink(node, context))
    return lowerChain(node, context, context.inTry, context);
  const fn = ts.isCallExpression(node) ? inlinable(node.expression, context) : undefined;
  if (fn && ts.isCallExpression(node) && !context.inlining.has(fn)) {
    const result = inlineForValue(fn, lowerArguments(node.arguments, context), context, true);
    builder.emit({ op: "yield" });
    return result;
  }
  if (ts.isConditionalExpression(node) && relevance.acts(node)) {
    const result = builder.fresh();
    const arm = (value: ts.Expression) => (inner: Context) =>
      void builder.assign(result, lowerAwaited(value, inner, waits));
    lowerCondition(node.condition, context, arm(node.whenTrue), arm(node.whenFalse));
    return variable(result);
  }
  const value = lowerExpression(node, context);
  if (isPause(node)) builder.emit({ op: "wait", words: "the pause ends" });
  else if (waits === "always" ? !isSettled(node, context) : mayBePromise(node, context)) awaitRequest(node, context);
  else {
    if (waits === "always") builder.emit({ op: "yield" });
    return value;
  }
  return ANY;
}

export function awaitRequest(node: ts.Node, context: Context): void {
  const request = {
    name: requestName(node),
    text: node.getText(),
    sender: ts.isExpression(node) ? senderOf(node) : undefined,
    origin: originOf(node, context),
    isReplyIgnored: ts.isExpression(node) && isReplyIgnored(node, context.code),
    isSeenToReject:
      context.code.seeksBugs && ts.isExpression(node) && isSeenToReject(node, context.code.types.workspace),
  };
  context.builder.emit({ op: "await", onFailure: context.exits.throw, request });
}

function senderOf(request: ts.Expression): string | undefined {
  const root = ts.isCallExpression(request) ? rootOf(request.expression) : undefined;
  return root && ts.isCallExpression(root) ? senderOf(root) : memberName(root);
}

export function markCaught(handler: ts.Node, context: Context): void {
  context.builder.emit({ op: "caught", origin: originOf(handler, context) });
}

function originOf(node: ts.Node, { builder, code }: Context): number {
  const routine = routineOf(node, code);
  const strand = ts.findAncestor(node, (each) => each === routine || isFloatingPromise(each));
  return builder.numberOf(routine && strand, "origin");
}

/** A chain or an async function that nobody awaits. Its requests are no rivals of those that run beside it. */
function isFloatingPromise(node: ts.Node): boolean {
  const isUnawaited = (call: ts.Node): boolean =>
    ts.isCallExpression(call) && (ts.isExpressionStatement(call.parent) || ts.isVoidExpression(call.parent));
  if (!isFunctionNode(node)) return promiseMethodOf(node) !== undefined && isUnawaited(node);
  const name = holderOf(node)?.name ?? node.name;
  const uses = name && ts.isIdentifier(name) ? referencesTo(name) : [];
  const mentions = uses.length === 0 && ts.isExpression(node) ? [wrapped(node)] : uses;
  return isAsync(node) && mentions.every(({ parent }) => isUnawaited(parent) && !promiseMethodOf(parent));
}

function requestName(node: ts.Node): Excerpt {
  if (ts.isCallExpression(node))
    return promiseMethodOf(node) ? requestName(receiverOf(node)) : callExcerptOf(node.expression);
  const fn = ts.isExpression(node) ? functionBehind(node) : undefined;
  if (fn || ts.isFunctionDeclaration(node))
    return { text: `what ${(fn && nameOfFunction(fn)) ?? "the helper"} returns`, isUntracked: false };
  return excerptOf(node, (text) => text);
}

/** `new Promise((resolve) => setTimeout(resolve, 300))` */
function isPause(node: ts.Expression): boolean {
  const executor = ts.isNewExpression(node) && isGlobal(node.expression, "Promise") ? node.arguments?.[0] : undefined;
  if (!executor || !ts.isArrowFunction(executor)) return false;
  const [resolve, reject] = executor.parameters.map(({ name }) => name);
  const [timer, another] = ownNodes(executor, isCall);
  const isResolved =
    resolve !== undefined && ts.isIdentifier(resolve) && referencesTo(resolve).every((use) => use.parent === timer);
  return isResolved && !reject && !another && timer !== undefined && calleeName(timer) === "setTimeout";
}

/** A `then`, `catch` or `finally` that bears on the cluster, and is no method of the workspace's own. */
export function isPromiseLink(call: ts.CallExpression, { relevance, code }: Context): boolean {
  return (
    promiseMethodOf(call) !== undefined && relevance.acts(call) && !ownFunctionOf(call.expression, code.types.workspace)
  );
}

function isSettled(node: ts.Expression, { code }: Context): boolean {
  const isResolved =
    ts.isCallExpression(node) &&
    node.arguments.length === 0 &&
    outsidePathOf(node.expression, code.types.workspace) === "Promise.resolve";
  return isResolved || spelledValue(node)?.kind === "literal";
}

function mayBePromise(node: ts.Expression, context: Context): boolean {
  if (ts.isBinaryExpression(node) && operatorOf(node) === "&&") return mayBePromise(unwrapped(node.right), context);
  if (ts.isAwaitExpression(node) || (spelledValue(node) && !ts.isNewExpression(node))) return false;
  if (ts.isCallExpression(node) && givesNothing(node.expression, context)) return false;
  const parts = constituentsOf(context.code.types.checker.getTypeAtLocation(node));
  return parts.some((type) => (type.flags & ts.TypeFlags.Any ? ts.isCallExpression(node) : type.getProperty("then")));
}

/** A chain that nobody awaits goes on by itself. */
export function startChain(chain: ts.CallExpression, context: Context): Term {
  let root: ts.Expression = chain;
  while (ts.isCallExpression(root) && promiseMethodOf(root)) root = unwrapped(receiverOf(root));
  const isOwn = ts.isCallExpression(root) && inlinable(root.expression, context) !== undefined;
  if (!isOwn) lowerExpression(root, context);
  context.builder.spawn((end) => void lowerChain(chain, detached(context, end), false, isOwn ? "inline" : "evaluated"));
  return ANY;
}

/**
 * Lowers `then`, `catch` and `finally` as the `try` statements that they stand for. `handlersInTry` is for
 * the rejection handlers. `root` is the context in which the first promise is made, unless that has been seen to.
 */
function lowerChain(
  node: ts.Expression,
  context: Context,
  handlersInTry: boolean,
  root: Context | "inline" | "evaluated",
): Term {
  const { builder } = context;
  const method = promiseMethodOf(node);
  if (!method || !ts.isCallExpression(node)) return lowerRoot(node, context, root);
  const receiver = unwrapped(receiverOf(node));
  const [first, second] = node.arguments;
  const [onValue, onError] =
    method === "then" ? [first, second] : method === "catch" ? [undefined, first] : [first, first];
  const [rejected, done, result] = [builder.label(), builder.label(), builder.fresh()];

  const guarded: Context = onError
    ? { ...context, inTry: true, exits: { ...context.exits, throw: rejected } }
    : context;
  const innerHandlers = method === "finally" ? context.inTry : onError !== undefined || handlersInTry;
  const value = builder.assign(result, lowerChain(receiver, guarded, innerHandlers, root));
  if (ts.isPropertyAccessExpression(node.expression) && lacksThen(node, context.code))
    builder.mark({ kind: "spare", node: node.expression });
  const outcome = onValue ? lowerCallback(onValue, method === "then" ? value : ANY, context) : value;
  if (method === "then") builder.assign(result, outcome);
  if (!onError) return value;

  builder.jump(done);
  builder.place(rejected);
  if (method === "finally") {
    lowerCallback(onError, ANY, context);
    builder.jump(context.exits.throw);
  } else {
    markCaught(node, context);
    builder.assign(result, lowerCallback(onError, constant(ANY_TRUTHY), { ...context, inTry: handlersInTry }));
  }
  builder.place(done);
  return value;
}

function lowerRoot(node: ts.Expression, context: Context, root: Context | "inline" | "evaluated"): Term {
  const isOwn = ts.isCallExpression(node) && inlinable(node.expression, context) !== undefined;
  if (root === "inline" || (isOwn && root !== "evaluated")) return lowerAwaited(node, context, "always");
  if (root !== "evaluated") lowerExpression(node, root);
  if (isSettled(node, context)) context.builder.emit({ op: "yield" });
  else awaitRequest(node, context);
  return ANY;
}

function lowerCallback(callback: ts.Expression, value: Term, outer: Context): Term {
  const context = inBranch(outer);
  const { code } = context;
  const write = code.writes.get(callback);
  if (write) return lowerWrite(write, context);
  const fn = functionBehind(callback);
  if (fn && !context.inlining.has(fn)) return inlineForValue(fn, [value], context, true);
  if (spelledValue(callback)?.kind === "literal" || givesNothing(callback, context)) return ANY;
  if (fn) callFunction(fn, [], context);
  else lowerExpression(callback, context);
  const type = code.types.checker.getTypeAtLocation(callback);
  const results = type.getCallSignatures().map((signature) => signature.getReturnType());
  if (callbackMayThrow(callback, code.types.workspace)) mayThrowFrom(callback, context);
  if (results.length === 0 || results.some((result) => result.flags & ts.TypeFlags.Any || result.getProperty("then"))) {
    awaitRequest(callback, context);
  }
  return ANY;
}

function givesNothing(callee: ts.Expression, { code }: Context): boolean {
  const { role } = traitsOfCallee(callee, code.types.workspace);
  return role === "setter" || role === "logs";
}
