import { lineStartAt, nextLineAt } from "../edit/code-style.js";
import { commentsBefore } from "../edit/comments.js";
import type { Span } from "../edit/edits.js";
import { ts } from "../syntax/compiler.js";

/** Whole lines that a formatter lays out the same way whatever surrounds them: statements, or children of a JSX element. */
export interface Region extends Span {
  kind: "statements" | "jsx";
  /** How many levels deep its lines stand. */
  depth: number;
}

const IGNORE_COMMENT = /(prettier|oxfmt)-ignore|biome-ignore format/;

/** The smallest regions around the changed spans, in order and apart. */
export function regionsAround(file: ts.SourceFile, changed: readonly Span[], indent: string): Region[] {
  const regions: Region[] = [];
  const found = changed.flatMap((span) => regionAround(file, span, changed, indent) ?? []);
  for (const region of found.sort((a, b) => a.start - b.start || b.end - a.end)) {
    const last = regions.at(-1);
    if (last && region.start < last.end) last.end = Math.max(last.end, region.end);
    else regions.push(region);
  }
  return regions;
}

function regionAround(file: ts.SourceFile, span: Span, changed: readonly Span[], indent: string): Region | undefined {
  const innermost = innermostAround(file, span);
  if (IGNORE_COMMENT.test(file.text) && ts.findAncestor(innermost, isIgnored)) return undefined;
  for (let node: ts.Node | undefined = innermost; node; node = node.parent) {
    const list = listOf(node);
    if (!list) continue;
    const lines = wholeLines(file.text, span, [...list.items, ...changed]);
    if (lines.start < list.inside.start || lines.end > list.inside.end) continue;
    if (!list.items.some((item) => overlap(item, lines))) {
      if (list.kind === "statements") return undefined;
      continue;
    }
    const margin = /^(?:[ \t]*\r?\n)*([ \t]*)/.exec(file.text.slice(lines.start, lines.end))?.[1] ?? "";
    const depth = Math.floor(margin.length / indent.length);
    if (margin === indent.repeat(depth) && (depth > 0 || node === file)) return { ...lines, kind: list.kind, depth };
  }
  return undefined;
}

function innermostAround(node: ts.Node, span: Span): ts.Node {
  const child = ts.forEachChild(node, (each) =>
    span.end <= each.end && span.start < each.end && each.getStart() <= span.start ? each : undefined,
  );
  return child ? innermostAround(child, span) : node;
}

function isIgnored(node: ts.Node): boolean {
  if (ts.isSourceFile(node) || ts.isJsxText(node)) return false;
  const { text } = node.getSourceFile();
  const siblings = ts.isJsxElement(node.parent) || ts.isJsxFragment(node.parent) ? node.parent.children : [];
  const previous = siblings.findLast((child) => child.end <= node.pos && !ts.isJsxText(child));
  const marker = previous && ts.isJsxExpression(previous) && !previous.expression ? previous.getText() : "";
  return [marker, ...commentsBefore(node).map(({ start, end }) => text.slice(start, end))].some((each) =>
    IGNORE_COMMENT.test(each),
  );
}

function listOf(node: ts.Node): { kind: Region["kind"]; items: Span[]; inside: Span } | undefined {
  const spans = (nodes: readonly ts.Node[]): Span[] => nodes.map((each) => ({ start: each.getStart(), end: each.end }));
  if (ts.isSourceFile(node))
    return { kind: "statements", items: spans(node.statements), inside: { start: 0, end: node.end } };
  if (ts.isBlock(node) || ts.isModuleBlock(node)) {
    return {
      kind: "statements",
      items: spans(node.statements),
      inside: { start: node.statements.pos, end: node.end - 1 },
    };
  }
  if (!ts.isJsxElement(node) && !ts.isJsxFragment(node)) return undefined;
  // Text flows around its neighbours, and a lone `{…}` may join its parent's line.
  if (node.children.some((child) => ts.isJsxText(child) && !child.containsOnlyTriviaWhiteSpaces)) return undefined;
  const children = node.children.filter((child) => !ts.isJsxText(child));
  if (children.length === 1 && children.every(ts.isJsxExpression)) return undefined;
  return { kind: "jsx", items: spans(children), inside: { start: node.children.pos, end: node.children.end } };
}

/** Grows a span to whole lines that cut through none of the others. */
function wholeLines(text: string, span: Span, others: readonly Span[]): Span {
  const start = lineStartAt(text, span.start);
  const end = span.end > 0 && text[span.end - 1] === "\n" ? span.end : nextLineAt(text, span.end);
  const cut = others.find((other) => overlap(other, { start, end }) && (other.start < start || other.end > end));
  if (!cut) return { start, end };
  return wholeLines(text, { start: Math.min(start, cut.start), end: Math.max(end, cut.end) }, others);
}

function overlap(a: Span, b: Span): boolean {
  return a.start < b.end && b.start < a.end;
}
