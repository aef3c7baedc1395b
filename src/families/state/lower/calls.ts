import { isSetterCall } from "../../../react/cells.js";
import { type Call, callTimingReaches, traitsOfCallee } from "../../../semantics/callees.js";
import { functionBehind, nameOfFunction } from "../../../semantics/functions.js";
import { reactCallOf } from "../../../semantics/react-calls.js";
import { ts } from "../../../syntax/compiler.js";
import { isAsync } from "../../../syntax/functions.js";
import { contains, type FunctionNode, isFunctionNode, unwrapped } from "../../../syntax/nodes.js";
import { operatorOf } from "../../../syntax/operators.js";
import type { Term } from "../machine/machine.js";
import { literal } from "../machine/values.js";
import { dependenciesAt } from "../read/dependencies.js";
import { excerpt } from "../read/literals.js";
import { ANY, constant, variable } from "./builder.js";
import { lowerCallbackPair } from "./callback-pairs.js";
import { type Context, detached, inBranch, type Returns, routineOf } from "./context.js";
import { markDeparture } from "./departures.js";
import { lowerExpression } from "./expressions.js";
import { mayThrowOnCall, mayThrowOnPattern } from "./hazards.js";
import { awaitRequest, isPromiseLink, lowerAwaited, startChain } from "./promises.js";
import { lowerDispatch, lowerNextState, lowerWrite } from "./setters.js";
import { bind, lowerStatement } from "./statements.js";
import { lowerTimer } from "./timers.js";
import { allocateShared } from "./variables.js";

/** A helper that sets nothing is inlined only where it is short enough to be a guard, such as `isStale()`. */
const LONGEST_GUARD = 200;

export function lowerCall(call: ts.CallExpression | ts.NewExpression, context: Context): Term {
  const { builder, code, relevance } = context;
  const args = call.arguments ?? [];
  if (ts.isCallExpression(call)) {
    const write = code.writes.get(call);
    if (write) return lowerWrite(write, context);
    if (code.setterCalls.has(call)) return lowerSetterCall(call, context);
    const reducer = code.dispatches.get(call.expression);
    if (reducer) return lowerDispatch(reducer, call.arguments[0], context);
    if (isPromiseLink(call, context)) return startChain(call, context);
    const fn = inlinable(call.expression, context);
    if (fn) return callFunction(fn, lowerArguments(args, context), context);
    const timer = lowerTimer(call, context);
    if (timer) return timer;
  }
  const { workspace } = code.types;
  const flushes = callTimingReaches(call, "flush", workspace);
  if (
    args.some((argument) => relevance.acts(argument)) &&
    (flushes || callTimingReaches(call, "transition", workspace))
  ) {
    builder.obstacles.push({
      code: "unsupported-flow",
      node: call,
      message: `\`${excerpt(call.expression)}\` renders its setters apart from the others.`,
    });
  }
  if (!functionBehind(call.expression)) lowerExpression(call.expression, context);
  for (const argument of args) lowerArgument(argument, call, context);
  for (const handler of ts.isCallExpression(call) ? context.handlersFiredBy(call) : [])
    lowerNestedEvent(handler, context);
  if (flushes) builder.pause(call, { op: "wait", words: `${excerpt(call.expression)}() has rendered` });
  // The step ends here, so that whatever the call does to the store finds a row that is exact.
  if (!ts.isAwaitExpression(call.parent) && code.store?.mayReenter(call))
    builder.pause(call, { op: "wait", words: `${excerpt(call.expression)}() returns`, hidesWrites: true });
  if (!code.store && !(ts.isCallExpression(call) && isSetterCall(call)))
    builder.calls.push({ call, at: builder.steps.length });
  markDeparture(call, context);
  mayThrowOnCall(call, context);
  if (ts.isCallExpression(call)) markNeighbour(call, context);
  return ANY;
}

function lowerArgument(argument: ts.Expression, call: Call, context: Context): void {
  const callback = context.relevance.acts(argument) ? functionBehind(argument) : undefined;
  if (!callback) return void lowerExpression(argument, context);
  const { callbacks, role } = traitsOfCallee(call.expression, context.code.types.workspace);
  if (callbacks === "once") context.builder.spawn((end) => void callFunction(callback, [], detached(context, end)));
  else if (callbacks === "now") repeatedly(call, context, () => void callFunction(callback, [], inBranch(context)));
  else if (callbacks !== "never" || role !== "listens") lowerExpression(argument, context);
}

