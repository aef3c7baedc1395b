import type { StateTable, TableRow } from "../base/result.js";

/** All transitions from one variant to another. */
export interface Edge {
  from: string;
  to: string;
  labels: string[];
}

/** The finding's variants, and then any others that its table names. */
export function variantOrder(table: StateTable, variants: readonly string[]): string[] {
  const inRows = table.rows.flatMap(({ variant }) => variant ?? []);
  return [...new Set([...variants, ...inRows, ...table.transitions.flatMap(({ from, to }) => [from, to])])];
}

export function edgesOf(table: StateTable, variants: readonly string[]): Edge[] {
  const order = variantOrder(table, variants);
  return order.flatMap((from) =>
    order.flatMap((to) => {
      const transitions = table.transitions.filter((transition) => transition.from === from && transition.to === to);
      return transitions.length > 0 ? [{ from, to, labels: [...new Set(transitions.map(({ label }) => label))] }] : [];
    }),
  );
}

export function isBlank(cell: string): boolean {
  return /^(false|null|nullish|undefined|absent|none|unset|any|-|–)$/.test(cell);
}

/** A ladder of thirty flags has no room for a column each: its rows then name only the fields that are set. */
export function fitColumns(
  table: StateTable,
  characters: number,
): { columns: string[]; cellsOf: (row: TableRow) => string[] } {
  const { columns, rows } = table;
  const valuesOf = (index: number): string[] => rows.map((row) => row.cells[index] ?? "");
  const width = columns.reduce((sum, name, index) => sum + longest([name, ...valuesOf(index)]) + 2, 0);
  if (width <= characters) return { columns, cellsOf: (row) => row.cells };
  const unusual = (row: TableRow): string[] =>
    columns.flatMap((name, index) => {
      const cell = row.cells[index] ?? "";
      return isBlank(cell) ? [] : [cell === "true" ? name : `${name}: ${cell}`];
    });
  return { columns: ["fields that are set"], cellsOf: (row) => [unusual(row).join(", ") || "–"] };
}

export function longest(texts: readonly string[]): number {
  return texts.reduce((most, text) => Math.max(most, text.length), 0);
}

export type Hue = "blue" | "purple" | "teal" | "amber" | "green" | "red" | "grey";

const PLAIN_HUES: readonly Hue[] = ["blue", "purple", "teal", "amber"];

const MEANINGS: readonly [RegExp, Hue][] = [
  [/error|fail|danger|invalid/i, "red"],
  [/success|done|loaded|saved|ready/i, "green"],
  [/warn/i, "amber"],
  [/^(idle|default|none)$/i, "grey"],
];

/** An error is red and a success green. The other variants take the colours that are left, in turn. */
export function hueOf(variant: string, order: readonly string[]): Hue {
  const meaningOf = (name: string): Hue | undefined => MEANINGS.find(([pattern]) => pattern.test(name))?.[1];
  const others = order.filter((name) => meaningOf(name) === undefined);
  const spare = PLAIN_HUES.filter((hue) => !order.some((name) => meaningOf(name) === hue));
  return meaningOf(variant) ?? spare[others.indexOf(variant) % spare.length] ?? "grey";
}
