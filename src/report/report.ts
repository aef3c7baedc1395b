import path from "node:path";
import type { CheckResult, MigrateResult, Result } from "../base/result.js";

export type CommandResult =
  | { command: "scan"; result: Result }
  | { command: "explain"; owner: string; result: Result }
  | { command: "migrate"; result: MigrateResult }
  | { command: "check"; result: CheckResult };

/** How the user ran unflag, so that a report can name the next command. */
export interface Invocation {
  /** The words that start unflag, such as `npx unflag`. */
  program: readonly string[];
  /** Paths, and the flags that shape findings and patch; without `--only`, `--states` and `--unsafe`. */
  args: readonly string[];
  /** `--since`, `--staged` and `--shard`, which `explain` does not take. */
  scopeArgs: readonly string[];
  /** Flags that only `check` takes. */
  checkArgs: readonly string[];
  only: readonly string[];
  states: readonly string[];
  unsafe: boolean;
  verbose: boolean;
}

/** What every reporter is fed. */
export type Report = CommandResult & { cwd: string; root: string; invocation: Invocation };

/** CI services and `git apply` count paths from the repository's root. */
export function fromRoot(report: Report, file: string): string {
  return path.relative(report.root, path.resolve(report.cwd, file)).replaceAll(path.sep, "/");
}

const FEW_LEFT_ALONE = 3;

/** On a large project there are hundreds, which would bury the findings. */
export function listsLeftAlone({ command, result, invocation }: Report): boolean {
  const isFew = invocation.only.length > 0 || result.leftAlone.length <= FEW_LEFT_ALONE;
  return invocation.verbose || (command !== "check" && isFew);
}
