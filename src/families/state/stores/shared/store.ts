import { batchesUpdates } from "../../../../react/roots.js";
import { functionBehind } from "../../../../semantics/functions.js";
import { ts } from "../../../../syntax/compiler.js";
import { isAsync, ownNodes } from "../../../../syntax/functions.js";
import { contains, descendants, enclosingFunction, type FunctionNode, memberName } from "../../../../syntax/nodes.js";
import { promiseMethodOf } from "../../../../syntax/promises.js";
import type { Types } from "../../../../workspace/types.js";
import type { StoreCode } from "../../lower/context.js";
import type { Field } from "../../machine/rows.js";
import { literal } from "../../machine/values.js";
import type { StoreTraits } from "../../read/cluster.js";
import { type Member, traitsOf } from "../../read/members.js";
import type { FieldRead } from "../../read/state-holders.js";
import { isNamed, type ReadSite, readSitesOf } from "../../read/state-reads.js";
import { fixed, type Obstacle } from "../../read/writes.js";
import type { ObjectStore, ObjectUses } from "../object-store.js";
import type { ObjectWrites } from "../object-writes.js";
import { reorderedWrites } from "../value-order.js";
import { mocksMeeting } from "./mocks.js";
import { unfitReads, unfitWrites, unseenUses } from "./obstacles.js";
import type { StoreReads } from "./reads.js";
import { surelyShown, throughSelectors } from "./selected.js";
import { canUpdateInPlace, mergesOtherKeys } from "./setters.js";

/** Fields of a store that lives outside React. Code in any file can read and write it, at any time. */
export interface SharedStore extends ObjectStore {
  /** The keys of the whole state, which other slices may add to. */
  keys: readonly string[];
}

/** What an adapter has found of some fields. */
export interface Findings {
  fields: readonly Field[];
  traits: StoreTraits;
  types: Types;
  writes: ObjectWrites;
  reads: StoreReads;
  code: Pick<StoreCode, "entries" | "homes" | "listeners" | "mayReenter">;
  /** The calls of `vi.mock` that stand in for the store. */
  mocks: readonly ts.Node[];
  obstacles: readonly Obstacle[];
}

export function sharedUses(store: SharedStore, members: readonly Member[], found: Findings): ObjectUses {
  const { owner, type } = store;
  const { fields, traits, types, writes, reads } = found;
  const { workspace } = types;
  const { holders } = reads;
  const declaredTypes = members.map(
    ({ name }) => type?.members.filter(ts.isPropertySignature).find((each) => memberName(each.name) === name)?.type,
  );
  const takenAt = (read: FieldRead): ts.Node | undefined => reads.snapshotBehind(read);
  const sees = (read: FieldRead): "current" | "unknown" => {
    const snapshot = takenAt(read);
    return (snapshot ? isStillCurrent(snapshot, read.node) : reads.isLive(read)) ? "current" : "unknown";
  };
  const patterns = holders.patterns.map(({ pattern }) => pattern);
  const uses = [...holders.reads.map(({ node }) => node), ...patterns, ...writes.byNode.keys()];
  const mocks = mocksMeeting(found.mocks, uses, owner.declaration, workspace);
  const fieldTraits = members.map((member, field) => traitsOf(member, declaredTypes[field], types));
  const sitesOf = (some: readonly FieldRead[]): ReadSite[] =>
    readSitesOf(some, fieldTraits, (subject) => isNamed(subject, true), workspace);
  const seesIdentity = traits.rendersOn === "change";
  const rebuilt = (seesIdentity ? reads.selections : [])
    .filter(({ selector, isShallow }) => reads.rebuilds(selector, isShallow))
    .map(({ call }) => call);
  return {
    members,
    declaredTypes,
    declaredNames: store.keys,
    code: {
      owner,
      traits,
      fields,
      types,
      initial: writes.initial ?? {
        node: store.initial,
        choice: undefined,
        arms: [fields.map((_, field) => fixed(field, literal(undefined)))],
      },
      writes: writes.byNode,
      setterCalls: writes.setterCalls,
      dispatches: new Map(),
      reads: holders.reads,
      sees,
      // A reducer's assignments are one update.
      unbatched:
        writes.setterCalls.size > 0 &&
        (!batchesUpdates(owner.node, workspace) || found.code.homes.some((home) => spansTicks(home, writes))),
      store: { ...found.code, consumers: reads.consumers(), mocks, recipes: writes.recipes, takenAt },
    },
    sites: sitesOf(holders.reads),
    shownSites: surelyShown(sitesOf(throughSelectors(holders.reads, workspace)), fields),
    obstacles: [
      ...found.obstacles,
      ...writes.obstacles,
      ...writes.shorthandsAmong(holders.reads),
      ...unfitWrites(writes, holders.reads, workspace),
      ...reorderedWrites(writes, workspace),
      ...unfitReads(holders, writes, fields),
      ...unseenUses(store, found),
    ],
    holders,
    exposure: { kind: "local" },
    canUpdate: (slot) => canUpdateInPlace(slot, writes, workspace),
    canOmit: (write) => mergesOtherKeys(write, writes),
    // Only those who take the whole state, or build an object from it, can see that Immer has made a new one.
    callers: seesIdentity ? [...new Set([...reads.subscriptions, ...rebuilt])] : [],
    rebuilt,
    shape: { type, hasLeftovers: true, writes, restating: [] },
  };
}

/** No call, `await` or turn of a loop lies between taking the state and reading a field of it. */
function isStillCurrent(snapshot: ts.Node, read: ts.Node): boolean {
  const home = enclosingFunction(snapshot);
  const mayChangeIt = (node: ts.Node): node is ts.Node =>
    ts.isCallLikeExpression(node) ||
    ts.isAwaitExpression(node) ||
    ts.isYieldExpression(node) ||
    ts.isForOfStatement(node);
  const loop = ts.findAncestor(read, (node) => ts.isIterationStatement(node, false));
  return (
    contains(read, snapshot) ||
    (home !== undefined &&
      home === enclosingFunction(read) &&
      (!loop || contains(loop, snapshot)) &&
      !ownNodes(home, mayChangeIt).some(({ end }) => end > snapshot.end && end <= read.pos))
  );
}

/** React renders a store's change in a microtask, and so between two links of a chain, or after a helper that was awaited. */
function spansTicks(home: FunctionNode, { setterCalls }: ObjectWrites): boolean {
  const sets = (node: ts.Node): boolean => [...setterCalls].some((call) => contains(node, call));
  const calls = descendants(home, ts.isCallExpression);
  const isLaterLink = (link: ts.CallExpression): boolean =>
    promiseMethodOf(link) !== undefined &&
    promiseMethodOf(link) !== "catch" &&
    sets(link.expression) &&
    link.arguments.some(sets);
  const isAwaitedHelper = (call: ts.CallExpression): boolean => {
    const helper = ts.isAwaitExpression(call.parent) ? functionBehind(call.expression) : undefined;
    return helper !== undefined && isAsync(helper) && sets(helper);
  };
  return calls.some((call) => isLaterLink(call) || isAwaitedHelper(call));
}
