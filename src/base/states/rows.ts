import { groupBy } from "../collections.js";
import type { OwnerField } from "../declared-states.js";
import { fieldCalled } from "./resolve.js";
import { quotedIfNeeded as word } from "./syntax.js";

/** One combination of an owner's fields, and the variant that a person has put it in. */
export interface NamedRow {
  /** The flags that are on, and the values that are there. */
  set: readonly string[];
  /** Where there is a tag, one of its values. Empty where the row is left out. */
  name: string;
}

/** Flags make a new tag, so one that exists counts only where there are none. */
export function existingTag(fields: readonly OwnerField[]): (OwnerField & { kind: "tag" }) | undefined {
  return fields.some(({ kind }) => kind === "flag") ? undefined : fields.find((field) => field.kind === "tag");
}

/** The declaration in which rows of one name are one variant. It is not checked. */
export function statesOfRows(rows: readonly NamedRow[], fields: readonly OwnerField[]): string {
  const named = rows.filter(({ name }) => name !== "");
  const groups = [...groupBy(named, ({ name }) => name)].map(([name, own]) => variantOf(name, own, fields));
  const tag = existingTag(fields);
  if (tag) return `${word(tag.name)}: ${groups.map((group) => word(group.name) + inBrackets(group, [])).join(" | ")}`;

  const ways = groups.flatMap((group) =>
    group.flagSets.map((flags) => {
      const isShared = groups.some((other) => other !== group && other.flagSets.some((each) => areSame(each, flags)));
      return { group, selectors: flags.length === 0 || isShared ? [...flags, ...group.required] : flags };
    }),
  );
  // The earlier of two variants wins, so one that asks for more goes before each that it would be taken for.
  const covers = (wider: readonly string[], narrower: readonly string[]): boolean =>
    narrower.length > 0 && narrower.length < wider.length && narrower.every((field) => wider.includes(field));
  const depthOf = ({ selectors }: (typeof ways)[number]): number =>
    ways.some((other) => covers(selectors, other.selectors)) ? selectors.length : 0;
  return ways
    .toSorted((a, b) => depthOf(b) - depthOf(a))
    .map(({ group, selectors }) => {
      const isImplied = areSame(selectors, [fieldCalled(group.name, fields)?.name ?? ""]);
      const spelt = selectors.length === 0 || isImplied ? "" : `=${selectors.map(word).join("+")}`;
      return word(group.name) + spelt + inBrackets(group, group.flagSets.length > 1 ? [] : selectors);
    })
    .join(" | ");
}

interface Variant {
  name: string;
  /** Each way in which flags select it. */
  flagSets: string[][];
  required: string[];
  optional: string[];
}

function variantOf(name: string, rows: readonly NamedRow[], fields: readonly OwnerField[]): Variant {
  const namesOf = (kind: OwnerField["kind"]): string[] =>
    fields.filter((field) => field.kind === kind).map((field) => field.name);
  const flagSets = rows.map(({ set }) => namesOf("flag").filter((flag) => set.includes(flag)));
  const payloads = namesOf("value").filter((value) => rows.some(({ set }) => set.includes(value)));
  const required = payloads.filter((value) => rows.every(({ set }) => set.includes(value)));
  return {
    name,
    flagSets: [...new Map(flagSets.map((flags) => [flags.join(), flags])).values()],
    required,
    optional: payloads.filter((value) => !required.includes(value)),
  };
}

/** A value that selects a variant is its payload already. */
function inBrackets({ required, optional }: Variant, selectors: readonly string[]): string {
  const payloads = [
    ...required.filter((value) => !selectors.includes(value)).map(word),
    ...optional.map((value) => `${word(value)}?`),
  ];
  return payloads.length > 0 ? `(${payloads.join(", ")})` : "";
}

function areSame(a: readonly string[], b: readonly string[]): boolean {
  return a.join() === b.join();
}
