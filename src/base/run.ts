import type { Cluster, Result } from "./result.js";

/** One file's text before and after a run. Both keep their BOM and line ends. */
export interface FileChange {
  /** Absolute and real. */
  path: string;
  before: string;
  after: string;
}

export interface Progress {
  stage: "load" | "plan" | "verify" | "format";
  done: number;
  total: number;
}

export interface RunSettings {
  /** `scan` neither rewrites nor loads dependencies' types. */
  depth: "scan" | "migrate";
  /** `false` leaves the type check out, as `--no-verify` asks. */
  verify: boolean;
  /** Whether each finding gets its own diff, which costs formatting it a second time. */
  patchPerFinding: boolean;
  /** `--only` then just chooses owners, and does not override "not worth it". */
  onlyNarrows?: boolean;
  /** For a caller that wants only the findings: the new text is not formatted, which spares much of a large run. */
  unformatted?: boolean;
  /** Limits which findings are applied, beyond their verdicts. All are still reported. */
  accepts?: (findingId: string, editedPaths: readonly string[]) => boolean;
  /** Text to take in place of what is on disk, by absolute path. */
  overlay?: ReadonlyMap<string, string>;
  onProgress?: (progress: Progress) => void;
}

/** What the pipeline hands to the front doors. */
export interface Run {
  result: Result;
  /** The repository's root; outside git, the working folder. */
  root: string;
  /** The folder that holds every change. It differs from `root` only outside git, in a run from another folder. */
  workspaceRoot: string;
  changes: FileChange[];
  /** All changes as one patch that `git apply` takes, with paths from `root`. */
  patch: string;
  /** Whether the run's paths, globs, rules, `--only` and shard take a cluster in. `file` is absolute, or starts at the working folder. */
  covers(cluster: Pick<Cluster, "id" | "rule" | "owner" | "file">): boolean;
  /** Why `result.verified` is false, where a type check was asked for. */
  whyUnverified?: string;
}
