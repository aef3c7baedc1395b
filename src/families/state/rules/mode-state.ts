import type { Rule } from "../../../finding/family.js";
import { modeClusters } from "../read/mode-clusters.js";
import type { StoredCluster } from "../stores/adapter.js";
import { nominateCells } from "./nominate-cells.js";

/** `useState` booleans that exclude each other, with their payloads. */
export const modeState: Rule<StoredCluster> = {
  name: "mode-state",
  mayMatch: (text) => /\buseState\b[^]*\buseState\b/.test(text),
  nominate: (file, { workspace }) => nominateCells("mode-state", file, workspace, modeClusters),
};
