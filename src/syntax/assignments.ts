import { ts } from "./compiler.js";
import { wrapped } from "./nodes.js";
import { operatorOf } from "./operators.js";
import { type Binding, referencesTo } from "./scopes.js";

/** Whether this is what an assignment, a loop's head, `++`, `--` or `delete` changes. */
export function isAssigned(node: ts.Node): boolean {
  const outer = ts.isExpression(node) ? wrapped(node) : node;
  const { parent } = outer;
  if (ts.isBinaryExpression(parent)) {
    const { kind } = parent.operatorToken;
    return parent.left === outer && ts.SyntaxKind.FirstAssignment <= kind && kind <= ts.SyntaxKind.LastAssignment;
  }
  if (ts.isForInStatement(parent) || ts.isForOfStatement(parent)) return parent.initializer === outer;
  if (isPatternPart(outer)) return isAssigned(parent);
  return ts.isDeleteExpression(parent) || operatorOf(parent) === "++" || operatorOf(parent) === "--";
}

function isPatternPart(node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isPropertyAssignment(parent)) return parent.initializer === node;
  if (ts.isShorthandPropertyAssignment(parent)) return parent.name === node;
  const isRest = ts.isSpreadElement(parent) || ts.isSpreadAssignment(parent);
  return isRest || ts.isArrayLiteralExpression(parent) || ts.isObjectLiteralExpression(parent);
}

/** The `value` of `target = value`. */
export function valueAssignedTo(target: ts.Expression): ts.Expression | undefined {
  const outer = wrapped(target);
  const { parent } = outer;
  return ts.isBinaryExpression(parent) && parent.left === outer && operatorOf(parent) === "="
    ? parent.right
    : undefined;
}

export function isReassigned(binding: Binding): boolean {
  return referencesTo(binding).some(isAssigned);
}
