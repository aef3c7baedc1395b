import { isSetterCall } from "../../../react/cells.js";
import { ts } from "../../../syntax/compiler.js";
import { contains, descendants, enclosingFunction } from "../../../syntax/nodes.js";
import type { WriteSite } from "../lower/builder.js";
import type { Lowered } from "../lower/lower.js";
import type { Move } from "../machine/explore.js";
import { isSet, type Row, valueIn } from "../machine/rows.js";
import { variantsAlong } from "../machine/setter-plans.js";
import type { Draft } from "./draft.js";
import type { Model } from "./model.js";

/** What the union stands for once a move has passed the site at this index. */
export function plannedRowAfter({ layout, transitions, union }: Draft, move: Move, index: number): Row {
  const from = union.variantOf(move.from);
  const hits = layout.hitsOn({ ...move, passed: move.passed.slice(0, index + 1) });
  return union.variants[variantsAlong(transitions, from, hits).at(-1) ?? from]?.row ?? move.from;
}

/** A place between two old setters of one step, and the fields that the union has otherwise there. */
export interface Gap {
  after: ts.Node;
  before: ts.Node;
  differing: number[];
}

export function gapsIn(draft: Draft, move: Move): Gap[] {
  const writes = [...move.passed.entries()].filter(([, { fields }]) => fields.length > 0);
  return writes.flatMap(([index, { site, row }], order) => {
    const [after, before] = [site, writes[order + 1]?.[1].site ?? -1].map((each) => nodeOf(draft.lowered.sites[each]));
    if (!after || !before) return [];
    const planned = plannedRowAfter(draft, move, index);
    const differing = [...row.keys()].filter((field) => isSet(valueIn(row, field)) !== isSet(valueIn(planned, field)));
    return [{ after, before, differing }];
  });
}

export function nodeOf(site: WriteSite | undefined): ts.Node | undefined {
  return site?.kind === "write" ? site.write.node : site?.node;
}

export function mayRunBetween(read: ts.Node, write: ts.Node, next: ts.Node): boolean {
  const [home, first, second] = [read, write, next].map(enclosingFunction);
  if (home !== first && home !== second) return hasCallBetween(write, next);
  const isAfter = home === first && write.end <= read.pos;
  const isBefore = home === second && read.end <= next.end;
  return first === second ? isAfter && isBefore : isAfter || isBefore;
}

/** A `catch` that holds neither place is not on the way from one to the other. */
export function hasCallBetween(one: ts.Node, other: ts.Node): boolean {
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

/** The last setter, or spare place, that a step passes. */
export function lastSetterOf(model: Model, lowered: Lowered, { passed }: Move): ts.Node {
  const last = passed.findLast(({ fields }) => fields.length > 0) ?? passed.at(-1);
  return nodeOf(last && lowered.sites[last.site]) ?? model.cluster.anchor;
}
