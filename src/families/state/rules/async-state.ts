import type { Rule } from "../../../finding/rule.js";
import { asyncClusters } from "../read/cell-clusters.js";
import { cellNominees } from "../read/state-nominees.js";

/** `useState` cells for loading, error and data: any two or more. */
export const asyncState: Rule = {
  name: "async-state",
  mayMatch: (text) => /\buseState\b[^]*\buseState\b/.test(text),
  nominate: (file) => cellNominees("async-state", file, asyncClusters),
};
