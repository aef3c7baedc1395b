import { UNKNOWN } from "../../../base/formula.js";
import { equalityOf, literalKindOf } from "../../../semantics/conditions.js";
import { hasEffects } from "../../../semantics/effects.js";
import { testFormulaOf } from "../../../semantics/guards.js";
import { knownCall } from "../../../semantics/known-calls.js";
import { outsidePathOf, ownFunctionOf } from "../../../semantics/referents.js";
import { ts } from "../../../syntax/compiler.js";
import { isAsync, returnedBy } from "../../../syntax/functions.js";
import { descendants, isAccess, keyReadBy } from "../../../syntax/nodes.js";
import { isGlobal } from "../../../syntax/scopes.js";
import type { Workspace } from "../../../workspace/workspace.js";
import type { Term } from "../machine/machine.js";
import { literal } from "../machine/values.js";
import { isNewController } from "../read/literals.js";
import { propertyOf } from "../read/state-objects.js";
import { ANY, constant, variable } from "./builder.js";
import { type Context, routineOf } from "./context.js";
import { isFollowedController } from "./variables.js";

const ABORT_NAMES = ["AbortError", "CanceledError", "ERR_CANCELED"];

/**
 * A test of whether a caught error is an abort, such as `error.name === "AbortError"`. Where the routine has one
 * controller, the test can hold only once that has been aborted.
 */
export function lowerAbortTest(node: ts.Expression, context: Context): Term | undefined {
  const { builder, code } = context;
  if (!isAbortTest(node, code.types.workspace)) return undefined;
  const routine = routineOf(node, code) ?? node;
  const [controller, another] = descendants(routine, isNewController);
  const hasOtherSignal = descendants(routine, ts.isIdentifier).some((name) => isGlobal(name, "AbortSignal"));
  const isFollowed = controller && !another && !hasOtherSignal && isFollowedController(controller, context);
  const result = builder.fresh();
  builder.assign(result, constant(literal(false)));
  builder.choose(isFollowed ? { kind: "content", box: variable(builder.numberOf(controller)) } : ANY, () =>
    builder.choose(isFollowed && fetchesWithSignal(routine) ? constant(literal(true)) : ANY, () => {
      builder.emit({ op: "aborted" });
      builder.assign(result, constant(literal(true)));
    }),
  );
  return equalityOf(node)?.holds === false ? { kind: "not", operand: variable(result) } : variable(result);
}

/** A function of the workspace counts if it can hold in no other case. */
export function isAbortTest(node: ts.Expression, workspace: Workspace): boolean {
  if (!ts.isCallExpression(node)) return namesAbort(node);
  const fn = ownFunctionOf(node.expression, workspace);
  if (!fn) return knownCall(outsidePathOf(node.expression, workspace) ?? "")?.role === "abort-test";
  const holdsOtherwise = (value: ts.Expression): boolean =>
    testFormulaOf<never>(value, (part) =>
      namesAbort(part) ? equalityOf(part)?.holds === false : literalKindOf(part) !== "false" && UNKNOWN,
    ) !== false;
  const results = returnedBy(fn);
  return !isAsync(fn) && results.length > 0 && !results.some(holdsOtherwise) && !hasEffects(node, workspace);
}

function namesAbort(node: ts.Expression): boolean {
  const { operand, other } = equalityOf(node) ?? {};
  const isOfError = operand !== undefined && isAccess(operand) && ["name", "code"].includes(keyReadBy(operand) ?? "");
  return isOfError && other !== undefined && ts.isStringLiteralLike(other) && ABORT_NAMES.includes(other.text);
}

/** Other code may ignore a signal. `fetch` does not: once aborted, it fails in no other way. */
function fetchesWithSignal(routine: ts.Node): boolean {
  return descendants(routine, ts.isCallExpression).some(
    (call) => isGlobal(call.expression, "fetch") && propertyOf(call.arguments[1], "signal") !== undefined,
  );
}
