import { ts } from "../syntax/compiler.js";
import { contains, descendants, unwrapped } from "../syntax/nodes.js";
import { isLogical } from "../syntax/operators.js";
import { bindingOf, referencesTo } from "../syntax/scopes.js";
import type { Workspace } from "../workspace/workspace.js";
import { hasEffects, isPure } from "./effects.js";
import { isVolatile } from "./volatility.js";

/** A statement, or the body of an arrow function that is one expression. */
export type HoistingPlace = ts.Statement | ts.Expression;

/** Where constants could be worked out for a node: it runs just once whenever that place does, and no effect comes first. */
export function hoistingPlaceOf(node: ts.Node, workspace: Workspace): HoistingPlace | undefined {
  const { parent } = node;
  if (ts.isArrowFunction(parent)) return parent.body === node && ts.isExpression(node) ? node : undefined;
  if (ts.isReturnStatement(node) || ts.isExpressionStatement(node) || ts.isVariableStatement(node)) {
    return ts.isBlock(parent) || ts.isSourceFile(parent) ? node : undefined;
  }
  const comesLater = ts.forEachChild(
    parent,
    (sibling) =>
      sibling.end <= node.pos &&
      (hasEffects(sibling, workspace) || isVolatile(sibling, workspace) || ts.isVariableDeclaration(sibling)),
  );
  return comesLater || !alwaysRuns(node) ? undefined : hoistingPlaceOf(parent, workspace);
}

function alwaysRuns(node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isConditionalExpression(parent)) return parent.condition === node;
  if (isLogical(parent, "&&") || isLogical(parent, "||") || isLogical(parent, "??")) return parent.left === node;
  if (ts.isBinaryExpression(parent)) return !/[&|?]=$/.test(parent.operatorToken.getText());
  if (ts.isOptionalChain(parent)) return false;
  const isPassage = ts.isJsxAttributes(parent) || ts.isObjectLiteralElement(parent) || ts.isTemplateSpan(parent);
  const isDeclaration =
    ts.isVariableDeclaration(parent) || ts.isVariableDeclarationList(parent) || ts.isVariableStatement(parent);
  return (
    ts.isExpression(parent) ||
    isPassage ||
    isDeclaration ||
    ts.isReturnStatement(parent) ||
    ts.isExpressionStatement(parent)
  );
}

/** A name or a chain of members, which the compiler narrows, and which can be read twice. */
export function isReference(expression: ts.Expression): boolean {
  const node = unwrapped(expression);
  if (ts.isPropertyAccessExpression(node)) return isReference(node.expression);
  return ts.isIdentifier(node) || node.kind === ts.SyntaxKind.ThisKeyword;
}

/** Whether the code can go without a call going unmade or a local being left unused. `going` all go with it. */
export function canBeDropped(node: ts.Node, workspace: Workspace, going: readonly ts.Node[] = [node]): boolean {
  const leavesUnused = (identifier: ts.Identifier): boolean => {
    const binding = bindingOf(identifier);
    const uses = binding && !ts.findAncestor(binding, ts.isImportDeclaration) ? referencesTo(binding) : [];
    return (
      uses.includes(identifier) &&
      uses.every((use) => going.some((gone) => contains(gone, use))) &&
      !contains(node, binding ?? node)
    );
  };
  return isPure(node, workspace) && !descendants(node, ts.isIdentifier).some(leavesUnused);
}

/** Whether a local can have this name. */
export function isPlainName(name: string): boolean {
  const scanner = ts.createScanner(ts.ScriptTarget.Latest, false, undefined, name);
  return scanner.scan() === ts.SyntaxKind.Identifier && scanner.getTokenEnd() === name.length;
}
