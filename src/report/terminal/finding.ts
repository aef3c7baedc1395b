import type { Finding, LeftAlone, Reason } from "../../result.js";
import { count, placeText, statesText, unionText } from "../words.js";
import { paragraph, printable, type Screen, verdictColor } from "./screen.js";

export const INDENT = " ".repeat("blocked  ".length);

export function findingHeading(finding: Finding, screen: Screen, aside?: string): string[] {
  const { bold, dim } = screen.colors;
  const verdict = verdictColor(screen, finding.verdict)(bold(finding.verdict.padEnd(INDENT.length)));
  const fields = finding.fields.join(", ");
  const change = finding.variants.length > 0 ? `${fields} → ${unionText(finding)}  (${statesText(finding)})` : fields;
  return [
    `${verdict}${bold(printable(finding.owner))}  ${printable(placeText(finding))}  ${dim(aside ? `${finding.rule}, ${aside}` : finding.rule)}`,
    ...paragraph(screen, INDENT, change),
  ];
}

/** Reasons and then notes, `limit` of each at most. */
export function findingRemarks(finding: Finding, screen: Screen, limit = Infinity): string[] {
  const { dim } = screen.colors;
  const listed = (remarks: Reason[], noun: string, lines: (remark: Reason) => string[]): string[] => [
    ...remarks.slice(0, limit).flatMap(lines),
    ...(remarks.length > limit ? [dim(`${INDENT}and ${count(remarks.length - limit, `more ${noun}`)}`)] : []),
  ];
  const isNewHint = (reason: Reason): boolean => finding.reasons.find(({ hint }) => hint === reason.hint) === reason;
  return [
    ...listed(finding.reasons, "reason", (reason) => [
      `${INDENT}${verdictColor(screen, finding.verdict)(reason.code)}  ${dim(printable(placeText(reason)))}`,
      ...paragraph(screen, `${INDENT}  `, reason.message),
      ...(reason.trace ?? []).flatMap((step, index) => paragraph(screen, `${INDENT}    ${index + 1}. `, step)),
      ...(isNewHint(reason) ? paragraph(screen, `${INDENT}  → `, reason.hint, dim) : []),
    ]),
    ...listed(finding.notes, "note", (note) =>
      paragraph(screen, `${INDENT}note: `, `${note.message} (${placeText(note)})`, dim),
    ),
  ];
}

export function leftAloneLines(cluster: LeftAlone, screen: Screen): string[] {
  const { bold, dim } = screen.colors;
  return [
    `${bold("left".padEnd(INDENT.length))}${bold(printable(cluster.owner))}  ${printable(placeText(cluster))}  ${dim(cluster.rule)}`,
    ...paragraph(screen, INDENT, cluster.fields.join(", ")),
    ...paragraph(screen, INDENT, `Left alone: ${cluster.why}`),
  ];
}
