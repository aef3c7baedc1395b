import { diffArrays } from "diff";
import type { Options as Style } from "prettier";
import { indentAt } from "../edit/code-style.js";
import { commentsWithin } from "../edit/comments.js";
import { replace } from "../edit/edits.js";
import { splice } from "../edit/splice.js";
import { ts } from "../syntax/compiler.js";
import { nodesIn, parseTree } from "../syntax/tree.js";
import { prettified } from "./prettier.js";
import type { Region } from "./regions.js";

/** Lines `start` up to `end` of a region, and what Prettier writes in their place. */
export interface Hunk {
  start: number;
  end: number;
  lines: string[];
}

export interface RegionFormatter {
  style: Style;
  /** Whether the project's own formatter puts a union's members on one line where they fit. */
  joinsUnions: boolean;
}

type Place = Pick<Region, "kind" | "depth">;

/** Each line keeps its line end. */
export function linesOf(text: string): string[] {
  return text.match(/[^\n]*\n|[^\n]+/g) ?? [];
}

/** A region's text as a whole file, in which it stands as deep as it does in its own. */
export function standalone(text: string, place: Place): string {
  const { opening, closing } = frameOf(place);
  return [...opening, text, ...closing].join("\n");
}

function frameOf({ kind, depth }: Place): { opening: string[]; closing: string[] } {
  const blocks = (brace: string): string[] => Array.from({ length: kind === "jsx" ? depth - 1 : depth }, () => brace);
  return kind === "jsx"
    ? { opening: [...blocks("{"), "<>", "<i />"], closing: ["</>", ...blocks("}")] }
    : { opening: blocks("{"), closing: blocks("}") };
}

/** Where Prettier would lay a region out otherwise; `undefined` if it cannot read it. */
export async function relayout(
  text: string,
  place: Place,
  { style, joinsUnions }: RegionFormatter,
): Promise<Hunk[] | undefined> {
  const lines = linesOf(text).map((line) => line.replace(/\r?\n$/, ""));
  const first = lines.findIndex((line) => line.trim() !== "");
  if (first === -1) return [];
  const content = lines.slice(first, lines.findLastIndex((line) => line.trim() !== "") + 1);
  const formatted = await prettified(standalone(content.join("\n"), place), style);
  if (formatted === undefined) return undefined;
  const { opening, closing } = frameOf(place);
  return hunksBetween(
    content,
    (joinsUnions ? formatted : withUnionsApart(formatted, style))
      .split("\n")
      .slice(opening.length, -1 - closing.length),
    first,
  );
}

/** Undoes what Prettier does since 3.9 to a union that needs a line of its own: earlier ones gave each member a line. */
function withUnionsApart(text: string, { filepath = "a.tsx" }: Style): string {
  if (!/[=:(<]\n[ \t]+[^|\s].* \| /.test(text)) return text;
  const file = parseTree(filepath, text);
  const edits = nodesIn(file, ts.isUnionTypeNode).flatMap((union) => {
    const hasOwnLine = /^\n[ \t]+[^|\s].*$/.test(union.getFullText()) && /[=:(]/.test(text.charAt(union.pos - 1));
    if (!hasOwnLine || commentsWithin(union).length > 0) return [];
    return [
      replace(
        union,
        union.types.map((member) => `| ${member.getText()}`).join(`\n${indentAt(file, union.getStart())}`),
      ),
    ];
  });
  return splice(text, edits).text;
}

function hunksBetween(before: string[], after: string[], offset: number): Hunk[] {
  const hunks: Hunk[] = [];
  let line = offset;
  let open: Hunk | undefined;
  for (const { added, removed, value } of diffArrays(before, after)) {
    if (!added && !removed) open = undefined;
    else if (!open) hunks.push((open = { start: line, end: line, lines: [] }));
    if (added) open?.lines.push(...value);
    else line += value.length;
    if (open) open.end = line;
  }
  return hunks.flatMap(lineByLine);
}

/** Lines that change each on its own can be taken each on its own. */
function lineByLine(hunk: Hunk): Hunk[] {
  if (hunk.lines.length !== hunk.end - hunk.start) return [hunk];
  return hunk.lines.map((line, index) => ({ start: hunk.start + index, end: hunk.start + index + 1, lines: [line] }));
}

/** New lines end as the first one that they replace does. */
export function applyHunks(text: string, hunks: readonly Hunk[]): string {
  const lines = linesOf(text);
  const endOf = (line: string | undefined): string | undefined => /\r?\n$/.exec(line ?? "")?.[0];
  for (const { start, end, lines: replacement } of hunks.toReversed()) {
    const lineEnd = endOf(lines[start]) ?? endOf(lines[start - 1]) ?? "\n";
    const lastEnd = end > start ? (endOf(lines[end - 1]) ?? "") : lineEnd;
    const ended = replacement.map((line, index) => line + (index === replacement.length - 1 ? lastEnd : lineEnd));
    lines.splice(start, end - start, ...ended);
  }
  return lines.join("");
}
