import { groupBy } from "../../../base/collections.js";
import type { DeclaredStates } from "../../../base/declared-states.js";
import { firstFree } from "../../../base/naming.js";
import { type Field, isSet, literalIn, type Row, tagAmong, valueIn } from "./rows.js";
import { isNullish, type Literal, literal, type Value } from "./values.js";

/** A variant as a declaration, or a tag's value, gives it: before any row is known. */
export interface Shape {
  name: string;
  /** It is selected where all the fields of one of these are set. The resting shape has one, with no field. */
  selections: readonly (readonly number[])[];
  tag?: { field: number; literal: Literal };
  payload: readonly number[];
  optional: readonly number[];
}

export function shapesOf({ variants }: DeclaredStates, fields: readonly Field[]): Shape[] {
  const indexOf = (name: string): number => fields.findIndex((field) => field.name === name);
  const tag = tagAmong(fields);
  return [...groupBy(variants, ({ name }) => name)].map(([name, twins]): Shape => {
    const payloads = twins[0]?.payloads ?? [];
    const optional = payloads.filter((each) => each.optional).map(({ field }) => indexOf(field));
    const selections = twins
      .map(({ selectors }) => selectors.map(indexOf))
      .flatMap((all) =>
        all.length > 1 && all.every((each) => optional.includes(each)) ? all.map((each) => [each]) : [all],
      );
    return {
      name,
      selections,
      tag: tag && { field: tag.field, literal: tag.values.find((value) => value.name === name)?.literal },
      payload: payloads.map(({ field }) => indexOf(field)),
      optional,
    };
  });
}

function isResting({ selections, tag }: Shape): boolean {
  return !tag && selections.every((selection) => selection.length === 0);
}

/** The shapes, with one that rests. */
export function withResting(shapes: readonly Shape[]): readonly Shape[] {
  if (shapes.some((shape) => shape.tag ?? isResting(shape))) return shapes;
  const name = firstFree(["idle", "none"], (candidate) => !shapes.some((shape) => shape.name === candidate));
  return [...shapes, { name, selections: [[]], payload: [], optional: [] }];
}

export function fillsOf({ payload, optional }: Shape, fields: readonly Field[]): number[] {
  return payload.filter((field) => optional.includes(field) || isNullish(blankOf(fields, field)) === false);
}

export function blankOf(fields: readonly Field[], field: number): Value {
  return fields[field]?.cleared ?? literal(undefined);
}

/** The fields of a row that a shape keeps. */
export function heldBy({ selections, payload, tag }: Shape, row: Row): number[] {
  const isOn = (field: number): boolean => isSet(valueIn(row, field));
  const selecting = selections.filter((selection) => selection.every(isOn)).flat();
  return [...new Set([...(tag ? [tag.field] : []), ...selecting, ...payload.filter(isOn)])];
}

/**
 * The shape that a row selects. One that keeps all that another does, and more, goes before it. Then comes one that
 * was `raised` last, and then the order of the declaration.
 */
export function shapeFor(
  shapes: readonly Shape[],
  fields: readonly Field[],
  row: Row,
  raised: readonly number[] = [],
): Shape | undefined {
  const selectedIf = (isOn: (field: number) => boolean): Shape[] =>
    shapes.filter(({ tag, selections }) =>
      tag ? literalIn(valueIn(row, tag.field)) === tag.literal : selections.some((selection) => selection.every(isOn)),
    );
  const selected = selectedIf((field) => isSet(valueIn(row, field)));
  // Where nothing rests, an empty list is still a list.
  if (selected.length === 0)
    return selectedIf((field) => fields[field]?.role === "data" && isNullish(valueIn(row, field)) === false)[0];

  const keepsLess = (shape: Shape, other: Shape): boolean => {
    const [own, others] = [heldBy(shape, row), heldBy(other, row)];
    return own.length < others.length && own.every((field) => others.includes(field));
  };
  const widest = selected.filter((shape) => !selected.some((other) => keepsLess(shape, other)));
  const isRaised = ({ selections }: Shape): boolean =>
    selections.flat().some((field) => raised.includes(field) && isSet(valueIn(row, field)));
  return widest.find(isRaised) ?? widest.find((shape) => !isResting(shape)) ?? widest[0];
}

/** A row less all that the shape does not keep. */
export function keptBy(shape: Shape | undefined, fields: readonly Field[], row: Row): Row {
  const kept = shape ? [...heldBy(shape, row), ...shape.payload] : [];
  return row.map((value, field) => (kept.includes(field) ? value : blankOf(fields, field)));
}
