import type { Cell, StateOwner } from "../../../react/cells.js";
import type { ts } from "../../../syntax/compiler.js";
import type { Workspace } from "../../../workspace/workspace.js";
import type { StateCluster } from "../read/cluster.js";
import type { Member } from "../read/members.js";
import { modeClusters } from "../read/mode-clusters.js";
import { loadingClusters } from "../read/tag-clusters.js";
import { type StoredCluster, storedCluster } from "../stores/adapter.js";
import { cellsAdapter, cellsOf } from "../stores/cells.js";

export function nominateCells(
  rule: StateCluster["rule"],
  file: ts.SourceFile,
  workspace: Workspace,
  clustersOf: (owner: StateOwner, cells: readonly Cell[]) => Member[][],
): StoredCluster[] {
  return cellsAdapter.find(file, workspace).flatMap((store) => {
    const { owner, cells } = store;
    const clusters = clustersOf(owner, cells);
    const all = clusters.length > 0 ? [...loadingClusters(owner, cells, workspace), ...modeClusters(owner, cells)] : [];
    return clusters.map((members) => {
      const anchor = cellsOf(store, members)[0]?.statement ?? owner.node;
      return storedCluster(rule, { adapter: cellsAdapter, store, members, anchor, hasSiblings: all.length > 1 });
    });
  });
}
