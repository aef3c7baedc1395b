import { groupBy } from "../../base/collections.js";
import type { Finding, LeftAlone, StateTable } from "../../base/result.js";
import { commandLine, type Invocation, selectorOf } from "../invocation.js";
import { PROMISES } from "../prose.js";
import type { Report } from "../report.js";
import { count, placeText } from "../words.js";
import { findingHeading, findingRemarks, INDENT, leftAloneLines } from "./finding.js";
import { ownerBlocks } from "./owners.js";
import { joinBlocks, paragraph, printable, type Screen, verdictColor } from "./screen.js";
import { tableLines, transitionLines } from "./table.js";

const CALLERS_SHOWN = 8;
const OBLIGATIONS_SHOWN = 12;

export function explanation(report: Report & { command: "explain" }, screen: Screen): string {
  const { result, invocation } = report;
  return joinBlocks([
    ...result.findings.flatMap((finding) => explainFinding(finding, result.verified, invocation, screen)),
    ...result.leftAlone.flatMap((cluster) => explainLeftAlone(cluster, screen)),
    ...ownerBlocks(report, [report.owner], screen),
  ]);
}

function explainFinding(finding: Finding, verified: boolean, invocation: Invocation, screen: Screen): string[][] {
  const { bold, cyan } = screen.colors;
  const { verdict } = finding;
  const caveat = verified || verdict === "blocked" ? "" : " This is unverified: the result was not type-checked.";
  const only = invocation.states.length > 0 ? `${finding.file}:${finding.owner}` : selectorOf(finding);
  const command = commandLine(invocation, { only: [only], unsafe: verdict === "review" });
  return [
    findingHeading(finding, screen),
    ...machineBlocks(finding.table, finding.variants, screen),
    callerLines(finding, screen),
    [
      `${INDENT}${bold("Verdict:")} ${verdictColor(screen, verdict)(verdict)}`,
      ...paragraph(screen, INDENT, PROMISES[verdict] + caveat),
    ],
    obligationLines(finding, screen),
    findingRemarks(finding, screen),
    verdict === "blocked" ? [] : [`${INDENT}See the diff:  ${cyan(printable(command))}`],
  ];
}

function explainLeftAlone(cluster: LeftAlone, screen: Screen): string[][] {
  return [leftAloneLines(cluster, screen), ...(cluster.table ? machineBlocks(cluster.table, [], screen) : [])];
}

function machineBlocks(table: StateTable, variants: readonly string[], screen: Screen): string[][] {
  const inset = { ...screen, width: screen.width - INDENT.length };
  const transitions = transitionLines(table, variants, inset);
  return [
    tableLines(table, variants, inset),
    transitions.length > 0 ? [screen.colors.bold("Transitions"), ...transitions] : [],
  ].map((lines) => lines.map((line) => INDENT + line));
}

function callerLines({ callers }: Finding, { colors }: Screen): string[] {
  if (callers.length === 0) return [];
  return [
    colors.bold(`${count(callers.length, "use")} outside the owner`),
    ...callers.slice(0, CALLERS_SHOWN).map((caller) => printable(placeText(caller))),
    ...(callers.length > CALLERS_SHOWN ? [colors.dim(`and ${callers.length - CALLERS_SHOWN} more`)] : []),
  ].map((line) => INDENT + line);
}

function obligationLines({ obligations = [] }: Finding, screen: Screen): string[] {
  const { bold, dim } = screen.colors;
  const groups = [...groupBy(obligations, ({ step, fact }) => `${step}\0${fact}`).values()];
  const lines = groups
    .slice(0, OBLIGATIONS_SHOWN)
    .flatMap(([first, ...more]) =>
      first
        ? [
            `${INDENT}${printable(first.step)}  ${dim(printable(placeText(first)) + (more.length > 0 ? ` and ${more.length} more` : ""))}`,
            ...paragraph(screen, `${INDENT}  `, first.fact),
          ]
        : [],
    );
  const rest =
    groups.length > OBLIGATIONS_SHOWN
      ? [INDENT + dim(`and ${groups.length - OBLIGATIONS_SHOWN} more, which --reporter json lists`)]
      : [];
  return groups.length > 0 ? [INDENT + bold("It rests on"), ...lines, ...rest] : [];
}
