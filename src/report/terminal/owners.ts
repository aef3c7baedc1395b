import type { OwnerFields } from "../../base/result.js";
import { fieldLists } from "../../base/states/words.js";
import { commandLine } from "../invocation.js";
import type { Report } from "../report.js";
import { placeText } from "../words.js";
import { INDENT } from "./finding.js";
import { paragraph, printable, type Screen } from "./screen.js";

const NO_CLUSTER = "No rule finds flags, optionals or state in it that must be one state.";

/** For each owner that was asked for by name: its fields, and how to declare its states. */
export function ownerBlocks(report: Report, asked: readonly string[], screen: Screen): string[][] {
  const { owners = [], findings, leftAlone } = report.result;
  const named = [
    ...owners.map(({ owner }) => owner),
    ...[...findings, ...leftAlone].flatMap(({ id, owner }) => [id, owner]),
  ];
  const unanswered = asked.filter((text) => !named.includes(text.replace(/^.*:|#.*$/g, "")));
  // In a part of a run, the owner may well be in another part.
  const fieldless = report.invocation.scopeArgs.length > 0 ? [] : unanswered;
  return [
    ...owners.map((owner) => ownerLines(owner, report, screen)),
    ...fieldless.map((name) =>
      paragraph(
        screen,
        "",
        `${name} is left alone: it has no props, state, members or parameters that unflag can read. Name the component, hook or type that has the flags.`,
      ),
    ),
  ];
}

function ownerLines(described: OwnerFields, report: Report, screen: Screen): string[] {
  const { bold } = screen.colors;
  const { owner, file, fields, declared } = described;
  const clusters = [...report.result.findings, ...report.result.leftAlone];
  const hasCluster = clusters.some((cluster) => cluster.owner === owner && cluster.file === file);
  const heading = (word: string): string =>
    `${bold(word.padEnd(INDENT.length) + printable(owner))}  ${printable(placeText(described))}`;
  if (!hasCluster && declared.length > 0)
    return [
      heading("met"),
      ...declared.flatMap((text) => paragraph(screen, INDENT, `It has these states already: ${text}`)),
    ];
  return [
    heading(hasCluster ? "fields" : "left"),
    ...(hasCluster ? [] : paragraph(screen, INDENT, `Left alone: ${NO_CLUSTER}`)),
    ...fieldLists(fields).flatMap(([holder, list]) => paragraph(screen, `${INDENT}${holder}: `, list)),
    ...suggestionLines(described, report, screen),
  ];
}

function suggestionLines({ owner, file, suggestions }: OwnerFields, { invocation }: Report, screen: Screen): string[] {
  if (suggestions.length === 0)
    return paragraph(
      screen,
      INDENT,
      "None of these is a flag, and no two can be absent, so there is no union to declare.",
    );
  return [
    `${INDENT}To declare its states, start from:`,
    ...suggestions.map((text) => {
      const command = commandLine(invocation, { only: [`${file}:${owner}`], states: [text], unsafe: false });
      return `${INDENT}  ${screen.colors.cyan(printable(command))}`;
    }),
  ];
}
