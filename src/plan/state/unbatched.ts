import { declaredFunction } from "../../flow/functions.js";
import { ts } from "../../project/compiler.js";
import { bindingOf, referencesTo } from "../../project/scopes.js";
import { descendants, enclosingFunction, type FunctionNode } from "../../project/syntax.js";
import { cellAt } from "../../react/cells.js";
import { fateOf, readsOfProp } from "../../react/children.js";
import { elementOf, isIntrinsic } from "../../react/enabled.js";
import { hookDependingOn, isEffect, reactCallOf } from "../../react/hooks.js";
import { isClearing } from "../../react/setter-uses.js";
import { type Move, wordsAlong } from "../../states/machine/explore.js";
import { holds, mayHold } from "../../states/machine/formula.js";
import type { Row } from "../../states/machine/rows.js";
import type { Passing } from "../../states/machine/run-steps.js";
import { variantsAlong } from "../../states/machine/transitions.js";
import type { Truth } from "../../states/machine/values.js";
import { fieldsAt, type ReadSite } from "../../uses/state-reads.js";
import type { Remark } from "../reasons/reason.js";
import { stateRemark } from "../reasons/state.js";
import type { Draft } from "./draft.js";
import type { Model } from "./model.js";
import { restlessEffectsOf, sentence } from "./renders.js";

interface Sighting {
  node: ts.Node;
  what: string;
}

/** Below React 18, each setter outside React's own events renders at once, and runs the effects that are due. */
export function rowsInBetween(draft: Draft): Remark[] {
  if (!draft.model.code.unbatched) return [];
  const watchers = watchersOf(draft.model);
  for (const move of draft.exploration.moves.filter(({ isBatched }) => !isBatched)) {
    const found = seenByEffect(watchers, move) ?? flicker(draft, move) ?? passedNeighbour(draft, move);
    const trace = wordsAlong(move.trail);
    if (found) return [stateRemark("unbatched-updates", found.node, `${sentence(trace)}: ${found.what}.`, { trace })];
  }
  return [];
}

/** A hook that runs when one of some fields changes; with none named, when any does. */
interface Watcher {
  hook: ts.Node;
  fields?: readonly number[];
}

function watchersOf(model: Model): Watcher[] {
  const homes = model.callers.map((call) => enclosingFunction(call) ?? call);
  const ofCallers = model.outlet
    ? []
    : homes.flatMap((home) => descendants(home, ts.isCallExpression).filter(isEffect));
  const listing = model.sites.flatMap((site) =>
    hooksListing(site, model).map((hook) => ({ hook, fields: fieldsAt(site) })),
  );
  const seeingAll = [...restlessEffectsOf(model), ...ofCallers, ...effectsCallingBack(model, homes)];
  return [...seeingAll.map((hook) => ({ hook })), ...listing];
}

/** The owner's own hook, or the effects of a child that is given the value. */
function hooksListing({ node }: ReadSite, model: Model): ts.Node[] {
  const own = hookDependingOn(node);
  if (own) return reactCallOf(own) === "useCallback" ? [] : [own];
  const attribute = attributeHolding(node);
  const child = attribute && childGiven(attribute, model);
  const reads = (child && readsOfProp(child, attribute.name.getText())) ?? [];
  return reads.flatMap((read) => hookDependingOn(read) ?? []).filter(isEffect);
}

/** A child's effect that calls what it is given can start a handler in the middle of another. */
function effectsCallingBack(model: Model, homes: readonly ts.Node[]): ts.Node[] {
  return [model.code.owner.node, ...homes]
    .flatMap((home) => descendants(home, ts.isJsxAttribute))
    .filter(({ name }) => /^on[A-Z]/.test(name.getText()))
    .flatMap((attribute) => {
      const child = childGiven(attribute, model);
      return child ? fateOf(child, attribute.name.getText()).effects : [];
    });
}

function attributeHolding(node: ts.Node): ts.JsxAttribute | undefined {
  const holder = ts.findAncestor(node, (each) => ts.isJsxExpression(each) || ts.isFunctionLike(each))?.parent;
  return holder && ts.isJsxAttribute(holder) ? holder : undefined;
}

