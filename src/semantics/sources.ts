import { isAssigned } from "../syntax/assignments.js";
import { ts } from "../syntax/compiler.js";
import { isFunctionNode } from "../syntax/nodes.js";
import { operatorOf } from "../syntax/operators.js";
import { promiseSlotOf, receiverOf } from "../syntax/promises.js";
import { type Binding, referencesTo } from "../syntax/scopes.js";
import { functionBehind } from "./functions.js";

/** All that a variable or parameter is given; `undefined` where some of it cannot be seen. */
export function sourcesOf(binding: Binding): ts.Expression[] | undefined {
  const declaration = ts.findAncestor(binding, (node) => ts.isVariableDeclaration(node) || ts.isParameter(node));
  if (!declaration || !(declaration === binding.parent || ts.isBindingElement(binding.parent))) return undefined;
  const assignments = referencesTo(binding)
    .filter(isAssigned)
    .map(({ parent }) => parent);
  const assigned = assignments.flatMap((each) =>
    ts.isBinaryExpression(each) && operatorOf(each) === "=" ? [each.right] : [],
  );
  const first = ts.isParameter(declaration) ? argumentsFor(declaration) : initializerOf(declaration);
  return first && assigned.length === assignments.length ? [...first, ...assigned] : undefined;
}

function initializerOf(declaration: ts.Node): ts.Expression[] | undefined {
  return ts.isVariableDeclaration(declaration) && declaration.initializer ? [declaration.initializer] : undefined;
}

/** For the callback of a `then`, the promise stands for its value. */
function argumentsFor(parameter: ts.ParameterDeclaration): ts.Expression[] | undefined {
  const fn = parameter.parent;
  if (!isFunctionNode(fn) || parameter.dotDotDotToken || parameter.initializer) return undefined;
  if (ts.isCallExpression(fn.parent) && promiseSlotOf(fn.parent, fn) === "value") return [receiverOf(fn.parent)];
  const holder = ts.findAncestor(fn, (node) => ts.isVariableDeclaration(node) || ts.isStatement(node));
  const name =
    holder && (ts.isVariableDeclaration(holder) || ts.isFunctionDeclaration(holder)) ? holder.name : undefined;
  if (!name || !ts.isIdentifier(name) || functionBehind(name) !== fn || !ts.findAncestor(fn.parent, isFunctionNode))
    return undefined;
  const position = fn.parameters.indexOf(parameter);
  const passed = referencesTo(name).map((use) => {
    if (!ts.isCallExpression(use.parent)) return undefined;
    if (use.parent.expression === use) return use.parent.arguments[position];
    return promiseSlotOf(use.parent, use) === "value" ? receiverOf(use.parent) : undefined;
  });
  return passed.length > 0 && passed.every((each) => each !== undefined) ? passed : undefined;
}
