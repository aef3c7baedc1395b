import { groupBy } from "../base/collections.js";
import { type Finding, hasBug } from "../base/result.js";
import { describe, severityOf } from "./prose.js";
import { fromRoot, type Report } from "./report.js";
import { count } from "./words.js";

/** Of each level, for one step. */
const SHOWN_BY_GITHUB = 10;

/** Workflow commands, which GitHub Actions shows as annotations. Those that it would drop are still in the log. */
export function github(report: Report): string {
  const { findings, skipped } = report.result;
  const urgency = (finding: Finding): number =>
    2 * Number(severityOf(report, finding) === "error") + Number(hasBug(finding));
  const ofFindings = findings
    .toSorted((a, b) => urgency(b) - urgency(a))
    .map((finding) => {
      const title = `unflag ${finding.rule} (${finding.verdict})`;
      const place = { title, file: fromRoot(report, finding.file), line: String(finding.line) };
      return command(severityOf(report, finding), place, describe(report, finding).join("\n"));
    });
  const ofSkipped = skipped.map(({ file, why }) =>
    command("notice", { title: "unflag skipped", file: fromRoot(report, file) }, why),
  );
  return [...ofFindings, ...ofSkipped, unshownLine(report)].join("");
}

/** Plain text, since one more annotation could be dropped too. */
function unshownLine(report: Report): string {
  const levels = [...groupBy(report.result.findings, (finding) => severityOf(report, finding)).values()];
  const unshown = levels.reduce((sum, { length }) => sum + Math.max(0, length - SHOWN_BY_GITHUB), 0);
  if (unshown === 0) return "";
  const more = count(unshown, "more finding is", "more findings are");
  return `GitHub shows ${SHOWN_BY_GITHUB} annotations of each level. ${more} in the job summary.\n`;
}

function command(name: string, properties: Record<string, string>, message: string): string {
  const pairs = Object.entries(properties).map(
    ([key, value]) => `${key}=${value.replace(/[%\r\n:,]/g, encodeURIComponent)}`,
  );
  return `::${name} ${pairs.join(",")}::${message.replace(/[%\r\n]/g, encodeURIComponent)}\n`;
}
