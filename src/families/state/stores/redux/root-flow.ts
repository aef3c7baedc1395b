import { isNullishLiteral } from "../../../../semantics/conditions.js";
import { constituentsOf } from "../../../../semantics/fields.js";
import { holderOf } from "../../../../semantics/functions.js";
import { valueReferences } from "../../../../semantics/references.js";
import { outsideCallAt, outsidePathOf, ownFunctionOf, referentOf } from "../../../../semantics/referents.js";
import { usesOfValue } from "../../../../semantics/value-uses.js";
import { ts } from "../../../../syntax/compiler.js";
import { returnedBy, returningFunction } from "../../../../syntax/functions.js";
import {
  callOf,
  type FunctionNode,
  isFunctionNode,
  keyTakenBy,
  memberName,
  unwrapped,
  valueOfProperty,
  wrapped,
} from "../../../../syntax/nodes.js";
import { operatorOf } from "../../../../syntax/operators.js";
import { bindingOf, isValueReference, referencesTo } from "../../../../syntax/scopes.js";
import type { Workspace } from "../../../../workspace/workspace.js";
import { isOnlyChecked } from "../../read/state-holders.js";
import type { Selection } from "../shared/rebuilding.js";
import { combinerPartsOf, comparesByKeys, SELECTING_HOOK } from "../shared/selectors.js";
import { optionOf } from "./options.js";
import type { Mounts } from "./mounts.js";
import { REDUX } from "./packages.js";

const SELECTOR_MAKER = /(:createStructuredSelector(\.withTypes\(\))?|\.getSelectors)$/;
const SAGA_SELECT = /^(redux-saga\/effects|typed-redux-saga(\/macro)?):select$/;

/** Follows the root state, and each part of it that holds the slice, from where Redux hands it out. */
export class RootFlow {
  /** The expressions and patterns that hold it. */
  readonly holders = new Set<ts.Node>();
  /** Where more than a named key of it is used. */
  readonly escapes: ts.Node[] = [];
  readonly selections: Selection[] = [];

  /** By parameter: whether its function gives the state back. */
  private readonly isReturned = new Map<ts.Node, boolean>();
  private readonly passedOn = new Set<ts.Node>();

  constructor(
    private readonly mounts: Mounts,
    named: (name: string) => ts.Identifier[],
    private readonly workspace: Workspace,
  ) {
    const mentions = (name: string): ts.Expression[] => named(name).flatMap(mentionsAt);
    const callsOf = (name: string): ts.CallExpression[] => mentions(name).flatMap((each) => callOf(each) ?? []);
    const uses = (word: string): boolean => workspace.paths.some((path) => workspace.textOf(path).includes(word));

    for (const hook of [...mentions("useSelector"), ...callsOf("createSelectorHook")]) this.followHook(hook);
    for (const getter of [...mentions("getState"), ...mentions("getOriginalState")]) this.followGetter(getter);
    for (const call of callsOf("connect"))
      if (outsideCallAt(call, workspace) === "react-redux:connect") this.followMapper(call);
    for (const name of uses("createListenerMiddleware") ? ["predicate", "condition", "take"].flatMap(named) : [])
      this.followPredicate(name);
    for (const call of uses("redux-saga") ? callsOf("select") : []) {
      const [selector] = call.arguments;
      if (SAGA_SELECT.test(outsideCallAt(call, workspace)) && (!selector || this.handTo(selector)))
        this.follow(ts.isYieldExpression(call.parent) ? call.parent : call);
    }
  }

  private typeAt(node: ts.Node): ts.Type {
    return this.workspace.checkerFor(node.getSourceFile()).getTypeAtLocation(node);
  }

  private leadsToSlice(key: string): boolean {
    return this.mounts.keys.has(key) || this.mounts.outerKeys.has(key);
  }

