import { groupBy } from "../collections.js";
import type { Field } from "../declared-states.js";

const HOLDERS: Readonly<Record<Field["holder"], string>> = {
  prop: "props",
  cell: "state",
  member: "members",
  parameter: "parameters",
};

/** The fields under what holds them: `props`, and so on. */
export function fieldLists(fields: readonly Field[]): [holder: string, list: string][] {
  return [...groupBy(fields, ({ holder }) => HOLDERS[holder])].map(([holder, own]) => [
    holder,
    own.map(fieldText).join(", "),
  ]);
}

function fieldText(field: Field): string {
  switch (field.kind) {
    case "flag":
      return `${field.name} (flag)`;
    case "tag":
      return `${field.name} (${field.values.join(" | ")})`;
    case "value":
      return field.name + (field.mayBeAbsent ? "?" : "");
  }
}
