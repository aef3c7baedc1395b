import { groupBy } from "../collections.js";
import type { OwnerField } from "../declared-states.js";

const HOLDERS: Readonly<Record<OwnerField["holder"], string>> = {
  prop: "props",
  cell: "state",
  member: "members",
  parameter: "parameters",
};

/** The fields under what holds them: `props`, and so on. */
export function fieldLists(fields: readonly OwnerField[]): [holder: string, list: string][] {
  return [...groupBy(fields, ({ holder }) => HOLDERS[holder])].map(([holder, own]) => [
    holder,
    own.map(fieldText).join(", "),
  ]);
}

function fieldText(field: OwnerField): string {
  switch (field.kind) {
    case "flag":
      return `${field.name} (flag)`;
    case "tag":
      return `${field.name} (${field.values.join(" | ")})`;
    case "value":
      return field.name + (field.mayBeAbsent ? "?" : "");
  }
}
