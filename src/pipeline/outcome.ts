import type { Verdict } from "../base/result.js";
import type { Diagnostic, SourcePlace } from "../finding/diagnostic.js";
import type { Rewrite } from "../finding/family.js";
import type { NoFinding } from "../finding/left-alone.js";
import type { FindingSummary } from "../finding/plan.js";
import { commonDiagnostic } from "../finding/reasons.js";
import type { Selectable } from "./selectors.js";

interface Placed extends Selectable {
  line: number;
  /** The text of each file that this outcome's lines count in, where an earlier round has changed it. */
  texts: ReadonlyMap<string, string>;
}

interface LeftAloneOutcome extends Placed, NoFinding {}

export interface FindingOutcome extends Placed, Omit<FindingSummary, "callers" | "removed"> {
  kind: "finding";
  callers: readonly SourcePlace[];
  /** The text of the user's declaration. */
  declaration?: string;
  /** Absent where the finding is `blocked`, and in a scan. */
  rewrite?: Rewrite;
}

/** What became of a cluster in one round. It is plain data, so it keeps no syntax tree and no checker alive. */
export type Outcome = LeftAloneOutcome | FindingOutcome;

/** A finding that can be applied. */
export type Proposal = FindingOutcome & { rewrite: Rewrite };

export function isProposal(outcome: Outcome): outcome is Proposal {
  return outcome.kind === "finding" && outcome.rewrite !== undefined;
}

export function verdictOf({ reasons }: Pick<FindingSummary, "reasons">): Verdict {
  if (reasons.some(({ severity }) => severity === "blocked")) return "blocked";
  return reasons.some(({ severity }) => severity === "review") ? "review" : "safe";
}

export function blocked(finding: FindingOutcome, diagnostics: readonly Diagnostic[]): FindingOutcome {
  return { ...finding, reasons: [...diagnostics, ...finding.reasons], rewrite: undefined };
}

export function internalError(at: SourcePlace, error: unknown): Diagnostic {
  const trace = process.env["UNFLAG_DEBUG"] && error instanceof Error ? error.stack?.split("\n") : undefined;
  const message = `unflag failed here: ${error instanceof Error ? error.message : String(error)}`;
  return commonDiagnostic("internal-error", { path: at.path, line: at.line }, message, trace && { trace });
}

export function editedPaths({ rewrite }: Proposal): string[] {
  return [...new Set(rewrite.edits.map(({ path }) => path))];
}
