import path from "node:path";
import type { CheckResult, MigrateResult, Result } from "../base/result.js";
import type { Invocation } from "./invocation.js";

export type CommandResult =
  | { command: "scan"; result: Result }
  | { command: "explain"; owner: string; result: Result }
  | { command: "migrate"; result: MigrateResult }
  | { command: "check"; result: CheckResult };

/** What every reporter is fed. */
export type Report = CommandResult & { cwd: string; root: string; invocation: Invocation };

/** CI services and `git apply` count paths from the repository's root. */
export function fromRoot(report: Report, file: string): string {
  return path.relative(report.root, path.resolve(report.cwd, file)).replaceAll(path.sep, "/");
}

const FEW_LEFT_ALONE = 3;
const FEW_FINDINGS = 12;

/** On a large project there are hundreds, which would bury the findings. */
export function listsLeftAlone(report: Report): boolean {
  const { command, result, invocation } = report;
  const isFew = invocation.only.length > 0 || result.leftAlone.length <= FEW_LEFT_ALONE;
  return invocation.verbose || (command !== "check" && isFew && !isDigested(report));
}

/** Whether the summary is cut down to one screen. A check is read in a log, and each of its findings needs an answer. */
export function isDigested({ command, result, invocation }: Report): boolean {
  return command !== "check" && !invocation.verbose && result.findings.length > FEW_FINDINGS;
}
