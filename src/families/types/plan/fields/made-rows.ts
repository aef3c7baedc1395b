import { allOf, type Formula, isSatisfiable, negated, NULLISH, shared } from "../../../../base/formula.js";
import {
  type AtomReader,
  formulaOf,
  guardReaderOf,
  literalKindOf,
  valueFormulaOf,
} from "../../../../semantics/conditions.js";
import { guardOf } from "../../../../semantics/guards.js";
import { isTrusted } from "../../../../semantics/trust.js";
import { valuesOf } from "../../../../semantics/value-kinds.js";
import { ts } from "../../../../syntax/compiler.js";
import { unwrapped } from "../../../../syntax/nodes.js";
import type { Workspace } from "../../../../workspace/workspace.js";
import type { FieldSlot } from "../../read/fields/holders.js";
import { type FieldMaker, stablePathOf } from "../../read/fields/uses.js";
import { type FieldCell, type FieldRow, isOn, keyOfRow } from "../../table/field-rows.js";

/** A place that gives the fields, with each row that it can make. */
export interface MadeRows {
  maker: FieldMaker;
  rows: readonly FieldRow[];
}

/** What a maker can give, going by its values, by what they have in common, and by the tests on the way to it. */
export function madeRowsOf(
  makers: readonly FieldMaker[],
  slots: readonly FieldSlot[],
  workspace: Workspace,
): MadeRows[] {
  const own = makers.map((maker) => ({ maker, rows: rowsOf(maker, slots, workspace) }));
  const laidOver = (base: FieldRow, { maker, rows }: MadeRows): FieldRow[] =>
    rows.map(
      (row) =>
        new Map([...base].map(([name, cell]) => [name, maker.entries.has(name) ? (row.get(name) ?? cell) : cell])),
    );
  const known = new Map(
    own.filter(({ maker }) => !maker.spread).flatMap(({ rows }) => rows.map((row) => [keyOfRow(row), row] as const)),
  );
  const spreading = own.filter(({ maker }) => maker.spread);
  for (const base of known.values()) {
    for (const row of spreading.flatMap((made) => laidOver(base, made)))
      if (!known.has(keyOfRow(row))) known.set(keyOfRow(row), row);
  }
  return own.map((made) =>
    made.maker.spread ? { ...made, rows: [...known.values()].flatMap((base) => laidOver(base, made)) } : made,
  );
}

function rowsOf({ node, entries }: FieldMaker, slots: readonly FieldSlot[], workspace: Workspace): FieldRow[] {
  const atoms: AtomReader = { subjectOf: (value) => stablePathOf(value, workspace), indirect: true };
  const start = { cells: new Map<string, FieldCell>(), condition: guardOf(node, guardReaderOf(atoms)) };
  const drafts = slots.reduce(
    (earlier, { name, isFlag }) => {
      const value = entries.get(name)?.value;
      const cells = value ? cellsOf(value, isFlag, workspace) : (["undefined"] as const);
      const next = earlier.flatMap((draft) =>
        cells.map((cell) => ({
          cells: new Map(draft.cells).set(name, cell),
          condition: allOf(draft.condition, !value || cells.length === 1 || conditionOf(value, cell, atoms)),
        })),
      );
      const possible = next.filter(({ condition }) => isSatisfiable(condition));
      // Code that can never run must still compile.
      return possible.length > 0 ? possible : next;
    },
    [start],
  );
  return drafts.map(({ cells }) => cells);
}

function cellsOf(value: ts.Expression, isFlag: boolean, workspace: Workspace): readonly FieldCell[] {
  const kinds = valuesOf(workspace, value);
  if (literalKindOf(unwrapped(value)) || isTrusted(value, workspace)) return kinds;
  if (isFlag) return [...new Set<FieldCell>([...kinds, "true", "false", "undefined"])];
  const isAny = workspace.checkerFor(value.getSourceFile()).getTypeAtLocation(value).flags & ts.TypeFlags.Any;
  return isAny ? ["doubtful"] : [...shared(kinds, NULLISH), "doubtful"];
}

function conditionOf(value: ts.Expression, cell: FieldCell, atoms: AtomReader): Formula {
  if (cell === "doubtful") return true;
  const truth = formulaOf(value, atoms);
  return allOf(isOn(cell) ? truth : negated(truth), valueFormulaOf(value, [cell], atoms));
}
