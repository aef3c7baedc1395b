import type { Options } from "../base/options.js";
import type { RunSettings } from "../base/run.js";
import type { Plan, PlanContext } from "../finding/plan.js";
import type { Rule } from "../finding/rule.js";
import type { Location } from "../workspace/location.js";
import type { Workspace } from "../workspace/workspace.js";
import type { Formatter } from "./apply.js";
import type { Nominee } from "./families.js";
import type { Selector } from "./selectors.js";

/** The rules and planners that a run works with. */
export interface Analysis {
  rules: readonly Rule[];
  plan(nominee: Nominee, context: PlanContext): Plan;
}

/** What every stage needs, and what no stage changes. */
export interface Session extends Analysis {
  options: Options;
  settings: RunSettings;
  location: Location;
  /** The workspace before any rewrite. */
  original: Workspace;
  /** The files whose owners are migrated. */
  chosen: readonly string[];
  only: readonly Selector[];
  formattedTexts: Formatter;
  /** Gives back the memory of all syntax trees. Those that are needed again are parsed anew. */
  shedTrees(): void;
}
