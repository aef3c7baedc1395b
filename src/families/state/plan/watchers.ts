import { callbackUsesOf, readsOfProp } from "../../../react/children.js";
import { elementOf, isIntrinsic } from "../../../react/enabled.js";
import { declaredFunction } from "../../../react/functions.js";
import { hookDependingOn, isEffect, reactCallOf } from "../../../react/hooks.js";
import { ts } from "../../../syntax/compiler.js";
import { descendants, enclosingFunction, type FunctionNode } from "../../../syntax/nodes.js";
import { typesFor } from "../../../workspace/types.js";
import { fieldsAt } from "../read/state-reads.js";
import type { Model } from "./model.js";
import { everyRenderEffectsOf } from "./renders.js";

/** Code that can tell when, within a step, a setter runs. */
export interface Sighting {
  node: ts.Node;
  what: string;
}

/** A hook that runs when one of some fields changes; with none named, when any does. */
export interface Watcher {
  hook: ts.Node;
  fields?: readonly number[];
}

export function watchersOf(model: Model): Watcher[] {
  const ofCallers =
    model.exposure.kind === "exposed"
      ? []
      : [...effectsOfCallers(model), ...homesOfCallers(model).flatMap((home) => effectsBelow(home, model))];
  const listing = model.sites.flatMap((site) =>
    hooksListing(site.node, model).map((hook) => ({ hook, fields: fieldsAt(site) })),
  );
  const seeingAll = [...everyRenderEffectsOf(model), ...ofCallers, ...effectsCallingBack(model)];
  return [...seeingAll.map((hook) => ({ hook })), ...listing];
}

/** Whether an effect may run because the value that is read here has changed. */
export function feedsEffect(read: ts.Node, model: Model): boolean {
  const isHandedOut = ts.isShorthandPropertyAssignment(read.parent) || ts.isPropertyAssignment(read.parent);
  return hooksListing(read, model).some(isEffect) || (isHandedOut && effectsOfCallers(model).length > 0);
}

/** Whether a read decides on markup in which a component of the workspace has an effect. */
export function mountsEffects(read: ts.Node, model: Model): boolean {
  const attribute = attributeHolding(read);
  const element = attribute && elementOf(attribute);
  const markup = element
    ? !isIntrinsic(element) && ts.isJsxOpeningElement(element) && element.parent
    : ts.findAncestor(read, (node) => ts.isJsxExpression(node) || ts.isStatement(node));
  if (!markup) return false;
  return [markup, ...skippedBy(markup)].some((each) => effectsBelow(each, model, element).length > 0);
}

/** An early return decides on what follows it too. */
function skippedBy(node: ts.Node): ts.Statement[] {
  const returns = ts.isIfStatement(node) && descendants(node, ts.isReturnStatement).length > 0;
  return returns && ts.isBlock(node.parent) ? node.parent.statements.filter(({ pos }) => pos >= node.end) : [];
}

/** Whether the code says, with `!` or a cast, that the value is there. */
export function isAsserted({ parent }: ts.Node): boolean {
  return ts.isNonNullExpression(parent) || ts.isAssertionExpression(parent);
}

function effectsBelow(markup: ts.Node, model: Model, except?: ts.Node): ts.Node[] {
  return descendants(markup, ts.isJsxOpeningLikeElement)
    .filter((element) => element !== except)
    .flatMap((element) => componentOf(element, model) ?? [])
    .flatMap((child) => descendants(child, ts.isCallExpression).filter(isEffect));
}

export function homesOfCallers({ callers }: Model): ts.Node[] {
  return callers.map((call) => enclosingFunction(call) ?? call);
}

function effectsOfCallers(model: Model): ts.Node[] {
  return homesOfCallers(model).flatMap((home) => descendants(home, ts.isCallExpression).filter(isEffect));
}

/** The owner's own hook, or the effects of a child that is given the value. */
function hooksListing(node: ts.Node, model: Model): ts.Node[] {
  const own = hookDependingOn(node);
  if (own) return reactCallOf(own) === "useCallback" ? [] : [own];
  const attribute = attributeHolding(node);
  const child = attribute && componentOf(elementOf(attribute), model);
  const reads = (child && readsOfProp(child, attribute.name.getText())) ?? [];
  return reads.flatMap((read) => hookDependingOn(read) ?? []).filter(isEffect);
}

/** A child's effect that calls what it is given can start a handler in the middle of another. */
function effectsCallingBack(model: Model): ts.Node[] {
  return [model.code.owner.node, ...homesOfCallers(model)]
    .flatMap((home) => descendants(home, ts.isJsxAttribute))
    .filter(({ name }) => /^on[A-Z]/.test(name.getText()))
    .flatMap((attribute) => {
      const child = componentOf(elementOf(attribute), model);
      return child ? callbackUsesOf(child, attribute.name.getText()).effects : [];
    });
}

export function attributeHolding(node: ts.Node): ts.JsxAttribute | undefined {
  const holder = ts.findAncestor(node, (each) => ts.isJsxExpression(each) || ts.isFunctionLike(each))?.parent;
  return holder && ts.isJsxAttribute(holder) ? holder : undefined;
}

function componentOf(element: ts.JsxOpeningLikeElement, { code }: Model): FunctionNode | undefined {
  return isIntrinsic(element) ? undefined : declaredFunction(element.tagName, typesFor(element, code.types.workspace));
}
