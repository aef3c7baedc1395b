import { isVariantName } from "../../base/choices.js";
import type { OwnerField } from "../../base/declared-states.js";
import { camelCase, firstFree, wordsOf } from "../../base/naming.js";
import type { LeftAlone, TableRow } from "../../base/result.js";
import { fieldCalled, variantNameOf } from "../../base/states/resolve.js";
import { existingTag, type NamedRow } from "../../base/states/rows.js";
import { commandLine, type Invocation } from "../invocation.js";
import { isBlank } from "../machine.js";
import { type Content, markup } from "./markup.js";
import type { Declarer } from "./page-data.js";

/** With more, only the rows that the table has and those of one field are offered. */
const MOST_COMBINED = 4;

type Subject = Pick<LeftAlone, "owner" | "file" | "declarable" | "table">;

/** The script draws the rows from this when its entry is shown. */
export function declarer(cluster: Subject, invocation: Invocation, isOpen: boolean): Content {
  const { declarable = [], file, owner } = cluster;
  const tag = existingTag(declarable);
  const fields = declarable.filter((field) => field === tag || canBeUnset(field));
  if (fields.every(({ kind }) => kind === "tag")) return undefined;
  const start = commandLine(invocation, { only: [`${file}:${owner}`], states: [], unsafe: false });
  const data: Declarer = { fields, rows: rowsOf(cluster, fields), start };
  return markup`<details class="declare" data-declarer="${JSON.stringify(data)}" ${isOpen && "open"}>
    <summary>Declare the states yourself</summary></details>`;
}

function canBeUnset(field: OwnerField): boolean {
  return field.kind === "flag" || (field.kind === "value" && (field.mayBeAbsent || field.holder === "cell"));
}

function rowsOf({ table }: Subject, fields: readonly OwnerField[]): Declarer["rows"] {
  const tag = existingTag(fields);
  const names = fields.filter((field) => field !== tag).map(({ name }) => name);
  const { columns = [], rows = [] } = table ?? {};
  const cellOf = (row: TableRow, field: string): string => row.cells[columns.indexOf(field)] ?? "none";
  const setIn = (row: TableRow): string[] => names.filter((name) => !isBlank(cellOf(row, name)));
  const reached = rows.filter(({ variant }) => variant !== null);
  const sets = [...reached.map(setIn), ...combinationsOf(names)];
  const distinct = [...new Map(sets.map((set) => [set.join(), set])).values()];
  const rowFor = (set: readonly string[], among: readonly TableRow[]): TableRow | undefined =>
    among.find((row) => setIn(row).join() === set.join());

  if (tag) {
    return tag.values.flatMap((value) => {
      const own = reached.filter((row) => cellOf(row, tag.name) === value);
      return distinct.map((set) => ({ set, value, name: own.length === 0 || rowFor(set, own) ? value : "" }));
    });
  }
  return distinct.map((set): NamedRow => {
    const variant = rowFor(set, reached)?.variant;
    const isKept = reached.length > 0 ? variant : set.length < 2;
    const isNamed = variant && isVariantName(variant) && !names.includes(variant);
    return { set, name: isKept ? (isNamed ? variant : nameFor(set, fields)) : "" };
  });
}

function combinationsOf(names: readonly string[]): string[][] {
  if (names.length > MOST_COMBINED) return [[], ...names.map((name) => [name])];
  const all = names.reduce<string[][]>((sets, name) => [...sets, ...sets.map((set) => [...set, name])], [[]]);
  return all.sort((a, b) => a.length - b.length);
}

function nameFor(set: readonly string[], fields: readonly OwnerField[]): string {
  if (set.length > 0) return camelCase(set.flatMap((field) => wordsOf(variantNameOf(field))));
  return firstFree(["idle", "normal"], (name) => !fieldCalled(name, fields));
}
