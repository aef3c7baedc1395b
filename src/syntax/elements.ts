import { ts } from "./compiler.js";
import { descendants, memberName } from "./nodes.js";
import { parseTree } from "./tree.js";

export function elementOf(attribute: ts.JsxAttribute): ts.JsxOpeningLikeElement {
  return attribute.parent.parent;
}

export function isIntrinsic({ tagName }: ts.JsxOpeningLikeElement): boolean {
  return ts.isIdentifier(tagName) && /^[a-z]/.test(tagName.text);
}

export function attributeNamed(element: ts.JsxOpeningLikeElement, name: string): ts.JsxAttribute | undefined {
  const { properties } = element.attributes;
  const attribute = properties.filter(ts.isJsxAttribute).findLast((each) => memberName(each.name) === name);
  const mayBeOverridden =
    attribute && properties.some((each) => ts.isJsxSpreadAttribute(each) && each.pos > attribute.pos);
  return mayBeOverridden ? undefined : attribute;
}

export function attributeValue(attribute: ts.JsxAttribute | undefined): ts.Expression | undefined {
  const value = attribute?.initializer;
  return value && ts.isJsxExpression(value) ? value.expression : value;
}

/** Whether this is the value of an attribute such as `onClick`, on an element of the DOM. */
export function isDomHandler({ parent }: ts.Node): boolean {
  const attribute = ts.isJsxExpression(parent) && ts.isJsxAttribute(parent.parent) ? parent.parent : undefined;
  return attribute !== undefined && isIntrinsic(elementOf(attribute)) && isEventName(attribute.name.getText());
}

/** What a string in an attribute means: JSX has entities there, and no escapes. The compiler knows them all. */
export function attributeTextOf(literal: ts.StringLiteral): string {
  if (!/[&\n]/.test(literal.text)) return literal.text;
  const compilerOptions = { jsx: ts.JsxEmit.React, target: ts.ScriptTarget.Latest };
  const { outputText } = ts.transpileModule(`<a b=${literal.getText()} />`, { fileName: "a.tsx", compilerOptions });
  const [property] = descendants(parseTree("a.js", outputText), ts.isPropertyAssignment);
  return property && ts.isStringLiteral(property.initializer) ? property.initializer.text : literal.text;
}

export function isEventName(name: string): boolean {
  return /^on[A-Z]/.test(name);
}
