import { ts } from "./compiler.js";
import { type FunctionNode, isFunctionNode } from "./nodes.js";

/** The nodes that belong to a function itself, and not to one inside it. */
export function ownNodes<T extends ts.Node>(fn: FunctionNode, test: (node: ts.Node) => node is T): T[] {
  const found: T[] = [];
  const visit = (node: ts.Node): void => {
    if (test(node)) found.push(node);
    if (!ts.isFunctionLike(node)) ts.forEachChild(node, visit);
  };
  if (fn.body) visit(fn.body);
  return found;
}

export function returnedBy(fn: FunctionNode): ts.Expression[] {
  if (fn.body && !ts.isBlock(fn.body)) return [fn.body];
  return ownNodes(fn, ts.isReturnStatement).flatMap(({ expression }) => expression ?? []);
}

/** The function whose result this expression is. */
export function returningFunction(expression: ts.Node): FunctionNode | undefined {
  const { parent } = expression;
  if (ts.isArrowFunction(parent) && parent.body === expression) return parent;
  return ts.isReturnStatement(parent) ? ts.findAncestor(parent, isFunctionNode) : undefined;
}

export function isAsync(fn: FunctionNode): boolean {
  return (ts.getCombinedModifierFlags(fn) & ts.ModifierFlags.Async) !== 0;
}
