import type { StateTable, TableRow } from "../../../base/result.js";

export interface TabledVariant {
  name: string;
  /** The fields that are on, or given, in it. */
  has: readonly string[];
  /** The fields that make no difference in it. */
  ignores: readonly string[];
}

/** Up to this many fields, the rows that no variant has are listed too. */
const MOST_LISTED_FIELDS = 4;

export function propsTable(
  fields: readonly string[],
  flags: readonly string[],
  variants: readonly TabledVariant[],
): StateTable {
  const cell = (field: string, isOn: boolean): string =>
    flags.includes(field) ? String(isOn) : isOn ? "given" : "absent";
  const reached = variants.map(({ name, has, ignores }): TableRow => {
    return {
      cells: fields.map((field) => (ignores.includes(field) ? "any" : cell(field, has.includes(field)))),
      variant: name,
    };
  });
  const isReached = (cells: readonly string[]): boolean =>
    reached.some((row) => row.cells.every((each, index) => each === "any" || each === cells[index]));
  const all = 2 ** fields.length;
  if (fields.length > MOST_LISTED_FIELDS) {
    const covered = variants.reduce((sum, { ignores }) => sum + 2 ** ignores.length, 0);
    return { columns: [...fields], rows: reached, omittedRows: Math.max(all - covered, 0), transitions: [] };
  }
  const others = Array.from({ length: all }, (_, bits) =>
    fields.map((field, index) => cell(field, Boolean((bits >> index) & 1))),
  )
    .filter((cells) => !isReached(cells))
    .map((cells): TableRow => ({ cells, variant: null }));
  return { columns: [...fields], rows: [...reached, ...others], omittedRows: 0, transitions: [] };
}
