import { valueReferences } from "../../../../semantics/references.js";
import { ownFunctionOf } from "../../../../semantics/referents.js";
import { usesOfValue } from "../../../../semantics/value-uses.js";
import { ts } from "../../../../syntax/compiler.js";
import { contains, descendants, isFunctionNode, memberName } from "../../../../syntax/nodes.js";
import { bindingOf } from "../../../../syntax/scopes.js";
import { typesFor } from "../../../../workspace/types.js";
import type { Workspace } from "../../../../workspace/workspace.js";
import type { StoreTraits } from "../../read/cluster.js";
import { fieldOf, type Member } from "../../read/members.js";
import { objectBehind } from "../../read/state-objects.js";
import { type Obstacle, obstaclesAt } from "../../read/writes.js";
import type { StoreAdapter } from "../adapter.js";
import type { ObjectUses } from "../object-store.js";
import { ObjectWrites } from "../object-writes.js";
import { StoreReads } from "../shared/reads.js";
import { isReplacing, rewriteSharedStore } from "../shared/setters.js";
import { sharedUses } from "../shared/store.js";
import { type ZustandStore, zustandStoresIn } from "./find.js";
import { storedFields } from "./persistence.js";
import { Reentry } from "./reentry.js";
import { routinesOf } from "./routines.js";
import { usesOf } from "./uses.js";

/** `set` merges, and tells every subscriber. With Immer it tells them only where a recipe has changed something. */
const TRAITS: StoreTraits = { update: "merge", reads: "current", rendersOn: "every-write" };

export const zustandAdapter: StoreAdapter<ZustandStore, ObjectUses> = {
  traits: TRAITS,
  find: (file, workspace) => (file.text.includes("zustand") ? zustandStoresIn(file, workspace) : []),
  read: (store, members, workspace) => [read(store, members, workspace)],
  rewrite: (_store, design, rewrite) => rewriteSharedStore(design, rewrite),
};

function read(store: ZustandStore, members: readonly Member[], workspace: Workspace): ObjectUses {
  const { immer, persist } = store.middleware;
  const found = valueReferences(workspace, store.name);
  const uses = usesOf(store, found, workspace);
  const setterCalls = uses.flatMap((use) => (use.kind === "set" ? [use.call] : []));
  const { obstacles, ...routines } = routinesOf(setterCalls, store.creators);
  const fields = members.map(fieldOf);
  const traits: StoreTraits = immer ? { ...TRAITS, rendersOn: "change" } : TRAITS;
  // An action's callers are not followed, and may give it what its types do not allow.
  const distrusts = (value: ts.Expression): boolean =>
    [value, ...descendants(value, ts.isIdentifier)]
      .filter(ts.isIdentifier)
      .some((name) =>
        routines.homes.some(({ parameters }) =>
          parameters.some((each) => contains(each, bindingOf(name) ?? store.name)),
        ),
      );
  const types = { ...typesFor(store.name, workspace), distrusts };
  const writes = new ObjectWrites(store, fields, {
    traits,
    types,
    isState: () => false,
    takesRecipes: immer,
    sharesFirstState: true,
    collect: (own) => {
      for (const call of setterCalls) own.addCall(call, isReplacing(call));
    },
  });
  const reads = new StoreReads(
    workspace,
    store.type,
    fields.map(({ name }) => name),
    writes,
  );
  reads.holders.found.push(found);
  const calls = uses.flatMap((use) => (use.kind === "escape" ? [] : [use.call]));
  const reentry = new Reentry([...found.references, ...calls], new Set(calls), setterCalls, workspace);
  for (const use of uses) {
    if (use.kind === "get") reads.followSnapshot(use.call);
    if (use.kind === "first") reads.holders.follow(use.call);
    if (use.kind === "hook") reads.followHook(use.call, use.given[0], use.given[1] ?? store.comparer);
    if (use.kind === "subscribe") obstacles.push(...followSubscriber(use.call, reads, reentry, immer, workspace));
    if (use.kind === "hydration") for (const listener of use.call.arguments) reads.followGiven(listener, 1);
    if (use.kind === "escape")
      obstacles.push({
        code: "setter-escapes",
        node: use.node,
        message: "The store is handed to code that can read and write it in any way.",
      });
  }
  const stored = persist ? storedFields(persist, (key) => writes.isField(key), reads, workspace) : [];
  reads.followSelectors();
  const updaters = writes.previous.map(({ parent }) => parent).filter(isFunctionNode);
  for (const node of [...updaters.flatMap((fn) => reentry.callsWithin(fn)), ...reentry.hiddenCalls()])
    obstacles.push({
      code: "unsupported-write",
      node,
      message: "This may set the state in the middle of another write.",
    });
  return sharedUses(store, members, {
    fields,
    traits,
    types,
    writes,
    reads,
    code: {
      ...routines,
      listeners: uses.flatMap((use) => (use.kind === "subscribe" ? [use.call] : [])),
      mayReenter: (call) => reentry.mayReenter(call),
    },
    mocks: found.mocks,
    obstacles: [...store.middleware.obstacles, ...stored, ...obstacles, ...rivalsOf(store, writes, workspace)],
  });
}

/** What else has a say in the fields: another slice's first state, a method's `this`, and another store of the same creator. */
function rivalsOf(store: ZustandStore, writes: ObjectWrites, workspace: Workspace): Obstacle[] {
  const own = objectBehind(store.initial, workspace)?.literal;
  const others = store.objects.filter((literal) => literal !== own);
  const twins = others.flatMap(({ properties }) => properties.filter(({ name }) => writes.isField(memberName(name))));
  const borrowers = store.creators
    .map((creator) => usesOfValue(creator, workspace))
    .flatMap(({ uses, unfollowed }) => [...uses, ...unfollowed])
    .filter((use) => ![store.anchor, ...store.slices].some((place) => contains(place, use)));
  return [
    ...obstaclesAt(twins, "unsupported-write", "Two parts of the first state give this field."),
    ...others.flatMap((literal) => writes.selfUsesIn(literal)),
    ...obstaclesAt(borrowers, "shared-state-type", "This makes another state of the same code."),
  ];
}

function followSubscriber(
  { arguments: given }: ts.CallExpression,
  reads: StoreReads,
  reentry: Reentry,
  skipsSameState: boolean,
  workspace: Workspace,
): Obstacle[] {
  const [first, listener] = given.map((argument) => ownFunctionOf(argument, workspace));
  const node = given[0];
  if (!node) return [];
  const refusal = (message: string): Obstacle[] => [{ code: "state-escapes", node, message }];
  if (!first) return refusal("This listener is given the state, and cannot be read.");
  reads.markLive(first);
  reads.followGiven(node, listener ? 1 : 2);
  if (reentry.callsWithin(listener ?? first).length > 0)
    return refusal("This listener may set the state in the middle of another write.");
  return skipsSameState && (!listener || reads.rebuilds(node))
    ? refusal("This listener would hear of a recipe that changes nothing today.")
    : [];
}
