import { ownFunctionOf } from "../../../../semantics/referents.js";
import { isTrusted } from "../../../../semantics/trust.js";
import { ts } from "../../../../syntax/compiler.js";
import { returnedBy } from "../../../../syntax/functions.js";
import { contains, descendants, valueOfProperty } from "../../../../syntax/nodes.js";
import { bindingOf } from "../../../../syntax/scopes.js";
import { typesFor } from "../../../../workspace/types.js";
import type { Workspace } from "../../../../workspace/workspace.js";
import type { StoreEntry } from "../../lower/context.js";
import type { StoreTraits } from "../../read/cluster.js";
import { fieldOf, type Member } from "../../read/members.js";
import { propertyOf } from "../../read/state-objects.js";
import type { StoreAdapter } from "../adapter.js";
import type { ObjectUses } from "../object-store.js";
import { ObjectWrites } from "../object-writes.js";
import { StoreReads } from "../shared/reads.js";
import { rewriteSharedStore } from "../shared/setters.js";
import { sharedUses } from "../shared/store.js";
import { type Case, casesOf, entriesOf } from "./cases.js";
import { ENTITY_KEYS, goesToEntityAdapter, otherUsesOfEntityState } from "./entities.js";
import { type Slice, slicesIn } from "./find.js";
import { optionOf } from "./options.js";
import { placesOf, RootSearch } from "./root.js";
import { obstaclesOfStore } from "./store-options.js";

/** A reducer writes to a draft of Immer's, which gives a new state only where something has changed. */
const TRAITS: StoreTraits = { update: "merge", reads: "current", rendersOn: "change" };

export const reduxAdapter: StoreAdapter<Slice, ObjectUses> = {
  traits: TRAITS,
  find: (file, workspace) => (file.text.includes("createSlice") ? slicesIn(file, workspace) : []),
  read: (slice, members, workspace) => [read(slice, members, workspace)],
  rewrite: (_slice, design, rewrite) => rewriteSharedStore(design, rewrite),
};

function read(slice: Slice, members: readonly Member[], workspace: Workspace): ObjectUses {
  const fields = members.map(fieldOf);
  const names = fields.map(({ name }) => name);
  const adapterIsHarmless = !names.some((name) => ENTITY_KEYS.includes(name));
  const { cases, obstacles } = casesOf(slice, adapterIsHarmless, workspace);
  const homes = [...new Set(cases.map(({ reducer }) => reducer))];
  const types = {
    ...typesFor(slice.name, workspace),
    distrusts: (value: ts.Expression) => holdsUncheckedAction(value, cases, workspace),
  };
  const writes = new ObjectWrites(slice, fields, {
    traits: TRAITS,
    types,
    isState: () => false,
    takesRecipes: true,
    sharesFirstState: true,
    collect: (own) => {
      for (const reducer of homes) own.addRecipe(reducer);
    },
  });
  const writing = cases.filter(({ reducer }) => writes.isWrittenBy(reducer));
  for (const { node } of writing.filter(({ triggers }) => !triggers))
    obstacles.push({ code: "unsupported-flow", node, message: "It cannot be told which actions this answers to." });
  for (const node of otherUsesOfEntityState(propertyOf(slice.options, "initialState"), workspace))
    obstacles.push({ code: "shared-state-type", node, message: `\`${node.getText()}\` is also used here.` });

  const reads = new StoreReads(
    workspace,
    slice.type,
    names,
    writes,
    (use) => adapterIsHarmless && goesToEntityAdapter(use, workspace),
  );
  const selectors = optionOf(slice.options, "selectors");
  const listed = selectors && ts.isObjectLiteralExpression(selectors) ? selectors.properties : undefined;
  if (selectors && !listed) reads.holders.escapes.push(selectors);
  for (const property of listed ?? []) reads.followGiven(valueOfProperty(property) ?? property, 1);
  const { mounts } = placesOf(slice, workspace);
  const keys = [...mounts.keys, ...mounts.outerKeys];
  const roots = new RootSearch(slice, names, reads, workspace);
  const resets: StoreEntry[] = mounts.isReset ? [{ kind: "reset", words: "the root reducer drops the state" }] : [];
  reads.holders.found.push(...mounts.found);
  reads.followSelectors();
  return sharedUses(slice, members, {
    fields,
    traits: TRAITS,
    types,
    writes,
    reads,
    code: { entries: [...entriesOf(writing, workspace), ...resets], homes, listeners: [], mayReenter: () => false },
    mocks: [],
    obstacles: [
      ...obstacles,
      ...mounts.obstacles,
      ...[...mounts.stores].flatMap((store) => obstaclesOfStore(store, keys, workspace)),
      ...roots.obstacles,
    ],
  });
}

/** What an action carries is trusted only as a thunk's result, where all that the thunk returns is; and as its error. */
function holdsUncheckedAction(value: ts.Expression, cases: readonly Case[], workspace: Workspace): boolean {
  const names = [value, ...descendants(value, ts.isIdentifier)].filter(ts.isIdentifier);
  return cases.some(
    ({
      reducer: {
        parameters: [, action],
      },
      triggers,
    }) => {
      const uses = names.filter((name) => action && contains(action, bindingOf(name) ?? name));
      if (uses.every(({ parent }) => ts.isPropertyAccessExpression(parent) && parent.name.text === "error"))
        return false;
      return !triggers?.every((trigger) => {
        const given = trigger.thunk && trigger.phase === "fulfilled" ? trigger.thunk.arguments[1] : undefined;
        const creator = given && ownFunctionOf(given, workspace);
        return creator && returnedBy(creator).every((result) => isTrusted(result, workspace));
      });
    },
  );
}
