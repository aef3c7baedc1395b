import { diffArrays, parsePatch, type StructuredPatch, type StructuredPatchHunk } from "diff";
import { changedWords, type Range } from "./changed-words.js";
import { highlight, type Token } from "./highlight.js";
import { type Content, markup } from "./markup.js";

interface Line {
  number: number;
  text: string;
  tokens: Token[];
  changed: boolean;
  marked: Range[];
}

type Row = [before: Line | undefined, after: Line | undefined];

const FILES_OPEN = 6;
const MOST_PAIRS_COMPARED = 10_000;

/** A patch, side by side. The owner's file comes first, since the callers' changes follow from it. */
export function diffView(patch: string, ownFile: string): Content {
  const isOwn = (file: StructuredPatch): number => Number(nameOf(file) === ownFile);
  const files = parsePatch(patch).sort((a, b) => isOwn(b) - isOwn(a));
  return files.map((file, index) => {
    const changed = (sign: string): number =>
      file.hunks.flatMap(({ lines }) => lines).filter((line) => line[0] === sign).length;
    return markup`<details class="file" ${index < FILES_OPEN && "open"}>
      <summary><code>${nameOf(file)}</code>
        <span class="removed">−${changed("-")}</span><span class="added">+${changed("+")}</span></summary>
      <table class="diff"><colgroup><col class="number"><col><col class="number"><col></colgroup>
        ${file.hunks.map((hunk) => markup`<tbody>${rowsOf(dedented(hunk)).map(rowView)}</tbody>`)}
      </table></details>`;
  });
}

function nameOf({ newFileName = "" }: StructuredPatch): string {
  return newFileName.replace(/^b\//, "");
}

/** Deeply nested JSX would leave half a screen no room. */
function dedented(hunk: StructuredPatchHunk): StructuredPatchHunk {
  const lines = hunk.lines.filter((line) => /^[-+ ]/.test(line));
  const indents = lines.map((line) => line.slice(1).search(/\S/)).filter((indent) => indent >= 0);
  const shared = indents.reduce((least, indent) => Math.min(least, indent), Infinity);
  return { ...hunk, lines: lines.map((line) => line.charAt(0) + line.slice(1 + shared)) };
}

function rowsOf(hunk: StructuredPatchHunk): Row[] {
  const before = sideOf(hunk, "-", hunk.oldStart);
  const after = sideOf(hunk, "+", hunk.newStart);
  const rows: Row[] = [];
  while (before.length > 0 || after.length > 0) {
    const [removed, added] = [takeChanged(before), takeChanged(after)];
    if (removed.length + added.length === 0) rows.push([before.shift(), after.shift()]);
    else rows.push(...aligned(...withMarks(removed, added)));
  }
  return rows;
}

function sideOf(hunk: StructuredPatchHunk, sign: "-" | "+", start: number): Line[] {
  const lines = hunk.lines.filter((line) => line[0] === sign || line[0] === " ");
  const texts = lines.map((line) => line.slice(1).replace(/\r$/, ""));
  const tokens = highlight(texts);
  return texts.map((text, index) => ({
    number: start + index,
    text,
    tokens: tokens[index] ?? [],
    changed: lines[index]?.[0] === sign,
    marked: [],
  }));
}

function withMarks(removed: readonly Line[], added: readonly Line[]): [Line[], Line[]] {
  const textsOf = (lines: readonly Line[]): string[] => lines.map(({ text }) => text);
  const mark = (lines: readonly Line[], ranges: Range[][]): Line[] =>
    lines.map((line, index) => ({ ...line, marked: ranges[index] ?? [] }));
  const [gone, fresh] = changedWords(textsOf(removed), textsOf(added));
  return [mark(removed, gone), mark(added, fresh)];
}

function takeChanged(lines: Line[]): Line[] {
  const end = lines.findIndex((line) => !line.changed);
  return lines.splice(0, end === -1 ? lines.length : end);
}

/** Puts each edited line opposite its new form. */
function aligned(removed: Line[], added: Line[]): Row[] {
  if (removed.length * added.length > MOST_PAIRS_COMPARED) return zip(removed, added);
  const rows: Row[] = [];
  let unmatched: [Line[], Line[]] = [[], []];
  for (const part of diffArrays(removed, added, { comparator: isAlike })) {
    if (part.removed) unmatched[0].push(...removed.splice(0, part.count));
    else if (part.added) unmatched[1].push(...added.splice(0, part.count));
    else {
      rows.push(...zip(...unmatched), ...zip(removed.splice(0, part.count), added.splice(0, part.count)));
      unmatched = [[], []];
    }
  }
  return [...rows, ...zip(...unmatched)];
}

function zip(before: readonly Line[], after: readonly Line[]): Row[] {
  return Array.from({ length: Math.max(before.length, after.length) }, (_, index) => [before[index], after[index]]);
}

function isAlike(a: Line, b: Line): boolean {
  const [left, right] = [new Set(a.text.match(/\w+|[^\w\s]/g)), new Set(b.text.match(/\w+|[^\w\s]/g))];
  const shared = [...left].filter((word) => right.has(word)).length;
  return 4 * shared >= left.size + right.size;
}

function rowView([before, after]: Row): Content {
  return markup`<tr>${cells(before, "del")}${cells(after, "ins")}</tr>`;
}

function cells(line: Line | undefined, change: "del" | "ins"): Content {
  if (!line) return markup`<td class="none" colspan="2"></td>`;
  const kind = line.changed ? change : change === "ins" && "same";
  const attributes = kind && markup` class="${kind}"`;
  return markup`<th${attributes}>${line.number}</th><td${attributes}>${tokensView(line)}</td>`;
}

function tokensView({ tokens, marked }: Line): Content {
  let end = 0;
  return tokens.map(({ text, kind }) => {
    const start = end;
    end += text.length;
    const cuts = [start, ...marked.flat().filter((cut) => cut > start && cut < end), end];
    const pieces = cuts.slice(0, -1).map((cut, index) => {
      const piece = text.slice(cut - start, (cuts[index + 1] ?? end) - start);
      return marked.some(([from, to]) => from <= cut && cut < to) ? markup`<mark>${piece}</mark>` : piece;
    });
    return kind ? markup`<i class="${kind}">${pieces}</i>` : pieces;
  });
}
