import { bugsOf, type Finding, hasBug, type Result, type Verdict } from "../../base/result.js";
import { longest } from "../machine.js";
import { count, placeText, withVerdict } from "../words.js";
import { INDENT } from "./finding.js";
import { paragraph, printable, type Screen, verdictColor } from "./screen.js";

const BUGS_SHOWN = 4;
/** For each verdict. */
const ROWS_SHOWN = 15;
/** For a log or a pipe, which has no width of its own. */
const USUAL_WIDTH = 120;

/** Many findings in one screen: the bugs in words, and of the others what `--only` and `explain` need. */
export function digest(result: Result, screen: Screen): string[][] {
  const bugs = result.findings.filter(hasBug);
  const others = (verdict: Verdict): Finding[] => withVerdict(result, verdict).filter((finding) => !hasBug(finding));
  const block = (verdict: Verdict): string[] => {
    const label = verdictColor(screen, verdict)(screen.colors.bold(verdict.padEnd(INDENT.length)));
    return grid(others(verdict), screen).map((line, index) => (index === 0 ? label : INDENT) + line);
  };
  return [
    [
      ...bugs.slice(0, BUGS_SHOWN).flatMap((finding) => bugLines(finding, screen)),
      ...more(bugs.length - BUGS_SHOWN, "bug", screen).map((line) => INDENT + line),
    ],
    [...block("safe"), ...block("review"), ...block("blocked")],
  ];
}

function bugLines(finding: Finding, screen: Screen): string[] {
  const { bold, dim, red } = screen.colors;
  const [bug = finding] = bugsOf(finding);
  const heading = `${bold(printable(finding.owner))}  ${printable(placeText(bug))}  ${dim(`${finding.verdict}  ${finding.id}`)}`;
  return [
    red(bold("bug".padEnd(INDENT.length))) + heading,
    ...bugsOf(finding)
      .slice(0, 1)
      .flatMap(({ message }) => paragraph(screen, INDENT, message)),
  ];
}

/** Each finding as its id, its owner and its first reason, in as many columns as fit. */
function grid(findings: readonly Finding[], screen: Screen): string[] {
  const { dim } = screen.colors;
  const cells = findings.map(({ id, owner, reasons: [reason] }) => ({
    id,
    text: ` ${printable(owner)}${reason ? ` (${reason.code})` : ""}`,
  }));
  const room = (Number.isFinite(screen.width) ? screen.width : USUAL_WIDTH) - INDENT.length;
  const widthsFor = (columns: number): number[] =>
    Array.from({ length: columns }, (_, column) => {
      const own = cells.slice(0, columns * ROWS_SHOWN).filter((_cell, index) => index % columns === column);
      return longest(own.map(({ id, text }) => id + text)) + 2;
    });
  const widths = [4, 3, 2].map(widthsFor).find((all) => all.reduce((a, b) => a + b) - 2 <= room) ?? widthsFor(1);
  const rows = Array.from({ length: Math.min(ROWS_SHOWN, Math.ceil(cells.length / widths.length)) }, (_, row) =>
    cells
      .slice(row * widths.length, (row + 1) * widths.length)
      .map(({ id, text }, column) => dim(id) + text.padEnd((widths[column] ?? 0) - id.length))
      .join("")
      .trimEnd(),
  );
  return [...rows, ...more(cells.length - ROWS_SHOWN * widths.length, "finding", screen)];
}

function more(amount: number, noun: string, { colors }: Screen): string[] {
  return amount > 0 ? [colors.dim(`and ${count(amount, `more ${noun}`)}`)] : [];
}
