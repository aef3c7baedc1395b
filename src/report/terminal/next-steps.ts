import type { CheckResult, MigrateResult, Result } from "../../base/result.js";
import type { CommandParts } from "../invocation.js";
import { isDigested, listsLeftAlone, type Report } from "../report.js";
import { withVerdict } from "../words.js";

export interface NextStep extends CommandParts {
  purpose: string;
}

export function nextSteps(report: Report): NextStep[] {
  switch (report.command) {
    case "scan":
      return [...afterScan(report.result), ...explainStep(report), ...verboseStep(report)];
    case "migrate":
      return [...afterMigrate(report.result), ...explainStep(report), ...verboseStep(report)];
    case "explain":
      return [];
    case "check":
      return afterCheck(report.result);
  }
}

function afterScan(result: Result): NextStep[] {
  return withVerdict(result, "safe").length > 0 ? [{ purpose: "See the verified diff:" }] : reviewStep(result);
}

function afterMigrate(result: MigrateResult): NextStep[] {
  if (result.written || result.files.length === 0) return reviewStep(result);
  const flags = ["--write", ...(result.whyUnverified === undefined ? [] : ["--no-verify"])];
  const purpose = result.whyUnverified === undefined ? "Apply the patch:" : "Apply it all the same:";
  return [{ purpose, flags }, ...reviewStep(result)];
}

function afterCheck(result: CheckResult): NextStep[] {
  const update = { command: ["check"], unsafe: false, flags: ["--update-baseline"] };
  if (result.passed) {
    return result.baseline.gone.length > 0 && !result.baseline.updated ? [{ purpose: "Prune them:", ...update }] : [];
  }
  return [
    ...(withVerdict(result, "safe").length > 0 ? [{ purpose: "Apply the safe findings:", flags: ["--write"] }] : []),
    ...reviewStep(result),
    { purpose: "Accept them for now:", ...update },
  ];
}

function reviewStep(result: Result): NextStep[] {
  const isPending = withVerdict(result, "review").some((finding) => !finding.applied);
  return isPending ? [{ purpose: "See the review findings too:", unsafe: true }] : [];
}

function explainStep({ result, invocation: { only, states } }: Report): NextStep[] {
  const example =
    withVerdict(result, "review").find((finding) => !finding.applied) ??
    withVerdict(result, "blocked")[0] ??
    result.leftAlone[0];
  if (!example) return [];
  const owner = states.length > 0 ? only : [example.owner];
  return [{ purpose: "Ask why:", command: ["explain", ...owner], only: [], unsafe: false }];
}

function verboseStep(report: Report): NextStep[] {
  const command = report.command === "scan" ? ["scan"] : [];
  const purpose = isDigested(report) ? "List everything in full:" : "List what is left alone:";
  return listsLeftAlone(report) ? [] : [{ purpose, command, flags: ["--verbose"] }];
}
