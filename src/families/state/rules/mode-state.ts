import type { Rule } from "../../../finding/rule.js";
import { modeClusters } from "../read/cell-clusters.js";
import { cellNominees } from "../read/state-nominees.js";

/** `useState` booleans that exclude each other, with their payloads. */
export const modeState: Rule = {
  name: "mode-state",
  mayMatch: (text) => /\buseState\b[^]*\buseState\b/.test(text),
  nominate: (file) => cellNominees("mode-state", file, modeClusters),
};