/** The page is still that of the last render, whose row is not known here. */
function lowerNestedEvent(handler: FunctionNode, context: Context): void {
  const { builder, code } = context;
  const stale = new Set(code.fields.keys());
  builder.choose(ANY, () =>
    builder.spawn((end) => void callFunction(handler, [], { ...detached(context, end), stale })),
  );
}

function lowerSetterCall({ arguments: [state, callback] }: ts.CallExpression, context: Context): Term {
  if (state) lowerNextState(state, context);
  if (callback) lowerExpression(callback, context);
  return constant(literal(undefined));
}

function markNeighbour(call: ts.CallExpression, { builder, code, relevance }: Context): void {
  if (code.unbatched && isSetterCall(call)) builder.mark({ kind: "neighbour", node: call });
  const trigger = relevance.touches.get(call);
  if (trigger === undefined) return;
  const [argument] = call.arguments.map(unwrapped);
  const next = argument && ts.isArrowFunction(argument) ? argument.body : argument;
  const touch = (): void => builder.emit({ op: "touch", trigger });
  if (next && /^[+!]$/.test(operatorOf(next) ?? "")) touch();
  else builder.choose(ANY, touch);
}

/** How often it calls back is not known, so no bug's trace rests on that. */
function repeatedly(call: Call, { builder }: Context, body: () => void): void {
  const again = builder.place();
  const about = { text: `${excerpt(call.expression)}() calls back`, isUntracked: true };
  const round = (): void => {
    body();
    builder.jump(again);
  };
  builder.choose(ANY, round, undefined, about);
}

export function lowerArguments(args: readonly ts.Expression[], context: Context): Term[] | undefined {
  const values = args.map((argument) => context.builder.hold(lowerExpression(argument, context)));
  return args.some(ts.isSpreadElement) ? undefined : [...values, ...Array<Term>(8).fill(constant(literal(undefined)))];
}

export function inlinable(callee: ts.Expression, { code, relevance, inlining }: Context): FunctionNode | undefined {
  const fn = functionBehind(callee);
  if (!fn || fn === code.owner.node || !(contains(code.owner.node, fn) || routineOf(fn, code))) return undefined;
  const isShort = !isAsync(fn) && fn.end - fn.getStart() < LONGEST_GUARD && !inlining.has(fn);
  return relevance.acts(fn) || isShort ? fn : undefined;
}

/** A call whose result nobody awaits. Arguments that are left out are unknown. */
export function callFunction(fn: FunctionNode, args: readonly Term[] | undefined, context: Context): Term {
  const { builder } = context;
  if (!isAsync(fn) && !context.inlining.has(fn)) return inlineForValue(fn, args, context, false);
  // All such calls share one copy of the body, so that their threads compare equal and a recursion ends.
  builder.spawn((end) => {
    const inner = detached(context, end);
    bindParameters(fn, args, inner);
    const { start, isNew } = builder.routine(fn, [...staleIn(fn, context)].join());
    if (!isNew) return builder.jump(start);
    lowerBody(fn, { ...inner, inlining: new Set() }, { kind: "value", result: builder.fresh(), awaited: isAsync(fn) });
  });
  return ANY;
}

export function inlineForValue(
  fn: FunctionNode,
  args: readonly Term[] | undefined,
  context: Context,
  awaited: boolean,
): Term {
  const result = context.builder.fresh();
  context.builder.assign(result, constant(literal(undefined)));
  inline(fn, args, context, { kind: "value", result, awaited });
  return variable(result);
}

export function inline(fn: FunctionNode, args: readonly Term[] | undefined, context: Context, returns: Returns): void {
  if (returns.kind !== "state") bindParameters(fn, args, context);
  lowerBody(fn, context, returns);
}

function bindParameters(fn: FunctionNode, args: readonly Term[] | undefined, context: Context): void {
  fn.parameters.forEach(({ name, initializer, dotDotDotToken }, index) => {
    const value = dotDotDotToken ? undefined : args?.[index];
    if (!ts.isIdentifier(name)) mayThrowOnPattern(name, context);
    if (!initializer || !value) return bind(name, value ?? ANY, context);
    const isLeftOut: Term = { kind: "equals", left: value, right: constant(literal(undefined)) };
    const takeDefault = (): void => bind(name, lowerExpression(initializer, inBranch(context)), context);
    context.builder.choose(isLeftOut, takeDefault, () => bind(name, value, context));
  });
}

