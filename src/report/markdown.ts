import type { Finding, Place, Reason, Verdict } from "../base/result.js";
import { commandLine } from "./invocation.js";
import { besideTrace } from "./remarks.js";
import { fromRoot, type Report } from "./report.js";
import { bugsFirst, count, statesText, tally, unionText, withVerdict } from "./words.js";

/** A comment on GitHub holds 65,536 characters. */
const ROOM = 60_000;

const MARKS: Record<Verdict, string> = { safe: "🟢", review: "🟡", blocked: "🔴" };

/** For a pull request's comment or a job summary. The first line lets a script find its own earlier comment. */
export function markdown(report: Report): string {
  const findings = bugsFirst(report.result);
  const top = ["<!-- unflag -->", ...heading(report)].join("\n\n");
  if (findings.length === 0) return `${top}\n`;
  const rows = thoseThatFit(
    findings.map((finding) => row(report, finding)),
    ROOM / 2,
  );
  const table = ["| verdict | owner | fields | union | states |", "| --- | --- | --- | --- | --- |", ...rows].join(
    "\n",
  );
  const details = findings.flatMap((finding) => detailsOf(report, finding) ?? []);
  const shown = thoseThatFit(details, ROOM - top.length - table.length);
  const cut = [
    ...(rows.length < findings.length ? [count(findings.length - rows.length, "finding")] : []),
    ...(shown.length < details.length ? [`the details of ${details.length - shown.length}`] : []),
  ];
  return `${[
    top,
    table,
    ...shown,
    ...(cut.length > 0 ? [`Left out for length: ${cut.join(", and ")}. \`--reporter html\` shows everything.`] : []),
    ...applyHint(report),
  ].join("\n\n")}\n`;
}

function heading(report: Report): string[] {
  const { findings, verified, skipped } = report.result;
  const found = findings.length > 0 ? `${count(findings.length, "finding")} (${tally(report.result)})` : "no findings";
  const sentences = [
    ...(report.command === "check" ? [`The check ${report.result.passed ? "passes" : "**fails**"}.`] : []),
    ...(report.command === "check" ? baselineSentences(report.result.baseline) : []),
    ...(verified || findings.length === 0 ? [] : ["This is unverified: nothing was type-checked."]),
    ...(skipped.length > 0 ? [`${count(skipped.length, "file")} could not be read as code.`] : []),
  ];
  return [`### unflag: ${found}`, ...(sentences.length > 0 ? [sentences.join(" ")] : [])];
}

function baselineSentences({ known, gone }: { known: number; gone: readonly unknown[] }): string[] {
  return [
    ...(known > 0 ? [`The baseline holds ${count(known, "other finding")}.`] : []),
    ...(gone.length > 0 ? [`${count(gone.length, "entry", "entries")} of the baseline can be pruned.`] : []),
  ];
}

function row(report: Report, finding: Finding): string {
  const cells = [
    `${MARKS[finding.verdict]} ${finding.verdict}`,
    `${code(finding.owner)}<br>${place(report, finding)}`,
    code(finding.fields.join(", ")),
    finding.variants.length > 0 ? code(unionText(finding)) : "",
    finding.variants.length > 0 ? statesText(finding) : "",
  ];
  return `| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |`;
}

function detailsOf(report: Report, finding: Finding): string | undefined {
  const remarks = [...finding.reasons, ...finding.notes].map((reason) => remark(report, reason));
  const body = [
    ...(remarks.length > 0 ? [remarks.join("\n")] : []),
    ...(finding.patch ? [fenced(finding.patch, "diff")] : []),
  ];
  if (body.length === 0) return undefined;
  const title = `${MARKS[finding.verdict]} <code>${escaped(finding.owner)}</code> (${finding.rule})`;
  return [`<details><summary>${title}</summary>`, ...body, "</details>"].join("\n\n");
}

function remark(report: Report, reason: Reason): string {
  return [
    `- ${code(reason.code)} at ${place(report, reason)}: ${prose(besideTrace(reason))} ${prose(reason.hint)}`,
    ...(reason.trace ?? []).map((step, index) => `  ${index + 1}. ${prose(step)}`),
  ].join("\n");
}

function applyHint(report: Report): string[] {
  const isAssigned = report.command === "migrate" && report.result.written;
  if (isAssigned || withVerdict(report.result, "safe").length === 0) return [];
  return [
    "Apply the safe findings:",
    fenced(commandLine(report.invocation, { unsafe: false, flags: ["--write"] }), "sh"),
  ];
}

function thoseThatFit(texts: readonly string[], room: number): string[] {
  let left = room;
  return texts.filter((text) => text.length + 2 <= left && (left -= text.length + 2) >= 0);
}

function place(report: Report, { file, line }: Place): string {
  return code(`${fromRoot(report, file)}:${line}`);
}

/** Our messages mark code with backticks. All else in them stays text. */
function prose(text: string): string {
  const parts = text.replace(/\s+/g, " ").split(/`([^`]+)`/);
  return parts.map((part, index) => (index % 2 === 1 ? code(part) : escaped(part))).join("");
}

function escaped(text: string): string {
  return text.replace(
    /[\\`*_[\]<>&~$|#!@\n]/g,
    (character) => `&#${character.charCodeAt(0)};${character === "@" ? "&#8203;" : ""}`,
  );
}

function code(text: string): string {
  const ticks = "`".repeat(longestRunOfTicks(text) + 1);
  const pad = ticks.length > 1 ? " " : "";
  return `${ticks}${pad}${text.replace(/\s+/g, " ")}${pad}${ticks}`;
}

function fenced(text: string, language: string): string {
  const fence = "`".repeat(Math.max(3, longestRunOfTicks(text) + 1));
  return `${fence}${language}\n${text.replaceAll("\r\n", "\n").trimEnd()}\n${fence}`;
}

function longestRunOfTicks(text: string): number {
  return (text.match(/`+/g) ?? []).reduce((longest, run) => Math.max(longest, run.length), 0);
}
