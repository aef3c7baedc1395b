import { ts } from "./compiler.js";

export type FunctionNode = ts.FunctionDeclaration | ts.FunctionExpression | ts.ArrowFunction | ts.MethodDeclaration;

export function isFunctionNode(node: ts.Node): node is FunctionNode {
  return (
    ts.isArrowFunction(node) ||
    ts.isFunctionDeclaration(node) ||
    ts.isFunctionExpression(node) ||
    ts.isMethodDeclaration(node)
  );
}

export function enclosingFunction(node: ts.Node): FunctionNode | undefined {
  return ts.findAncestor(node.parent, isFunctionNode);
}

/** All nodes below `root` that pass the test, in source order. For a whole file, `nodesIn` is quicker. */
export function descendants<T extends ts.Node>(root: ts.Node, test: (node: ts.Node) => node is T): T[] {
  const found: T[] = [];
  const visit = (node: ts.Node): void => {
    if (test(node)) found.push(node);
    ts.forEachChild(node, visit);
  };
  ts.forEachChild(root, visit);
  return found;
}

export function contains(outer: ts.Node, inner: ts.Node): boolean {
  return outer.pos <= inner.pos && inner.end <= outer.end && outer.getSourceFile() === inner.getSourceFile();
}

type Wrapper = ts.ParenthesizedExpression | ts.AssertionExpression | ts.NonNullExpression | ts.SatisfiesExpression;

/** Brackets, casts, `!` and `satisfies`: what leaves a value as it is. */
export function isWrapper(node: ts.Node): node is Wrapper {
  return (
    ts.isParenthesizedExpression(node) ||
    ts.isAssertionExpression(node) ||
    ts.isNonNullExpression(node) ||
    ts.isSatisfiesExpression(node)
  );
}

export function unwrapped(expression: ts.Expression): ts.Expression {
  return isWrapper(expression) ? unwrapped(expression.expression) : expression;
}

/** The expression together with the wrappers around it. */
export function wrapped(expression: ts.Expression): ts.Expression {
  return isWrapper(expression.parent) ? wrapped(expression.parent) : expression;
}

/** Whether a value is called, or a member is taken from it, with no `?.` in between. */
export function isDereferenced(value: ts.Expression): boolean {
  const use = readInto(value);
  return use !== undefined && !use.questionDotToken;
}

/** The member access or the call that is made on a value, with or without `?.`. */
export function readInto(value: ts.Expression): Access | ts.CallExpression | undefined {
  const outer = wrapped(value);
  const { parent } = outer;
  return (isAccess(parent) || ts.isCallExpression(parent)) && parent.expression === outer ? parent : undefined;
}

/** `f` for `f(…)` and for `React.f(…)`. */
export function calleeName(call: ts.CallExpression | ts.NewExpression): string | undefined {
  const callee = unwrapped(call.expression);
  if (ts.isIdentifier(callee)) return callee.text;
  return ts.isPropertyAccessExpression(callee) ? callee.name.text : undefined;
}

/** The name of a member or attribute, unless it is computed. */
export function memberName(name: ts.Node | undefined): string | undefined {
  return name && (ts.isIdentifier(name) || ts.isStringLiteralLike(name)) ? name.text : undefined;
}

export function hasModifier(node: ts.Node, kind: ts.ModifierSyntaxKind): boolean {
  return ts.canHaveModifiers(node) && (ts.getModifiers(node)?.some((modifier) => modifier.kind === kind) ?? false);
}

export function lineOf(node: ts.Node): number {
  return node.getSourceFile().getLineAndCharacterOfPosition(node.getStart()).line + 1;
}

/** The last name of a type reference or a base: `FC` for `React.FC<Props>`. */
export function typeNameOf(type: ts.Node): string | undefined {
  if (ts.isTypeReferenceNode(type)) {
    return (ts.isQualifiedName(type.typeName) ? type.typeName.right : type.typeName).text;
  }
  if (!ts.isExpressionWithTypeArguments(type)) return undefined;
  return memberName(ts.isPropertyAccessExpression(type.expression) ? type.expression.name : type.expression);
}

export function isMemberOfThis(node: ts.Node, name: string): boolean {
  return (
    ts.isPropertyAccessExpression(node) && node.expression.kind === ts.SyntaxKind.ThisKeyword && node.name.text === name
  );
}

export type ObjectType = ts.InterfaceDeclaration | ts.TypeLiteralNode;

export function isMarkup(node: ts.Node): boolean {
  return ts.isJsxElement(node) || ts.isJsxSelfClosingElement(node) || ts.isJsxFragment(node);
}

export type Access = ts.PropertyAccessExpression | ts.ElementAccessExpression;

export function isAccess(node: ts.Node): node is Access {
  return ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node);
}

/** The `b` of `a.b` and of `a["b"]`. */
export function keyReadBy(access: Access): string | undefined {
  if (ts.isPropertyAccessExpression(access)) return access.name.text;
  return ts.isStringLiteralLike(access.argumentExpression) ? access.argumentExpression.text : undefined;
}

/** The `a` of `a.b[c].d`. */
export function rootOf(expression: ts.Expression): ts.Expression {
  const node = unwrapped(expression);
  return isAccess(node) ? rootOf(node.expression) : node;
}

/** The member chain that starts at an expression: `a.b[c]` for its `a`. */
export function chainFrom(expression: ts.Expression): ts.Expression {
  const outer = wrapped(expression);
  return isAccess(outer.parent) && outer.parent.expression === outer ? chainFrom(outer.parent) : expression;
}

/** The call in which this is what is called. */
export function callOf(callee: ts.Expression): ts.CallExpression | undefined {
  const outer = wrapped(callee);
  return ts.isCallExpression(outer.parent) && outer.parent.expression === outer ? outer.parent : undefined;
}

export function isThis(node: ts.Node): node is ts.ThisExpression {
  return node.kind === ts.SyntaxKind.ThisKeyword;
}

export function valueOfProperty(property: ts.ObjectLiteralElementLike): ts.Expression | undefined {
  if (ts.isShorthandPropertyAssignment(property)) return property.name;
  return ts.isPropertyAssignment(property) ? property.initializer : undefined;
}

/** The key or the position that a pattern's element takes; `undefined` for a rest and for a computed key. */
export function keyTakenBy(element: ts.BindingElement): string | undefined {
  if (element.dotDotDotToken) return undefined;
  const { parent } = element;
  return ts.isArrayBindingPattern(parent)
    ? String(parent.elements.indexOf(element))
    : memberName(element.propertyName ?? element.name);
}
