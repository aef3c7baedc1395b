import { groupBy } from "../../../base/collections.js";
import type { Exploration } from "./explore.js";
import { fieldsRead, liveFields, type Observation, showsValue } from "./liveness.js";
import type { Machine } from "./machine.js";
import type { Refusal } from "./refusal.js";
import { indicesOf, isPayload, isSet, literalIn, type Row, rowKey, tagAmong, valueIn } from "./rows.js";
import { blankOf, fillsOf, heldBy, type Shape, shapeFor, withResting } from "./shapes.js";
import { ANY_TRUTHY, asSymbolic, isNullish, joined, literal, type Value } from "./values.js";
import { differences, nameOf, type StateVariant, type Union } from "./variants.js";

/** A reachable row that the shapes do not provide for. */
export type Departure = { row: Row } & (
  | { kind: "left-out"; lost: readonly number[] }
  /** It looks different from another row of its variant. */
  | { kind: "blurred"; field: number }
  | { kind: "nothing-rests" }
  | { kind: "lacks-payload"; field: number }
);

export interface Fit {
  union: Union;
  /** The given shapes, widened by a resting one and by optional payloads where the rows call for that. */
  shapes: readonly Shape[];
  departures: readonly Departure[];
  liveIn(row: Row): ReadonlySet<number>;
}

/** Whether no widening makes up for it. */
export function changesBehaviour({ kind }: Departure): boolean {
  return kind === "left-out" || kind === "blurred";
}

/** Sorts the reachable rows into given shapes. With no `observations`, the rows have been cut to the shapes already. */
export function fitRows(
  machine: Machine,
  exploration: Exploration,
  given: readonly Shape[],
  observations: readonly Observation[] | undefined,
): Fit {
  const { fields } = machine;
  const all = new Set(fields.keys());
  const live = observations && liveFields(exploration, observations);
  const liveIn = (row: Row): ReadonlySet<number> => live?.get(rowKey(row)) ?? all;
  const read = observations ? fieldsRead(observations) : all;
  const lostBy = (shape: Shape, row: Row): number[] =>
    [...liveIn(row)].filter((field) => isSet(valueIn(row, field)) && !heldBy(shape, row).includes(field)).sort();

  const homeOf = (row: Row, shapes: readonly Shape[]): Shape | undefined => {
    const without = (isGone: (field: number) => boolean): Row =>
      row.map((value, field) => (isGone(field) && fields[field]?.role !== "tag" ? blankOf(fields, field) : value));
    const isDead = (field: number): boolean => !liveIn(row).has(field);
    const views = [without((field) => isDead(field) && read.has(field)), without(isDead), row];
    const homes = views.flatMap((view) => shapeFor(shapes, fields, view) ?? []);
    return homes.find((shape) => lostBy(shape, row).length === 0) ?? homes[0];
  };

  const homeless = exploration.rows.filter((row) => !homeOf(row, given));
  const resting = homeless.length > 0 ? withResting(given) : given;
  const members = groupBy(exploration.rows, (row) => homeOf(row, resting));
  const departures: Departure[] = homeless.map((row) => ({ kind: "nothing-rests", row }));

  const parts = resting.map((declared) => {
    const rows = members.get(declared) ?? [];
    const required = declared.payload.filter((field) => !declared.optional.includes(field));
    const lacking = rows.flatMap((row) =>
      required
        .filter((field) => isMissing(valueIn(row, field)))
        .map((field) => ({ kind: "lacks-payload" as const, row, field })),
    );
    const shape = { ...declared, optional: [...new Set([...declared.optional, ...lacking.map(({ field }) => field)])] };
    const fitting = rows.filter((row) => lostBy(shape, row).length === 0);
    const seen = (field: number): Row[] => (observations ? fitting.filter((row) => liveIn(row).has(field)) : []);
    const variant = variantFor(shape, machine, seen, observations ?? []);
    departures.push(
      ...lacking,
      ...rows.flatMap((row): Departure[] => {
        const [field] = (observations ?? []).flatMap((observation) => differences(observation, row, variant));
        if (!fitting.includes(row)) return [{ kind: "left-out", row, lost: lostBy(shape, row) }];
        return field === undefined ? [] : [{ kind: "blurred", row, field }];
      }),
    );
    return { shape, variant, rows };
  });

  const byRow = new Map(parts.flatMap(({ rows }, index) => rows.map((row) => [rowKey(row), index] as const)));
  const union: Union = {
    kind: "union",
    variants: parts.map(({ variant }) => variant),
    variantOf: (row) => byRow.get(rowKey(row)) ?? -1,
    carries: true,
    deadIn: (row) => [...all].filter((field) => !liveIn(row).has(field)),
  };
  return { union, shapes: parts.map(({ shape }) => shape), departures, liveIn };
}

