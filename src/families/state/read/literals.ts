import { ts } from "../../../syntax/compiler.js";
import { isMarkup, unwrapped } from "../../../syntax/nodes.js";
import { bindingOf, isGlobal } from "../../../syntax/scopes.js";
import { ANY_TRUTHY, EMPTY, literal, type Value } from "../machine/values.js";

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

/** A short piece of source for a message. */
export function excerpt(node: ts.Node, longest = 48): string {
  const text = node
    .getText()
    .replace(/\s+(?=\??\.\w)/g, "")
    .replace(/\s+/g, " ");
  return text.length > longest ? `${text.slice(0, longest - 1)}…` : text;
}

export function isNewController(node: ts.Node | undefined): node is ts.NewExpression {
  return node !== undefined && ts.isNewExpression(node) && isGlobal(node.expression, "AbortController");
}
