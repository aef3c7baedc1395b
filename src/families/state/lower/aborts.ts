import { routineAround } from "../../../react/setter-uses.js";
import { ts } from "../../../syntax/compiler.js";
import { descendants, unwrapped } from "../../../syntax/nodes.js";
import type { Term } from "../machine/machine.js";
import { literal } from "../machine/values.js";
import { operatorOf } from "../read/literals.js";
import { ANY, constant, variable } from "./builder.js";
import type { Context } from "./context.js";
import { isFollowedController } from "./variables.js";

/**
 * A test of whether a caught error is an abort, such as `error.name === "AbortError"`. Where the routine has one
 * controller, the test can hold only once that has been aborted.
 */
export function lowerAbortTest(node: ts.Expression, context: Context): Term | undefined {
  const operator = operatorOf(node) ?? "";
  const isTest = ts.isCallExpression(node)
    ? /\bis(Cancel|Abort)\w*$/.test(node.expression.getText()) && node.arguments.length === 1
    : ts.isBinaryExpression(node) &&
      /^([!=]==?|instanceof)$/.test(operator) &&
      /^\W?(AbortError|Cancell?edError|ERR_CANCELED)\W?$/.test(unwrapped(node.right).getText());
  if (!isTest) return undefined;

  const { builder, code } = context;
  const routine = routineAround(node, code.owner.node);
  const [controller, another] = routine
    ? descendants(routine, ts.isNewExpression).filter((each) => each.expression.getText() === "AbortController")
    : [];
  const isFollowed =
    controller &&
    !another &&
    isFollowedController(controller, context) &&
    !/AbortSignal\./.test(routine?.getText() ?? "");
  // Other code may ignore a signal. `fetch` does not: once aborted, it fails in no other way.
  const fetchesWithSignal = descendants(routine ?? node, ts.isCallExpression).some((call) =>
    /^fetch\([^]*\bsignal\b/.test(call.getText()),
  );
  const result = builder.fresh();
  builder.assign(result, constant(literal(false)));
  builder.choose(isFollowed ? { kind: "content", box: variable(builder.numberOf(controller)) } : ANY, () =>
    builder.choose(isFollowed && fetchesWithSignal ? constant(literal(true)) : ANY, () => {
      builder.emit({ op: "aborted" });
      builder.assign(result, constant(literal(true)));
    }),
  );
  return operator.startsWith("!") ? { kind: "not", operand: variable(result) } : variable(result);
}
