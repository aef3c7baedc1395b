export const RULE_NAMES = [
  "flag-props",
  "optional-props",
  "loose-tag",
  "flag-fields",
  "async-state",
  "state-object",
  "mode-state",
  "named-states",
  "store-state",
] as const;
export type RuleName = (typeof RULE_NAMES)[number];

interface RuleInfo {
  summary: string;
  /**
   * Where two clusters collide, the lower goes first: a parent's state before the props that it feeds,
   * a ladder before one of its flags taken as a tag, and a tag that exists before a new one.
   */
  order: number;
}

export const RULES: Readonly<Record<RuleName, RuleInfo>> = {
  "store-state": { order: 0, summary: "Loading, error and data as loose fields of a Zustand store or a Redux slice" },
  "state-object": { order: 1, summary: "Loading, error and data as loose fields of one state object" },
  "async-state": { order: 2, summary: "Separate useState cells for loading, error and data" },
  "mode-state": { order: 3, summary: "useState booleans that exclude each other" },
  "flag-props": { order: 4, summary: "Boolean props that exclude each other" },
  "loose-tag": { order: 6, summary: "A tag beside optionals that only some of its values use" },
  "optional-props": { order: 7, summary: "Optional props that exclude each other, or that only come together" },
  "flag-fields": { order: 5, summary: "Flags in a plain type, an options object or a hook's result" },
  "named-states": { order: 8, summary: "A boolean or a string that stands for named states" },
};
