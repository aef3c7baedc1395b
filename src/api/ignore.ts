import { lineOrigins } from "../base/lines.js";
import type { FileChange } from "../base/run.js";
import { ts } from "../syntax/compiler.js";
import { descendants, lineOf } from "../syntax/nodes.js";

/** A comment that speaks of the line below it, and must stay next to that line. */
const LINE_DIRECTIVE = /^\s*\/[/*]\s*(@ts-|[\w-]+-next-line|[\w-]+-ignore)/;

/** Adds `// unflag-ignore` above the findings at these lines of the text before the change. */
export function withIgnoreComments(change: FileChange, findingLines: readonly number[]): FileChange {
  const bom = change.after.startsWith("\uFEFF") ? "\uFEFF" : "";
  const text = change.after.slice(bom.length);
  const file = ts.createSourceFile(change.path, text, ts.ScriptTarget.Latest, true);
  const lines = text.split(/(?<=\n)/);
  const places = findingLines
    .map(lineOrigins(change.after, change.before))
    .map(({ line }) => statementLine(file, line));
  for (const place of [...new Set(places)].sort((a, b) => b - a)) {
    const line = lines[place - 1] ?? "";
    const above = lines.slice(0, place - 1).findLastIndex((earlier) => !LINE_DIRECTIVE.test(earlier)) + 1;
    const lineEnd = (line.endsWith("\n") ? line : text).includes("\r\n") ? "\r\n" : "\n";
    lines.splice(above, 0, `${/^[ \t]*/.exec(line)?.[0]}// unflag-ignore${lineEnd}`);
  }
  return { ...change, after: bom + lines.join("") };
}

/** Where the innermost statement or member that holds this line begins, of those that begin a line. */
function statementLine(file: ts.SourceFile, line: number): number {
  const holdsLine = (node: ts.Node): node is ts.Node =>
    (ts.isStatement(node) || ts.isClassElement(node)) &&
    lineOf(node) <= line &&
    line <= file.getLineAndCharacterOfPosition(node.end).line + 1;
  const beginsLine = (node: ts.Node): boolean =>
    /(^|\n)[ \t]*$/.test(file.text.slice(Math.max(0, node.pos - 1), node.getStart()));
  const statement = descendants(file, holdsLine).findLast(beginsLine);
  return statement ? lineOf(statement) : line;
}
