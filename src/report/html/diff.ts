import { diffArrays, diffWordsWithSpace, parsePatch, type StructuredPatchHunk } from "diff";
import { highlight, type Token } from "./highlight.js";
import { type Content, markup } from "./markup.js";

interface Line {
  number: number;
  text: string;
  tokens: Token[];
  changed: boolean;
}

type Row = [before: Line | undefined, after: Line | undefined];
type Range = [start: number, end: number];

const FILES_OPEN = 6;
const MOST_PAIRS_COMPARED = 10_000;

/** A patch, side by side. */
export function diffView(patch: string): Content {
  return parsePatch(patch).map(({ newFileName = "", hunks }, index) => {
    const changed = (sign: string): number =>
      hunks.flatMap(({ lines }) => lines).filter((line) => line[0] === sign).length;
    return markup`<details class="file" ${index < FILES_OPEN && "open"}>
      <summary><code>${newFileName.replace(/^b\//, "")}</code>
        <span class="removed">−${changed("-")}</span><span class="added">+${changed("+")}</span></summary>
      <table class="diff"><colgroup><col class="number"><col><col class="number"><col></colgroup>
        ${hunks.map((hunk) => markup`<tbody>${rowsOf(hunk).map(rowView)}</tbody>`)}
      </table></details>`;
  });
}

function rowsOf(hunk: StructuredPatchHunk): Row[] {
  const before = sideOf(hunk, "-", hunk.oldStart);
  const after = sideOf(hunk, "+", hunk.newStart);
  const rows: Row[] = [];
  while (before.length > 0 || after.length > 0) {
    const [removed, added] = [takeChanged(before), takeChanged(after)];
    rows.push(
      ...(removed.length + added.length > 0
        ? aligned(removed, added)
        : [[before.shift(), after.shift()] satisfies Row]),
    );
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
  }));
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
  const [gone, fresh] = before?.changed && after && isAlike(before, after) ? changedWords(before, after) : [[], []];
  return markup`<tr>${cells(before, "del", gone)}${cells(after, "ins", fresh)}</tr>`;
}

function changedWords(before: Line, after: Line): [Range[], Range[]] {
  const parts = diffWordsWithSpace(before.text, after.text, { maxEditLength: 100 }) ?? [];
  const rangesOf = (own: "added" | "removed", other: "added" | "removed"): Range[] => {
    let position = 0;
    return parts
      .filter((part) => !part[other])
      .flatMap((part): Range[] => {
        position += part.value.length;
        return part[own] ? [[position - part.value.length, position]] : [];
      });
  };
  return [rangesOf("removed", "added"), rangesOf("added", "removed")];
}

function cells(line: Line | undefined, change: "del" | "ins", marked: readonly Range[]): Content {
  if (!line) return markup`<td class="none" colspan="2"></td>`;
  const attributes = line.changed && markup` class="${change}"`;
  return markup`<th${attributes}>${line.number}</th><td${attributes}>${tokensView(line.tokens, marked)}</td>`;
}

function tokensView(tokens: readonly Token[], marked: readonly Range[]): Content {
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
