import type { Rule } from "../../../finding/family.js";
import { suspects } from "../read/suspects.js";
import { loadingClusters } from "../read/tag-clusters.js";
import type { StoredCluster } from "../stores/adapter.js";
import { nominateCells } from "./nominate-cells.js";

/** `useState` cells for loading, error and data: any two or more. Or a status, and its payloads. One alone may hold a bug. */
export const asyncState: Rule<StoredCluster> = {
  name: "async-state",
  mayMatch: (text) => text.includes("useState"),
  nominate: (file, { workspace }) =>
    nominateCells("async-state", file, workspace, (owner, cells) => {
      const clusters = loadingClusters(owner, cells, workspace);
      return [...clusters, ...suspects(owner, cells, clusters.flat(), workspace)];
    }),
};
