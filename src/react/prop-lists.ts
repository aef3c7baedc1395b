import { literalKindOf } from "../semantics/conditions.js";
import { ts } from "../syntax/compiler.js";
import { isFunctionNode, memberName, unwrapped } from "../syntax/nodes.js";

export interface PropEntry {
  kind: "prop";
  name: string;
  node: ts.JsxAttribute | ts.ObjectLiteralElementLike;
  /** A method has none, and nor has an attribute that stands alone, which is `true`. */
  value: ts.Expression | undefined;
}

export interface SpreadEntry {
  kind: "spread";
  node: ts.Node;
  /** `undefined` for a computed key, which can be any prop, and for an accessor, which can do anything. */
  value: ts.Expression | undefined;
}

export type Entry = PropEntry | SpreadEntry;

/** The props that one place gives, in the order in which they override each other. */
export interface PropList {
  /** The element, call or object. */
  node: ts.Node;
  /** Absent where a call is given no object literal. */
  list: ts.JsxAttributes | ts.ObjectLiteralExpression | undefined;
  entries: readonly Entry[];
}

export function attributesOf(element: ts.JsxOpeningLikeElement): PropList {
  const entries = element.attributes.properties.map((node): Entry => {
    if (ts.isJsxSpreadAttribute(node)) return { kind: "spread", node, value: node.expression };
    const { initializer } = node;
    const value = initializer && ts.isJsxExpression(initializer) ? initializer.expression : initializer;
    return { kind: "prop", name: node.name.getText(), node, value };
  });
  return { node: element, list: element.attributes, entries };
}

export function propertiesOf(object: ts.ObjectLiteralExpression): PropList {
  const entries = object.properties.map((node): Entry => {
    if (ts.isSpreadAssignment(node)) return { kind: "spread", node, value: node.expression };
    const name = memberName(node.name);
    if (name === undefined || ts.isAccessor(node)) return { kind: "spread", node, value: undefined };
    if (ts.isShorthandPropertyAssignment(node)) return { kind: "prop", name, node, value: node.name };
    return { kind: "prop", name, node, value: ts.isPropertyAssignment(node) ? node.initializer : undefined };
  });
  return { node: object, list: object, entries };
}

/** The props of `createElement(X, props)` or `X(props)`. */
export function argumentOf(call: ts.CallExpression, index: number): PropList {
  const argument = call.arguments[index];
  const props = argument && unwrapped(argument);
  if (props && ts.isObjectLiteralExpression(props)) return { ...propertiesOf(props), node: call };
  const isNothing = !props || props.kind === ts.SyntaxKind.NullKeyword || props.getText() === "undefined";
  return { node: call, list: undefined, entries: isNothing ? [] : [{ kind: "spread", node: props, value: props }] };
}

export function entryNamed({ entries }: PropList, name: string): PropEntry | undefined {
  return entries.findLast((entry): entry is PropEntry => entry.kind === "prop" && entry.name === name);
}

/** Whether it may give one of these props a value that the compiler does not know. A function is never a tag. */
export function mayVary(entry: Entry, names: readonly string[]): boolean {
  if (entry.kind !== "prop") return true;
  return (
    names.includes(entry.name) &&
    entry.value !== undefined &&
    !literalKindOf(entry.value) &&
    !isFunctionNode(entry.value)
  );
}
