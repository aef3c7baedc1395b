import { shared } from "../../../base/formula.js";
import type { Diagnostic } from "../../../finding/diagnostic.js";
import { mayKeepFirstValue } from "../../../react/first-values.js";
import { isAssigned } from "../../../syntax/assignments.js";
import { ts } from "../../../syntax/compiler.js";
import { elementOf, isIntrinsic } from "../../../syntax/elements.js";
import { descendants, enclosingFunction, isDereferenced, memberName } from "../../../syntax/nodes.js";
import { type Move, wordsAlong } from "../machine/explore.js";
import { holdsIn, mayHoldIn } from "../machine/formula.js";
import { isSet, type Row, valueIn } from "../machine/rows.js";
import { stepsFrom } from "../machine/step-facts.js";
import { variantsAlong } from "../machine/setter-plans.js";
import { isNullish, type Truth } from "../machine/values.js";
import { fieldsAt, type ReadSite } from "../read/state-reads.js";
import type { Draft } from "./draft.js";
import { passedNeighbour, shownWithNeighbour } from "./neighbours.js";
import { stateDiagnostic } from "./reasons.js";
import { sentence } from "./renders.js";
import { attributeHolding, isAsserted, mountsEffects, type Sighting, type Watcher, watchersOf } from "./watchers.js";
import { type Gap, gapsIn, mayRunBetween, plannedRowAfter } from "./write-events.js";

/** Below React 18, each setter outside React's own events renders at once, and runs the effects that are due. */
export function rowsInBetween(draft: Draft): Diagnostic[] {
  const heard = heardByListener(draft);
  if (heard) return [heard];
  const { unbatched } = draft.model.code;
  const moves = draft.exploration.moves.filter((move) => (unbatched && !move.isBatched) || spansPhases(draft, move));
  if (moves.length === 0) return [];
  const watchers = watchersOf(draft.model);
  const mounting = draft.model.sites.filter(({ node }) => mountsEffects(node, draft.model));
  const keepable = draft.model.sites.filter(({ node }) => mayKeepFirstValue(node, draft.model.code.types.workspace));
  for (const move of moves) {
    const found =
      seenByEffect(watchers, move) ??
      flicker(draft, move) ??
      readTooEarly(draft, move) ??
      readBack(draft, move) ??
      partedFromOtherKeys(draft, move) ??
      mountedInTurn(mounting, move) ??
      mountedWithRowInBetween(draft, keepable, move) ??
      passedNeighbour(draft, move) ??
      shownWithNeighbour(draft, move);
    const trace = wordsAlong(move.trace);
    if (found)
      return [stateDiagnostic("unbatched-updates", found.node, `${sentence(trace)}: ${found.what}.`, { trace })];
  }
  return [];
}

/** React 18 renders what a layout effect sets before what the same commit's other effects do. */
function spansPhases({ model: { code }, lowered: { machine } }: Draft, { kind, passed }: Move): boolean {
  const writesIn = (layout: boolean): boolean =>
    machine.effects
      .filter(({ isLayout }) => isLayout === layout)
      .flatMap(({ start }) => stepsFrom(machine, start.at).map((at) => machine.steps[at]))
      .some(
        (step) => step?.op === "write" && passed.some(({ site, fields }) => site === step.site && fields.length > 0),
      );
  if (kind !== "effect" || !writesIn(true) || !writesIn(false)) return false;
  const { lowest = 0, highest = Infinity } = code.types.workspace.reactOf(code.owner.node.getSourceFile().fileName);
  return lowest <= 18 && highest >= 18;
}

/** A store's listener hears of each write at once, on any React. */
function heardByListener(draft: Draft): Diagnostic | undefined {
  const [listener] = draft.model.code.store?.listeners ?? [];
  const move = listener && draft.exploration.moves.find((each) => gapsIn(draft, each).some(isBetweenUpdates));
  const trace = wordsAlong(move?.trace);
  const message = `${sentence(trace)}: today this listener can see the state between two setters.`;
  return listener && move && stateDiagnostic("unbatched-updates", listener, message, { trace });
}

