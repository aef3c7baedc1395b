import { structuredPatch } from "diff";

/** Takes a line of `after` to the line of `before` that it came from; a new line, to where its change starts. */
export function lineMap(before: string, after: string): (line: number) => number {
  const { hunks } = structuredPatch("", "", before, after, undefined, undefined, { context: 0 });
  const lastLine = before.replace(/\n$/, "").split("\n").length;
  return (line) => {
    const hunk = hunks.findLast(({ newStart }) => newStart <= line);
    if (!hunk) return line;
    const offset = line - hunk.newStart;
    const inside = Math.min(offset, Math.max(hunk.oldLines - 1, 0));
    return Math.min(
      hunk.oldStart + (offset < hunk.newLines ? inside : offset - hunk.newLines + hunk.oldLines),
      lastLine,
    );
  };
}
