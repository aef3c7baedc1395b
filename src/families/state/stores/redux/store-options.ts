import { inputsOf } from "../../../../semantics/inputs.js";
import { outsideCallAt, outsidePathOf, ownFunctionOf, referentOf } from "../../../../semantics/referents.js";
import { isTrusted } from "../../../../semantics/trust.js";
import { usesOfValue } from "../../../../semantics/value-uses.js";
import { isReassigned } from "../../../../syntax/assignments.js";
import { ts } from "../../../../syntax/compiler.js";
import { ownNodes, returnedBy } from "../../../../syntax/functions.js";
import {
  contains,
  descendants,
  type FunctionNode,
  isFunctionNode,
  memberName,
  unwrapped,
  valueOfProperty,
} from "../../../../syntax/nodes.js";
import { choiceAround } from "../../../../syntax/operators.js";
import { bindingOf, boundNames, constantValue, isValueReference } from "../../../../syntax/scopes.js";
import type { Workspace } from "../../../../workspace/workspace.js";
import { excerpt } from "../../read/literals.js";
import { objectBehind } from "../../read/state-objects.js";
import { type Obstacle, obstaclesAt } from "../../read/writes.js";
import { optionOf } from "./options.js";
import { KNOWN_PLUGINS, REDUX } from "./packages.js";

/** What else can read or write the state of a store: its first state's source, its plugins, and a library that is given it. */
export function obstaclesOfStore(store: ts.CallExpression, keys: readonly string[], workspace: Workspace): Obstacle[] {
  const { preloaded, middleware, enhancers } = optionsOf(store, workspace);
  const unknown = [
    ...(middleware ? unknownPlugins(middleware, false, workspace) : []),
    ...(enhancers ? unknownPlugins(enhancers, true, workspace) : []),
  ];
  const isForeign = ({ parent }: ts.Expression): boolean => {
    const path = outsideCallAt(parent, workspace);
    return isForeignPath(path) && !path.startsWith("react:");
  };
  const loaded = preloaded && mayComeFromOutside(preloaded, keys, workspace) ? [preloaded] : [];
  const handedOut = usesOfValue(store, workspace).uses.filter(isForeign);
  return [
    ...obstaclesAt(loaded, "persisted-state", "The first state comes from outside, and may hold the slice."),
    ...unknown.flatMap((node) =>
      obstaclesAt([node], "unknown-middleware", `\`${excerpt(node)}\` can read and write the state in any way.`),
    ),
    ...obstaclesAt(handedOut, "state-escapes", "The store is handed to a library that can read all of its state."),
  ];
}

interface StoreOptions {
  preloaded?: ts.Expression;
  middleware?: ts.Node;
  enhancers?: ts.Node;
}

function optionsOf({ arguments: [first, second, third] }: ts.CallExpression, workspace: Workspace): StoreOptions {
  const options = first && unwrapped(first);
  if (options && ts.isObjectLiteralExpression(options)) {
    const given = options.properties.findLast(
      (each) => ts.isSpreadAssignment(each) || memberName(each.name) === "preloadedState",
    );
    return {
      preloaded: given && (ts.isSpreadAssignment(given) ? given.expression : valueOfProperty(given)),
      middleware: optionOf(options, "middleware"),
      enhancers: optionOf(options, "enhancers"),
    };
  }
  // `createStore` takes an enhancer in place of a first state.
  const isEnhancer = !third && second !== undefined && isKnownPath(outsidePathOf(second, workspace) ?? "");
  return isEnhancer ? { enhancers: second } : { preloaded: second, enhancers: third };
}

function isKnownPath(path: string): boolean {
  return REDUX.test(path) || KNOWN_PLUGINS.test(path);
}

function isForeignPath(path: string): boolean {
  return path.includes(":") && !isKnownPath(path);
}

