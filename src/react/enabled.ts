import { ts } from "../syntax/compiler.js";
import { calleeName, descendants, type FunctionNode, isFunctionNode, memberName } from "../syntax/nodes.js";
import { type Binding, referencesTo } from "../syntax/scopes.js";
import { callbackUsesOf, readsOfProp } from "./children.js";

/** Events that only a user sets off, and only on something that is shown. */
const USER_EVENT =
  /^on(Click|DoubleClick|Press|Submit|Change|ValueChange|CheckedChange|Input|Select|Blur|Focus|Drop|Paste|(Key|Mouse|Pointer|Touch|Drag)[A-Z]\w*)$/;
/** Those that a disabled control does not fire. */
const NEEDS_ENABLED = /^on(Click|DoubleClick|Press|Change|ValueChange|CheckedChange|Input|Key[A-Z]\w*)$/;
const CONTROLS = new Set(["button", "input", "select", "textarea"]);

export type ComponentFinder = (tag: ts.JsxTagNameExpression) => FunctionNode | undefined;

export function elementOf(attribute: ts.JsxAttribute): ts.JsxOpeningLikeElement {
  return attribute.parent.parent;
}

export function isIntrinsic({ tagName }: ts.JsxOpeningLikeElement): boolean {
  return ts.isIdentifier(tagName) && /^[a-z]/.test(tagName.text);
}

/** Other callbacks, such as `onDone`, may be kept by the component and called after it is gone. */
export function firesOnlyWhileShown(attribute: ts.JsxAttribute): boolean {
  const name = memberName(attribute.name) ?? "";
  return isIntrinsic(elementOf(attribute)) ? /^on[A-Z]/.test(name) : USER_EVENT.test(name);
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

/** The condition under which this handler is switched off by its own element. */
export function disabledBy(attribute: ts.JsxAttribute, find: ComponentFinder): ts.Expression | undefined {
  const name = memberName(attribute.name) ?? "";
  const element = elementOf(attribute);
  const component = isIntrinsic(element) ? undefined : find(element.tagName);
  return NEEDS_ENABLED.test(name) && !(component && disablesSomethingElse(component, name))
    ? disabledWhen(element, find)
    : undefined;
}

/** The component hands the callback to a control that is not the one it disables. */
function disablesSomethingElse(component: FunctionNode, prop: string): boolean {
  const reads = readsOfProp(component, "disabled") ?? readsOfProp(component, "isDisabled") ?? [];
  const isOnlyHandedOn = reads.length > 0 && reads.every((read) => isCosmetic(read) || ts.isJsxExpression(read.parent));
  const isOpen = (attribute: ts.JsxAttribute): boolean => {
    const element = elementOf(attribute);
    const isControl =
      CONTROLS.has(element.tagName.getText()) && !element.attributes.properties.some(ts.isJsxSpreadAttribute);
    return isControl && !attributeNamed(element, "disabled");
  };
  return isOnlyHandedOn && callbackUsesOf(component, prop).attributes.some(isOpen);
}

export function disabledWhen(element: ts.JsxOpeningLikeElement, find: ComponentFinder): ts.Expression | undefined {
  if (isIntrinsic(element)) {
    return CONTROLS.has(element.tagName.getText()) ? attributeValue(attributeNamed(element, "disabled")) : undefined;
  }
  const attribute = attributeNamed(element, "disabled") ?? attributeNamed(element, "isDisabled");
  const component = attribute && find(element.tagName);
  return component && !honours(component, memberName(attribute.name) ?? "") ? undefined : attributeValue(attribute);
}

/** A browser submits no form whose submit buttons are all disabled, not even on Enter. */
export function submitButtonsOf(attribute: ts.JsxAttribute): ts.JsxOpeningLikeElement[] {
  const form = elementOf(attribute);
  if (memberName(attribute.name) !== "onSubmit" || !/^form$|Form$/.test(form.tagName.getText())) return [];
  if (attributeNamed(form, "id") || attributeNamed(form, "ref")) return [];
  return descendants(form.parent, ts.isJsxOpeningLikeElement)
    .filter((element) => {
      const type = attributeValue(attributeNamed(element, "type"));
      return type ? !ts.isStringLiteral(type) || type.text === "submit" : element.tagName.getText() === "button";
    })
    .filter(
      (element) =>
        /button/i.test(element.tagName.getText()) || /submit/.test(attributeNamed(element, "type")?.getText() ?? ""),
    );
}

/** Whether the component calls it from an effect, a timer or a reply. */
export function isCalledLater(attribute: ts.JsxAttribute, find: ComponentFinder): boolean {
  const element = elementOf(attribute);
  const component = isIntrinsic(element) ? undefined : find(element.tagName);
  return component !== undefined && callbackUsesOf(component, memberName(attribute.name) ?? "").isCalledLater;
}

/** Whether the component does more with the prop than change its looks. */
function honours(component: FunctionNode, prop: string): boolean {
  const props = component.parameters[0]?.name;
  if (!props) return false;
  if (ts.isIdentifier(props)) return referencesTo(props).some((use) => passesOn(use, prop));
  return ts.isObjectBindingPattern(props) && patternHonours(props, prop);
}

function passesOn(props: ts.Identifier, prop: string): boolean {
  const { parent } = props;
  if (ts.isPropertyAccessExpression(parent)) return parent.name.text === prop && !isCosmetic(parent);
  const pattern = ts.isVariableDeclaration(parent) ? parent.name : undefined;
  return pattern && ts.isObjectBindingPattern(pattern) ? patternHonours(pattern, prop) : true;
}

function patternHonours(pattern: ts.ObjectBindingPattern, prop: string): boolean {
  const element = pattern.elements.find((each) => memberName(each.propertyName ?? each.name) === prop);
  if (!element) return pattern.elements.some((each) => each.dotDotDotToken);
  return ts.isIdentifier(element.name) && isHeeded(element.name);
}

function isHeeded(binding: Binding): boolean {
  return referencesTo(binding).some((use) => {
    if (isCosmetic(use)) return false;
    const holder = ts.findAncestor(use, (node) => ts.isVariableDeclaration(node) || isFunctionNode(node));
    return holder && ts.isVariableDeclaration(holder) && ts.isIdentifier(holder.name) ? isHeeded(holder.name) : true;
  });
}

function isCosmetic(use: ts.Node): boolean {
  const place = ts.findAncestor(use, (node) => ts.isJsxAttribute(node) || isClassHelper(node) || ts.isStatement(node));
  if (!place || !ts.isJsxAttribute(place)) return place !== undefined && isClassHelper(place);
  return /^(className|class|style|sx|title|aria-.*|data-.*)$/.test(place.name.getText());
}

/** A call that joins class names, and drops whatever is falsy. */
export function isClassHelper(node: ts.Node): boolean {
  return ts.isCallExpression(node) && /^(cn|cx|clsx|classnames|twMerge|twJoin)$/i.test(calleeName(node) ?? "");
}
