import { structuredPatch } from "diff";

/** Where a line of a new text came from. */
export interface LineOrigin {
  /** The best single line of the old text. */
  line: number;
  /** The old lines that the whole change around it replaced; for an unchanged line, itself. */
  first: number;
  last: number;
  changed: boolean;
}

export function lineOrigins(before: string, after: string): (line: number) => LineOrigin {
  const { hunks } = structuredPatch("", "", before, after, undefined, undefined, { context: 0 });
  const lastLine = before.replace(/\n$/, "").split("\n").length;
  return (line) => {
    const hunk = hunks.findLast(({ newStart }) => newStart <= line);
    if (!hunk) return unchanged(line);
    const offset = line - hunk.newStart;
    if (offset >= hunk.newLines) return unchanged(hunk.oldStart + hunk.oldLines + offset - hunk.newLines);
    const first = Math.min(hunk.oldStart, lastLine);
    const last = Math.max(first, hunk.oldStart + hunk.oldLines - 1);
    return { line: Math.min(first + offset, last), first, last, changed: true };
  };
}

function unchanged(line: number): LineOrigin {
  return { line, first: line, last: line, changed: false };
}
