import { reactCallOf } from "../semantics/react-calls.js";
import { ts } from "../syntax/compiler.js";
import { contains, descendants, enclosingFunction, keyTakenBy, unwrapped } from "../syntax/nodes.js";
import { type Binding, bindingOf, constantValue, isValueReference } from "../syntax/scopes.js";

const EFFECT_HOOKS = new Set(["useEffect", "useLayoutEffect", "useInsertionEffect"]);
const MEMO_HOOKS = new Set(["useCallback", "useMemo"]);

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

/** The call of one of React's own hooks whose dependency array this is. */
export function hookWithDependencies(array: ts.Node): ts.CallExpression | undefined {
  const call = array.parent;
  return ts.isCallExpression(call) && reactCallOf(call) !== undefined && dependenciesOf(call) === array
    ? call
    : undefined;
}

/** Whether a memo is made anew whenever something that it reads changes. Setters and refs never do. */
export function listsAllInputs(hook: ts.CallExpression): boolean {
  const [callback] = hook.arguments;
  const listed = dependenciesOf(hook)?.elements.map((each) => each.getText());
  if (!callback || !listed) return hook.arguments.length === 1;
  const isInput = (name: ts.Identifier): boolean => {
    const binding = isValueReference(name) ? bindingOf(name) : undefined;
    return (
      binding !== undefined &&
      !contains(hook, binding) &&
      enclosingFunction(binding) !== undefined &&
      !isStable(binding)
    );
  };
  const isListed = (node: ts.Node): boolean =>
    listed.includes(node.getText()) || (ts.isPropertyAccessExpression(node.parent) && isListed(node.parent));
  return [callback, ...descendants(callback, ts.isIdentifier)].filter(ts.isIdentifier).filter(isInput).every(isListed);
}

function isStable(binding: Binding): boolean {
  const { parent } = binding;
  const hook = reactCallOf(
    ts.isBindingElement(parent) && keyTakenBy(parent) === "1"
      ? parent.parent.parent.initializer
      : constantValue(binding),
  );
  return ts.isBindingElement(parent) ? hook === "useState" || hook === "useReducer" : hook === "useRef";
}
