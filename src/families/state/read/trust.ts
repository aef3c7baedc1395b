import { functionBehind, returnedBy } from "../../../react/functions.js";
import { promiseMethodOf, promiseSlotOf, receiverOf } from "../../../react/setter-uses.js";
import { ts } from "../../../syntax/compiler.js";
import { calleeName, isFunctionNode } from "../../../syntax/nodes.js";
import { type Binding, bindingOf, referencesTo } from "../../../syntax/scopes.js";
import { isAssigned, operatorOf, spelledValue } from "./literals.js";

/** The second limit of `safe`: a value has its declared type, unless it comes from `any`, a cast or an index. */
export function isTrusted(expression: ts.Expression, checker: ts.TypeChecker, seen = new Set<ts.Node>()): boolean {
  if (seen.has(expression)) return true;
  seen.add(expression);
  const trusts = (part: ts.Expression): boolean => isTrusted(part, checker, seen);
  const node = expression;
  if (ts.isParenthesizedExpression(node) || ts.isSatisfiesExpression(node)) return trusts(node.expression);
  if (ts.isAssertionExpression(node)) return ts.isConstTypeReference(node.type) || spelledValue(node) !== undefined;
  if (ts.isNonNullExpression(node) || ts.isElementAccessExpression(node)) return false;
  if (spelledValue(node) || node.kind === ts.SyntaxKind.ThisKeyword) return true;
  if (isLoose(node, checker)) return false;
  if (ts.isAwaitExpression(node)) return trusts(node.expression);
  if (ts.isPropertyAccessExpression(node)) return trusts(node.expression) && !isIndexed(node, checker);
  if (ts.isConditionalExpression(node)) return trusts(node.whenTrue) && trusts(node.whenFalse);
  if (ts.isBinaryExpression(node) && /^(\|\||\?\?|&&)$/.test(operatorOf(node) ?? ""))
    return [node.left, node.right].every(trusts);
  if (ts.isCallExpression(node)) return sourcesOfCall(node).every(trusts);
  const binding = ts.isIdentifier(node) ? bindingOf(node) : undefined;
  return !binding || (!isItemOfList(binding) && (sourcesOf(binding) ?? []).every(trusts));
}

function isLoose(node: ts.Expression, checker: ts.TypeChecker): boolean {
  const type = checker.getTypeAtLocation(node);
  return ((checker.getAwaitedType(type) ?? type).flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown)) !== 0;
}

/** `record.key` is as unchecked as `record["key"]`. */
function isIndexed(access: ts.PropertyAccessExpression, checker: ts.TypeChecker): boolean {
  const holder = checker.getApparentType(checker.getNonNullableType(checker.getTypeAtLocation(access.expression)));
  return holder.getProperty(access.name.text) === undefined;
}

function isItemOfList({ parent }: Binding): boolean {
  if (!ts.isBindingElement(parent) || !ts.isArrayBindingPattern(parent.parent)) return false;
  const holder = ts.findAncestor(parent, (node) => ts.isVariableDeclaration(node) || ts.isCallExpression(node));
  return !/\b(Promise\.all|use[A-Z])/.test(holder?.getText() ?? "");
}

function sourcesOfCall(call: ts.CallExpression): ts.Expression[] {
  const results = (callee: ts.Expression): ts.Expression[] => {
    const fn = functionBehind(callee);
    return fn ? returnedBy(fn) : [];
  };
  const method = promiseMethodOf(call);
  if (method === "then") return call.arguments.flatMap(results);
  if (method) return [receiverOf(call), ...(method === "catch" ? call.arguments.flatMap(results) : [])];
  const [list] = call.arguments;
  if (calleeName(call) === "all" && list && ts.isArrayLiteralExpression(list)) return [...list.elements];
  return results(call.expression);
}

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
