import { ts } from "../../../syntax/compiler.js";
import { unwrapped } from "../../../syntax/nodes.js";
import { type Binding, bindingOf, referencesTo } from "../../../syntax/scopes.js";
import { isAssigned, isNegation, isPure, operatorOf } from "./literals.js";

/** `if (reply.error) setError(reply.error)`. */
export function isTestedAbove(expression: ts.Expression): boolean {
  const text = unwrapped(expression).getText().replaceAll("?.", ".");
  const root = /^[\w$]+(?=(\.[\w$]+)*$)/.exec(text)?.[0];
  if (root === undefined || text.includes(".current") || !isPure(expression)) return false;
  const binding = rootBinding(unwrapped(expression));
  if (!binding || referencesTo(binding).some((use) => isAssigned(outermostAccess(use)))) return false;

  const shows = (condition: ts.Expression, outcome: boolean): boolean => {
    const node = unwrapped(condition);
    if (isNegation(node)) return shows(node.operand, !outcome);
    if (ts.isBinaryExpression(node) && operatorOf(node) === (outcome ? "&&" : "||")) {
      return shows(node.left, outcome) || shows(node.right, outcome);
    }
    return outcome && node.getText().replaceAll("?.", ".") === text && rootBinding(node) === binding;
  };
  for (let node: ts.Node = expression; !ts.isFunctionLike(node) && node.parent; node = node.parent) {
    const { parent } = node;
    if (
      ts.isIfStatement(parent) &&
      node !== parent.expression &&
      shows(parent.expression, node === parent.thenStatement)
    )
      return true;
    if (
      ts.isConditionalExpression(parent) &&
      node !== parent.condition &&
      shows(parent.condition, node === parent.whenTrue)
    )
      return true;
    const earlier = ts.isBlock(parent)
      ? parent.statements.filter(({ end }) => end <= node.pos).filter(ts.isIfStatement)
      : [];
    if (earlier.some((exit) => leaves(exit.thenStatement) && shows(exit.expression, false))) return true;
  }
  return false;
}

function rootBinding(node: ts.Expression): Binding | undefined {
  if (ts.isPropertyAccessExpression(node)) return rootBinding(node.expression);
  return ts.isIdentifier(node) ? bindingOf(node) : undefined;
}

function outermostAccess(node: ts.Node): ts.Node {
  return ts.isPropertyAccessExpression(node.parent) ? outermostAccess(node.parent) : node;
}

function leaves(statement: ts.Statement): boolean {
  const last = ts.isBlock(statement) ? statement.statements.at(-1) : statement;
  return last !== undefined && (ts.isReturnStatement(last) || ts.isThrowStatement(last));
}
