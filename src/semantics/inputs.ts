import { memoized } from "../base/collections.js";
import { isAssigned } from "../syntax/assignments.js";
import { ts } from "../syntax/compiler.js";
import { attributeValue, elementOf } from "../syntax/elements.js";
import { returnedBy } from "../syntax/functions.js";
import {
  callOf,
  chainFrom,
  enclosingFunction,
  type FunctionNode,
  isAccess,
  isFunctionNode,
  wrapped,
} from "../syntax/nodes.js";
import { promiseSlotOf, receiverOf } from "../syntax/promises.js";
import { type Binding, referencesTo } from "../syntax/scopes.js";
import type { Workspace } from "../workspace/workspace.js";
import { type Call, traitsOfCallee } from "./callees.js";
import { holderOf, nameOfFunction } from "./functions.js";
import { reactCallOf } from "./react-calls.js";
import { valueReferences } from "./references.js";
import { ownFunctionOf, referentOf } from "./referents.js";

/** Something that a parameter is given: as a whole, as an item of this list, or under one key. */
export interface Input {
  value: ts.Expression;
  frame: Frame | undefined;
  isItem?: boolean;
  key?: string;
}

/** React hands these whatever was thrown, and that can be anything. */
const GIVEN_WHAT_IS_THROWN = ["getDerivedStateFromError", "componentDidCatch"];

/** What the code in sight gives a parameter; `undefined` where it can be given anything. Outside code keeps to the types. */
export function inputsOf(
  parameter: ts.ParameterDeclaration,
  frame: Frame | undefined,
  workspace: Workspace,
): readonly Input[] | undefined {
  const fn = parameter.parent;
  if (!isFunctionNode(fn)) return [];
  if (GIVEN_WHAT_IS_THROWN.includes(nameOfFunction(fn) ?? "")) return undefined;
  for (let each = frame; each; each = each.outer) {
    if (each.fn === fn && each.call) return argumentsFor(parameter, each.call, each.outer);
  }
  const name = holderOf(fn)?.name ?? (ts.isFunctionDeclaration(fn) ? fn.name : undefined);
  const inputsFrom = (uses: readonly ts.Expression[], at: Frame | undefined): Input[] | undefined =>
    uses.some((use) => isHandedToOwnCode(use, workspace))
      ? undefined
      : uses.flatMap((use) => inputsAt(use, parameter, at, workspace));
  if (!name || !ts.isIdentifier(name)) return inputsFrom(ts.isExpression(fn) ? [fn] : [], name ? undefined : frame);
  const known = inputsByName(workspace);
  if (!known.has(parameter)) known.set(parameter, inputsFrom(usesOfName(name, workspace), undefined));
  return known.get(parameter);
}

/** A common component has thousands of uses, and is asked about from each place that renders it. */
const inputsByName = memoized((_: Workspace) => new Map<ts.Node, readonly Input[] | undefined>(), new WeakMap());

/** What the workspace's own functions and components give to a callback is not followed. */
function isHandedToOwnCode(callback: ts.Expression, workspace: Workspace): boolean {
  const outer = wrapped(callback);
  const { parent } = outer;
  if (ts.isCallExpression(parent))
    return parent.expression !== outer && ownFunctionOf(parent.expression, workspace) !== undefined;
  const attribute = ts.isJsxExpression(parent) ? parent.parent : undefined;
  const tag = attribute && ts.isJsxAttribute(attribute) ? elementOf(attribute).tagName : undefined;
  return tag !== undefined && !ts.isJsxNamespacedName(tag) && referentOf(tag, workspace).kind === "own";
}

function usesOfName(name: ts.Identifier, workspace: Workspace): ts.Expression[] {
  return (enclosingFunction(name.parent) ? referencesTo(name) : valueReferences(workspace, name).references).filter(
    ts.isExpression,
  );
}

function argumentsFor(parameter: ts.ParameterDeclaration, call: Call, frame: Frame | undefined): Input[] {
  const [given, position] = [call.arguments ?? [], parameter.parent.parameters.indexOf(parameter)];
  const isExact = !parameter.dotDotDotToken && !given.some(ts.isSpreadElement);
  return given
    .filter((_, index) => !isExact || index === position)
    .map((value) => ({ value, frame, isItem: !isExact }));
}

