import type { RuleName } from "./rules.js";

export const STYLES = ["flat", "nested", "presence"] as const;
export const TAG_CASES = ["camel", "kebab", "upper"] as const;

export type Style = (typeof STYLES)[number];
export type TagCase = (typeof TAG_CASES)[number];

/** Names that the user has chosen for one finding. */
export interface ChosenNames {
  tag?: string;
  /** From the name that unflag would give a variant to the one it shall have. */
  variants?: Readonly<Record<string, string>>;
}

/** A generic union that all loading state uses, where it fits. */
export interface SharedType {
  /** Absolute. The file need not exist. */
  path: string;
  name: string;
}

export interface Options {
  /** Absolute. */
  cwd: string;
  /** Files and folders whose owners are migrated; the working folder where empty. */
  paths: readonly string[];
  project?: string;
  /** Globs that narrow `paths`. Uses are followed everywhere all the same. */
  include: readonly string[];
  exclude: readonly string[];
  /** The folder that the globs start at; the working folder where absent. */
  globBase?: string;
  /** Narrows `paths`, as the globs do, to the absolute files that a ts-morph `Project` holds. */
  held?: ReadonlySet<string>;
  /** Narrows `paths` to these absolute files. That none is left is no error. */
  files?: ReadonlySet<string>;
  /** Owners, `file:owner`, `Owner#field` or finding ids. */
  only: readonly string[];
  /** All rules where empty. */
  rules: readonly RuleName[];
  /** `index` starts at 1. */
  shard?: { index: number; count: number };
  unsafe: boolean;
  prefer: readonly string[];
  style: Style;
  discriminant?: string;
  tagCase: TagCase;
  namedVariants: boolean;
  exhaustive: boolean;
  /** By finding id, `file:owner` or owner. */
  names: Readonly<Record<string, ChosenNames>>;
  /** Declarations, by owner or `file:owner`. */
  states: Readonly<Record<string, readonly string[]>>;
  /** The declarations came with `only`, and its owners' other clusters are left out. */
  onlyDeclared?: boolean;
  /** The old props stay, deprecated, for callers that cannot be seen. */
  keepOld: boolean;
  sharedType?: SharedType;
  /** Whether a Prettier config written in JavaScript may be run. */
  prettierScripts: boolean;
}

export const DEFAULT_OPTIONS: Omit<Options, "cwd"> = {
  paths: [],
  include: [],
  exclude: [],
  only: [],
  rules: [],
  unsafe: false,
  prefer: [],
  style: "flat",
  tagCase: "camel",
  namedVariants: false,
  exhaustive: false,
  names: {},
  states: {},
  keepOld: false,
  prettierScripts: true,
};
