import { memoized } from "../../../base/collections.js";
import { ANY_VALUE, type Literal, truthOf, type Value, valueKey } from "./values.js";

/**
 * A `flag` names a variant. An `error` names one and is its payload. `data` is a payload, whose presence `selects`
 * a variant only where a declaration says so. A `tag` names every variant.
 * What a flag stands for matters where a known bug is looked for.
 */
export type Field = { name: string; cleared: Value } & (
  | { role: "flag"; meaning: FlagMeaning }
  | { role: "error" }
  | { role: "data"; selects?: boolean }
  | { role: "tag"; values: readonly TagValue[] }
);

/** One value of a tag that the code has already. */
export interface TagValue {
  /** The string, or the name of an enum's member. */
  name: string;
  literal: string | number;
  /** The enum, as the owner's file spells it. */
  of?: string;
}

export type FlagMeaning = "busy" | "failed" | "done" | "mode";

/** One value for each field of a cluster. */
export type Row = readonly Value[];

export function valueIn(row: Row, field: number): Value {
  return row[field] ?? ANY_VALUE;
}

export const rowKey = memoized((row: Row): string => row.map(valueKey).join(), new WeakMap());

/** Whether a flag is on, or a payload has been given, be it an empty text. */
export function isSet(value: Value): boolean {
  return value.kind === "given" || (value.kind === "literal" && truthOf(value) === true);
}

export function isBusy(field: Field): boolean {
  return field.role === "flag" && field.meaning === "busy";
}

export function isFailure(field: Field): boolean {
  return field.role === "error" || (field.role === "flag" && field.meaning === "failed");
}

export function indicesOf(fields: readonly Field[], test: (field: Field) => boolean): number[] {
  return fields.flatMap((field, index) => (test(field) ? [index] : []));
}

export function literalIn(value: Value): Literal {
  return value.kind === "literal" ? value.literal : undefined;
}

export function isPayload(field: Field | undefined): boolean {
  return field?.role === "error" || field?.role === "data";
}

export function tagAmong(fields: readonly Field[]): { field: number; values: readonly TagValue[] } | undefined {
  return fields.flatMap((each, field) => (each.role === "tag" ? [{ field, values: each.values }] : []))[0];
}
