import type { StateOwner } from "../../../react/cells.js";
import type { ts } from "../../../syntax/compiler.js";
import type { Workspace } from "../../../workspace/workspace.js";
import type { StateDesign } from "../plan/design.js";
import type { StoreUses } from "../plan/model.js";
import type { StateCluster, StoreTraits } from "../read/cluster.js";
import type { Member } from "../read/members.js";
import type { StoreRewrite } from "../rewrite/rewrite-state.js";

/** One place that keeps state. */
export interface Store {
  owner: StateOwner;
}

/** One way to keep state. Only its adapter knows how such a store is declared and written. */
export interface StoreAdapter<Kept extends Store = Store, Uses extends StoreUses = StoreUses> {
  traits: StoreTraits;
  find(file: ts.SourceFile, workspace: Workspace): Kept[];
  /** The start, writes, reads and escapes of some fields: once for each way to treat consumers, best first. */
  read(store: Kept, members: readonly Member[], workspace: Workspace): Iterable<Uses>;
  /** Rewrites the declaration and the setters. */
  rewrite(store: Kept, design: StateDesign<Uses>, rewrite: StoreRewrite): void;
}

/** A cluster, with the store that it was found in and the adapter that found that. */
export interface StoredCluster extends StateCluster {
  adapter: StoreAdapter;
  store: Store;
}

export function storedCluster(
  rule: StateCluster["rule"],
  found: Pick<StoredCluster, "adapter" | "store" | "members" | "anchor" | "hasSiblings">,
): StoredCluster {
  const holder = found.store.owner;
  const fields = found.members.map(({ name }) => name);
  return { ...found, rule, holder, owner: holder.name, declaration: holder.declaration, fields };
}
