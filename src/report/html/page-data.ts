// What the page's markup tells its script.
import type { OwnerField } from "../../base/declared-states.js";
import type { NamedRow } from "../../base/states/rows.js";

export interface Declarer {
  fields: readonly OwnerField[];
  /** A row with a `value` of the tag cannot be named, only kept or left out. */
  rows: (NamedRow & { value?: string })[];
  /** The command, up to `--states`. */
  start: string;
}
