import { asyncClusters } from "../react/cell-clusters.js";
import { cellNominees } from "../react/state-nominees.js";
import type { Rule } from "./rule.js";

/** `useState` cells for loading, error and data: any two or more. */
export const asyncState: Rule = {
  name: "async-state",
  mayMatch: (text) => /\buseState\b[^]*\buseState\b/.test(text),
  nominate: (file) => cellNominees("async-state", file, asyncClusters),
};
