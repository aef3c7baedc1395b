import { memoized } from "../base/collections.js";
import { reactCallOf } from "../semantics/react-calls.js";
import { exportedNameOf } from "../semantics/references.js";
import { isAssigned } from "../syntax/assignments.js";
import { ts } from "../syntax/compiler.js";
import {
  descendants,
  enclosingFunction,
  hasModifier,
  isFunctionNode,
  isThis,
  memberName,
  wrapped,
} from "../syntax/nodes.js";
import { bindingOf, constantValue, identifiersNamed, referencesTo } from "../syntax/scopes.js";
import type { Component } from "./components.js";
import { hookWithDependencies } from "./hooks.js";
import { styleFunctionsOf } from "./styled.js";

export interface PropRead {
  prop: string;
  /** The local's identifier, or `props.x`. */
  node: ts.Expression;
  /** The `props` of `props.x`, or the element that binds the local. */
  through: ts.Expression | ts.BindingElement;
  /** Reads that share this node see the same props. Those of `previous.x` and `this.props.x` do not. */
  moment: ts.Node;
}

export interface PropBinding {
  prop: string;
  element: ts.BindingElement;
}

/** A use of the props, or of the rest of them, as a whole. */
export interface WholeUse {
  node: ts.Expression;
  /** The props that a destructuring has taken out. */
  without: ReadonlySet<string>;
}

/** All that some code does with the props that it is given. */
export interface PropsUse {
  reads: PropRead[];
  bindings: PropBinding[];
  /** `{...props}` on an element. */
  spreads: WholeUse[];
  escapes: WholeUse[];
  /** The parameters that are given the props, those of helpers too. */
  parameters: ts.ParameterDeclaration[];
  /** Props that are assigned to, or taken apart in place. */
  entangled: Set<string>;
}

const METHODS_GIVEN_PROPS =
  /^(componentDidUpdate|shouldComponentUpdate|getSnapshotBeforeUpdate|getDerivedStateFromProps|(UNSAFE_)?componentWill(ReceiveProps|Update))$/;

export const propsUseOf = memoized((component: Component): PropsUse => {
  const use = propsUseBy(propsParametersOf(component), thisPropsOf(component));
  const implicit = identifiersNamed(component.node.getSourceFile(), "arguments").filter(
    (node) => ts.findAncestor(node, (each) => isFunctionNode(each) && !ts.isArrowFunction(each)) === component.node,
  );
  return { ...use, escapes: [...use.escapes, ...implicit.map((node) => ({ node, without: new Set<string>() }))] };
}, new WeakMap());

/** What is done with these parameters, and these expressions, each of which holds the props. */
export function propsUseBy(
  parameters: readonly ts.ParameterDeclaration[],
  holders: readonly ts.Expression[] = [],
): PropsUse {
  const use: PropsUse = {
    reads: [],
    bindings: [],
    spreads: [],
    escapes: [],
    parameters: [...parameters],
    entangled: new Set(),
  };
  for (const parameter of parameters) visitPattern(use, parameter.name, new Set(), parameter);
  for (const holder of holders) visitHolder(use, holder, new Set(), momentOf(holder));
  use.reads.sort((a, b) => a.node.pos - b.node.pos);
  return use;
}

/** The same for the `props` that a pattern takes from an element. */
export function propsUseIn(element: ts.BindingElement): PropsUse {
  const use = propsUseBy([]);
  visitPattern(use, element.name, new Set(), element);
  return use;
}

export function propsParametersOf(component: Component): ts.ParameterDeclaration[] {
  const firstOf = ({ parameters }: ts.SignatureDeclaration): ts.ParameterDeclaration[] => parameters.slice(0, 1);
  switch (component.kind) {
    case "function":
      return firstOf(component.node);
    case "styled":
      return styleFunctionsOf(component.styled).flatMap(firstOf);
    case "class":
      return component.node.members
        .filter((member) => ts.isConstructorDeclaration(member) || ts.isMethodDeclaration(member))
        .filter((member) => !member.name || METHODS_GIVEN_PROPS.test(memberName(member.name) ?? ""))
        .flatMap(firstOf);
  }
}

export function thisPropsOf(component: Component): ts.Expression[] {
  if (component.kind !== "class") return [];

  return descendants(component.node, isThis)
    .filter((node) => ts.findAncestor(node, ts.isClassLike) === component.node)
    .flatMap(({ parent }): ts.Expression[] => {
      if (ts.isPropertyAccessExpression(parent)) return parent.name.text === "props" ? [parent] : [];
      if (!ts.isVariableDeclaration(parent) || !ts.isObjectBindingPattern(parent.name)) return [];
      const element = parent.name.elements.find((each) => memberName(each.propertyName ?? each.name) === "props");
      return element && ts.isIdentifier(element.name) ? referencesTo(element.name) : [];
    });
}

