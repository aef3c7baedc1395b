import type { RuleName } from "../base/result.js";

export const RULE_SUMMARIES: Readonly<Record<RuleName, string>> = {
  "flag-props": "Boolean props that exclude each other",
  "optional-props": "Optional props that exclude each other, or that only come together",
  "loose-tag": "A tag beside optionals that only some of its values use",
  "async-state": "Separate useState cells for loading, error and data",
  "state-object": "Loading, error and data as loose fields of one state object",
  "mode-state": "useState booleans that exclude each other",
  "named-states": "A boolean or a string that stands for named states",
};
