import { structuredPatch } from "diff";
import { relative } from "../base/paths.js";
import type { FileChange } from "../base/run.js";

/** One patch in git's format, with paths from `base`. Line ends and a BOM are part of the lines, so they survive. */
export function patchOf(changes: readonly FileChange[], base: string): string {
  return changes.map((change) => fileDiff(change, relative(base, change.path))).join("");
}

function fileDiff({ before, after, isNew }: FileChange, name: string): string {
  const [from, to] = [quoted(`a/${name}`), quoted(`b/${name}`)];
  // After a name with a space, git writes a tab, to show where the name ends.
  const end = name.includes(" ") ? "\t" : "";
  const { hunks } = structuredPatch(name, name, before, after, undefined, undefined, { context: 3 });
  const body = hunks.flatMap((hunk) => [
    `@@ -${range(hunk.oldStart, hunk.oldLines)} +${range(hunk.newStart, hunk.newLines)} @@`,
    ...hunk.lines,
  ]);
  const origin = isNew ? ["new file mode 100644", "--- /dev/null"] : [`--- ${from}${end}`];
  return [`diff --git ${from} ${to}`, ...origin, `+++ ${to}${end}`, ...body, ""].join("\n");
}

function range(start: number, lines: number): string {
  return `${lines === 0 ? start - 1 : start},${lines}`;
}

/** Git's quoting, for the characters that would end or bend a name. */
function quoted(name: string): string {
  const escaped = name.replace(/["\\]|[^ -~\u0080-\u{10ffff}]/gu, (character) =>
    /["\\]/.test(character) ? `\\${character}` : `\\${character.charCodeAt(0).toString(8).padStart(3, "0")}`,
  );
  return escaped === name ? name : `"${escaped}"`;
}