  /** Other libraries have a `getState` too. */
  private mayGiveRoot(getter: ts.Expression): boolean {
    const path = outsidePathOf(getter, this.workspace);
    const own = this.typeAt(getter).getNonNullableType();
    const type = own.getCallSignatures()[0]?.getReturnType() ?? own;
    if (type.getProperties().some(({ name }) => this.leadsToSlice(name))) return true;
    const isOpen = (type.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown | ts.TypeFlags.TypeParameter)) !== 0;
    return isOpen && (!path?.includes(":") || REDUX.test(path));
  }

  /** As a member of an object it keeps its name, and is found again by that. */
  private followGetter(getter: ts.Expression): void {
    if (this.passedOn.size === this.passedOn.add(getter).size || !this.mayGiveRoot(getter)) return;
    const { uses, unfollowed } = usesOfValue(getter, this.workspace);
    this.escapes.push(...unfollowed);
    for (const use of uses) {
      const { parent } = use;
      const call = callOf(use);
      const taker = ts.isCallExpression(parent) ? ownFunctionOf(parent.expression, this.workspace) : undefined;
      const name = ts.isCallExpression(parent) ? taker?.parameters[parent.arguments.indexOf(use)]?.name : undefined;
      if (call) this.follow(call);
      else if (name && ts.isIdentifier(name)) for (const each of referencesTo(name)) this.followGetter(each);
      else if (!ts.isObjectLiteralElementLike(parent) || memberName(parent.name) !== "getState") this.escapes.push(use);
    }
  }

  /** What `connect` is given may make the selector, one for each instance. */
  private followMapper(call: ts.CallExpression): void {
    const [mapper] = call.arguments;
    if (!mapper || isNullishLiteral(mapper)) return;
    const fn = ownFunctionOf(mapper, this.workspace);
    const made = (fn ? returnedBy(fn) : []).filter((value) => !ts.isObjectLiteralExpression(unwrapped(value)));
    const isSelector = (value: ts.Expression): boolean =>
      ownFunctionOf(value, this.workspace) !== undefined || this.typeAt(value).getCallSignatures().length > 0;
    this.selections.push({ call, selector: mapper, isShallow: true });
    this.escapes.push(...[mapper, ...made.filter(isSelector)].filter((selector) => this.handTo(selector)));
  }

  /** A listener's test of an action is also given the state, and the one before it. */
  private followPredicate({ parent }: ts.Identifier): void {
    const call = ts.isExpression(parent) ? (ts.isCallExpression(parent) ? parent : callOf(parent)) : undefined;
    const isOption = ts.isObjectLiteralElementLike(parent) && ts.isObjectLiteralExpression(parent.parent);
    const given =
      isOption && optionOf(parent.parent, "effect") ? (valueOfProperty(parent) ?? parent) : call?.arguments[0];
    const fn = given && (ts.isExpression(given) ? ownFunctionOf(given, this.workspace) : given);
    if (fn && isFunctionNode(fn)) for (const position of [1, 2]) this.followParameter(fn, position);
  }

  /** `useSelector`, or a constant that holds a typed form of it. */
  private followHook(mention: ts.Expression): void {
    if (!SELECTING_HOOK.test(outsidePathOf(mention, this.workspace) ?? "")) return;
    const { parent } = wrapped(mention);
    const call = callOf(mention);
    const typed = ts.isPropertyAccessExpression(parent) ? callOf(parent) : undefined;
    if (call?.arguments[0] && this.select(call, call.arguments[0])) this.follow(call);
    if (typed) this.followHook(typed);
    if (ts.isVariableDeclaration(parent) && ts.isIdentifier(parent.name))
      for (const use of valueReferences(this.workspace, parent.name).references.filter(ts.isExpression))
        this.followHook(use);
  }

  private select(call: ts.CallExpression, selector: ts.Expression, position = 0): boolean {
    this.selections.push({ call, selector, isShallow: comparesByKeys(call.arguments[1], this.workspace) });
    return this.handTo(selector, position);
  }

  /** Gives the state to a function, as the argument at this position. It is true where the state comes back. */
  private handTo(callee: ts.Expression, position = 0): boolean {
    const node = unwrapped(callee);
    if (ts.isConditionalExpression(node))
      return [node.whenTrue, node.whenFalse].map((arm) => this.handTo(arm, position)).includes(true);
    const fn = ownFunctionOf(node, this.workspace);
    if (fn) return this.followParameter(fn, position);
    const referent = referentOf(node, this.workspace);
    // Redux's selectors read the root state only through those that they are made of, or at their own key.
    if (referent.kind === "outside" && REDUX.test(referent.path))
      return referent.call !== undefined && this.handToInputs(referent.call, position);
    const declared = ts.isIdentifier(node) ? bindingOf(node)?.parent : undefined;
    if (!declared || !ts.isParameter(declared) || !this.handToArguments(declared, position)) this.escapes.push(callee);
    return false;
  }

  private handToInputs(maker: ts.CallExpression, position: number): boolean {
    const parts = combinerPartsOf(maker, this.workspace);
    const given = SELECTOR_MAKER.test(outsideCallAt(maker, this.workspace)) ? maker.arguments[0] : undefined;
    const last = parts?.combiner;
    const returned = (parts?.inputs ?? (given ? partsOf(unwrapped(given)) : [])).map((input, index) => {
      const givesRoot = !ts.isExpression(input) || this.handTo(input, position);
      if (givesRoot && !last) this.escapes.push(input);
      return givesRoot && last !== undefined && this.handTo(last, index);
    });
    return returned.includes(true);
  }

  /** For a selector that a function of the workspace is given. It is false where not all callers can be found. */
  private handToArguments(parameter: ts.ParameterDeclaration, position: number): boolean {
    if (this.passedOn.has(parameter)) return true;
    this.passedOn.add(parameter);
    const fn = parameter.parent;
    const name = ts.isFunctionDeclaration(fn) ? fn.name : isFunctionNode(fn) ? holderOf(fn)?.name : undefined;
    if (!name || !ts.isIdentifier(name) || parameter.dotDotDotToken) return false;
    const { references, unfollowed } = valueReferences(this.workspace, name);
    const calls = references.filter(ts.isExpression).flatMap((use) => callOf(use) ?? []);
    for (const call of calls) {
      const selector = call.arguments[fn.parameters.indexOf(parameter)] ?? parameter.initializer;
      if (selector && this.select(call, selector, position)) this.escapes.push(selector);
    }
    return unfollowed.length === 0 && calls.length === references.length;
  }

  private followParameter(fn: FunctionNode, position: number): boolean {
    const parameter = fn.parameters.find(
      (each, index) => index === position || (each.dotDotDotToken && index < position),
    );
    if (!parameter) return false;
    if (!this.isReturned.has(parameter)) {
      this.isReturned.set(parameter, false);
      if (parameter.dotDotDotToken) this.escapes.push(parameter);
      else this.isReturned.set(parameter, this.followName(parameter.name, fn));
    }
    return this.isReturned.get(parameter) === true;
  }

  private followName(name: ts.BindingName, selector: FunctionNode | undefined): boolean {
    if (ts.isIdentifier(name)) {
      const { references, unfollowed } = valueReferences(this.workspace, name);
      this.escapes.push(...unfollowed);
      const uses = references.filter(ts.isExpression).filter((use) => !this.holders.has(use));
      return uses.map((use) => this.follow(use, selector)).includes(true);
    }
    this.holders.add(name);
    const isByName = (element: ts.Node): boolean =>
      ts.isBindingElement(element) && !element.dotDotDotToken && ts.isIdentifier(element.propertyName ?? element.name);
    this.escapes.push(...[...name.elements].filter((element) => !isByName(element)));
    return [...name.elements]
      .filter(ts.isBindingElement)
      .map((element) => this.mounts.outerKeys.has(keyTakenBy(element) ?? "") && this.followName(element.name, selector))
      .includes(true);
  }

  /** It is true where the selector returns the state. */
  private follow(state: ts.Expression, selector?: FunctionNode): boolean {
    const use = wrapped(state);
    const { parent } = use;
    this.holders.add(state).add(use);
    if (selector && returningFunction(use) === selector) return true;
    if (ts.isVariableDeclaration(parent)) return this.followName(parent.name, selector);
    if (ts.isPropertyAccessExpression(parent))
      return this.mounts.outerKeys.has(parent.name.text) && this.follow(parent, selector);
    const variable = ts.isBinaryExpression(parent) && ts.isIdentifier(parent.left) ? bindingOf(parent.left) : undefined;
    const isStored =
      ts.isBinaryExpression(parent) && ts.isExpressionStatement(parent.parent) && operatorOf(parent) === "=";
    if (variable && isStored) return this.followName(variable, selector);
    if (ts.isCallExpression(parent) && parent.arguments.includes(use))
      return this.handTo(parent.expression, parent.arguments.indexOf(use)) && this.follow(parent, selector);
    if (!this.isHarmless(use)) this.escapes.push(state);
    return false;
  }

  private isHarmless(use: ts.Expression): boolean {
    const { parent } = use;
    if (ts.isElementAccessExpression(parent))
      return constituentsOf(this.typeAt(parent.argumentExpression)).every(
        (key) => key.isStringLiteral() && !this.leadsToSlice(key.value),
      );
    const isSearched = ts.isBinaryExpression(parent) && operatorOf(parent) === "in";
    return ts.isTypeQueryNode(parent) || ts.isQualifiedName(parent) || isSearched || isOnlyChecked(use);
  }
}

/** The expressions that an identifier stands for: itself, the access that it ends, or the uses of what it is renamed to. */
function mentionsAt(name: ts.Identifier): ts.Expression[] {
  const { parent } = name;
  const isRenamed = (ts.isImportSpecifier(parent) || ts.isBindingElement(parent)) && parent.propertyName === name;
  if (isRenamed) return ts.isIdentifier(parent.name) ? referencesTo(parent.name) : [];
  if (ts.isPropertyAccessExpression(parent) && parent.name === name) return [parent];
  return isValueReference(name) ? [name] : [];
}

function partsOf(list: ts.Expression): readonly ts.Node[] {
  return ts.isObjectLiteralExpression(list) ? list.properties.map((each) => valueOfProperty(each) ?? each) : [list];
}
