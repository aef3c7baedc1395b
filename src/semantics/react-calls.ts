import { ts } from "../syntax/compiler.js";
import { unwrapped } from "../syntax/nodes.js";
import { bindingOf } from "../syntax/scopes.js";

/** The name under which React exports what is called here, however it was imported. */
export function reactCallOf(node: ts.Node | undefined): string | undefined {
  if (!node || !ts.isCallExpression(node)) return undefined;
  const callee = unwrapped(node.expression);
  if (ts.isIdentifier(callee)) {
    const specifier = bindingOf(callee)?.parent;
    const isImported = specifier && ts.isImportSpecifier(specifier) && isFromReact(specifier);
    return isImported ? (specifier.propertyName ?? specifier.name).text : undefined;
  }
  if (!ts.isPropertyAccessExpression(callee) || !ts.isIdentifier(callee.expression)) return undefined;
  const namespace = bindingOf(callee.expression);
  return (namespace ? isFromReact(namespace) : callee.expression.text === "React") ? callee.name.text : undefined;
}

export function isFromReact(node: ts.Node): boolean {
  const source = ts.findAncestor(node, ts.isImportDeclaration)?.moduleSpecifier;
  return source !== undefined && ts.isStringLiteral(source) && /^(react|preact\/(hooks|compat))$/.test(source.text);
}
