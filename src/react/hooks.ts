import { ts } from "../syntax/compiler.js";
import { unwrapped } from "../syntax/nodes.js";
import { bindingOf } from "../syntax/scopes.js";

const EFFECT_HOOKS = new Set(["useEffect", "useLayoutEffect", "useInsertionEffect"]);
const MEMO_HOOKS = new Set(["useCallback", "useMemo"]);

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

function isFromReact(node: ts.Node): boolean {
  const source = ts.findAncestor(node, ts.isImportDeclaration)?.moduleSpecifier;
  return source !== undefined && ts.isStringLiteral(source) && /^(react|preact\/(hooks|compat))$/.test(source.text);
}

export function isEffect(node: ts.Node): boolean {
  return EFFECT_HOOKS.has(reactCallOf(node) ?? "");
}

export function isMemo(node: ts.Node | undefined): boolean {
  return MEMO_HOOKS.has(reactCallOf(node) ?? "");
}

export function isHookName(name: string | undefined): boolean {
  return /^use([A-Z\d]|$)/.test(name ?? "");
}

/** A hook's dependency array: the last of two or more arguments. Libraries' hooks follow React's in this. */
export function dependenciesOf(call: ts.CallExpression): ts.ArrayLiteralExpression | undefined {
  const last = call.arguments.length > 1 ? call.arguments.at(-1) : undefined;
  const callee = unwrapped(call.expression);
  const name = reactCallOf(call) ?? (ts.isPropertyAccessExpression(callee) ? callee.name.text : callee.getText());
  return last && ts.isArrayLiteralExpression(last) && isHookName(name) ? last : undefined;
}

/** The hook call that has this expression among its dependencies. */
export function hookDependingOn(node: ts.Node): ts.CallExpression | undefined {
  const item = ts.findAncestor(node, ({ parent }) => !ts.isExpression(parent) || ts.isArrayLiteralExpression(parent));
  const call = item?.parent.parent;
  return call && ts.isCallExpression(call) && dependenciesOf(call) === item.parent ? call : undefined;
}