function childGiven(attribute: ts.JsxAttribute, { checkerFor }: Model): FunctionNode | undefined {
  const element = elementOf(attribute);
  return isIntrinsic(element) ? undefined : declaredFunction(element.tagName, checkerFor(element.getSourceFile()));
}

function seenByEffect(watchers: readonly Watcher[], { passed }: Move): Sighting | undefined {
  const writes = passed.filter(({ fields }) => fields.length > 0);
  const written = writes.flatMap(({ fields }) => fields);
  const watcher = watchers.find(({ fields }) => fields?.some((field) => written.includes(field)) ?? true);
  return watcher && writes.length > 1
    ? { node: watcher.hook, what: "today this hook can run between two setters; after the change there is only one" }
    : undefined;
}

/** A branch that shows, or goes, only between two setters mounts or unmounts what is in it. */
function flicker({ model, union, layout, transitions }: Draft, move: Move): Sighting | undefined {
  const from = union.variantOf(move.from);
  const planned = [from, ...variantsAlong(transitions, from, layout.visitsOn(move))];
  const flipping = (rows: readonly Row[]): ts.Node | undefined =>
    model.sites.find((site) => mayMount(site) && flips(site, rows))?.node;
  const today = flipping([move.from, ...move.passed.map(({ row }) => row), move.to]);
  const after = flipping(planned.map((variant) => union.variants[variant]?.row ?? []));
  if (today) {
    return {
      node: today,
      what: "today this condition flips for one render between two setters; after the change it does not",
    };
  }
  return (
    after && { node: after, what: "after the change this condition would flip for one render between two setters" }
  );
}

/** A test whose value only goes into a DOM attribute mounts nothing. */
function mayMount(site: ReadSite): boolean {
  const attribute = attributeHolding(site.node);
  const goesToChild = attribute !== undefined && !isIntrinsic(elementOf(attribute));
  return site.kind === "test" && (!site.isValue || goesToChild);
}

function flips(site: ReadSite, rows: readonly Row[]): boolean {
  const outcomes = rows.map((row): Truth | "unreached" =>
    site.kind === "test" && mayHold(site.guard, row) ? holds(site.formula, row) : "unreached",
  );
  const distinct = outcomes.filter((outcome, index) => index === 0 || outcome !== outcomes[index - 1]);
  return distinct.slice(1, -1).some((outcome) => outcome !== "unreached");
}

/** Another cell's setter renders too, so it matters on which side of it the cluster is set. */
function passedNeighbour({ lowered, layout, transitions }: Draft, move: Move): Sighting | undefined {
  const isOld = ({ fields }: Passing): boolean => fields.length > 0;
  const isNew = (passing: Passing): boolean =>
    layout.visitsOn({ ...move, passed: [passing] }).some(({ point }) => transitions.has(point));
  if (!move.passed.some(isNew)) return undefined;
  for (const [index, passing] of move.passed.entries()) {
    const site = lowered.sites[passing.site];
    const later = move.passed.slice(index + 1);
    if (site?.kind !== "neighbour" || later.some(isOld) === later.some(isNew)) continue;
    const { node } = site;
    if (later.some(isOld) && !isClearing(node.arguments[0]))
      return { node, what: "today the wait ends once this is set; after the change the page first renders without it" };
    if (wakesEffect(node))
      return { node, what: "an effect depends on this, and would run at another point among the step's calls" };
  }
  return undefined;
}

function wakesEffect({ expression }: ts.CallExpression): boolean {
  const setter = ts.isIdentifier(expression) ? bindingOf(expression) : undefined;
  const declaration = setter && ts.findAncestor(setter, ts.isVariableDeclaration);
  const value = declaration && cellAt(declaration, "useState")?.value;
  const hooks = value && ts.isIdentifier(value) ? referencesTo(value).flatMap((use) => hookDependingOn(use) ?? []) : [];
  return hooks.some(isEffect);
}