function inputsAt(
  use: ts.Expression,
  parameter: ts.ParameterDeclaration,
  frame: Frame | undefined,
  workspace: Workspace,
): Input[] {
  const outer = wrapped(use);
  const { parent } = outer;
  if (ts.isJsxOpeningLikeElement(parent)) {
    return parent.attributes.properties.flatMap((attribute): Input[] => {
      if (ts.isJsxSpreadAttribute(attribute)) return [{ value: attribute.expression, frame }];
      const value = attributeValue(attribute);
      return value ? [{ value, frame, key: attribute.name.getText() }] : [];
    });
  }
  if (!ts.isCallExpression(parent)) return [];
  if (parent.expression === outer) return argumentsFor(parameter, parent, frame);
  if (promiseSlotOf(parent, outer) === "value") return [{ value: receiverOf(parent), frame }];
  if (["memo", "forwardRef"].includes(reactCallOf(parent) ?? "")) {
    const name = ts.isVariableDeclaration(parent.parent) ? parent.parent.name : undefined;
    return (name && ts.isIdentifier(name) ? usesOfName(name, workspace) : [parent]).flatMap((each) =>
      inputsAt(each, parameter, frame, workspace),
    );
  }
  const walksList = isAccess(parent.expression) && traitsOfCallee(parent.expression, workspace).callbacks === "now";
  return walksList ? [{ value: receiverOf(parent), frame, isItem: true }] : [];
}

/** What is put into a variable, or into a part of it, after its declaration. With no `value`, it cannot be told. */
export function valuesStoredIn(
  binding: Binding,
  workspace: Workspace,
): { value: ts.Expression | undefined; isWhole: boolean }[] {
  const assigned = referencesTo(binding).flatMap((use): { value: ts.Expression | undefined; isWhole: boolean }[] => {
    const target = chainFrom(use);
    const { parent } = wrapped(target);
    if (ts.isCallExpression(parent) && isFilledBy(parent, target, workspace))
      return parent.arguments.map((value) => ({ value, isWhole: false }));
    if (!isAssigned(target) || ts.isPrefixUnaryExpression(parent) || ts.isPostfixUnaryExpression(parent)) return [];
    return [{ value: ts.isBinaryExpression(parent) ? parent.right : undefined, isWhole: target === use }];
  });
  return [...assigned, ...valuesSetIn(binding).map((value) => ({ value, isWhole: true }))];
}

function isFilledBy(call: ts.CallExpression, target: ts.Expression, workspace: Workspace): boolean {
  if (call.expression !== target)
    return call.arguments[0] === target && traitsOfCallee(call.expression, workspace).role === "fills-first";
  return isAccess(target) && !traitsOfCallee(target, workspace).pure;
}

/** For the value of a `useState`: what its setter is given, or what an updater returns. */
function valuesSetIn({ parent: element }: Binding): ts.Expression[] {
  if (!ts.isBindingElement(element) || !ts.isArrayBindingPattern(element.parent)) return [];
  const [value, setter] = element.parent.elements;
  const isCell = value === element && reactCallOf(element.parent.parent.initializer) === "useState";
  if (!isCell || !setter || !ts.isBindingElement(setter) || !ts.isIdentifier(setter.name)) return [];
  return referencesTo(setter.name)
    .flatMap((use) => valuesGivenThrough(use) ?? [])
    .flatMap((given) => (isFunctionNode(given) ? returnedBy(given) : [given]));
}

/** What `new Promise(…)` can be fulfilled with; `undefined` where its `resolve` goes out of sight. */
export function valuesResolvedBy({ arguments: given }: ts.NewExpression): ts.Expression[] | undefined {
  const executor = given?.[0];
  const resolve = executor && isFunctionNode(executor) ? executor.parameters[0]?.name : undefined;
  const values = resolve && ts.isIdentifier(resolve) ? referencesTo(resolve).map(valuesGivenThrough) : [undefined];
  return values.every((each) => each !== undefined) ? values.flat() : undefined;
}

function valuesGivenThrough(callback: ts.Expression): readonly ts.Expression[] | undefined {
  const { parent } = callback;
  return ts.isCallExpression(parent) && promiseSlotOf(parent, callback) === "value"
    ? [receiverOf(parent)]
    : callOf(callback)?.arguments;
}

/** A call of one of the workspace's functions, whose body is being read. */
export interface Frame {
  fn: FunctionNode;
  /** Absent where outside code makes the call. */
  call: Call | undefined;
  outer: Frame | undefined;
}
