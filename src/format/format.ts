import type { Options as Style } from "prettier";
import { offsetBefore, type Spliced } from "../edit/splice.js";
import type { ts } from "../syntax/compiler.js";
import { parseTree } from "../syntax/tree.js";
import { type ConfiguredStyle, hasRecentPrettier, isPrettierIgnored, type StyleReader } from "./configs.js";
import { inferredStyle, possibleWidths } from "./inferred-style.js";
import { applyHunks, type RegionFormatter, type Hunk, linesOf, relayout, standalone } from "./layout.js";
import { meaningOf } from "./meaning.js";
import { type Region, regionsAround } from "./regions.js";

export interface Change {
  path: string;
  before: string;
  spliced: Spliced;
}

/** The tree of one of a change's two texts, for a caller that has them already. */
export type Parser = (text: string) => ts.SourceFile;

interface Candidate extends RegionFormatter {
  /** From the project's Prettier config: it may restyle an edited line that did not follow it. */
  isPrettiers: boolean;
  /** Whether some config names it. Otherwise it is a guess, and the project may have no formatter at all. */
  isChosen: boolean;
}

/** A region, before and after the edits. */
interface Draft {
  region: Region;
  before: string;
  after: string;
  /** The lines of `before` that the style would not have written. */
  strays: Set<number>;
}

/** With a greater share of stray lines around the edits, the file does not follow the style. */
const MOST_STRAYS = 1 / 3;

/** The spliced text, with what changed laid out as the project's formatter would. Every other byte stays. */
export async function formatChange(
  change: Change,
  styleOf: StyleReader,
  treeOf: Parser = (text) => parseTree(change.path, text),
): Promise<string> {
  const { path, before, spliced } = change;
  if (spliced.changed.length === 0 || isPrettierIgnored(path)) return spliced.text;
  const fit = await bestFit(change, treeOf(spliced.text), candidatesFor(treeOf(before), await styleOf(path)));
  if (!fit) return spliced.text;
  const laid = await Promise.all(
    fit.drafts.map(async (draft) => ({ ...draft.region, code: await laidOut(draft, fit.candidate, change) })),
  );
  return laid.reduceRight((text, { start, end, code }) => text.slice(0, start) + code + text.slice(end), spliced.text);
}

function candidatesFor(old: ts.SourceFile, { style: configured, isPrettiers }: ConfiguredStyle): Candidate[] {
  const { fileName: path, text: before } = old;
  const inferred = inferredStyle(old);
  const fixed: Style = {
    filepath: path,
    parser: "babel-ts",
    endOfLine: "lf",
    embeddedLanguageFormatting: "off",
    requirePragma: false,
    insertPragma: false,
  };
  const widths = new Set([...(configured.printWidth ? [configured.printWidth] : []), ...possibleWidths(before)]);
  const guesses = [...widths].map((printWidth) => ({
    style: { ...configured, ...inferred, printWidth, ...fixed },
    isPrettiers: false,
    joinsUnions: false,
    isChosen: !isPrettiers && printWidth === configured.printWidth,
  }));
  if (!isPrettiers || contradicts(inferred, configured)) return guesses;
  // Prettier 3 changed this default, and the project may be on 2.
  const trailingComma = configured.trailingComma ?? inferred.trailingComma ?? "all";
  return [
    {
      style: { ...configured, trailingComma, ...fixed },
      isPrettiers,
      joinsUnions: hasRecentPrettier(path),
      isChosen: true,
    },
    ...guesses,
  ];
}

function contradicts(inferred: Style, configured: Style): boolean {
  const wanted = { semi: true, singleQuote: false, useTabs: false, tabWidth: 2, ...configured };
  const plainest = ["semi", "singleQuote", "useTabs", "tabWidth"] as const;
  return plainest.some((option) => option in inferred && inferred[option] !== wanted[option]);
}

