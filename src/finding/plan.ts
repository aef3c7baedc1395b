import type { StateTable } from "../base/result.js";
import type { ts } from "../syntax/compiler.js";
import type { Diagnostic } from "./diagnostic.js";

export interface NoFinding {
  kind: "left-alone";
  why: string;
  table?: StateTable;
  /** Nothing but its shape spoke for it, so it is listed only when it is asked for by name. */
  unlisted?: boolean;
}

/** What a report says of a finding. */
export interface FindingSummary {
  fields: readonly string[];
  tag: string | null;
  variants: readonly string[];
  states: { before: number; after: number };
  table: StateTable;
  /** The verdict is the most severe of these, and `safe` where there is none. */
  reasons: readonly Diagnostic[];
  notes: readonly Diagnostic[];
  callers: readonly ts.Node[];
}

export type FindingPlan<Design> = FindingSummary & ({ kind: "migration"; design: Design } | { kind: "blocked" });

export type Plan<Design> = FindingPlan<Design> | NoFinding;

/** A blocking reason leaves nothing to rewrite. */
export function findingPlan<Design>(summary: FindingSummary, design: Design): FindingPlan<Design> {
  return summary.reasons.some(({ severity }) => severity === "blocked")
    ? { ...summary, kind: "blocked" }
    : { ...summary, kind: "migration", design };
}

export function leftAlone(why: string): NoFinding {
  return { kind: "left-alone", why };
}
