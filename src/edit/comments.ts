import { ts } from "../syntax/compiler.js";
import { indentAt, lineStartAt } from "./code-style.js";
import type { Span } from "./edits.js";

/** The comments between a node's first and last token; for a file, all of them. */
export function commentsWithin(root: ts.Node): Span[] {
  const file = root.getSourceFile();
  const start = root === file ? 0 : root.getStart();
  const found: Span[] = [];
  const visit = (node: ts.Node): void => {
    if (ts.isJSDoc(node) || ts.isJsxText(node) || !/\/[/*]/.test(file.text.slice(node.pos, node.end))) return;
    if (!ts.isToken(node)) node.getChildren(file).forEach(visit);
    else if (node.pos >= start) found.push(...commentsAt(file, node.pos));
  };
  visit(root);
  return found;
}

/** The comments in the white space that starts at `position`. */
export function commentsAt({ text }: ts.SourceFile, position: number): Span[] {
  const sameLine = position === 0 ? [] : (ts.getTrailingCommentRanges(text, position) ?? []);
  return [...sameLine, ...(ts.getLeadingCommentRanges(text, position) ?? [])].map(({ pos, end }) => ({
    start: pos,
    end,
  }));
}

/** The comments before a node, less those that end the line of the code before it. */
export function commentsBefore(node: ts.Node): Span[] {
  const file = node.getSourceFile();
  const startsLine = lineStartAt(file.text, node.getStart()) > node.pos;
  const endsEarlierLine = ({ start }: Span): boolean =>
    startsLine && node.pos > 0 && !file.text.slice(node.pos, start).includes("\n");
  return commentsAt(file, node.pos).filter((comment) => !endsEarlierLine(comment));
}

/** The comments that end a node's line. */
export function commentsAfter(node: ts.Node): Span[] {
  const { text } = node.getSourceFile();
  const end = text[node.end] === "," ? node.end + 1 : node.end;
  const ranges = ts.getTrailingCommentRanges(text, end) ?? [];
  const endsLine = /^[ \t]*(\r?\n|$)/.test(text.slice(ranges.at(-1)?.end ?? end));
  return endsLine ? ranges.map(({ pos, end }) => ({ start: pos, end })) : [];
}

/** The texts of the comments that belong to a member or statement, ready to be printed elsewhere. */
export function commentsOf(node: ts.Node): string[] {
  return [...commentsBefore(node), ...commentsAfter(node)].map((comment) => dedented(node.getSourceFile(), comment));
}

/** A stretch's text, with `\n` for line ends and without the indentation of its first line. */
export function dedented(file: ts.SourceFile, { start, end }: Span): string {
  return file.text.slice(start, end).replace(new RegExp(`\\r?\\n(${indentAt(file, start)})?`, "g"), "\n");
}

/** Indents every line but the first. */
export function indented(text: string, indent: string): string {
  return text.replace(/\n(?!\n)/g, `\n${indent}`);
}
