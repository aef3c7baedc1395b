import { ts } from "../syntax/compiler.js";
import { descendants, enclosingFunction, type FunctionNode, isFunctionNode, memberName } from "../syntax/nodes.js";
import { type Binding, referencesTo } from "../syntax/scopes.js";
import { dependenciesOf, hookDependingOn, isEffect } from "./hooks.js";

/** What a component is seen to do with a callback that it is given. */
export interface CallbackUses {
  /** The attributes of its own markup through which the callback can be called. */
  attributes: ts.JsxAttribute[];
  /** It is called from an effect, a timer or a reply, so perhaps in the closure of an older render. */
  isCalledLater: boolean;
  /** The effects that call it at once. */
  effects: ts.CallExpression[];
}

/** The reads of one prop; `undefined` where the component does not name it. */
export function readsOfProp(component: FunctionNode, prop: string): ts.Expression[] | undefined {
  const inPattern = (pattern: ts.Node | undefined): ts.Expression[] | undefined => {
    const elements = pattern && ts.isObjectBindingPattern(pattern) ? pattern.elements : [];
    const name = elements.find(
      (each) => !each.dotDotDotToken && memberName(each.propertyName ?? each.name) === prop,
    )?.name;
    return name && ts.isIdentifier(name) ? referencesTo(name) : undefined;
  };
  const props = component.parameters[0]?.name;
  if (!props || !ts.isIdentifier(props)) return inPattern(props);
  const reads = referencesTo(props).map(({ parent }) => {
    if (ts.isVariableDeclaration(parent)) return inPattern(parent.name);
    return ts.isPropertyAccessExpression(parent) && parent.name.text === prop ? [parent] : undefined;
  });
  return reads.some(Boolean) ? reads.flatMap((each) => each ?? []) : undefined;
}

const LATER = /\b(setTimeout|setInterval|then|finally|subscribe|addEventListener|(use)?(debounce|throttle)\w*)$/i;

export function callbackUsesOf(component: FunctionNode, prop: string): CallbackUses {
  const uses: CallbackUses = { attributes: [], isCalledLater: false, effects: [] };
  const seen = new Set<Binding>();
  const follow = (use: ts.Node): void => {
    if (hookDependingOn(use)) return;
    const fn = enclosingFunction(use);
    const attribute = ts.findAncestor(use, (node) => node === fn || ts.isJsxAttribute(node));
    if (attribute && ts.isJsxAttribute(attribute)) return void uses.attributes.push(attribute);
    const call = ts.isCallExpression(use.parent) && use.parent.expression !== use ? use.parent : undefined;
    if (call && LATER.test(call.expression.getText())) uses.isCalledLater = true;
    if (!fn || fn === component) return;
    if (descendants(fn, ts.isAwaitExpression).some(({ end }) => end <= use.pos)) uses.isCalledLater = true;
    if (ts.isCallExpression(fn.parent) && isEffect(fn.parent)) {
      uses.isCalledLater = true;
      if (ts.isCallExpression(use.parent) && use.parent.expression === use) uses.effects.push(fn.parent);
      return;
    }
    const name = nameOf(fn);
    if (!name) follow(fn);
    else if (!seen.has(name) && seen.add(name)) referencesTo(name).forEach(follow);
  };
  readsOfProp(component, prop)?.forEach(follow);
  return uses;
}

function nameOf(fn: FunctionNode): Binding | undefined {
  const holder = ts.isCallExpression(fn.parent) && dependenciesOf(fn.parent) ? fn.parent.parent : fn.parent;
  const name = ts.isVariableDeclaration(holder) ? holder.name : ts.isFunctionDeclaration(fn) ? fn.name : undefined;
  return name && ts.isIdentifier(name) ? name : undefined;
}

/** The effects of a child that run whenever its parent renders it again with these attributes. */
export function effectsOnEveryRender(
  component: FunctionNode,
  element: ts.JsxOpeningLikeElement,
  isFresh: (value: ts.Expression) => boolean,
): ts.CallExpression[] {
  const bare = descendants(component, ts.isCallExpression).filter(
    (call) => isEffect(call) && call.arguments.length === 1 && !onlyKeepsRef(call),
  );
  const calling = element.attributes.properties.filter(ts.isJsxAttribute).flatMap(({ name, initializer }) => {
    const value = initializer && ts.isJsxExpression(initializer) ? initializer.expression : undefined;
    const prop = memberName(name) ?? "";
    const listed = (readsOfProp(component, prop) ?? []).flatMap((read) => hookDependingOn(read) ?? []);
    return value && listed.length > 0 && isFresh(value) ? callbackUsesOf(component, prop).effects : [];
  });
  return [...bare, ...calling];
}

/** `useEffect(() => { latest.current = value })` can run any number of times. */
export function onlyKeepsRef({ arguments: [body] }: ts.CallExpression): boolean {
  const statements =
    body && isFunctionNode(body) && body.body && ts.isBlock(body.body) ? body.body.statements : undefined;
  return statements?.every((each) => /^[\w$]+\.current = [\w$.]+;?$/.test(each.getText())) ?? false;
}
