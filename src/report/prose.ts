import type { Finding, Reason, Verdict } from "../base/result.js";
import { besideTrace } from "./remarks.js";
import { fromRoot, type Report } from "./report.js";
import { statesText, unionText } from "./words.js";

export type Severity = "error" | "warning" | "notice";

/** What fails a check is an error. */
export function severityOf(report: Report, finding: Finding): Severity {
  if (report.command === "check" && report.result.failures.includes(finding.id)) return "error";
  return finding.verdict === "blocked" ? "notice" : "warning";
}

const NEXT_STEP: Record<Verdict, string> = {
  safe: "Safe: unflag --write applies it.",
  review: "Review: it changes behaviour, and unflag --write --unsafe applies it.",
  blocked: "Blocked.",
};

export function headline(finding: Finding): string {
  const union = finding.variants.length > 0 ? ` can be ${unionText(finding)} (${statesText(finding)})` : "";
  return `${finding.owner}: ${finding.fields.join(", ")}${union}.`;
}

/** A finding in plain text, a line for each thing said. */
export function describe(report: Report, finding: Finding): string[] {
  const remark = (reason: Reason): string =>
    `${reason.code} at ${fromRoot(report, reason.file)}:${reason.line}: ${besideTrace(reason)}`;
  return [
    headline(finding),
    NEXT_STEP[finding.verdict] + (report.result.verified ? "" : " This is unverified."),
    ...finding.reasons.flatMap((reason) => [
      remark(reason),
      ...(reason.trace ?? []).map((step, index) => `  ${index + 1}. ${step}`),
      `  ${reason.hint}`,
    ]),
    ...finding.notes.map((note) => `Note, ${remark(note)}`),
  ];
}

export const PROMISES: Record<Verdict, string> = {
  safe: "The code shows the same output and makes the same calls after every settled step.",
  review: "The union differs from the flags in these ways, so it is applied only with --unsafe.",
  blocked: "It cannot be migrated as it stands.",
};
