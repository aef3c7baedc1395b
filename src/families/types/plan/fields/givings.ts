import { without } from "../../../../base/formula.js";
import { literalKindOf } from "../../../../semantics/conditions.js";
import { hasEffects, isPure } from "../../../../semantics/effects.js";
import { isVolatile } from "../../../../semantics/volatility.js";
import { ts } from "../../../../syntax/compiler.js";
import type { Workspace } from "../../../../workspace/workspace.js";
import type { FieldMaker, FieldObstacle } from "../../read/fields/uses.js";
import type { FieldCell, VariantTable } from "../../table/field-rows.js";
import type { MadeRows } from "./made-rows.js";
import type { Readings } from "./readings.js";

/** One variant that a maker can give, with the fields whose values must be tested for it. */
export interface Arm {
  variant: string;
  tests: readonly { field: string; cells: readonly FieldCell[]; byPresence: boolean }[];
  /** The entries that stay. */
  kept: readonly string[];
}

/** How one maker gives the union. The last arm has no test. */
export interface Giving {
  maker: FieldMaker;
  arms: readonly Arm[];
}

export function givingOf({ maker, rows }: MadeRows, table: VariantTable, lacks: Readings["lacks"]): Giving {
  const arms: Arm[] = [];
  let left = rows;
  for (const { name: variant, selectors } of table.entries.filter((entry) => entry.selectors.length > 0)) {
    const selected = left.filter((row) => selectors.every((field) => table.isSet(row, field)));
    if (selected.length === 0) continue;
    const open = selectors.filter((field) => !left.every((row) => table.isSet(row, field)));
    const tests = open.map((field) => ({
      field,
      byPresence: table.isSet(new Map([[field, "falsy"]]), field),
      cells: left.flatMap((row) => row.get(field) ?? []),
    }));
    arms.push({ variant, tests, kept: [] });
    left = without(left, selected);
  }
  if (left[0]) arms.push({ variant: table.variantOf(left[0]), tests: [], kept: [] });
  const keptIn = (variant: string): string[] =>
    table.payloads.filter(
      (field) => maker.entries.has(field) && (table.payloadIn(variant, field) ?? lacks.get(field) === "kept"),
    );
  const isOne = arms.every(({ variant }) => variant === arms[0]?.variant);
  const needed = isOne ? arms.slice(-1) : arms;
  return {
    maker,
    arms: needed.map((arm) => ({ ...arm, tests: arm === needed.at(-1) ? [] : arm.tests, kept: keptIn(arm.variant) })),
  };
}

/** The values that the new code no longer has. */
export function droppedBy({ maker, arms }: Giving): ts.Expression[] {
  const used = arms.flatMap(({ tests, kept }) => [...tests.map(({ field }) => field), ...kept]);
  return [...maker.entries].flatMap(([field, { value }]) => (used.includes(field) ? [] : [value]));
}

/** What keeps a maker from being written so. */
export function obstacleTo(
  giving: Giving,
  table: VariantTable,
  lacks: Readings["lacks"],
  workspace: Workspace,
): FieldObstacle | undefined {
  const { maker, arms } = giving;
  const refusal = (node: ts.Node, message: string): FieldObstacle => ({ code: "cannot-declare", node, message });
  const values = [...maker.entries.values()].map(({ value }) => value);
  const tested = arms.flatMap(({ tests }) => tests);
  // One test that stays where it stood is evaluated as before.
  const staysInPlace =
    arms.length === 1 ||
    (tested.length === 1 &&
      table.payloads.length === 0 &&
      values.filter((value) => !literalKindOf(value)).length === 1 &&
      !ts.isCallExpression(maker.node));
  const isOnlyArgument = ts.isCallExpression(maker.node) && values.length === 1;
  const moved = staysInPlace || isOnlyArgument ? droppedBy(giving) : values;
  const first = Math.min(...values.map(({ pos }) => pos));
  const passed = (ts.isCallExpression(maker.node) ? maker.node.arguments : maker.node.properties)
    .slice()
    .filter((each: ts.Node) => each.pos > first);
  const isDisturbed = (value: ts.Expression): boolean =>
    isVolatile(value, workspace) && passed.some((each: ts.Node) => hasEffects(each, workspace));
  const acting = moved.find((value) => !isPure(value, workspace) || (arms.length > 1 && isDisturbed(value)));
  if (acting)
    return refusal(
      acting,
      "This value would be dropped or moved, and evaluating it may be noticed. Give it a name first.",
    );

  const [only] = arms;
  const isWhole = (field: string): boolean =>
    maker.entries.has(field) || (!table.payloadIn(only?.variant ?? "", field) && lacks.get(field) === "absent");
  if (maker.spread && (arms.length > 1 || !table.payloads.every(isWhole)))
    return refusal(
      maker.spread,
      "What this makes depends on the value that is spread, and a tag cannot be merged field by field.",
    );
  return undefined;
}
