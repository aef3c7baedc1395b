import { traitsOfCallee } from "../../../semantics/callees.js";
import { functionBehind } from "../../../semantics/functions.js";
import { ts } from "../../../syntax/compiler.js";
import { unwrapped } from "../../../syntax/nodes.js";
import type { Term } from "../machine/machine.js";
import { literal } from "../machine/values.js";
import { ANY, constant, variable } from "./builder.js";
import { callFunction } from "./calls.js";
import { type Context, detached } from "./context.js";
import { lowerExpression } from "./expressions.js";
import { mayThrowOnCall } from "./hazards.js";

/** Timers, and what calls them or a request off; `undefined` for any other call. */
export function lowerTimer(call: ts.CallExpression, context: Context): Term | undefined {
  const callee = unwrapped(call.expression);
  const [first, ...rest] = call.arguments;
  if (
    ts.isPropertyAccessExpression(callee) &&
    callee.name.text === "abort" &&
    call.arguments.every((each) => !context.relevance.acts(each))
  ) {
    callOff(callee.expression, context);
    mayThrowOnCall(call, context);
    return ANY;
  }
  if (!first) return undefined;
  const { callbacks, role } = traitsOfCallee(callee, context.code.types.workspace);
  if (role === "cancels-timer") return callOff(first, context);
  const callback =
    (callbacks === "timeout" || callbacks === "interval") && context.relevance.acts(first)
      ? functionBehind(first)
      : undefined;
  if (!callback) return undefined;

  const { builder } = context;
  for (const argument of rest) lowerExpression(argument, context);
  const handle = builder.numberOf(call);
  builder.emit({ op: "allocate", variable: handle, site: handle, content: constant(literal(false)) });
  builder.spawn(() => {
    const waiting = builder.place();
    builder.emit({ op: "wait", words: "the timer fires", cancelled: { kind: "content", box: variable(handle) } });
    builder.spawn((end) => void callFunction(callback, [], detached(context, end)));
    if (callbacks === "interval") builder.jump(waiting);
  });
  return variable(handle);
}

function callOff(handle: ts.Expression, context: Context): Term {
  context.builder.emit({ op: "store", box: lowerExpression(handle, context), value: constant(literal(true)) });
  return constant(literal(undefined));
}
