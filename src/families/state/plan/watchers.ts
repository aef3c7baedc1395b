import { callbackUsesOf } from "../../../react/callbacks.js";
import { effectsFedBy, effectsWithin } from "../../../react/effects.js";
import { hookDependingOn, isEffect } from "../../../react/hooks.js";
import { renderObserversOf } from "../../../react/render-observers.js";
import { ownComponentsAt } from "../../../react/targets.js";
import { reactCallOf } from "../../../semantics/react-calls.js";
import { ts } from "../../../syntax/compiler.js";
import { elementOf, isEventName, isIntrinsic } from "../../../syntax/elements.js";
import { descendants } from "../../../syntax/nodes.js";
import { homesOf } from "../read/callers.js";
import { fieldsAt } from "../read/state-reads.js";
import { homesOfCallers, type Model } from "./model.js";
import { observersOf } from "./renders.js";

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
  const seeingAll = [...observersOf(model), ...ofCallers, ...effectsCallingBack(model), ...ofConsumers(model)];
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
    .flatMap((element) => ownComponentsAt(element, model.code.types.workspace))
    .flatMap(({ node }) => effectsWithin(node, model.code.types.workspace));
}

/** What a selector gives is not followed, so each effect of a store's consumer may depend on it. */
function ofConsumers({ code: { store, types } }: Model): ts.Node[] {
  const homes = store ? homesOf(store.consumers, types.workspace) : [];
  if (homes.length === 0) return [];
  const effects = homes.flatMap((home) => descendants(home, ts.isCallExpression).filter(isEffect));
  return [...effects, ...renderObserversOf(homes, types.workspace, [])];
}

function effectsOfCallers(model: Model): ts.Node[] {
  return homesOfCallers(model).flatMap((home) => descendants(home, ts.isCallExpression).filter(isEffect));
}

/** The hooks that list the value: the owner's own, and the effects of the hooks and children that it is handed to. */
function hooksListing(node: ts.Node, model: Model): ts.Node[] {
  const own = hookDependingOn(node);
  if (own) return reactCallOf(own) === "useCallback" ? [] : [own];
  return effectsFedBy(node, model.code.types.workspace);
}

/** A child's effect that calls what it is given can start a handler in the middle of another. */
function effectsCallingBack(model: Model): ts.Node[] {
  return [model.code.owner.node, ...homesOfCallers(model)]
    .flatMap((home) => descendants(home, ts.isJsxAttribute))
    .filter(({ name }) => isEventName(name.getText()))
    .flatMap((attribute) => callbackUsesOf(attribute, model.code.types.workspace).effects);
}

export function attributeHolding(node: ts.Node): ts.JsxAttribute | undefined {
  const holder = ts.findAncestor(node, (each) => ts.isJsxExpression(each) || ts.isFunctionLike(each))?.parent;
  return holder && ts.isJsxAttribute(holder) ? holder : undefined;
}
