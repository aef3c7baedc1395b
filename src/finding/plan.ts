import type { ChosenNames, Options } from "../base/options.js";
import type { RuleName, StateTable } from "../base/result.js";
import type { Edit } from "../edit/edits.js";
import type { SwitchableTag } from "../edit/exhaustive/switches.js";
import type { ts } from "../syntax/compiler.js";
import type { Workspace } from "../workspace/workspace.js";
import type { Remark } from "./diagnostic.js";

/** What every nominated cluster has, whichever planner takes it. */
export interface Nomination {
  rule: RuleName;
  owner: string;
  /** The owner's declaration. An ignore comment stands above its statement. */
  declaration: ts.Node;
  /** Where the finding is reported. */
  anchor: ts.Node;
  /** With the rule, file and owner, these make the finding's id. */
  fields: readonly string[];
}

export interface PlanContext {
  workspace: Workspace;
  options: Options;
  /** Named by `--only`, which overrides "not worth it". */
  requested: boolean;
  names: ChosenNames;
  /** The tags that earlier rounds have given this owner. */
  earlierTags?: readonly string[];
}

export interface Rewrite {
  edits: readonly Edit[];
  /** New top-level names. Two findings that declare the same one are applied in different rounds. */
  declares: readonly { path: string; name: string }[];
  /** The tags whose chains `--exhaustive` turns into switches. */
  tags?: readonly SwitchableTag[];
}

export interface Migration {
  kind: "migration";
  fields: readonly string[];
  tag: string | null;
  variants: readonly string[];
  states: { before: number; after: number };
  table: StateTable;
  /** The verdict is the gravest of these, and `safe` where there is none. */
  reasons: readonly Remark[];
  notes: readonly Remark[];
  callers: readonly ts.Node[];
  /** Not called for a `blocked` finding, nor in a scan. */
  rewrite(): Rewrite;
}

export interface NoFinding {
  kind: "left-alone";
  why: string;
  table?: StateTable;
  /** Nothing but its shape spoke for it, so it is listed only when it is asked for by name. */
  unlisted?: boolean;
}

export type Plan = Migration | NoFinding;
