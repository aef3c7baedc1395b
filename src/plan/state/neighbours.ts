import type { Site } from "../../flow/builder.js";
import { isSetterCall } from "../../flow/hazards.js";
import { ts } from "../../project/compiler.js";
import { bindingOf, referencesTo } from "../../project/scopes.js";
import { contains, descendants, enclosingFunction } from "../../project/syntax.js";
import { cellAt } from "../../react/cells.js";
import { isClearing } from "../../react/setter-uses.js";
import type { Move } from "../../states/machine/explore.js";
import { mayHold } from "../../states/machine/formula.js";
import type { Passing } from "../../states/machine/run-steps.js";
import { variantsAlong } from "../../states/machine/transitions.js";
import type { Draft } from "./draft.js";
import type { Model } from "./model.js";
import { feedsEffect, mountsEffects, type Sighting } from "./watchers.js";

/**
 * Where updates are not batched, another cell's setter renders too, so it matters on which side of it the cluster is
 * set. An effect that it wakes runs at the next setter.
 */
export function passedNeighbour({ model, lowered, layout, transitions }: Draft, move: Move): Sighting | undefined {
  const isOld = ({ fields }: Passing): boolean => fields.length > 0;
  const isNew = (passing: Passing): boolean =>
    layout.visitsOn({ ...move, passed: [passing] }).some(({ point }) => transitions.has(point));
  const placeOf = (passing: Passing | undefined): ts.Node | undefined => nodeOf(lowered.sites[passing?.site ?? -1]);
  if (!move.passed.some(isNew)) return undefined;
  for (const [index, passing] of move.passed.entries()) {
    const site = lowered.sites[passing.site];
    if (site?.kind !== "neighbour") continue;
    const { node } = site;
    const later = move.passed.slice(index + 1);
    const [today, after] = [placeOf(later.find(isOld)), placeOf(later.find(isNew))];
    if (today && !after && !isClearing(node.arguments[0]))
      return { node, what: "today the wait ends once this is set; after the change the page first renders without it" };
    const isSamePoint = today && after ? !hasCallBetween(today, after) : today === after;
    if (!isSamePoint && wakesEffect(node, model))
      return { node, what: "an effect depends on this, and would run at another point among the step's calls" };
  }
  return undefined;
}

function nodeOf(site: Site | undefined): ts.Node | undefined {
  return site?.kind === "write" ? site.write.node : site?.node;
}

/** A `catch` that holds neither place is not on the way from one to the other. */
function hasCallBetween(one: ts.Node, other: ts.Node): boolean {
  if (one === other) return false;
  const home = enclosingFunction(one);
  if (!home || home !== enclosingFunction(other)) return true;
  const offsets = [one, other].map((place) => (ts.isReturnStatement(place) ? place.pos : place.end));
  const [from, to] = [Math.min(...offsets), Math.max(...offsets)];
  const isPassedBy = (node: ts.Node): boolean =>
    ts.isCatchClause(node) && !contains(node, one) && !contains(node, other);
  return descendants(home, ts.isCallExpression).some(
    (call) => call.pos >= from && call.end <= to && !isSetterCall(call) && !ts.findAncestor(call, isPassedBy),
  );
}

/** The page between two setters is made of both this cell and the cluster, so their order decides what mounts on it. */
export function mountedByNeighbour(draft: Draft, move: Move): Sighting | undefined {
  const { model, lowered, layout, transitions, union } = draft;
  const from = union.variantOf(move.from);
  const tests = model.sites.flatMap((site) => (site.kind === "test" ? [site.formula] : []));
  for (const [index, { site: number, row }] of move.passed.entries()) {
    const site = lowered.sites[number];
    if (site?.kind !== "neighbour") continue;
    const visits = layout.visitsOn({ ...move, passed: move.passed.slice(0, index) });
    const planned = union.variants[variantsAlong(transitions, from, visits).at(-1) ?? from]?.row ?? row;
    const differs = tests.some((test) => mayHold(test, row) !== mayHold(test, planned));
    if (differs && readsOfCellSetBy(site.node).some((read) => mountsEffects(read, model))) {
      const what = "this would be set on the other side of the state, so another child can mount for one render";
      return { node: site.node, what };
    }
  }
  return undefined;
}

function wakesEffect(call: ts.CallExpression, model: Model): boolean {
  return readsOfCellSetBy(call).some((read) => feedsEffect(read, model));
}

function readsOfCellSetBy({ expression }: ts.CallExpression): readonly ts.Node[] {
  const setter = ts.isIdentifier(expression) ? bindingOf(expression) : undefined;
  const declaration = setter && ts.findAncestor(setter, ts.isVariableDeclaration);
  const value = declaration && cellAt(declaration, "useState")?.value;
  return value && ts.isIdentifier(value) ? referencesTo(value) : [];
}
