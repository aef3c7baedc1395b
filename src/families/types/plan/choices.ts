import { ts } from "../../../syntax/compiler.js";

/** The expressions of which one gives the value: the arms of conditionals and fallbacks. */
export function choicesOf(value: ts.Expression): ts.Expression[] {
  if (ts.isParenthesizedExpression(value) || ts.isNonNullExpression(value)) return choicesOf(value.expression);
  if (ts.isConditionalExpression(value)) return [value.whenTrue, value.whenFalse].flatMap(choicesOf);
  const isFallback = ts.isBinaryExpression(value) && /^(\?\?|\|\|)$/.test(value.operatorToken.getText());
  return isFallback ? [value.left, value.right].flatMap(choicesOf) : [value];
}
