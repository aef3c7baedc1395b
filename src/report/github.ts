import { hasBug } from "../base/result.js";
import { describe, severityOf } from "./prose.js";
import { fromRoot, type Report } from "./report.js";

/** Workflow commands, which GitHub Actions shows as annotations. */
export function github(report: Report): string {
  const { skipped } = report.result;
  return [
    ...report.result.findings
      .toSorted((a, b) => Number(hasBug(b)) - Number(hasBug(a)))
      .map((finding) => {
        const title = `unflag ${finding.rule} (${finding.verdict})`;
        const place = { title, file: fromRoot(report, finding.file), line: String(finding.line) };
        return command(severityOf(report, finding), place, describe(report, finding).join("\n"));
      }),
    ...skipped.map(({ file, why }) =>
      command("notice", { title: "unflag skipped", file: fromRoot(report, file) }, why),
    ),
  ].join("");
}

function command(name: string, properties: Record<string, string>, message: string): string {
  const pairs = Object.entries(properties).map(
    ([key, value]) => `${key}=${value.replace(/[%\r\n:,]/g, encodeURIComponent)}`,
  );
  return `::${name} ${pairs.join(",")}::${message.replace(/[%\r\n]/g, encodeURIComponent)}\n`;
}
