import { ts } from "../../../syntax/compiler.js";
import { unwrapped } from "../../../syntax/nodes.js";
import { bindingOf } from "../../../syntax/scopes.js";
import { EMPTY, literal, ANY_TRUTHY, type Value } from "../machine/values.js";

/** What an expression is by its spelling alone. */
export function spelledValue(expression: ts.Expression): Value | undefined {
  const node = unwrapped(expression);
  if (ts.isStringLiteralLike(node)) return literal(node.text);
  if (ts.isNumericLiteral(node)) return literal(Number(node.text));
  if (node.kind === ts.SyntaxKind.TrueKeyword) return literal(true);
  if (node.kind === ts.SyntaxKind.FalseKeyword) return literal(false);
  if (node.kind === ts.SyntaxKind.NullKeyword) return literal(null);
  if (ts.isIdentifier(node)) return node.text === "undefined" && !bindingOf(node) ? literal(undefined) : undefined;
  if (ts.isArrayLiteralExpression(node)) return node.elements.length === 0 ? EMPTY : ANY_TRUTHY;
  if (ts.isObjectLiteralExpression(node)) return node.properties.length === 0 ? EMPTY : ANY_TRUTHY;
  if (ts.isTemplateExpression(node)) {
    return node.head.text || node.templateSpans.some((span) => span.literal.text) ? ANY_TRUTHY : undefined;
  }
  const isObject =
    ts.isNewExpression(node) || ts.isFunctionLike(node) || ts.isRegularExpressionLiteral(node) || isMarkup(node);
  return isObject ? ANY_TRUTHY : undefined;
}

export function isMarkup(node: ts.Node): boolean {
  return ts.isJsxElement(node) || ts.isJsxSelfClosingElement(node) || ts.isJsxFragment(node);
}

export function operatorOf(node: ts.Node): string | undefined {
  if (ts.isBinaryExpression(node)) return ts.tokenToString(node.operatorToken.kind);
  return ts.isPrefixUnaryExpression(node) || ts.isPostfixUnaryExpression(node)
    ? ts.tokenToString(node.operator)
    : undefined;
}

export function isNegation(
  node: ts.Node,
): node is ts.PrefixUnaryExpression & { operator: ts.SyntaxKind.ExclamationToken } {
  return ts.isPrefixUnaryExpression(node) && node.operator === ts.SyntaxKind.ExclamationToken;
}

/** The argument of `Boolean(…)`. */
export function coercedBy(node: ts.Node): ts.Expression | undefined {
  const isCoercion =
    ts.isCallExpression(node) && ts.isIdentifier(node.expression) && node.expression.text === "Boolean";
  return isCoercion && node.arguments.length === 1 ? node.arguments[0] : undefined;
}

/** Whether this is what an assignment, `++`, `--` or `delete` changes. */
export function isAssigned(node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isBinaryExpression(parent)) {
    const { kind } = parent.operatorToken;
    return parent.left === node && kind >= ts.SyntaxKind.FirstAssignment && kind <= ts.SyntaxKind.LastAssignment;
  }
  if (ts.isForInStatement(parent) || ts.isForOfStatement(parent)) return parent.initializer === node;
  const isPatternPart =
    ts.isArrayLiteralExpression(parent) ||
    ts.isObjectLiteralExpression(parent) ||
    ts.isShorthandPropertyAssignment(parent) ||
    ts.isSpreadElement(parent) ||
    ts.isParenthesizedExpression(parent) ||
    (ts.isPropertyAssignment(parent) && parent.initializer === node);
  if (isPatternPart) return isAssigned(parent);
  return ts.isDeleteExpression(parent) || operatorOf(parent) === "++" || operatorOf(parent) === "--";
}

/** Whether evaluating it twice, later or not at all makes no difference. */
export function isPure(node: ts.Node): boolean {
  if (ts.isFunctionLike(node) || ts.isTypeNode(node)) return true;
  const acts =
    (ts.isCallExpression(node) && !coercedBy(node)) ||
    ts.isNewExpression(node) ||
    ts.isAwaitExpression(node) ||
    ts.isYieldExpression(node) ||
    ts.isTaggedTemplateExpression(node) ||
    isAssigned(node);
  return !acts && !ts.forEachChild(node, (child) => !isPure(child));
}

/** A short piece of source for a message. */
export function excerpt(node: ts.Node, longest = 48): string {
  const text = node
    .getText()
    .replace(/\s+(?=\??\.\w)/g, "")
    .replace(/\s+/g, " ");
  return text.length > longest ? `${text.slice(0, longest - 1)}…` : text;
}
