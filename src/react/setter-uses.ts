import { ts } from "../syntax/compiler.js";
import { contains, type FunctionNode, isFunctionNode, unwrapped } from "../syntax/nodes.js";
import { promiseSlotOf } from "../syntax/promises.js";
import { referencesTo } from "../syntax/scopes.js";
import { hookDependingOn } from "./hooks.js";

export type SetterUse =
  | { kind: "call"; node: ts.CallExpression; argument: ts.Expression | undefined }
  /** `.then(setUser)` or `.catch(setError)`. */
  | { kind: "callback"; node: ts.Identifier; link: ts.CallExpression; receives: "value" | "error" }
  | { kind: "dependency"; node: ts.Identifier }
  | { kind: "escape"; node: ts.Identifier };

export function usesOfSetter(setter: ts.Identifier): SetterUse[] {
  return referencesTo(setter).map((node): SetterUse => {
    const { parent } = node;
    if (ts.isCallExpression(parent) && parent.expression === node && !parent.arguments.some(ts.isSpreadElement)) {
      return { kind: "call", node: parent, argument: parent.arguments[0] };
    }
    const receives = ts.isCallExpression(parent) ? promiseSlotOf(parent, node) : undefined;
    if (receives && ts.isCallExpression(parent)) return { kind: "callback", node, link: parent, receives };
    return { kind: ts.isArrayLiteralExpression(parent) && hookDependingOn(node) ? "dependency" : "escape", node };
  });
}

/** The outermost function within the owner that holds a node: a handler, a helper or an effect. */
export function routineAround(node: ts.Node, owner: ts.Node): FunctionNode | undefined {
  let outermost: FunctionNode | undefined;
  for (let each: ts.Node = node; each !== owner && contains(owner, each); each = each.parent) {
    const holdsMarkup = isFunctionNode(each) && outermost && isInMarkup(outermost, each);
    if (isFunctionNode(each) && !holdsMarkup) outermost = each;
  }
  return outermost;
}

function isInMarkup(inner: ts.Node, outer: ts.Node): boolean {
  const markup = ts.findAncestor(inner, ts.isJsxAttribute);
  return markup !== undefined && contains(outer, markup);
}

/** `false`, `null`, `undefined`, `""`, `0`, `[]` or `{}`: what clears a field. */
export function isClearing(argument: ts.Expression | undefined): boolean {
  return (
    argument === undefined || /^(false|null|undefined|""|''|``|0|\[\s*\]|\{\s*\})$/.test(unwrapped(argument).getText())
  );
}
