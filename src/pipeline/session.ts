import type { Location } from "../base/location.js";
import type { Options } from "../base/options.js";
import type { RunSettings } from "../base/run.js";
import type { Family } from "../finding/family.js";
import type { Workspace } from "../workspace/workspace.js";
import type { Formatter } from "./apply.js";
import type { Declaration } from "./declarations.js";
import type { FamilyRule } from "./families.js";
import type { OwnerSelector } from "./selectors.js";

/** What every stage needs, and what no stage changes. */
export interface Session {
  families: readonly Family[];
  rules: readonly FamilyRule[];
  options: Options;
  settings: RunSettings;
  location: Location;
  /** The workspace before any rewrite. */
  original: Workspace;
  /** The files whose owners are migrated. */
  chosen: readonly string[];
  only: readonly OwnerSelector[];
  declarations: readonly Declaration[];
  bomOf(path: string): string;
  formattedTexts: Formatter;
  /** Whether `original` outlives the run, so that what is worked out on it serves later ones too. */
  isLasting: boolean;
  /** Gives back the memory of all syntax trees, unless they last. Those that are needed again are parsed anew. */
  shedTrees(): void;
}
