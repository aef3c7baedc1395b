import { describe, type Severity, severityOf } from "./prose.js";
import { fromRoot, type Report } from "./report.js";

const SEVERITIES: Record<Severity, string> = { error: "major", warning: "minor", notice: "info" };

/** GitLab's Code Quality report. */
export function gitlab(report: Report): string {
  const issues = report.result.findings.map((finding) => ({
    description: describe(report, finding).join(" ").replace(/\s+/g, " "),
    check_name: `unflag/${finding.rule}`,
    fingerprint: finding.id,
    severity: SEVERITIES[severityOf(report, finding)],
    location: { path: fromRoot(report, finding.file), lines: { begin: finding.line } },
  }));
  return `${JSON.stringify(issues, null, 2)}\n`;
}