/** `this.props` is the same throughout one call of a function that does not wait. */
function momentOf(holder: ts.Expression): ts.Node {
  const home = enclosingFunction(holder);
  return home && !hasModifier(home, ts.SyntaxKind.AsyncKeyword) ? home : holder;
}

function visitPattern(use: PropsUse, pattern: ts.BindingName, without: ReadonlySet<string>, moment: ts.Node): void {
  if (ts.isIdentifier(pattern)) {
    for (const holder of referencesTo(pattern)) visitHolder(use, holder, without, moment);
    return;
  }
  const taken = new Set(without);
  for (const element of [...pattern.elements].filter(ts.isBindingElement)) {
    const key = element.propertyName ?? element.name;
    const prop = memberName(key);
    if (element.dotDotDotToken) visitPattern(use, element.name, taken, moment);
    else if (ts.isComputedPropertyName(key)) use.escapes.push({ node: key.expression, without });
    else if (prop !== undefined) {
      taken.add(prop);
      visitBinding(use, { prop, element }, moment);
    }
  }
}

function visitBinding(use: PropsUse, { prop, element }: PropBinding, moment: ts.Node): void {
  use.bindings.push({ prop, element });
  if (!ts.isIdentifier(element.name)) return void use.entangled.add(prop);
  for (const node of referencesTo(element.name)) addRead(use, { prop, node, through: element, moment });
}

function visitHolder(use: PropsUse, node: ts.Expression, without: ReadonlySet<string>, moment: ts.Node): void {
  const outer = wrapped(node);
  const { parent } = outer;
  const helper = helperTaking(outer, moment);
  const isIndexed = ts.isElementAccessExpression(parent) && ts.isStringLiteralLike(parent.argumentExpression);
  if (ts.isPropertyAccessExpression(parent) || isIndexed) {
    const prop = memberName(ts.isPropertyAccessExpression(parent) ? parent.name : parent.argumentExpression) ?? "";
    if (without.has(prop) || !isOnlyBracketed(node)) use.entangled.add(prop);
    addRead(use, { prop, node: parent, through: outer, moment });
  } else if (ts.isVariableDeclaration(parent) && isOnlyBracketed(node)) {
    visitPattern(use, parent.name, without, moment);
  } else if (ts.isJsxSpreadAttribute(parent) || isPassedToElement(outer)) {
    use.spreads.push({ node, without });
  } else if (helper) {
    use.parameters.push(helper);
    visitPattern(use, helper.name, without, helper);
  } else if (!seesNoProp(outer)) {
    use.escapes.push({ node, without });
  }
}

/** The parameter of a function of the file that is called only here, and has the type that the props have. */
function helperTaking(props: ts.Expression, moment: ts.Node): ts.ParameterDeclaration | undefined {
  const call = props.parent;
  const name = ts.isCallExpression(call) && ts.isIdentifier(call.expression) ? bindingOf(call.expression) : undefined;
  if (!name || !ts.isCallExpression(call) || exportedNameOf(name) !== undefined || referencesTo(name).length > 1) {
    return undefined;
  }
  const helper = constantValue(name) ?? name.parent;
  const parameter = isFunctionNode(helper) ? helper.parameters[call.arguments.indexOf(props)] : undefined;
  const type =
    ts.isParameter(moment) && moment.type && ts.isTypeReferenceNode(moment.type) ? moment.type.getText() : undefined;
  return type !== undefined && parameter?.type?.getText() === type && !parameter.initializer ? parameter : undefined;
}

function addRead(use: PropsUse, read: PropRead): void {
  if (isAssigned(read.node) || ts.findAncestor(read.node, ts.isTypeQueryNode)) use.entangled.add(read.prop);
  use.reads.push(read);
}

function isOnlyBracketed(node: ts.Node): boolean {
  return ts.isParenthesizedExpression(node.parent)
    ? isOnlyBracketed(node.parent)
    : !ts.isAssertionExpression(node.parent);
}

function isPassedToElement(node: ts.Node): boolean {
  const props = ts.isSpreadAssignment(node.parent) ? node.parent.parent : node;
  const call = props.parent;
  return ts.isCallExpression(call) && reactCallOf(call) === "createElement" && call.arguments[1] === props;
}

/** `super(props)`, and `[props]` as a hook's dependencies. */
function seesNoProp({ parent }: ts.Node): boolean {
  if (ts.isCallExpression(parent)) return parent.expression.kind === ts.SyntaxKind.SuperKeyword;
  return hookWithDependencies(parent) !== undefined;
}
