import { closure } from "../base/collections.js";
import { literalKindOf } from "../semantics/conditions.js";
import { leavesTraces } from "../semantics/effects.js";
import { reactCallOf } from "../semantics/react-calls.js";
import { ownFunctionOf } from "../semantics/referents.js";
import { type FlowStep, stepsFrom, stepsFromFunction, stepsIntoParameter } from "../semantics/value-flow.js";
import { ts } from "../syntax/compiler.js";
import { ownNodes } from "../syntax/functions.js";
import { calleeName, callOf, type FunctionNode, isFunctionNode } from "../syntax/nodes.js";
import { alternativesOf } from "../syntax/operators.js";
import type { Workspace } from "../workspace/workspace.js";
import { isHookName } from "./hooks.js";
import { ownComponentsAt, stepsIntoComponent } from "./targets.js";

/**
 * The updaters and reducers with effects, of all the state that these components or hooks keep, in the hooks that they
 * call too. React runs one at once where its component has no update pending, and otherwise in the next render.
 */
export function actingUpdatersOf(homes: readonly ts.Node[], workspace: Workspace): ts.Expression[] {
  const callsIn = (home: ts.Node): ts.CallExpression[] =>
    isFunctionNode(home) ? ownNodes(home, ts.isCallExpression) : [];
  const hooksCalledBy = (home: ts.Node): ts.Node[] =>
    callsIn(home)
      .filter((call) => isHookName(calleeName(call)))
      .flatMap(({ expression }) => ownFunctionOf(expression, workspace) ?? []);
  return [...closure(homes, hooksCalledBy)]
    .flatMap(callsIn)
    .flatMap((call) => {
      if (reactCallOf(call) === "useReducer") return call.arguments.slice(0, 1);
      return reactCallOf(call) === "useState"
        ? callsOfSetter(call, workspace).flatMap((each) => updatersGivenBy(each, workspace))
        : [];
    })
    .filter((updater) => leavesTraces(updater, workspace));
}

function updatersGivenBy({ arguments: [argument] }: ts.CallExpression, workspace: Workspace): ts.Expression[] {
  const mayBeFunction = (value: ts.Expression): boolean => {
    if (isFunctionNode(value)) return true;
    if (literalKindOf(value) || ts.isObjectLiteralExpression(value) || ts.isArrayLiteralExpression(value)) return false;
    const type = workspace.checkerFor(value.getSourceFile()).getTypeAtLocation(value);
    return (type.isUnion() ? type.types : [type]).some((part) => part.getCallSignatures().length > 0);
  };
  const armsOf = (value: ts.Expression): ts.Expression[] => alternativesOf(value)?.flatMap(armsOf) ?? [value];
  return argument ? armsOf(argument).filter(mayBeFunction) : [];
}

/** Follows the setter of a `useState` through variables, results, arguments and props. */
function callsOfSetter(cell: ts.CallExpression, workspace: Workspace): ts.CallExpression[] {
  const seen = new Set<ts.Node>();
  const following = (step: FlowStep): FlowStep[] => {
    const { path } = step;
    switch (step.kind) {
      case "moves":
        if (seen.has(step.node)) return [];
        seen.add(step.node);
        return stepsFrom(step.node, path, workspace);
      case "returned":
        return callsOf(step.fn, workspace).map((node) => ({ kind: "moves", node, path }));
      case "argument": {
        const fn = ownFunctionOf(step.call.expression, workspace);
        return fn ? stepsIntoParameter(fn, step.call.arguments?.indexOf(step.node) ?? -1, path, workspace) : [];
      }
      case "prop":
        return ownComponentsAt(step.element, workspace).flatMap((component) =>
          stepsIntoComponent(component, path, workspace),
        );
      case "called":
      case "member":
      case "lost":
        return [];
    }
  };
  const steps = closure<FlowStep>([{ kind: "moves", node: cell, path: ["1"] }], following);
  return [...steps].flatMap((step) => (step.kind === "called" && step.path.length === 0 ? [step.call] : []));
}

/** The calls that give what a function returns. */
function callsOf(fn: FunctionNode, workspace: Workspace): ts.CallExpression[] {
  if (ts.isCallExpression(fn.parent) && reactCallOf(fn.parent) === "useMemo") return [fn.parent];
  return stepsFromFunction(fn, [], workspace).flatMap((step) =>
    step.kind === "moves" ? (callOf(step.node) ?? []) : [],
  );
}
