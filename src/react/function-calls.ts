import { defaultExportReferences, type References, valueReferences } from "../semantics/references.js";
import { ts } from "../syntax/compiler.js";
import { calleeName, isFunctionNode, typeNameOf, wrapped } from "../syntax/nodes.js";
import type { Workspace } from "../workspace/workspace.js";
import { hookWithDependencies } from "./hooks.js";

/** A function's own declaration, or the variable that holds it. */
export function functionDeclarationOf(node: ts.Node): ts.NamedDeclaration | undefined {
  if (ts.isFunctionDeclaration(node) || ts.isMethodDeclaration(node)) return node;
  if (!isFunctionNode(node)) return undefined;
  const { parent } = ts.isCallExpression(node.parent) && calleeName(node.parent) === "useCallback" ? node.parent : node;
  return ts.isVariableDeclaration(parent) ? parent : undefined;
}

/** Which argument a parameter takes. */
export function positionOf(parameter: ts.ParameterDeclaration): number {
  return parameter.parent.parameters.filter(({ name }) => name.getText() !== "this").indexOf(parameter);
}

/** The calls whose first `count` arguments are written out. Any other use is not followed. */
export function callsOfFunction(
  workspace: Workspace,
  fn: ts.SignatureDeclaration,
  count: number,
): Pick<References, "opaqueFiles" | "publishedBy" | "unfollowed"> & { calls: ts.CallExpression[] } {
  const { references, mocks, opaqueFiles, publishedBy, ...found } = referencesToFunction(workspace, fn);
  const unfollowed = [...found.unfollowed, ...mocks];
  const calls: ts.CallExpression[] = [];
  for (const reference of references) {
    const callee = ts.isExpression(reference) ? wrapped(reference) : reference;
    const call = callee.parent;
    if (
      ts.isCallExpression(call) &&
      call.expression === callee &&
      !call.arguments.slice(0, count).some(ts.isSpreadElement)
    )
      calls.push(call);
    else if (!hookWithDependencies(call) && !(ts.isTypeQueryNode(call) && typeNameOf(call.parent) === "ReturnType"))
      unfollowed.push(reference);
  }
  return { calls, unfollowed, opaqueFiles, publishedBy };
}

/** A method, an overload, or a function that must fit an annotation may be called through some other type. */
export function referencesToFunction(workspace: Workspace, node: ts.SignatureDeclaration): References {
  const declaration = functionDeclarationOf(node);
  const name = declaration && ts.getNameOfDeclaration(declaration);
  const isOverloaded =
    ts.isFunctionDeclaration(node) &&
    ts.forEachChild(
      node.parent,
      (each) => ts.isFunctionDeclaration(each) && !each.body && each.name?.text === node.name?.text,
    );
  if (
    !declaration ||
    !isFunctionNode(node) ||
    ts.isMethodDeclaration(node) ||
    isOverloaded ||
    (ts.isVariableDeclaration(declaration) && declaration.type)
  ) {
    return { references: [], unfollowed: [node], mocks: [], opaqueFiles: [], publishedBy: undefined };
  }
  return name && ts.isIdentifier(name)
    ? valueReferences(workspace, name)
    : defaultExportReferences(workspace, node.getSourceFile());
}
