import { ownFunctionOf } from "../../../semantics/referents.js";
import { ts } from "../../../syntax/compiler.js";
import { contains, descendants, isThis, valueOfProperty } from "../../../syntax/nodes.js";
import { identifiersNamed, isValueReference } from "../../../syntax/scopes.js";
import type { Workspace } from "../../../workspace/workspace.js";

/** A method or a getter of the object sees the fields through `this`. */
export function usesOfThisIn(object: ts.ObjectLiteralExpression, workspace: Workspace): ts.Node[] {
  const homeOf = (node: ts.Node): ts.Node | undefined =>
    ts.findAncestor(node, (each) => ts.isFunctionLike(each) && !ts.isArrowFunction(each));
  const own = descendants(object, isThis).filter((node) => contains(object, homeOf(node) ?? object.getSourceFile()));
  return [
    ...own,
    ...borrowedThis(
      object,
      object.properties.flatMap((each) => valueOfProperty(each) ?? []),
      workspace,
    ),
  ];
}

/** So does a function from elsewhere that becomes a member. */
export function borrowedThis(holder: ts.Node, members: readonly ts.Expression[], workspace: Workspace): ts.Node[] {
  return members
    .flatMap((value) => ownFunctionOf(value, workspace) ?? [])
    .filter((fn) => !ts.isArrowFunction(fn) && !ts.isMethodDeclaration(fn) && !contains(holder, fn))
    .flatMap((fn) => descendants(fn, isThis));
}

/** A function sees its parameters' fields through `arguments` too. */
export function usesOfArgumentsIn(fn: ts.Node): ts.Node[] {
  const all = ts.isArrowFunction(fn) ? [] : identifiersNamed(fn.getSourceFile(), "arguments");
  return all.filter((use) => contains(fn, use) && isValueReference(use));
}
