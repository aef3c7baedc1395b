import { ts } from "../../../syntax/compiler.js";

/** An expression around a flag that only asks whether the flag is, or is not, in one state. */
export interface FlagTest {
  node: ts.Expression;
  state: "on" | "off";
  isEqual: boolean;
}

/** `!flag`, `!!flag`, `flag === false`, `flag ?? true` and their like. */
export function testOfFlag(read: ts.Expression): FlagTest | undefined {
  const { parent } = read;
  if (isNot(parent))
    return isNot(parent.parent)
      ? { node: parent.parent, state: "on", isEqual: true }
      : { node: parent, state: "on", isEqual: false };
  if (!ts.isBinaryExpression(parent) || parent.left !== read || !/^(true|false)$/.test(parent.right.getText()))
    return undefined;
  const isTrue = parent.right.kind === ts.SyntaxKind.TrueKeyword;
  const sign = parent.operatorToken.getText();
  if (sign === "??") return { node: parent, state: isTrue ? "off" : "on", isEqual: !isTrue };
  return /^[!=]==?$/.test(sign)
    ? { node: parent, state: isTrue ? "on" : "off", isEqual: sign.startsWith("=") }
    : undefined;
}

function isNot(node: ts.Node): node is ts.PrefixUnaryExpression {
  return ts.isPrefixUnaryExpression(node) && node.operator === ts.SyntaxKind.ExclamationToken;
}

/** Whether `undefined` and `false` have the same effect in an expression's place. */
export function isTested(node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isParenthesizedExpression(parent)) return isTested(parent);
  if (ts.isConditionalExpression(parent)) return parent.condition === node || isTested(parent);
  if (ts.isBinaryExpression(parent)) {
    const sign = parent.operatorToken.getText();
    return (sign === "||" && parent.left === node) || ((sign === "&&" || sign === "||") && isTested(parent));
  }
  if (ts.isJsxExpression(parent)) {
    const holder = parent.parent;
    const isHtmlFlag =
      ts.isJsxAttribute(holder) && /^(disabled|hidden|required|readOnly|open)$/.test(holder.name.getText());
    return isHtmlFlag ? /^[a-z]+$/.test(holder.parent.parent.tagName.getText()) : !ts.isJsxAttribute(holder);
  }
  return isNot(parent) || ts.isIfStatement(parent) || ts.isWhileStatement(parent) || ts.isExpressionStatement(parent);
}
