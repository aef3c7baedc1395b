import { functionBehind } from "../../../react/functions.js";
import { ts } from "../../../syntax/compiler.js";
import { calleeName, unwrapped } from "../../../syntax/nodes.js";
import { bindingOf } from "../../../syntax/scopes.js";
import type { Term } from "../machine/machine.js";
import { literal } from "../machine/values.js";
import { constant, variable } from "./builder.js";
import { callFunction } from "./calls.js";
import { type Context, detached } from "./context.js";
import { lowerExpression } from "./expressions.js";

const STARTS = /^(setTimeout|setInterval|requestAnimationFrame)$/;
const STOPS = /^(clearTimeout|clearInterval|cancelAnimationFrame)$/;

/** Timers, and what calls them or a request off; `undefined` for any other call. */
export function lowerTimer(call: ts.CallExpression, context: Context): Term | undefined {
  const callee = unwrapped(call.expression);
  const name = calleeName(call) ?? "";
  const isGlobal = ts.isIdentifier(callee) ? !bindingOf(callee) : /^(window|globalThis)\./.test(callee.getText());
  const [first, ...rest] = call.arguments;
  if (name === "abort" && ts.isPropertyAccessExpression(callee)) return callOff(callee.expression, context);
  if (!isGlobal || !first) return undefined;
  if (STOPS.test(name)) return callOff(first, context);
  const callback = STARTS.test(name) && context.relevance.acts(first) ? functionBehind(first) : undefined;
  if (!callback) return undefined;

  const { builder } = context;
  for (const argument of rest) lowerExpression(argument, context);
  const handle = builder.numberOf(call);
  builder.emit({ op: "allocate", variable: handle, site: handle, content: constant(literal(false)) });
  builder.spawn(() => {
    const waiting = builder.place();
    builder.emit({ op: "wait", words: "the timer fires", cancelled: { kind: "content", box: variable(handle) } });
    builder.spawn((end) => void callFunction(callback, [], detached(context, end)));
    if (name === "setInterval") builder.jump(waiting);
  });
  return variable(handle);
}

function callOff(handle: ts.Expression, context: Context): Term {
  context.builder.emit({ op: "store", box: lowerExpression(handle, context), value: constant(literal(true)) });
  return constant(literal(undefined));
}