/** The project's config if the old code follows it; otherwise the guess that the old code follows best. */
async function bestFit(
  change: Change,
  file: ts.SourceFile,
  candidates: readonly Candidate[],
): Promise<{ candidate: Candidate; drafts: Draft[] } | undefined> {
  let best: { candidate: Candidate; drafts: Draft[]; strays: number } | undefined;
  for (const candidate of candidates) {
    const drafts = await draftsUnder(candidate, change, file);
    const strays = drafts.reduce((sum, draft) => sum + draft.strays.size, 0);
    const lines = drafts.reduce((sum, draft) => sum + linesOf(draft.before).length, 0);
    const tolerated = Math.max(lines * MOST_STRAYS, candidate.isPrettiers ? drafts.length : 0);
    if (strays > tolerated || (best && best.strays <= strays)) continue;
    best = { candidate, drafts, strays };
    if (strays === 0 || candidate.isPrettiers) break;
  }
  return best;
}

async function draftsUnder(
  formatter: RegionFormatter,
  { before, spliced }: Change,
  file: ts.SourceFile,
): Promise<Draft[]> {
  const { style } = formatter;
  const regions = regionsAround(file, spliced.changed, style.useTabs ? "\t" : " ".repeat(style.tabWidth ?? 2));
  const draftOf = async (region: Region): Promise<Draft[]> => {
    const old = before.slice(offsetBefore(spliced, region.start, "start"), offsetBefore(spliced, region.end, "end"));
    const hunks = await relayout(old, region, formatter);
    const after = spliced.text.slice(region.start, region.end);
    return hunks ? [{ region, before: old, after, strays: new Set(hunks.flatMap(linesTouched)) }] : [];
  };
  return (await Promise.all(regions.map(draftOf))).flat();
}

function linesTouched({ start, end }: Hunk): number[] {
  return start === end ? [start] : Array.from({ length: end - start }, (_, index) => start + index);
}

async function laidOut(draft: Draft, candidate: Candidate, change: Change): Promise<string> {
  const { region, after } = draft;
  const frozen = frozenLines(draft, change, candidate);
  const hunks = ((await relayout(after, region, candidate)) ?? []).filter(
    (hunk) =>
      !linesTouched(hunk).some((line) => frozen.has(line)) && (candidate.isChosen || !joinsMembers(hunk, after)),
  );
  if (hunks.length === 0) return after;
  const result = applyHunks(after, hunks);
  const meaning = (text: string): string => meaningOf(change.path, standalone(text, region));
  return meaning(result) === meaning(after) ? result : after;
}

/** By hand, a union of several objects gets a line for each, though it would fit on one. */
function joinsMembers({ start, end, lines }: Hunk, text: string): boolean {
  const isMember = (line: string): boolean => line.trimStart().startsWith("| {");
  const old = linesOf(text);
  const isTypeArgument = old[start - 1]?.trimEnd().endsWith("<") ?? false;
  return !isTypeArgument && old.slice(start, end).filter(isMember).length > 2 && !lines.some(isMember);
}

/** The lines of the new text that come from stray ones: their author wants them so. */
function frozenLines(
  { region, before, after, strays }: Draft,
  { spliced }: Change,
  { style, isPrettiers }: Candidate,
): Set<number> {
  const frozen = new Set<number>();
  if (strays.size === 0) return frozen;
  const origin = offsetBefore(spliced, region.start, "start");
  const oldLineAt = (offset: number): number => before.slice(0, Math.max(0, offset - origin)).split("\n").length - 1;
  const strayTexts = new Set(linesOf(before).flatMap((line, index) => (strays.has(index) ? [line.trim()] : [])));
  let start = region.start;
  for (const [index, line] of linesOf(after).entries()) {
    const end = start + line.length;
    const isEdited = spliced.changed.some((span) => span.start < end && (span.end > start || span.start > start));
    const [first, last] = [
      oldLineAt(offsetBefore(spliced, start, "start")),
      oldLineAt(offsetBefore(spliced, end, "end") - 1),
    ];
    const comesFromStray = [...strays].some((stray) => first <= stray && stray <= last);
    const isTooLong = (text: string): boolean => text.trimEnd().length > (style.printWidth ?? 80);
    const hasOutgrown =
      isTooLong(line) &&
      !linesOf(before)
        .slice(first, last + 1)
        .some(isTooLong);
    const isFreed = isEdited && (isPrettiers || hasOutgrown);
    // An edit may quote whole lines, which it has not changed.
    if (comesFromStray && (!isFreed || strayTexts.has(line.trim()))) frozen.add(index);
    start = end;
  }
  return frozen;
}
