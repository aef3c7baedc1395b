import type { Finding } from "../base/result.js";
import { besideTrace } from "./remarks.js";
import { paragraph, PLAIN, printable } from "./terminal/screen.js";
import { tableLines } from "./terminal/table.js";
import { count, statesText, unionText } from "./words.js";

const SCREEN = { ...PLAIN, width: 72 };

/** For the commit of one finding; of several that only compile together; or of none, which only adds ignore comments. */
export function commitMessage(findings: readonly Finding[]): { subject: string; body: string } {
  const trailers = findings.map(({ id }) => `Unflag-Finding: ${id}`);
  const paragraphs = [...findings.flatMap(paragraphsOf), trailers].filter((lines) => lines.length > 0);
  return { subject: printable(subjectOf(findings)), body: paragraphs.map((lines) => lines.join("\n")).join("\n\n") };
}

function subjectOf([first, ...others]: readonly Finding[]): string {
  if (!first) return "Tell unflag to ignore some findings";
  if (others.length > 0) return `Use unions in ${first.owner} and ${count(others.length, "more place")}`;
  const { owner, fields } = first;
  const named = `Replace ${new Intl.ListFormat("en-GB").format(fields)} with a union in ${owner}`;
  return named.length <= SCREEN.width ? named : `Replace ${count(fields.length, "field")} with a union in ${owner}`;
}

function paragraphsOf(finding: Finding): string[][] {
  const { owner, fields, table, variants, reasons, notes } = finding;
  const said = (lead: string, remark: Finding["reasons"][number]): string[] => [
    ...paragraph(SCREEN, "", `${lead} (${remark.code}): ${besideTrace(remark)}`),
    ...(remark.trace ?? []).flatMap((step, index) => paragraph(SCREEN, `  ${index + 1}. `, step)),
  ];
  return [
    paragraph(SCREEN, "", `In ${owner}: ${fields.join(", ")} → ${unionText(finding)} (${statesText(finding)})`),
    tableLines(table, variants, SCREEN),
    ...reasons.map((reason) => said("Behaviour can change", reason)),
    ...notes.map((note) => said("Note", note)),
  ];
}
