import type { DeclaredPayload, DeclaredVariant } from "../../../base/declared-states.js";
import { shared, type ValueKind, without } from "../../../base/formula.js";
import type { StateTable } from "../../../base/result.js";

/** What one field holds. A `doubtful` one has a value by its type, and nothing has checked that. */
export type FieldCell = ValueKind | "doubtful";
export type FieldRow = ReadonlyMap<string, FieldCell>;

export interface FieldTraits {
  name: string;
  isFlag: boolean;
  mayBeLeftOut: boolean;
  allowsNull: boolean;
  /** Whether its type has a way to say "none". If not, a falsy value says so. */
  mayBeAbsent: boolean;
}

export function isOn(cell: FieldCell | undefined): boolean {
  return cell === "true" || cell === "truthy" || cell === "doubtful";
}

export function isNothing(cell: FieldCell | undefined): boolean {
  return cell === undefined || cell === "undefined" || cell === "null";
}

export function keyOfRow(row: FieldRow): string {
  return [...row.values()].join();
}

/** Which variant a row of fields is, by a list of variants of which the earlier wins. */
export class VariantTable {
  readonly names: readonly string[];
  /** The fields that go, since the tag says what they said. */
  readonly flags: readonly string[];
  readonly payloads: readonly string[];
  readonly resting: string | undefined;

  constructor(
    readonly entries: readonly DeclaredVariant[],
    readonly fields: readonly FieldTraits[],
  ) {
    const carried = entries.flatMap(({ payloads }) => payloads.map(({ field }) => field));
    const all = fields.map(({ name }) => name);
    this.names = [...new Set(entries.map(({ name }) => name))];
    this.flags = without(all, carried);
    this.payloads = shared(all, carried);
    this.resting = entries.find(({ selectors }) => selectors.length === 0)?.name;
  }

  /** The resting variant has no tag where a value that names no field is complete today. */
  get untagged(): string | undefined {
    return this.fields.every(({ mayBeLeftOut }) => mayBeLeftOut) ? this.resting : undefined;
  }

  isSet(row: FieldRow, name: string): boolean {
    const field = this.fields.find((each) => each.name === name);
    return field?.mayBeAbsent && !field.isFlag ? !isNothing(row.get(name)) : isOn(row.get(name));
  }

  /** `undefined` where nothing is selected, and no variant rests. */
  entryOf(row: FieldRow): DeclaredVariant | undefined {
    const selected = this.entries.filter(({ selectors }) => selectors.every((name) => this.isSet(row, name)));
    return selected.find(({ selectors }) => selectors.length > 0) ?? selected[0];
  }

  /** A row that selects nothing falls to the last variant that needs no payload. */
  variantOf(row: FieldRow): string {
    const bare = this.entries.findLast(({ payloads }) => payloads.every(({ optional }) => optional));
    return (this.entryOf(row) ?? bare ?? this.entries.at(-1))?.name ?? "";
  }

  payloadIn(variant: string, field: string): DeclaredPayload | undefined {
    return this.entries.find(({ name }) => name === variant)?.payloads.find((each) => each.field === field);
  }

  /** Whether the flags that are on are just those that select its variant. */
  isListed(row: FieldRow): boolean {
    const entry = this.entryOf(row);
    return entry !== undefined && this.flags.every((flag) => isOn(row.get(flag)) === entry.selectors.includes(flag));
  }

  /** The row that a variant stands for, by its first entry. */
  typicalRow(variant: string): FieldRow {
    const selectors = this.entries.find(({ name }) => name === variant)?.selectors ?? [];
    const cellOf = ({ name, isFlag, mayBeLeftOut, allowsNull }: FieldTraits): FieldCell => {
      const payload = this.payloadIn(variant, name);
      if (payload) return payload.optional ? "doubtful" : "truthy";
      if (selectors.includes(name)) return "true";
      return isFlag && !mayBeLeftOut ? "false" : allowsNull ? "null" : "undefined";
    };
    return new Map(this.fields.map((field) => [field.name, cellOf(field)]));
  }

  /** "`isError` and `data`": what a row has. */
  described(row: FieldRow): string {
    const set = this.fields.filter(({ name }) => this.isSet(row, name)).map(({ name }) => `\`${name}\``);
    return set.length > 1 ? `${set.join(" and ")} together` : set[0] ? `${set[0]} alone` : "none of the fields";
  }

  report(rows: readonly FieldRow[]): { table: StateTable; states: { before: number; after: number } } {
    const cellsOf = (isSet: (name: string) => boolean): string[] =>
      this.fields.map(({ name, isFlag }) => (isFlag ? String(isSet(name)) : isSet(name) ? "set" : "unset"));
    const reached = new Map(rows.map((row) => [cellsOf((name) => this.isSet(row, name)).join(), this.variantOf(row)]));
    const before = 2 ** this.fields.length;
    const all =
      before > MOST_LISTED
        ? [...reached.keys()].map((key) => key.split(","))
        : Array.from({ length: before }, (_, bits) =>
            cellsOf((name) => Boolean((bits >> this.fields.findIndex((each) => each.name === name)) & 1)),
          );
    const listed = all.map((cells) => ({ cells, variant: reached.get(cells.join()) ?? null }));
    const optionalsIn = (variant: string): number =>
      this.payloads.filter((field) => this.payloadIn(variant, field)?.optional).length;
    return {
      table: {
        columns: this.fields.map(({ name }) => name),
        rows: listed,
        omittedRows: before - listed.length,
        transitions: [],
      },
      states: { before, after: this.names.reduce((sum, variant) => sum + 2 ** optionalsIn(variant), 0) },
    };
  }
}

const MOST_LISTED = 64;
