import { isAssigned } from "../syntax/assignments.js";
import { ts } from "../syntax/compiler.js";
import { elementOf } from "../syntax/elements.js";
import { returningFunction } from "../syntax/functions.js";
import {
  type Access,
  descendants,
  enclosingFunction,
  type FunctionNode,
  isAccess,
  keyReadBy,
  keyTakenBy,
  memberName,
  unwrapped,
} from "../syntax/nodes.js";
import { choiceAround, coercedBy, isLogical, isNegation } from "../syntax/operators.js";
import { bindingOf, constantValue, referencesTo } from "../syntax/scopes.js";
import type { Workspace } from "../workspace/workspace.js";
import { type Call, isCall } from "./callees.js";
import { equalityOf } from "./conditions.js";
import { classMemberAt } from "./functions.js";
import { reactCallOf } from "./react-calls.js";
import { valueReferences } from "./references.js";

/** The keys that lead from a value to the part of it that is followed. `ITEM` is any item of a list. */
export type KeyPath = readonly string[];
export const ITEM = "*";
export const ANY_KEY = "?";

/** One thing that happens to a value next. A mere test of it, or its place among a hook's dependencies, is none. */
export type FlowStep = { path: KeyPath } & (
  | { kind: "moves"; node: ts.Expression }
  | { kind: "returned"; fn: FunctionNode }
  | { kind: "argument"; call: Call; node: ts.Expression }
  | { kind: "called"; call: ts.CallExpression }
  /** A member is taken from the value itself, or from the list that holds it. */
  | { kind: "member"; node: Access | ts.BindingElement }
  /** The path starts with the prop's name. */
  | { kind: "prop"; element: ts.JsxOpeningLikeElement }
  | { kind: "lost"; node: ts.Node }
);

export function stepsFrom(node: ts.Expression, path: KeyPath, workspace: Workspace): FlowStep[] {
  const { parent } = node;
  const around = choiceAround(node);
  if (around) return isLogical(around, "&&") && around.left === node ? [] : [{ kind: "moves", node: around, path }];
  if (isOnlyCompared(node) || isDependency(node)) return [];
  if (isAccess(parent)) return parent.expression === node ? stepsThroughMember(parent, path) : [];
  if (isCall(parent)) {
    return [
      parent.expression === node && ts.isCallExpression(parent)
        ? { kind: "called", call: parent, path }
        : { kind: "argument", call: parent, node, path },
    ];
  }
  if (ts.isVariableDeclaration(parent) || ts.isBindingElement(parent) || ts.isParameter(parent))
    return stepsIntoPattern(parent.name, path, workspace);
  const item =
    ts.isForOfStatement(parent) && ts.isVariableDeclarationList(parent.initializer)
      ? parent.initializer.declarations[0]
      : undefined;
  if (item) return stepsIntoPattern(item.name, path[0] === ITEM ? path.slice(1) : path, workspace);
  const fn = returningFunction(node);
  if (fn) return [{ kind: "returned", fn, path }];
  return (
    stepsIntoLiteral(node, path) ??
    stepsIntoMarkup(node, path) ??
    stepsIntoVariable(node, path) ?? [{ kind: "lost", node, path }]
  );
}

/** Where a function goes, under its name if it has one. */
export function stepsFromFunction(fn: FunctionNode, path: KeyPath, workspace: Workspace): FlowStep[] {
  const member = ts.isPropertyDeclaration(fn.parent) ? fn.parent : fn;
  if (ts.isClassElement(member) && ts.isClassLike(member.parent)) {
    const uses = descendants(member.parent, ts.isPropertyAccessExpression).filter(
      (use) => classMemberAt(use) === member,
    );
    return uses.map((node) => ({ kind: "moves", node, path }));
  }
  if (ts.isExpression(fn)) return stepsFrom(fn, path, workspace);
  return ts.isFunctionDeclaration(fn) && fn.name
    ? stepsIntoPattern(fn.name, path, workspace)
    : [{ kind: "lost", node: fn, path }];
}

/** Where an argument goes inside the function that is called. */
export function stepsIntoParameter(
  fn: FunctionNode,
  position: number,
  path: KeyPath,
  workspace: Workspace,
): FlowStep[] {
  const rest = fn.parameters.find(({ dotDotDotToken }, index) => dotDotDotToken && index <= position);
  const parameter = rest ?? fn.parameters[position];
  return parameter ? stepsIntoPattern(parameter.name, rest ? [ITEM, ...path] : path, workspace) : [];
}

