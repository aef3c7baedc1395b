import { Thread, valueOfTerm } from "./configuration.js";
import type { Term } from "./machine.js";
import { type Field, type Row, valueIn } from "./rows.js";
import { carriedBetween, type Constraint, planMeeting, type SetterPlan } from "./setter-plans.js";
import { blankOf, type Shape, shapeFor } from "./shapes.js";
import { isNullish, type Value } from "./values.js";
import type { StateVariant } from "./variants.js";

/** What one setter does to the fields, in the order in which it does it. */
type Stores = readonly { field: number; value: Term }[];

/**
 * A setter that needs no exploration: from each variant it does what the old one did to that variant's row, and takes
 * the shape that the result selects.
 */
export function directSetter(
  shapes: readonly Shape[],
  variants: readonly StateVariant[],
  fields: readonly Field[],
  stores: Stores,
): SetterPlan {
  const own = stores.filter(({ value }) => value.kind !== "variable");
  const written = own.map(({ field }) => field);

  const constraintFrom = (variant: StateVariant, previous: number, start: Row): Constraint => {
    const row = own.reduce((before, { field, value }) => before.with(field, valueOn(before, value)), start);
    const isWhole = ({ payload, optional }: Shape): boolean =>
      payload.every((field) => optional.includes(field) || isNullish(valueIn(row, field)) !== true);
    const wanted = shapeFor(shapes, fields, row, written);
    const isLeaving = wanted !== undefined && wanted === shapes[previous];
    const shape =
      wanted && isWhole(wanted)
        ? wanted
        : isLeaving
          ? shapeFor(shapes.filter(isWhole), fields, row, written)
          : undefined;
    if (!shape) return { to: previous, mayWrite: false, mayKeep: true };
    const to = shapes.indexOf(shape);
    const mayKeep = to === previous && !shape.payload.some((field) => written.includes(field));
    return { to, mayWrite: true, mayKeep, carried: carriedBetween(variant, variants[to], written) };
  };

  return planMeeting(
    new Map(
      variants.map((variant, previous) => {
        const ways = rowsOf(variant, shapes[previous], fields).map((row) => constraintFrom(variant, previous, row));
        const stay = { to: previous, mayWrite: false, mayKeep: true };
        return [previous, ways.find(({ to }) => to !== previous) ?? ways[0] ?? stay];
      }),
    ),
  );
}

/** One row for each way to select a variant. An optional payload cannot be counted on. */
function rowsOf({ row, payload, optional }: StateVariant, shape: Shape | undefined, fields: readonly Field[]): Row[] {
  const { selections = [], tag } = shape ?? {};
  return selections.map((selection) =>
    row.map((value, field) => {
      const isSure =
        selection.includes(field) || tag?.field === field || (payload.includes(field) && !optional.includes(field));
      return isSure ? value : blankOf(fields, field);
    }),
  );
}

function valueOn(row: Row, term: Term): Value {
  return valueOfTerm(term, new Thread(0, new Map()), { row, refs: [], cleanups: [] });
}
