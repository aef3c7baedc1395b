import { groupBy } from "../../../base/collections.js";
import type { DeclaredVariant } from "../../../base/declared-states.js";
import { UNDER_WAY } from "../../../base/flag-words.js";
import { stateNameOf, wordsOf } from "../../../base/naming.js";
import { type FieldRow, type FieldTraits, isNothing, isOn } from "./field-rows.js";

const FAILURE = /^(error|errors|err|failure|failed|errored)$/;

function isAboutFailure(field: string): boolean {
  return wordsOf(field).some((word) => FAILURE.test(word));
}

export function isAboutWork(field: string): boolean {
  return wordsOf(field).some((word) => UNDER_WAY.has(word));
}

/** One variant for each flag, in the order given, and one for a value that sets none. */
export function ladderVariants(flags: readonly FieldTraits[]): DeclaredVariant[] {
  return [
    ...flags.map(({ name }) => ({ name: stateNameOf(name), selectors: [name], payloads: [] })),
    { name: "default", selectors: [], payloads: [] },
  ];
}

/** The variants of some work, going by the rows that are made. A payload is listed wherever it is given. */
export function progressVariants(fields: readonly FieldTraits[], rows: readonly FieldRow[]): DeclaredVariant[] {
  const rank = ({ name }: FieldTraits): number => (isAboutWork(name) ? 0 : isAboutFailure(name) ? 1 : 2);
  const flags = fields.filter(({ isFlag }) => isFlag).sort((a, b) => rank(a) - rank(b));
  const values = fields.filter(({ isFlag }) => !isFlag).sort((a, b) => rank(a) - rank(b));
  const has = (row: FieldRow, { name, mayBeAbsent }: FieldTraits): boolean =>
    mayBeAbsent ? !isNothing(row.get(name)) : isOn(row.get(name));
  const selectorOf = (row: FieldRow): FieldTraits | undefined =>
    flags.find(({ name }) => isOn(row.get(name))) ?? values.find((field) => has(row, field));
  const groups = groupBy(rows, selectorOf);
  const nameOf = ({ name, isFlag }: FieldTraits): string =>
    isFlag ? stateNameOf(name) : isAboutFailure(name) ? "error" : "success";

  const selected = [...flags, ...values].flatMap((field): DeclaredVariant[] => {
    const own = groups.get(field) ?? [];
    const payloads = values
      .filter((value) => own.some((row) => has(row, value)))
      .map((value) => ({ field: value.name, optional: !own.every((row) => has(row, value)) }));
    return own.length > 0 ? [{ name: nameOf(field), selectors: [field.name], payloads }] : [];
  });
  return groups.has(undefined) ? [{ name: "idle", selectors: [], payloads: [] }, ...selected] : selected;
}

/** The fields that the variants have a use for: a flag that selects one, and a payload that one needs and another lacks. */
export function tiedFields(variants: readonly DeclaredVariant[], fields: readonly FieldTraits[]): FieldTraits[] {
  return fields.filter(({ name, isFlag }) => {
    const places = variants.map(({ payloads }) => payloads.find(({ field }) => field === name));
    return isFlag
      ? variants.some(({ selectors }) => selectors.includes(name))
      : places.includes(undefined) && places.some((place) => place?.optional === false);
  });
}