function lowerBody(fn: FunctionNode, outer: Context, returns: Returns): void {
  const { builder } = outer;
  const done = builder.label();
  const exits = { throw: outer.exits.throw, return: done };
  const inlining = new Set(outer.inlining).add(fn);
  const fresh = returns.kind === "cleanup" ? outer.fresh : undefined;
  const context: Context = { ...outer, returns, inlining, exits, checked: new Set(), stale: staleIn(fn, outer), fresh };
  if (fn.asteriskToken)
    builder.obstacles.push({ code: "unsupported-flow", node: fn, message: "A generator is not followed." });
  allocateShared(fn, context);
  if (fn.body && ts.isBlock(fn.body)) lowerStatement(fn.body, context);
  else lowerReturn(fn.body, context);
  builder.place(done);
  if (returns.kind === "value" && returns.awaited && returnsFromTry(fn))
    builder.choose(ANY, () => awaitRequest(fn, outer));
}

/** Such a promise settles after the `finally` has run, and out of the `catch`'s reach. */
function returnsFromTry(fn: FunctionNode): boolean {
  const visit = (node: ts.Node): boolean | undefined =>
    isFunctionNode(node)
      ? false
      : ts.isReturnStatement(node)
        ? isUnawaitedInTry(node.expression)
        : ts.forEachChild(node, visit);
  return fn.body !== undefined && visit(fn.body) === true;
}

function isUnawaitedInTry(value: ts.Expression | undefined): boolean {
  const around = value && ts.findAncestor(value, (node) => ts.isTryStatement(node) || isFunctionNode(node));
  return (
    value !== undefined && around !== undefined && ts.isTryStatement(around) && ts.isCallExpression(unwrapped(value))
  );
}

/** A memoised function keeps the fields that are not among its dependencies from an older render. */
function staleIn(fn: FunctionNode, { code, stale, fresh }: Context): ReadonlySet<number> {
  if (fn === fresh || !ts.isCallExpression(fn.parent) || reactCallOf(fn.parent) !== "useCallback") return stale;
  const { fields, sources, everyRender } = dependenciesAt(fn.parent, code.owner.node, code.reads);
  return new Set(
    [...code.fields.keys()].filter(
      (field) => stale.has(field) || !(everyRender || fields.has(field) || sources.has(field)),
    ),
  );
}

export function lowerReturn(value: ts.Expression | undefined, context: Context): void {
  const { builder, returns } = context;
  if (value && returns.kind === "state") lowerNextState(value, context);
  if (value && returns.kind === "cleanup") lowerCleanup(value, returns.effect, context);
  if (value && returns.kind === "value") {
    const waits = returns.awaited && !isUnawaitedInTry(value);
    builder.assign(
      returns.result,
      waits ? lowerAwaited(value, context, "if-promise") : lowerExpression(value, context),
    );
  }
  builder.jump(context.exits.return);
}

function lowerCleanup(value: ts.Expression, effect: number, context: Context): void {
  const { builder } = context;
  const fn = functionBehind(value);
  if (!fn) return void lowerExpression(value, context);
  const [cleanup, end, resume] = [builder.label(), builder.label(), builder.label()];
  builder.emit({ op: "on-cleanup", effect, cleanup });
  builder.jump(resume);
  builder.place(cleanup);
  callFunction(fn, [], detached(context, end));
  builder.place(end);
  builder.emit({ op: "end" });
  builder.place(resume);
}

/** Unknown code gets a function. It may call it at once, and at any later time, any number of times. */
export function lowerEscape(node: ts.Expression | FunctionNode, context: Context): void {
  const { builder, code } = context;
  const fn = isFunctionNode(node) ? node : functionBehind(node);
  const reducer = code.dispatches.get(node);
  if ((fn ? !context.relevance.acts(fn) : !reducer) || lowerCallbackPair(node, context)) return;
  const call = (): void =>
    builder.spawn((end) => {
      if (fn) callFunction(fn, [], detached(context, end));
      else if (reducer) lowerDispatch(reducer, undefined, detached(context, end));
    });
  const name = fn
    ? (nameOfFunction(fn) ?? (ts.isPropertyAssignment(fn.parent) ? fn.parent.name.getText() : undefined))
    : node.getText();
  const words = name ? `\`${name}\` is called` : "a callback is called";
  builder.choose(ANY, call, undefined, { text: `${words} at once`, isUntracked: false, isRare: true });
  builder.spawn(() => {
    const listening = builder.place();
    builder.emit({ op: "wait", words, isListener: true });
    builder.listeners.push(builder.steps.length);
    call();
    builder.jump(listening);
  });
}
