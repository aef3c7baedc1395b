import { closure, memoized } from "../../../base/collections.js";
import type { Component } from "../../../react/components.js";
import { callsOfFunction, positionOf } from "../../../react/function-calls.js";
import { argumentOf, type PropList } from "../../../react/prop-lists.js";
import { type PropsUse, propsUseBy, propsUseOf } from "../../../react/prop-reads.js";
import { mentionsOf } from "../../../semantics/mentions.js";
import type { References } from "../../../semantics/references.js";
import { ownFunctionOf } from "../../../semantics/referents.js";
import { ts } from "../../../syntax/compiler.js";
import { isFunctionNode, wrapped } from "../../../syntax/nodes.js";
import type { Workspace } from "../../../workspace/workspace.js";

/** A plain function that takes the props. It is read as part of the body, and its calls give props as elements do. */
export interface Helper extends Pick<References, "opaqueFiles" | "publishedBy"> {
  parameter: ts.ParameterDeclaration;
  callers: readonly PropList[];
}

export const propsUseOfParameter = memoized(
  (parameter: ts.ParameterDeclaration): PropsUse => propsUseBy([parameter]),
  new WeakMap(),
);

/** `undefined` where no call is seen, some call cannot be, or a default gives props of its own. */
export function helperWith(parameter: ts.ParameterDeclaration, workspace: Workspace): Helper | undefined {
  const { initializer, dotDotDotToken, parent } = parameter;
  const isEmpty = !initializer || (ts.isObjectLiteralExpression(initializer) && initializer.properties.length === 0);
  if (
    !isEmpty ||
    dotDotDotToken ||
    !isFunctionNode(parent) ||
    !parent.body ||
    mentionsOf(parent, ["arguments"]).length > 0
  )
    return undefined;
  const position = positionOf(parameter);
  const { calls, unfollowed, opaqueFiles, publishedBy } = callsOfFunction(workspace, parent, position + 1);
  return unfollowed.length > 0 || calls.length === 0
    ? undefined
    : { parameter, opaqueFiles, publishedBy, callers: calls.map((call) => argumentOf(call, position)) };
}

/** The parameter that a value is given for, where the workspace has the function. */
export function parameterTaking(value: ts.Expression, workspace: Workspace): ts.ParameterDeclaration | undefined {
  const argument = wrapped(value);
  const call = argument.parent;
  if (!ts.isCallExpression(call) || call.expression === argument) return undefined;
  return ownFunctionOf(call.expression, workspace)?.parameters.find(
    (each) => positionOf(each) === call.arguments.indexOf(argument),
  );
}

/** What a component does with its props, itself and in the functions that it hands them to. */
export function propsUsesWithHelpers(component: Component, workspace: Workspace): PropsUse[] {
  const handedOn = ({ escapes }: PropsUse): PropsUse[] =>
    escapes.flatMap(({ node }) => parameterTaking(node, workspace) ?? []).map(propsUseOfParameter);
  return [...closure([propsUseOf(component)], handedOn)];
}
