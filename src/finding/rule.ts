import type { RuleName } from "../base/result.js";
import type { Nominee } from "../pipeline/families.js";
import type { ts } from "../syntax/compiler.js";
import type { Workspace } from "../workspace/workspace.js";

export interface RuleContext {
  workspace: Workspace;
  /** What `--only Owner#field` asks for. */
  requests: readonly { owner: string; field: string }[];
}

/** A rule only nominates. Whether a cluster is a finding, and what becomes of it, is for the planners. */
export interface Rule {
  name: RuleName;
  /** A cheap test that spares parsing a file that can hold no cluster. It never says no wrongly. */
  mayMatch(text: string, context: RuleContext): boolean;
  nominate(file: ts.SourceFile, context: RuleContext): Nominee[];
}