export function stepsIntoPattern(pattern: ts.BindingName, path: KeyPath, workspace: Workspace): FlowStep[] {
  if (ts.isIdentifier(pattern)) {
    const found = enclosingFunction(ts.isFunctionDeclaration(pattern.parent) ? pattern.parent : pattern)
      ? undefined
      : valueReferences(workspace, pattern);
    const uses = (found?.references ?? referencesTo(pattern)).filter(ts.isExpression).filter((use) => !isAssigned(use));
    return [
      ...uses.map((node): FlowStep => ({ kind: "moves", node, path })),
      ...(found?.unfollowed ?? []).map((node): FlowStep => ({ kind: "lost", node, path })),
    ];
  }
  const elements = [...pattern.elements].filter(ts.isBindingElement);
  const [first] = path;
  if (first === undefined) return elements.map((node) => ({ kind: "member", node, path }));
  return elements.flatMap((element) => {
    if (element.dotDotDotToken)
      return elements.some((other) => keyTakenBy(other) === first)
        ? []
        : stepsIntoPattern(element.name, path, workspace);
    return first === ITEM || mayBe(keyTakenBy(element), first)
      ? stepsIntoPattern(element.name, path.slice(1), workspace)
      : [];
  });
}

function isOnlyCompared(node: ts.Expression): boolean {
  const { parent } = node;
  const isCondition =
    ts.isIfStatement(parent) || ts.isConditionalExpression(parent) || ts.isExpressionStatement(parent);
  const isAsked =
    isNegation(parent) || ts.isTypeOfExpression(parent) || ts.isVoidExpression(parent) || ts.isTypeQueryNode(parent);
  return (
    isCondition ||
    isAsked ||
    ts.isJsxClosingElement(parent) ||
    coercedBy(parent) === node ||
    equalityOf(parent) !== undefined
  );
}

function isDependency({ parent: list }: ts.Node): boolean {
  const call = list.parent;
  return (
    ts.isArrayLiteralExpression(list) &&
    ts.isCallExpression(call) &&
    call.arguments.indexOf(list) > 0 &&
    reactCallOf(call) !== undefined &&
    reactCallOf(call) !== "createElement"
  );
}

function stepsThroughMember(access: Access, path: KeyPath): FlowStep[] {
  const [first, key] = [path[0], keyReadBy(access)];
  if (first === undefined || (first === ITEM && key !== undefined))
    return key === "length" ? [] : [{ kind: "member", node: access, path }];
  return mayBe(key, first) && !isAssigned(access) ? [{ kind: "moves", node: access, path: path.slice(1) }] : [];
}

function stepsIntoLiteral({ parent }: ts.Expression, path: KeyPath): FlowStep[] | undefined {
  if (ts.isArrayLiteralExpression(parent)) return [{ kind: "moves", node: parent, path: [ITEM, ...path] }];
  if (ts.isSpreadAssignment(parent)) return [{ kind: "moves", node: parent.parent, path }];
  if (ts.isSpreadElement(parent) && ts.isArrayLiteralExpression(parent.parent))
    return [{ kind: "moves", node: parent.parent, path }];
  if (!ts.isPropertyAssignment(parent) && !ts.isShorthandPropertyAssignment(parent)) return undefined;
  const key = memberName(parent.name);
  return key === undefined ? undefined : [{ kind: "moves", node: parent.parent, path: [key, ...path] }];
}

function stepsIntoMarkup(node: ts.Expression, path: KeyPath): FlowStep[] | undefined {
  const { parent } = ts.isJsxExpression(node.parent) ? node.parent : node;
  if (ts.isJsxSpreadAttribute(parent))
    return path.length > 0 ? [{ kind: "prop", element: parent.parent.parent, path }] : undefined;
  if (ts.isJsxAttribute(parent))
    return [{ kind: "prop", element: elementOf(parent), path: [parent.name.getText(), ...path] }];
  if (ts.isJsxElement(parent)) return [{ kind: "prop", element: parent.openingElement, path: ["children", ...path] }];
  return ts.isJsxFragment(parent) ? [{ kind: "moves", node: parent, path }] : undefined;
}

/** `local = value` or `local[key] = value`, where the variable lives no longer than the function that assigns it. */
function stepsIntoVariable({ parent }: ts.Expression, path: KeyPath): FlowStep[] | undefined {
  const target = ts.isBinaryExpression(parent) && isAssigned(parent.left) ? parent.left : undefined;
  const holder = target && isAccess(target) ? target.expression : target;
  const binding = holder && ts.isIdentifier(holder) ? bindingOf(holder) : undefined;
  if (!target || !binding || !enclosingFunction(binding)) return undefined;
  const made = constantValue(binding);
  if (isAccess(target) && !(made && ts.isObjectLiteralExpression(unwrapped(made)))) return undefined;
  const keys = isAccess(target) ? [keyReadBy(target) ?? ANY_KEY, ...path] : path;
  return referencesTo(binding)
    .filter((use) => !isAssigned(use))
    .map((node) => ({ kind: "moves", node, path: keys }));
}

/** Whether a key that is read can be the first of a path. */
function mayBe(key: string | undefined, first: string): boolean {
  return key === undefined || key === first || first === ANY_KEY;
}
