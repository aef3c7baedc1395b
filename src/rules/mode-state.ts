import { modeClusters } from "../react/cell-clusters.js";
import { cellNominees } from "../react/state-nominees.js";
import type { Rule } from "./rule.js";

/** `useState` booleans that exclude each other, with their payloads. */
export const modeState: Rule = {
  name: "mode-state",
  mayMatch: (text) => /\buseState\b[^]*\buseState\b/.test(text),
  nominate: (file) => cellNominees("mode-state", file, modeClusters),
};
