import { functionBehind, holderOf, isAsync, nameOfFunction } from "../../../react/functions.js";
import { promiseMethodOf, receiverOf, routineAround } from "../../../react/setter-uses.js";
import { ts } from "../../../syntax/compiler.js";
import { isFunctionNode, unwrapped, wrapped } from "../../../syntax/nodes.js";
import { referencesTo } from "../../../syntax/scopes.js";
import type { Excerpt, Term } from "../machine/machine.js";
import { ANY_TRUTHY } from "../machine/values.js";
import { constituentsOf } from "../read/abstract-values.js";
import { operatorOf, spelledValue } from "../read/literals.js";
import { ANY, constant, variable } from "./builder.js";
import { callFunction, inlinable, inlineForValue, lowerArguments } from "./calls.js";
import { type Context, detached, inBranch } from "./context.js";
import { callExcerptOf, excerptOf } from "./excerpts.js";
import { lowerCondition, lowerExpression } from "./expressions.js";
import { isSetterCall } from "./hazards.js";
import { lowerWrite } from "./setters.js";
import { lacksThen } from "./spare-places.js";

/** `await`, or a `return` whose value is waited for if it is a promise. */
export function lowerAwaited(expression: ts.Expression, context: Context, waits: "always" | "if-promise"): Term {
  const { builder, relevance } = context;
  const node = unwrapped(expression);
  if (ts.isCallExpression(node) && promiseMethodOf(node) && relevance.acts(node))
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
  else if (waits === "always" ? !isSettled(node) : mayBePromise(node, context)) awaitRequest(node, context);
  else {
    if (waits === "always") builder.emit({ op: "yield" });
    return value;
  }
  return ANY;
}

export function awaitRequest(node: ts.Node, context: Context): void {
  const request = { name: requestName(node), text: node.getText(), origin: originOf(node, context) };
  context.builder.emit({ op: "await", onFailure: context.exits.throw, request });
}

export function markCaught(handler: ts.Node, context: Context): void {
  context.builder.emit({ op: "caught", origin: originOf(handler, context) });
}

function originOf(node: ts.Node, { builder, code }: Context): number {
  const routine = routineAround(node, code.owner.node);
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

function isPause(node: ts.Expression): boolean {
  const executor =
    ts.isNewExpression(node) && node.expression.getText() === "Promise" ? node.arguments?.[0] : undefined;
  return (
    executor !== undefined &&
    ts.isArrowFunction(executor) &&
    executor.parameters.length === 1 &&
    /\bsetTimeout\(/.test(executor.getText())
  );
}

function isSettled(node: ts.Expression): boolean {
  return /^Promise\.resolve\(\s*\)$/.test(node.getText()) || spelledValue(node)?.kind === "literal";
}

function mayBePromise(node: ts.Expression, context: Context): boolean {
  if (ts.isBinaryExpression(node) && operatorOf(node) === "&&") return mayBePromise(unwrapped(node.right), context);
  if (ts.isAwaitExpression(node) || (spelledValue(node) && !ts.isNewExpression(node))) return false;
  if (ts.isCallExpression(node) && (isSetterCall(node) || /^console\./.test(node.getText()))) return false;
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
  if (isSettled(node)) context.builder.emit({ op: "yield" });
  else awaitRequest(node, context);
  return ANY;
}

function lowerCallback(callback: ts.Expression, value: Term, outer: Context): Term {
  const context = inBranch(outer);
  const { builder, code } = context;
  const write = code.writes.get(callback);
  if (write) return lowerWrite(write, context);
  const fn = functionBehind(callback);
  if (fn && !context.inlining.has(fn)) return inlineForValue(fn, [value], context, true);
  if (spelledValue(callback)?.kind === "literal" || /^console\./.test(callback.getText())) return ANY;
  if (fn) callFunction(fn, [], context);
  else lowerExpression(callback, context);
  const type = code.types.checker.getTypeAtLocation(callback);
  const results = type.getCallSignatures().map((signature) => signature.getReturnType());
  if (/^Dispatch\b/.test(type.aliasSymbol?.name ?? "") || /^set[A-Z]/.test(callback.getText())) return ANY;
  if (context.inTry) builder.emit({ op: "may-throw", onThrow: context.exits.throw, about: callExcerptOf(callback) });
  if (results.length === 0 || results.some((result) => result.flags & ts.TypeFlags.Any || result.getProperty("then"))) {
    awaitRequest(callback, context);
  }
  return ANY;
}
