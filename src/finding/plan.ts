import type { StateTable } from "../base/result.js";
import type { ts } from "../syntax/compiler.js";
import { type Diagnostic, placeOfNode, type SourcePlace } from "./diagnostic.js";
import type { NoFinding } from "./left-alone.js";

export interface MetObligation extends SourcePlace {
  step: string;
  fact: string;
}

export function obligation(at: ts.Node, step: string, fact: string): MetObligation {
  return { ...placeOfNode(at), step, fact };
}

export interface RemovedProps {
  names: readonly string[];
  /** The file of the type that declares them. */
  path: string;
  /** What is spread into the component, and is known by its type alone. */
  spreads: readonly ts.Expression[];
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
  obligations?: readonly MetObligation[];
  /** The props that no code may give any more. */
  removed?: RemovedProps;
}

export type FindingPlan<Design> = FindingSummary & ({ kind: "migration"; design: Design } | { kind: "blocked" });

export type Plan<Design> = FindingPlan<Design> | NoFinding;

/** A blocking reason leaves nothing to rewrite. */
export function findingPlan<Design>(summary: FindingSummary, design: Design): FindingPlan<Design> {
  return summary.reasons.some(({ severity }) => severity === "blocked")
    ? { ...summary, kind: "blocked" }
    : { ...summary, kind: "migration", design };
}
