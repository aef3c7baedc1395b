import { type Cell, cellAt } from "../../../react/cells.js";
import { isClearing } from "../../../react/setter-uses.js";
import { mentionsOf } from "../../../semantics/mentions.js";
import { ts } from "../../../syntax/compiler.js";
import { isDereferenced, memberName } from "../../../syntax/nodes.js";
import { bindingOf, referencesTo } from "../../../syntax/scopes.js";
import type { Move } from "../machine/explore.js";
import { mayHoldIn } from "../machine/formula.js";
import type { WriteEvent } from "../machine/path.js";
import { isNullish } from "../machine/values.js";
import { spelledValue } from "../read/literals.js";
import type { Draft } from "./draft.js";
import { homesOfCallers, type Model } from "./model.js";
import { feedsEffect, isAsserted, mountsEffects, type Sighting } from "./watchers.js";
import { hasCallBetween, nodeOf, plannedRowAfter } from "./write-events.js";

/**
 * Where updates are not batched, another cell's setter renders too, so it matters on which side of it the cluster is
 * set. An effect that it wakes runs at the next setter.
 */
export function passedNeighbour({ model, lowered, layout, transitions }: Draft, move: Move): Sighting | undefined {
  const isOld = ({ fields }: WriteEvent): boolean => fields.length > 0;
  const isNew = (writeEvent: WriteEvent): boolean =>
    layout.hitsOn({ ...move, passed: [writeEvent] }).some(({ slot }) => transitions.has(slot));
  const placeOf = (writeEvent: WriteEvent | undefined): ts.Node | undefined =>
    nodeOf(lowered.sites[writeEvent?.site ?? -1]);
  if (!move.passed.some(isNew)) return undefined;
  for (const [index, writeEvent] of move.passed.entries()) {
    const site = lowered.sites[writeEvent.site];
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

/** The page between two setters is made of both this cell and the cluster, so it depends on their order. */
export function shownWithNeighbour(draft: Draft, move: Move): Sighting | undefined {
  const { model, lowered } = draft;
  const tests = model.sites.flatMap((site) => (site.kind === "test" ? [site.formula] : []));
  for (const [index, { site: number, row }] of move.passed.entries()) {
    const site = lowered.sites[number];
    if (site?.kind !== "neighbour") continue;
    const planned = plannedRowAfter(draft, move, index);
    const differs = tests.some((test) => mayHoldIn(test, row) !== mayHoldIn(test, planned));
    const harm = differs ? harmBySetting(site.node, model) : undefined;
    if (harm) return { node: site.node, what: `this would be set on the other side of the state, and ${harm}` };
  }
  return undefined;
}

function harmBySetting(call: ts.CallExpression, model: Model): string | undefined {
  const cell = cellSetBy(call);
  const own = readsOf(cell);
  const handedOutAs = own
    .map(({ parent }) => parent)
    .filter(ts.isObjectLiteralElement)
    .flatMap(({ name }) => memberName(name) ?? []);
  const reads = [...own, ...homesOfCallers(model).flatMap((home) => mentionsOf(home, handedOutAs).map(withItsObject))];
  const start = cell?.call.arguments[0] && spelledValue(cell.call.arguments[0]);
  const startsThere = start !== undefined && isNullish(start) === false;
  const mayThrow = (read: ts.Expression): boolean => isAsserted(read) || (!startsThere && isDereferenced(read));
  if (reads.filter(ts.isExpression).some(mayThrow)) return "a render in between can throw without it";
  return reads.some((read) => mountsEffects(read, model)) ? "another child can mount in between" : undefined;
}

function withItsObject(name: ts.Node): ts.Node {
  return ts.isPropertyAccessExpression(name.parent) && name.parent.name === name ? name.parent : name;
}

function wakesEffect(call: ts.CallExpression, model: Model): boolean {
  return readsOf(cellSetBy(call)).some((read) => feedsEffect(read, model));
}

function cellSetBy({ expression }: ts.CallExpression): Cell | undefined {
  const setter = ts.isIdentifier(expression) ? bindingOf(expression) : undefined;
  const declaration = setter && ts.findAncestor(setter, ts.isVariableDeclaration);
  return declaration && cellAt(declaration, "useState");
}

function readsOf(cell: Cell | undefined): readonly ts.Node[] {
  return cell && ts.isIdentifier(cell.value) ? referencesTo(cell.value) : [];
}
