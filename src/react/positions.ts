import { ts } from "../syntax/compiler.js";
import { contains, enclosingFunction } from "../syntax/nodes.js";

/** Whether two elements may stand at one place in the tree, in different renders. React then keeps one instance for both. */
export function mayShareInstance(element: ts.Node, other: ts.Node): boolean {
  if (element === other || enclosingFunction(element) !== enclosingFunction(other)) return false;
  const common = ts.findAncestor(element, (node) => contains(node, other));
  return common !== undefined && !ts.isJsxElement(common) && !ts.isJsxFragment(common) && !ts.isSourceFile(common);
}
