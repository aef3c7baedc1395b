import type { Rule } from "../../../finding/family.js";
import { loadingClusters } from "../read/tag-clusters.js";
import type { StoredCluster } from "../stores/adapter.js";
import { nominateCells } from "./nominate-cells.js";

/** `useState` cells for loading, error and data: any two or more. Or a status, and its payloads. */
export const asyncState: Rule<StoredCluster> = {
  name: "async-state",
  mayMatch: (text) => /\buseState\b[^]*\buseState\b/.test(text),
  nominate: (file, { workspace }) =>
    nominateCells("async-state", file, workspace, (owner, cells) => loadingClusters(owner, cells, workspace)),
};
