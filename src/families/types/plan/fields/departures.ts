import { firstFree } from "../../../../base/naming.js";
import { basename } from "../../../../base/paths.js";
import type { Diagnostic } from "../../../../finding/diagnostic.js";
import { commonDiagnostic } from "../../../../finding/reasons.js";
import { lineOf } from "../../../../syntax/nodes.js";
import { type FieldCell, type FieldRow, isNothing, VariantTable } from "../../table/field-rows.js";
import type { MadeRows } from "./made-rows.js";
import { flagCellIn } from "./readings.js";
import type { ReadSite, ReadSites } from "./sites.js";

/** A payload that some maker leaves out is optional in that variant, and a row that selects nothing gets a variant. */
export function widened(table: VariantTable, rows: readonly FieldRow[]): VariantTable {
  const name = firstFree(["default", "none"], (each) => !table.names.includes(each));
  const resting = rows.some((row) => !table.entryOf(row)) ? [{ name, selectors: [], payloads: [] }] : [];
  const entries = table.entries.map((entry) => ({
    ...entry,
    payloads: entry.payloads.map(({ field, optional }) => ({
      field,
      optional: optional || rows.some((row) => table.entryOf(row)?.name === entry.name && isNothing(row.get(field))),
    })),
  }));
  return new VariantTable([...entries, ...resting], table.fields);
}

/** One reason for each combination that some place can make, and that the variants do not provide for. */
export function departuresOf(
  declared: VariantTable,
  table: VariantTable,
  made: readonly MadeRows[],
  sites: ReadSites,
): Diagnostic[] {
  const found = made.flatMap(({ maker, rows }) =>
    rows.flatMap((row) => {
      const difference = differenceIn(row, declared, table, sites);
      return difference === undefined
        ? []
        : [{ maker, message: `This can give ${table.described(row)}. ${difference}.` }];
    }),
  );
  const distinct = new Map(found.toReversed().map((each) => [each.message, each]));
  return [...distinct.values()]
    .reverse()
    .map(({ maker, message }) => commonDiagnostic("undeclared-state", maker.node, message));
}

function differenceIn(
  row: FieldRow,
  declared: VariantTable,
  table: VariantTable,
  sites: ReadSites,
): string | undefined {
  const variant = table.variantOf(row);
  if (!declared.entryOf(row)) return `That selects no variant, so the union gets one more, "${variant}"`;
  const missing = table.payloads.find(
    (field) => declared.payloadIn(variant, field)?.optional === false && isNothing(row.get(field)),
  );
  if (missing !== undefined) return `That is "${variant}" with no \`${missing}\`, so it can be missing there`;

  const cellAfter = (field: string): FieldCell | undefined =>
    table.flags.includes(field)
      ? flagCellIn(table, variant, field)
      : table.payloadIn(variant, field) || !table.isSet(row, field)
        ? row.get(field)
        : "undefined";
  const differs = (site: ReadSite): boolean => {
    const { field, mayLackSubject } = site.read;
    const tellsMissingApart = mayLackSubject && table.flags.includes(field) && !site.isTest;
    return (
      tellsMissingApart ||
      (row.get(field) !== cellAfter(field) && site.outcomeFor(row.get(field)) !== site.outcomeFor(cellAfter(field)))
    );
  };
  const site = sites.all.find((each) => differs(each) && sites.runsIn(each, row));
  if (!site) return undefined;
  const { field, node } = site.read;
  const said = (cell: FieldCell | undefined): string =>
    table.flags.includes(field) || isNothing(cell) ? `\`${cell}\`` : "set";
  const place = `${basename(node.getSourceFile().fileName)}:${lineOf(node)}`;
  return `Today \`${field}\` is ${said(row.get(field))} at ${place}; as "${variant}" it would be ${said(cellAfter(field))}`;
}
