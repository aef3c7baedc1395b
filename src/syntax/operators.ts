import { ts } from "./compiler.js";
import { isWrapper } from "./nodes.js";
import { isGlobal } from "./scopes.js";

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

const LOGICAL_OPERATORS = {
  "&&": ts.SyntaxKind.AmpersandAmpersandToken,
  "||": ts.SyntaxKind.BarBarToken,
  "??": ts.SyntaxKind.QuestionQuestionToken,
} as const;

export function isLogical<Sign extends keyof typeof LOGICAL_OPERATORS>(
  node: ts.Node,
  sign: Sign,
): node is ts.BinaryExpression & { operatorToken: { kind: (typeof LOGICAL_OPERATORS)[Sign] } } {
  return ts.isBinaryExpression(node) && node.operatorToken.kind === LOGICAL_OPERATORS[sign];
}

export function withoutBrackets(expression: ts.Expression): ts.Expression {
  return ts.isParenthesizedExpression(expression) ? withoutBrackets(expression.expression) : expression;
}

/** The `x` of `Boolean(x)`. */
export function coercedBy(node: ts.Node): ts.Expression | undefined {
  return ts.isCallExpression(node) && node.arguments.length === 1 && isGlobal(node.expression, "Boolean")
    ? node.arguments[0]
    : undefined;
}

/** The operands that an expression can evaluate to as they are; `undefined` for one that chooses between none. */
export function alternativesOf(node: ts.Node): ts.Expression[] | undefined {
  if (ts.isConditionalExpression(node)) return [node.whenTrue, node.whenFalse];
  return isLogical(node, "&&") || isLogical(node, "||") || isLogical(node, "??") ? [node.left, node.right] : undefined;
}

/** The expression around this one that can have the very same value: brackets, a cast, a conditional, `&&`, `||`, `??`. */
export function choiceAround(node: ts.Node): ts.Expression | undefined {
  const { parent } = node;
  const passesOn = isWrapper(parent) || alternativesOf(parent)?.some((each) => each === node);
  return passesOn && ts.isExpression(parent) ? parent : undefined;
}
