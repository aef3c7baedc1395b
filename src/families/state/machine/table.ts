import type { StateTable, Transition } from "../../../base/result.js";
import type { Exploration } from "./explore.js";
import { type Field, isSet, type Row } from "./rows.js";

const MOST_LISTED_FIELDS = 6;

/** Each field counts as on or off, so the table has 2ⁿ rows. */
export function stateTable(
  fields: readonly Field[],
  { rows, moves }: Exploration,
  nameOf: (row: Row) => string,
): StateTable {
  const patternOf = (row: Row): number => row.reduce((sum, value) => sum * 2 + Number(isSet(value)), 0);
  const reached = new Map(rows.toReversed().map((row) => [patternOf(row), nameOf(row)]));
  const all = 2 ** fields.length;
  const patterns =
    fields.length > MOST_LISTED_FIELDS ? [...reached.keys()] : Array.from({ length: all }, (_, index) => index);
  const cellsOf = (pattern: number): string[] =>
    fields.map(({ role }, index) => {
      const on = Math.floor(pattern / 2 ** (fields.length - 1 - index)) % 2 === 1;
      return role === "flag" ? String(on) : on ? "set" : "none";
    });

  const transitions = new Map<string, Transition>();
  for (const move of moves) {
    const [from, to, label] = [nameOf(move.from), nameOf(move.to), move.words || "an effect runs"];
    if (from !== to && !transitions.has(`${from} ${to}`)) transitions.set(`${from} ${to}`, { from, to, label });
  }
  return {
    columns: fields.map(({ name }) => name),
    rows: patterns.map((pattern) => ({ cells: cellsOf(pattern), variant: reached.get(pattern) ?? null })),
    omittedRows: all - patterns.length,
    transitions: [...transitions.values()],
  };
}

/** A row as people would say it, for a cluster that has no variants. */
export function rowInWords(fields: readonly Field[], row: Row): string {
  const set = fields.filter((_, field) => row[field] && isSet(row[field])).map(({ name }) => name);
  return set.join(" + ") || "none set";
}
