import {
  type CheckResult,
  type Finding,
  hasBug,
  hasCrashed,
  type MigrateResult,
  type Result,
} from "../../base/result.js";
import { commandLine } from "../invocation.js";
import { isDigested, listsLeftAlone, type Report } from "../report.js";
import { bugsFirst, count, tally } from "../words.js";
import { digest } from "./digest.js";
import { explanation } from "./explain.js";
import { findingHeading, findingRemarks, leftAloneLines } from "./finding.js";
import { nextSteps } from "./next-steps.js";
import { ownerBlocks } from "./owners.js";
import { joinBlocks, paragraph, printable, type Screen, verdictColor } from "./screen.js";

const REMARKS_SHOWN = 3;

/** The findings with their reasons, the totals, and what to type next. */
export function summary(report: Report, screen: Screen): string {
  if (report.command === "explain") return explanation(report, screen);
  const steps = nextSteps(report);
  const width = Math.max(...steps.map(({ purpose }) => purpose.length));
  return joinBlocks([
    ...(listsLeftAlone(report)
      ? report.result.leftAlone.map((cluster) =>
          leftAloneLines(cluster, screen, report.invocation.only.length > 0 ? undefined : report.invocation),
        )
      : []),
    ...(isDigested(report)
      ? digest(report.result, screen)
      : bugsFirst(report.result).map((finding) => [
          ...findingHeading(finding, screen, report.command === "migrate" ? surprise(finding) : undefined),
          ...findingRemarks(finding, screen, report.invocation.verbose ? Infinity : REMARKS_SHOWN),
        ])),
    ...(report.command === "check" ? [] : ownerBlocks(report, report.invocation.only, screen)),
    warnings(report, screen),
    totals(report, screen),
    steps.map(({ purpose, ...parts }) => {
      const command = printable(commandLine(report.invocation, parts));
      return `  ${purpose.padEnd(width)}  ${screen.colors.cyan(command)}`;
    }),
  ]);
}

/** A safe finding is applied and the others are not, unless the user has chosen otherwise. */
function surprise({ verdict, applied }: Finding): string | undefined {
  if (applied === (verdict === "safe")) return undefined;
  return applied ? "applied" : "not applied";
}

/** For people, beside a reporter that writes for machines. */
export function briefSummary(report: Report, screen: Screen): string {
  return [...warnings(report, screen), ...totals(report, screen), ""].join("\n");
}

function warnings({ result }: Report, screen: Screen): string[] {
  const { yellow, red } = screen.colors;
  const crashed = result.findings.filter(hasCrashed).map(({ owner }) => owner);
  return [
    ...result.skipped.flatMap(({ file, why }) => paragraph(screen, "skipped  ", `${file}: ${why}`, yellow)),
    ...(crashed.length > 0
      ? paragraph(screen, "error    ", `unflag failed on ${crashed.join(", ")}. That is a bug: please report it.`, red)
      : []),
  ];
}

function totals(report: Report, screen: Screen): string[] {
  const found = foundLine(report, screen);
  switch (report.command) {
    case "scan":
      return [found, "This scan is unverified: nothing was rewritten or type-checked."];
    case "explain":
      return [found];
    case "migrate":
      return [found, ...migrateTotals(report.result, screen)];
    case "check":
      return [found, ...checkTotals(report.result, screen)];
  }
}

function foundLine({ result, command }: Report, screen: Screen): string {
  const noun = command === "check" && result.baseline.known > 0 ? "new finding" : "finding";
  const verdicts = tally(result, (verdict, text) => verdictColor(screen, verdict)(text));
  const found = verdicts ? `${screen.colors.bold(count(result.findings.length, noun))}: ${verdicts}.` : `No ${noun}s.`;
  const bugs = result.findings.filter(hasBug).length;
  const buggy = bugs > 0 ? ` ${screen.colors.red(`${bugs} ${bugs === 1 ? "holds" : "hold"} a bug.`)}` : "";
  return found + buggy + leftAloneText(result, command);
}

function leftAloneText({ leftAlone }: Result, command: Report["command"]): string {
  if (leftAlone.length === 0 || command === "check") return "";
  return ` ${count(leftAlone.length, "cluster")} left alone.`;
}

function migrateTotals(result: MigrateResult, screen: Screen): string[] {
  if (result.files.length === 0) return result.findings.length > 0 ? ["Nothing to apply."] : [];
  const applied = count(result.findings.filter((finding) => finding.applied).length, "finding");
  const files = count(result.files.length, "file");
  if (!result.findings.some((finding) => finding.applied)) return [`Added ignore comments to ${files}.`];
  const commits = result.commits ? `, as ${count(result.commits.length, "commit")}` : "";
  const done = result.written
    ? screen.colors.green(`Migrated ${applied} in ${files}${commits}.`)
    : `Dry run: the patch migrates ${applied} in ${files}.`;
  return result.verified ? [`${done} It adds no type error.`] : [done, ...unverified(result, screen)];
}

function checkTotals(result: CheckResult, screen: Screen): string[] {
  const { file, known, gone, updated } = result.baseline;
  const { red, green, dim } = screen.colors;
  const stale = `${count(gone.length, "entry", "entries")} of ${file} ${gone.length === 1 ? "is" : "are"} gone`;
  return [
    ...(updated || known > 0 ? [`${updated ? "Recorded" : "Known:"} ${count(known, "finding")} in ${file}.`] : []),
    ...(gone.length > 0 ? [`${stale}${updated ? ", and pruned" : ""}:`] : []),
    ...gone.map((entry) => dim(printable(`  ${entry.owner}  ${entry.file}  ${entry.rule}`))),
    ...(result.verified || result.findings.length === 0 ? [] : unverified(result, screen)),
    result.passed
      ? green("The check passes.")
      : red(`The check fails on ${count(result.failures.length, "finding")} (--fail-on ${result.failOn}).`),
  ];
}

function unverified({ whyUnverified }: MigrateResult | CheckResult, screen: Screen): string[] {
  const why = whyUnverified ?? "the type check was left out";
  return paragraph(screen, "", `This is unverified: ${why.replace(/\.$/, "")}.`, screen.colors.yellow);
}
