import type { OwnerField } from "./declared-states.js";
import type { RuleName } from "./rules.js";

export const VERDICTS = ["safe", "review", "blocked"] as const;

export type Verdict = (typeof VERDICTS)[number];

/** What `check` can fail on: a verdict with those before it, or the findings that hold a bug. */
export const THRESHOLDS = [...VERDICTS, "bug"] as const;

export type Threshold = (typeof THRESHOLDS)[number];

export interface Place {
  /** Relative to the working folder, with forward slashes. */
  file: string;
  /** Starts at 1, and counts in the text as it was before the run. */
  line: number;
}

/** Why a finding is not `safe`; or, as a note, what a verdict rests on. */
export interface Reason extends Place {
  code: string;
  message: string;
  /** What the user can do about it. */
  hint: string;
  /** The shortest steps that show the difference. */
  trace?: string[];
  /** Present where it names something that goes wrong today. */
  bug?: true;
}

/** A step of a rewrite, and the fact that allows it. */
export interface Obligation extends Place {
  step: string;
  fact: string;
}

export interface TableRow {
  /** One value for each of the table's columns. */
  cells: string[];
  /** `null` where the union has no such row. */
  variant: string | null;
  /** Present on such a row where today's code does reach it. */
  reachableToday?: true;
}

export interface Transition {
  from: string;
  to: string;
  label: string;
}

export interface StateTable {
  columns: string[];
  rows: TableRow[];
  /** Impossible rows that are too many to list. */
  omittedRows: number;
  transitions: Transition[];
}

export interface Cluster extends Place {
  /** Stable across edits that move lines. */
  id: string;
  rule: RuleName;
  owner: string;
  fields: string[];
  /** With `listFields`: those of its fields that a declaration can name. */
  declarable?: OwnerField[];
}

export interface Finding extends Cluster {
  /** The name of the field that tells the variants apart; `null` where presence does. */
  tag: string | null;
  variants: string[];
  states: { before: number; after: number };
  verdict: Verdict;
  reasons: Reason[];
  notes: Reason[];
  /** What the rewrite rests on. Absent where the finding is `blocked`. */
  obligations?: Obligation[];
  table: StateTable;
  /** Uses outside the owner. */
  callers: Place[];
  /** Present where the user has declared the states. */
  declared?: true;
  /** That declaration. */
  declaration?: string;
  /** Whether the run's patch holds this finding. */
  applied: boolean;
  /** This finding's own diff; empty where it is `blocked`, and in a scan. */
  patch: string;
}

/** A cluster that was nominated and is no finding. */
export interface LeftAlone extends Cluster {
  /** From the same catalogue as the reasons. */
  code: string;
  why: string;
  /** The line that stands in the way, or else the cluster's own. */
  cause: Place;
  /** What the user can do about it. */
  hint: string;
  /** A declaration to start from, for `--states`. It is not known to be exact. */
  states?: string;
  table?: StateTable;
}

/** What a declaration can name in an owner. */
export interface OwnerFields extends Place {
  owner: string;
  fields: OwnerField[];
  /** The declarations that it has. */
  declared: string[];
  /** Declarations to start from. Each parses and fits the fields; none is known to be exact. */
  suggestions: string[];
}

export interface SkippedFile {
  file: string;
  why: string;
}

/** What every reporter is fed, and what `--reporter json` prints. */
export interface Result {
  version: 1;
  verified: boolean;
  findings: Finding[];
  leftAlone: LeftAlone[];
  skipped: SkippedFile[];
  /** With `only`: the owners that it names and that have no finding. In `explain`, all that it names. */
  owners?: OwnerFields[];
}

/** Whether unflag itself failed on this cluster. */
export function hasCrashed(finding: Finding): boolean {
  return finding.reasons.some((reason) => reason.code === "internal-error");
}

export function bugsOf({ reasons, notes }: Finding): Reason[] {
  return [...reasons, ...notes].filter(({ bug }) => bug);
}

export function hasBug(finding: Finding): boolean {
  return bugsOf(finding).length > 0;
}

/** In memory `file` is relative to the working folder, and on disk to the baseline's. */
export type BaselineEntry = Pick<Finding, "id" | "file" | "owner" | "rule">;

export interface Commit {
  hash: string;
  subject: string;
  /** The ids of the findings in it. */
  findings: string[];
}

export interface MigrateResult extends Result {
  /** All changes, for `git apply`, with paths from the repository's root. */
  patch: string;
  /** The files that the patch changes, relative to the working folder. */
  files: string[];
  written: boolean;
  /** With `commit`, oldest first. */
  commits?: Commit[];
  /** Why `verified` is false, where a type check was asked for. */
  whyUnverified?: string;
}

/** Its `findings` are those that the baseline lacks, of every verdict. */
export interface CheckResult extends Result {
  passed: boolean;
  failOn: Threshold;
  /** The ids of the findings that fail the check. */
  failures: string[];
  baseline: {
    /** Relative to the working folder. */
    file: string;
    /** How many of this run's findings it holds. */
    known: number;
    /** Entries whose finding no longer exists. */
    gone: BaselineEntry[];
    updated: boolean;
  };
  /** Why `verified` is false, where a type check was asked for. */
  whyUnverified?: string;
}
