import { diffArrays } from "diff";

export type Range = [start: number, end: number];

interface Word {
  text: string;
  line: number;
  start: number;
}

const MOST_EDITS = 300;

/**
 * For each line of both sides, the stretches that the other side lacks. Words are compared across lines, so that code
 * which has only been wrapped anew is not marked. Nor is a line that has changed as a whole.
 */
export function changedWords(removed: readonly string[], added: readonly string[]): [Range[][], Range[][]] {
  const comparator = (a: Word, b: Word): boolean => a.text === b.text;
  const parts = diffArrays(wordsOf(removed), wordsOf(added), { comparator, maxEditLength: MOST_EDITS }) ?? [];
  const only = (side: "removed" | "added"): Word[] => parts.flatMap((part) => (part[side] ? part.value : []));
  return [rangesIn(removed, only("removed")), rangesIn(added, only("added"))];
}

function wordsOf(lines: readonly string[]): Word[] {
  return lines.flatMap((text, line) =>
    Array.from(text.matchAll(/"[^"]*"|[\p{L}\p{N}_$]+|[=!]==?|\S/gu), (match) => ({
      text: match[0],
      line,
      start: match.index,
    })),
  );
}

function rangesIn(lines: readonly string[], words: readonly Word[]): Range[][] {
  return lines.map((text, line) => {
    const ranges: Range[] = [];
    for (const { start, text: word } of words.filter((each) => each.line === line)) {
      const last = ranges.at(-1);
      if (last && text.slice(last[1], start).trim() === "") last[1] = start + word.length;
      else ranges.push([start, start + word.length]);
    }
    return ranges.filter(([start, end]) => end - start < text.trim().length);
  });
}
