import { stateNameOf, wordsOf } from "../../../base/naming.js";
import type { Field } from "./rows.js";

const SHOWS = /^(show|showing|shown|open|opened|visible)$/;
const FRAME = /^(dialog|modal|popup|drawer|sheet)$/;

/** Whether a flag's name says that something is on the screen, as `showRename` and `confirmOpen` do. */
export function isAboutView(flag: string): boolean {
  return wordsOf(flag).some((word) => SHOWS.test(word) || FRAME.test(word));
}

/** What such a flag shows: `rename`, for `isRenameDialogOpen`. With `framed`, `rename` and `dialog`. */
export function shownBy(flag: string, framed = false): string[] {
  return wordsOf(stateNameOf(flag)).filter((word) => !SHOWS.test(word) && (framed || !FRAME.test(word)));
}

/** The flag of a cluster that is one dialog with its targets. */
export function loneViewOf(fields: readonly Field[]): Field | undefined {
  const [flag, another] = fields.filter(({ role }) => role !== "data");
  return !another && flag?.role === "flag" && flag.meaning === "mode" && isAboutView(flag.name) ? flag : undefined;
}