/** The assignments of one recipe are one update. */
function isBetweenUpdates({ after, before }: Gap): boolean {
  return !ts.isBinaryExpression(before) || enclosingFunction(after) !== enclosingFunction(before);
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
  const planned = [from, ...variantsAlong(transitions, from, layout.hitsOn(move))];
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

/** A payload that is there whenever its branch shows may still be missing between two setters. */
function readTooEarly({ model }: Draft, { from, passed, to }: Move): Sighting | undefined {
  const lacks = (site: ReadSite, row: Row): boolean =>
    site.kind === "value" && mayHoldIn(site.guard, row) && isNullish(valueIn(row, site.field)) === true;
  const early = model.sites.find(
    (site) =>
      (isAsserted(site.node) || isDereferenced(site.node)) &&
      !lacks(site, from) &&
      !lacks(site, to) &&
      passed.some(({ row }) => lacks(site, row)),
  );
  return early && { node: early.node, what: "today this is missing for one render between two setters, and can throw" };
}

/** `this.state` has changed by the next statement, so a method can read a row in between. */
function readBack(draft: Draft, move: Move): Sighting | undefined {
  const { model } = draft;
  if (model.code.traits.reads !== "current" || model.code.store) return undefined;
  const inMethods = model.sites.filter(({ node }) => !ts.findAncestor(node, isRender));
  for (const { after, before, differing } of gapsIn(draft, move)) {
    const read = inMethods.find(
      (each) => shared(fieldsAt(each), differing).length > 0 && mayRunBetween(each.node, after, before),
    );
    if (read) return { node: read.node, what: "today this can read the state between two setters" };
  }
  return undefined;
}

/** A component that selects the field and another key hears of both at once today. */
function partedFromOtherKeys(draft: Draft, move: Move): Sighting | undefined {
  const { store, fields } = draft.model.code;
  const isOther = (name: ts.Node | undefined): boolean => !fields.some((field) => field.name === memberName(name));
  const assignsOther = (node: ts.Node): node is ts.Node =>
    ts.isPropertyAccessExpression(node) && isAssigned(node) && isOther(node.name);
  const setsOthers = (write: ts.Node): boolean =>
    ts.isObjectLiteralExpression(write)
      ? write.properties.some(({ name }) => name && isOther(name))
      : descendants(enclosingFunction(write) ?? write, assignsOther).length > 0;
  const differs = ({ differing }: Gap): boolean => differing.length > 0 || fields.some(({ role }) => role === "tag");
  const gap =
    store &&
    gapsIn(draft, move).find(
      (each) => differs(each) && isBetweenUpdates(each) && [each.after, each.before].some(setsOthers),
    );
  return (
    gap && {
      node: setsOthers(gap.before) ? gap.before : gap.after,
      what: "today this sets a field together with other keys; after the change it is set in another render",
    }
  );
}

function isRender(node: ts.Node): boolean {
  return ts.isClassElement(node) && memberName(node.name) === "render";
}

/** A test whose value only goes into a DOM attribute mounts nothing. */
function mayMount(site: ReadSite): boolean {
  const attribute = attributeHolding(site.node);
  const goesToChild = attribute !== undefined && !isIntrinsic(elementOf(attribute));
  return site.kind === "test" && (!site.isValue || goesToChild);
}

function flips(site: ReadSite, rows: readonly Row[]): boolean {
  const outcomes = rows.map((row): Truth | "unreached" =>
    site.kind === "test" && mayHoldIn(site.guard, row) ? holdsIn(site.formula, row) : "unreached",
  );
  const distinct = outcomes.filter((outcome, index) => index === 0 || outcome !== outcomes[index - 1]);
  return distinct.slice(1, -1).some((outcome) => outcome !== "unreached");
}

/** Children that come and go at different setters run their effects in that order. In one render, React picks it. */
function mountedInTurn(sites: readonly ReadSite[], move: Move): Sighting | undefined {
  const rows = [move.from, ...move.passed.map(({ row }) => row), move.to];
  const isOn = (site: ReadSite, row: Row): boolean =>
    mayHoldIn(site.guard, row) &&
    (site.kind === "test" ? mayHoldIn(site.formula, row) : isSet(valueIn(row, site.field)));
  const changes = sites
    .map((site) => ({ node: site.node, at: rows.findIndex((row) => isOn(site, row) !== isOn(site, move.from)) }))
    .filter(({ at }) => at !== -1);
  const other = changes.find(({ at }) => at !== changes[0]?.at);
  return (
    other && {
      node: other.node,
      what: "today this child and another come or go at different setters; after the change their effects can swap",
    }
  );
}

/** A child that mounts between two setters starts with what the row is then. */
function mountedWithRowInBetween(draft: Draft, sites: readonly ReadSite[], move: Move): Sighting | undefined {
  const today = move.passed.map(({ row }) => row);
  const planned = move.passed.map((_, index) => plannedRowAfter(draft, move, index));
  const firstValue = (site: ReadSite, rows: readonly Row[]): Truth => {
    const row = rows.find((each) => mayHoldIn(site.guard, each));
    return row && (site.kind === "test" ? holdsIn(site.formula, row) : isSet(valueIn(row, site.field)));
  };
  const early = sites.find(
    (site) => !mayHoldIn(site.guard, move.from) && firstValue(site, today) !== firstValue(site, planned),
  );
  return early && { node: early.node, what: "a child mounts between two setters, and may keep what this is then" };
}