/** Middleware of the workspace takes the state by `getState`, which is followed. An enhancer can take it by the reducer too. */
function unknownPlugins(
  list: ts.Node,
  isEnhancer: boolean,
  workspace: Workspace,
  seen = new Set<ts.Node>(),
): ts.Node[] {
  if (seen.size === seen.add(list).size) return [];
  const names = [list, ...descendants(list, ts.isIdentifier)].filter(ts.isIdentifier).filter(isValueReference);
  const unnamed = [...descendants(list, isFunctionNode), ...descendants(list, ts.isPropertyAccessExpression)];
  const drops = (node: ts.Node): boolean => {
    const fn = ts.isExpression(node) ? ownFunctionOf(node, workspace) : undefined;
    return fn !== undefined && mayDropAction(fn, workspace);
  };
  const named = names.flatMap((name) => {
    const referent = referentOf(name, workspace);
    if (referent.kind === "outside") return isForeignPath(referent.path) ? [name] : [];
    if (referent.kind === "own" && isFunctionNode(referent.node))
      return (isEnhancer && !isAppliedAsMiddleware(name, workspace)) || drops(name) ? [name] : [];
    const value = constantValue(bindingOf(name));
    const holdsEnhancers = isEnhancer && !isAppliedAsMiddleware(name, workspace);
    return value ? unknownPlugins(value, holdsEnhancers, workspace, seen) : [];
  });
  return [...named, ...unnamed.filter(drops)];
}

/** For `api => next => action => …`, or a function that makes one. The phases of a thunk are taken to come in order. */
function mayDropAction(middleware: FunctionNode, workspace: Workspace): boolean {
  const madeBy = (fn: FunctionNode): FunctionNode | undefined =>
    returnedBy(fn)
      .flatMap((value) => ownFunctionOf(value, workspace) ?? [])
      .find((each) => each !== fn && contains(fn, each));
  const inner = madeBy(middleware);
  if (!inner) return false;
  if (madeBy(inner)) return mayDropAction(inner, workspace);
  if (inner.parameters.some(({ name }) => boundNames(name).some(isReassigned))) return true;
  const handsOn = (node: ts.Node | undefined): boolean =>
    node !== undefined &&
    ts.isCallExpression(node) &&
    node.expression.getText() === middleware.parameters[0]?.name.getText() &&
    node.arguments[0] !== undefined &&
    unwrapped(node.arguments[0]).getText() === inner.parameters[0]?.name.getText();
  const isSure = (call: ts.Node): boolean =>
    call === inner.body || ts.findAncestor(call, ts.isStatement)?.parent === inner.body;
  const sure = ownNodes(inner, ts.isCallExpression)
    .filter(handsOn)
    .find((call) => isSure(call) && !choiceAround(call));
  return (
    !sure ||
    ownNodes(inner, ts.isReturnStatement).some(({ end, expression }) => end <= sure.pos && !handsOn(expression))
  );
}

function isAppliedAsMiddleware(plugin: ts.Node, workspace: Workspace): boolean {
  return ts.findAncestor(plugin, (node) => outsideCallAt(node, workspace).endsWith(":applyMiddleware")) !== undefined;
}

/** One that a test gives as a literal is found by the slice's key. */
function mayComeFromOutside(state: ts.Expression, keys: readonly string[], workspace: Workspace): boolean {
  const literal = objectBehind(state, workspace)?.literal;
  if (!literal) return !isTrusted(state, workspace) && (workspace.typed || !isAnnotatedInput(state, workspace));
  return literal.properties.some((property) => {
    if (ts.isSpreadAssignment(property)) return mayComeFromOutside(property.expression, keys, workspace);
    const [key, value] = [memberName(property.name), valueOfProperty(property)];
    const wanted = value && workspace.checkerFor(value.getSourceFile()).getContextualType(value);
    const leadsToSlice = (own: string): boolean =>
      (key ?? own) === own || wanted?.getNonNullableType().getProperty(own) !== undefined;
    return value !== undefined && keys.some(leadsToSlice) && mayComeFromOutside(value, keys, workspace);
  });
}

/** A parameter that is given only literals and names. Its type rests on Redux's, which `scan` does not load. */
function isAnnotatedInput(state: ts.Expression, workspace: Workspace): boolean {
  const declared = ts.isIdentifier(state) ? bindingOf(state)?.parent : undefined;
  if (
    !declared ||
    !ts.isParameter(declared) ||
    (declared.type?.kind ?? ts.SyntaxKind.AnyKeyword) === ts.SyntaxKind.AnyKeyword
  )
    return false;
  const isPlain = ({ value }: { value: ts.Expression }): boolean =>
    ts.isIdentifier(value) || ts.isObjectLiteralExpression(value);
  return inputsOf(declared, undefined, workspace)?.every(isPlain) ?? false;
}
