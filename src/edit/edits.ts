import type { ts } from "../syntax/compiler.js";

/** A stretch of a file's original text. */
export interface Span {
  start: number;
  end: number;
}

/** A span as part of new text, with what its new place asks of it. */
export interface Quote extends Span {
  /** If an edit replaces the whole span with an expression that binds less tightly than this, it is bracketed. */
  needs?: number;
  /** Each line after the first has the one indentation swapped for the other. */
  reindent?: { from: string; to: string };
}

/** New text. A span stands for the source there, with the edits inside it applied, so edits can nest. */
export type Code = readonly (string | Quote)[];

export interface Edit extends Span {
  path: string;
  code: Code;
  /** How tightly the code binds, where it is an expression. */
  precedence?: number;
}

export type CodeSource = string | ts.Node | Span | Code;

export function spanOf(node: ts.Node): Span {
  return { start: node.getStart(), end: node.end };
}

function isCode(source: CodeSource): source is Code {
  return Array.isArray(source);
}

export function toCode(source: CodeSource): Code {
  if (typeof source === "string") return [source];
  if (isCode(source)) return source;
  return ["kind" in source ? spanOf(source) : source];
}

/** A template whose holes may be text, nodes of the file being edited, spans or other code. */
export function code(texts: TemplateStringsArray, ...holes: CodeSource[]): Code {
  return texts.flatMap((text, index) => [text, ...toCode(holes[index] ?? [])]);
}

export function joinCode(sources: readonly CodeSource[], separator: string): Code {
  return sources.flatMap((source, index) => (index === 0 ? toCode(source) : [separator, ...toCode(source)]));
}

/** The text that code stands for, leaving aside any edits inside its spans. */
export function textOf(source: CodeSource, file: ts.SourceFile): string {
  return toCode(source)
    .map((part) => (typeof part === "string" ? part : file.text.slice(part.start, part.end)))
    .join("");
}

export function replaceSpan(file: ts.SourceFile, { start, end }: Span, source: CodeSource): Edit {
  return { path: file.fileName, start, end, code: toCode(source) };
}

export function replace(node: ts.Node, source: CodeSource): Edit {
  return replaceSpan(node.getSourceFile(), spanOf(node), source);
}

export function insert(file: ts.SourceFile, position: number, source: CodeSource): Edit {
  return replaceSpan(file, { start: position, end: position }, source);
}

/** Whether two edits of different findings could disturb each other. */
export function collide(a: Edit, b: Edit): boolean {
  return a.path === b.path && a.start < b.end && b.start < a.end;
}
