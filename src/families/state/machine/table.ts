import type { StateTable, TableRow, Transition } from "../../../base/result.js";
import type { Exploration } from "./explore.js";
import { type Field, isSet, literalIn, type Row, valueIn } from "./rows.js";
import type { Value } from "./values.js";

const MOST_LISTED_ROWS = 64;

/** A tag has its values, and any other field counts as on or off. */
export function countRows(fields: readonly Field[]): number {
  return fields.reduce((product, field) => product * cellsFor(field).length, 1);
}

function cellsFor(field: Field): string[] {
  if (field.role === "tag") return field.values.map(({ name }) => name);
  return field.role === "flag" ? ["false", "true"] : ["none", "set"];
}

function cellIn(field: Field, value: Value): string {
  const index =
    field.role === "tag" ? field.values.findIndex((each) => each.literal === literalIn(value)) : Number(isSet(value));
  return cellsFor(field)[index] ?? "";
}

/** `today` holds the rows of the code as it is, where the union mends a bug or leaves a state out. */
export function stateTable(
  fields: readonly Field[],
  { rows, moves }: Exploration,
  nameOf: (row: Row) => string,
  today: readonly Row[] = [],
): StateTable {
  const cellsOf = (row: Row): string[] => fields.map((field, index) => cellIn(field, valueIn(row, index)));
  const known = [
    ...today.map((row): TableRow => ({ cells: cellsOf(row), variant: null, reachableToday: true })),
    ...rows.toReversed().map((row) => ({ cells: cellsOf(row), variant: nameOf(row) })),
  ];
  const reached = new Map(known.map((row) => [row.cells.join(), row]));
  const listed =
    countRows(fields) > MOST_LISTED_ROWS
      ? [...reached.values()]
      : fields
          .reduce<string[][]>(
            (heads, field) => heads.flatMap((head) => cellsFor(field).map((cell) => [...head, cell])),
            [[]],
          )
          .map((cells) => reached.get(cells.join()) ?? { cells, variant: null });

  const transitions = new Map<string, Transition>();
  for (const move of moves) {
    const [from, to, label] = [nameOf(move.from), nameOf(move.to), move.words || "an effect runs"];
    if (from !== to && !transitions.has(`${from} ${to}`)) transitions.set(`${from} ${to}`, { from, to, label });
  }
  return {
    columns: fields.map(({ name }) => name),
    rows: listed,
    omittedRows: countRows(fields) - listed.length,
    transitions: [...transitions.values()],
  };
}

/** A row as people would say it, for a cluster that has no variants. */
export function rowInWords(fields: readonly Field[], row: Row): string {
  const set = fields.flatMap((field, index) => {
    const value = valueIn(row, index);
    return field.role === "tag" ? [cellIn(field, value)] : isSet(value) ? [field.name] : [];
  });
  return set.join(" + ") || "none set";
}
