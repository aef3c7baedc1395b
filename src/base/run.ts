import type { Cluster, Result } from "./result.js";

/** One file's text before and after a run. Both keep their BOM and line ends. */
export interface FileChange {
  /** Absolute and real. */
  path: string;
  before: string;
  after: string;
  /** The file does not exist yet, and `before` is empty. */
  isNew?: boolean;
}

export interface Progress {
  stage: "load" | "plan" | "verify" | "format";
  done: number;
  total: number;
}

/**
 * What a migration is wanted for. `findings` leaves the new text unformatted, which spares much of a large run.
 * `patch-per-finding` formats each finding a second time, for a diff of its own.
 */
export type RunOutput = "findings" | "patch" | "patch-per-finding";

/** A scan neither rewrites nor loads dependencies' types. `--no-verify` leaves a migration's type check out. */
export type RunMode = { kind: "scan" } | { kind: "migrate"; verify: boolean; output: RunOutput };

export type RunSettings = RunMode & {
  /** `--only` then just chooses owners, and does not override "not worth it". */
  onlyNarrows?: boolean;
  /** The result lists the fields of each owner that `--only` names, with findings or not. */
  explains?: boolean;
  /** Limits which findings are applied, beyond their verdicts. All are still reported. */
  accepts?: (findingId: string) => boolean;
  /** For a door that changes one file at a time. A rewrite that leaves its owner's file is neither checked nor applied. */
  staysInFile?: boolean;
  /** Each cluster lists the fields that a declaration can name. */
  listsFields?: boolean;
  /** The run also gives its changes as `steps`. */
  inSteps?: boolean;
  overlay?: Overlay;
  onProgress?: (progress: Progress) => void;
};

/** What to take in place of the disk. Paths are absolute. */
export interface Overlay {
  texts: ReadonlyMap<string, string>;
  /** Whether a file that is on disk counts as deleted. */
  hides?: (path: string) => boolean;
}

export function outputOf(mode: RunMode): RunOutput {
  return mode.kind === "scan" ? "findings" : mode.output;
}

/** One finding's changes to the text that the steps before it leave; or those of several that only compile together. */
export interface Step {
  ids: string[];
  changes: FileChange[];
}

/** What the pipeline hands to the front doors. */
export interface Run {
  result: Result;
  /** The repository's root; outside git, the working folder. */
  root: string;
  /** The folder that holds every change. It differs from `root` only outside git, in a run from another folder. */
  workspaceRoot: string;
  changes: FileChange[];
  /** The same changes, one after another. Empty unless they are asked for. */
  steps: Step[];
  /** All changes as one patch that `git apply` takes, with paths from `root`. */
  patch: string;
  /** Whether the run's paths, globs, rules, `--only` and shard take a cluster in. `file` is absolute, or starts at the working folder. */
  covers(cluster: Pick<Cluster, "id" | "rule" | "owner" | "file">): boolean;
  /** The id of the finding that has this id, or had it when it covered fewer fields. */
  currentId(entry: Pick<Cluster, "id" | "owner">): string | undefined;
  /** Why `result.verified` is false, where a type check was asked for. */
  whyUnverified?: string;
}
