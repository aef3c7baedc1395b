import type { StateTable, TableRow } from "../../base/result.js";
import { edgesOf, fitColumns, type Hue, hueOf, isBlank, longest, variantOrder } from "../machine.js";
import { count } from "../words.js";
import { printable, type Screen } from "./screen.js";

type Paint = (text: string) => string;

const WIDEST = 140;

/** The state table: reachable rows under their variants, and then those that the union rules out. */
export function tableLines(table: StateTable, variants: readonly string[], screen: Screen): string[] {
  if (table.rows.length === 0) return [];
  const { bold, dim, red, strikethrough } = screen.colors;
  const paintOf = variantPaints(table, variants, screen);
  const order = variantOrder(table, variants);
  const reachable = order.flatMap((variant) => table.rows.filter((row) => row.variant === variant));
  const ruledOut = table.rows.filter((row) => row.reachableToday);
  const impossible = table.rows.filter((row) => row.variant === null && !row.reachableToday);
  const verdictOf = ({ variant, reachableToday }: TableRow): string =>
    variant === null ? (reachableToday ? "! reachable today" : "✗ impossible") : printable(`● ${variant}`);
  const { columns, cellsOf } = fitColumns(
    table,
    Math.min(screen.width, WIDEST) - longest(table.rows.map(verdictOf)) - 5,
  );
  const widths = columns.map((name, index) => longest([name, ...table.rows.map((row) => cellsOf(row)[index] ?? "")]));
  const lastWidth = longest(["variant", ...table.rows.map(verdictOf)]);

  const rule = (left: string, middle: string, right: string): string => {
    const cellsWidth = widths.reduce((sum, width) => sum + width + 2, 0);
    return dim(`${left}${"─".repeat(cellsWidth)}${middle}${"─".repeat(lastWidth + 2)}${right}`);
  };
  const line = (cells: readonly string[], paintCell: Paint, last: string, paintLast: Paint): string => {
    const padded = cells.map((cell, index) => padEnd(printable(cell), widths[index] ?? 0, paintCell)).join("  ");
    return `${dim("│")} ${padded} ${dim("│")} ${padEnd(last, lastWidth, paintLast)} ${dim("│")}`;
  };
  const paintValue: Paint = (cell) => (isBlank(cell) ? dim(cell) : cell);
  return [
    rule("╭", "┬", "╮"),
    line(columns, bold, "variant", bold),
    rule("├", "┼", "┤"),
    ...reachable.map((row) => line(cellsOf(row), paintValue, verdictOf(row), paintOf(row.variant ?? ""))),
    ...(reachable.length > 0 && reachable.length < table.rows.length ? [rule("├", "┼", "┤")] : []),
    ...ruledOut.map((row) => line(cellsOf(row), paintValue, verdictOf(row), red)),
    ...impossible.map((row) => line(cellsOf(row), (cell) => dim(strikethrough(cell)), verdictOf(row), dim)),
    rule("╰", "┴", "╯"),
    ...(table.omittedRows > 0 ? [dim(`and ${count(table.omittedRows, "more impossible row")}`)] : []),
  ];
}

export function transitionLines(table: StateTable, variants: readonly string[], screen: Screen): string[] {
  const { dim } = screen.colors;
  const paintOf = variantPaints(table, variants, screen);
  const edges = edgesOf(table, variants);
  const fromWidth = longest(edges.map(({ from }) => printable(from)));
  const toWidth = longest(edges.map(({ to }) => printable(to)));
  return edges.map(({ from, to, labels }, index) => {
    const source = padEnd(edges[index - 1]?.from === from ? "" : printable(from), fromWidth, paintOf(from));
    const target = padEnd(printable(to), toWidth, paintOf(to));
    return `${source} ${dim("──▶")} ${target}  ${dim(printable(labels.join("; ")))}`;
  });
}

function variantPaints(table: StateTable, variants: readonly string[], { colors }: Screen): (variant: string) => Paint {
  const order = variantOrder(table, variants);
  const { blue, magenta, cyan, yellow, green, red } = colors;
  const paints: Record<Hue, Paint> = { blue, purple: magenta, teal: cyan, amber: yellow, green, red, grey: String };
  return (variant) => paints[hueOf(variant, order)];
}

function padEnd(text: string, width: number, paint: Paint): string {
  return (text && paint(text)) + " ".repeat(Math.max(0, width - text.length));
}