function isMissing(value: Value): boolean {
  return value.kind === "literal" && isNullish(value) === true;
}

/** `seen` gives the rows of the variant in which a field counts. */
function variantFor(
  shape: Shape,
  machine: Machine,
  seen: (field: number) => Row[],
  observations: readonly Observation[],
): StateVariant {
  const { name, payload, optional, selections, tag } = shape;
  const { fields } = machine;
  const fills = fillsOf(shape, fields);
  const row = fields.map(({ cleared }, field): Value => {
    if (tag?.field === field) return literal(tag.literal);
    const rows = seen(field);
    if (payload.includes(field)) {
      const values = rows.length > 0 ? rows.map((each) => valueIn(each, field)) : storedIn(machine, field);
      const selects = !optional.includes(field) && selections.every((selection) => selection.includes(field));
      const mayBeBlank = optional.includes(field) || (rows.length === 0 && fills.includes(field) && !selects);
      return asSymbolic([...values, ...(mayBeBlank ? [cleared] : [])].reduce(joined));
    }
    if (selections.flat().includes(field)) return literal(true);
    const shown = rows.find((each) => showsValue(each, field, observations)) ?? rows[0];
    return shown ? valueIn(shown, field) : cleared;
  });
  const field = selections.flat().find((each) => fields[each]?.role !== "data");
  return { name, field, row, payload, optional, fills };
}

/** All that any setter, or the start, can put into a payload that is there. */
function storedIn({ steps, starts }: Machine, field: number): Value[] {
  const written = steps
    .flatMap((step) => (step.op === "write" ? step.fields : []))
    .flatMap((write) => (write.field === field && write.value.kind === "value" ? [write.value.value] : []));
  const values = [...written, ...starts.map(({ row }) => valueIn(row, field))];
  return [ANY_TRUTHY, ...values.filter((value) => value.kind === "given")];
}

/** The union over a tag that exists. A value's payloads are the fields that are set, and still count, under it. */
export function uniteByTag(
  machine: Machine,
  exploration: Exploration,
  observations: readonly Observation[],
): Union | Refusal {
  const { fields } = machine;
  const { field: tag = -1, values = [] } = tagAmong(fields) ?? {};
  const live = liveFields(exploration, observations);
  const shapes = values.map(({ name, literal: value }): Shape => {
    const rows = exploration.rows.filter((row) => literalIn(valueIn(row, tag)) === value);
    const payload = indicesOf(fields, isPayload).filter((field) =>
      rows.some((row) => isSet(valueIn(row, field)) && live.get(rowKey(row))?.has(field)),
    );
    return { name, selections: [[]], tag: { field: tag, literal: value }, payload, optional: [] };
  });
  const { union, departures } = fitRows(machine, exploration, shapes, observations);
  const [departure] = departures;
  if (!departure) return { ...union, carries: false };
  const { row } = departure;
  const what = "field" in departure ? nameOf(fields, departure.field) : "a payload";
  return {
    kind: "refusal",
    code: "not-exact",
    why: `${what} differs within the state "${shapes[union.variantOf(row)]?.name}"`,
    row,
  };
}
