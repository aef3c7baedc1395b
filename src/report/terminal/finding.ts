import { type Finding, hasBug, type LeftAlone } from "../../base/result.js";
import { declaringCommand, type Invocation, selectorOf } from "../invocation.js";
import { besideTrace, groupRemarks, type RemarkGroup } from "../remarks.js";
import { count, placeText, statesText, unionText } from "../words.js";
import { paragraph, printable, type Screen, verdictColor } from "./screen.js";

export const INDENT = " ".repeat("blocked  ".length);

export function findingHeading(finding: Finding, screen: Screen, aside?: string): string[] {
  const { bold, dim } = screen.colors;
  const verdict = verdictColor(screen, finding.verdict)(bold(finding.verdict.padEnd(INDENT.length)));
  const fields = finding.fields.join(", ");
  const change = finding.variants.length > 0 ? `${fields} → ${unionText(finding)}  (${statesText(finding)})` : fields;
  const asides = [
    ...(hasBug(finding) ? ["bug"] : []),
    finding.rule,
    ...(finding.declared ? ["declared"] : []),
    ...(aside ? [aside] : []),
  ];
  const id = finding.verdict === "blocked" ? "" : `  ${dim(printable(selectorOf(finding)))}`;
  return [
    `${verdict}${bold(printable(finding.owner))}  ${printable(placeText(finding))}  ${dim(asides.join(", "))}${id}`,
    ...paragraph(screen, INDENT, change),
  ];
}

/** Reasons and then notes. `limit` bounds each of those, and the files that one of them names. */
export function findingRemarks(finding: Finding, screen: Screen, limit = Infinity): string[] {
  const { dim } = screen.colors;
  const more = (items: readonly unknown[], noun: string): string[] =>
    items.length > limit ? [`and ${count(items.length - limit, `more ${noun}`)}`] : [];
  const listed = (groups: RemarkGroup[], noun: string, lines: (group: RemarkGroup) => string[]): string[] => [
    ...groups.slice(0, limit).flatMap(lines),
    ...more(groups, noun).map((line) => dim(INDENT + line)),
  ];
  const placesOf = ({ places }: RemarkGroup): string[] => [
    ...places.slice(0, limit).map(printable),
    ...more(places, "file"),
  ];
  const reasons = groupRemarks(finding.reasons);
  const isNewHint = (reason: RemarkGroup): boolean => reasons.find(({ hint }) => hint === reason.hint) === reason;
  return [
    ...listed(reasons, "reason", (reason) => [
      ...placesOf(reason).map((place, index) => {
        const code = index === 0 ? verdictColor(screen, finding.verdict)(reason.code) : " ".repeat(reason.code.length);
        return `${INDENT}${code}  ${dim(place)}`;
      }),
      ...paragraph(screen, `${INDENT}  `, besideTrace(reason)),
      ...(reason.trace ?? []).flatMap((step, index) => paragraph(screen, `${INDENT}    ${index + 1}. `, step)),
      ...(isNewHint(reason) ? paragraph(screen, `${INDENT}  → `, reason.hint, dim) : []),
    ]),
    ...listed(groupRemarks(finding.notes), "note", (note) =>
      paragraph(screen, `${INDENT}note: `, `${note.message} (${placesOf(note).join("; ")})`, dim),
    ),
  ];
}

/** With no `invocation`, the command that declares its states is left to the caller. */
export function leftAloneLines(cluster: LeftAlone, screen: Screen, invocation?: Invocation): string[] {
  const { bold, cyan, dim } = screen.colors;
  const command = invocation && declaringCommand(cluster, invocation);
  return [
    `${bold("left".padEnd(INDENT.length))}${bold(printable(cluster.owner))}  ${printable(placeText(cluster))}  ${dim(`${cluster.rule}  ${printable(selectorOf(cluster))}`)}`,
    ...paragraph(screen, INDENT, cluster.fields.join(", ")),
    `${INDENT}${cluster.code}  ${dim(printable(placeText(cluster.cause)))}`,
    ...paragraph(screen, `${INDENT}  `, `Left alone: ${cluster.why}`),
    ...paragraph(screen, `${INDENT}  → `, cluster.hint, dim),
    ...(command ? [`${INDENT}    ${cyan(printable(command))}`] : []),
  ];
}
