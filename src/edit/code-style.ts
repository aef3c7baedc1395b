import { groupBy } from "../base/collections.js";
import { ts } from "../syntax/compiler.js";
import { nodesIn } from "../syntax/tree.js";
import type { Quote, Span } from "./edits.js";

/** How a file's author writes, for new code to look the same. */
export interface CodeStyle {
  quote: '"' | "'";
  jsxQuote: '"' | "'";
  /** `";"` or nothing. */
  semicolon: string;
  /** One level. */
  indent: string;
}

const codeStyleByFile = new WeakMap<ts.SourceFile, CodeStyle>();

export function codeStyleOf(file: ts.SourceFile): CodeStyle {
  const codeStyle = codeStyleByFile.get(file) ?? readCodeStyle(file);
  codeStyleByFile.set(file, codeStyle);
  return codeStyle;
}

export function quoted(text: string, quote: CodeStyle["quote"]): string {
  const escapeOf = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  // A space that does not break, and its like, could not be seen.
  const escaped = JSON.stringify(text).replace(/(?! )[\p{Z}\u200b-\u200f\u00ad]/gu, escapeOf);
  return quote === '"' ? escaped : `'${escaped.slice(1, -1).replaceAll('\\"', '"').replaceAll("'", "\\'")}'`;
}

/** A value's code, in which a string has double quotes, with the file's own quotes. */
export function requoted(value: string, quote: CodeStyle["quote"]): string {
  return value.startsWith('"') ? quoted(String(JSON.parse(value)), quote) : value;
}

/** The white space that the line at `position` starts with. */
export function indentAt(file: ts.SourceFile, position: number): string {
  return /^[ \t]*/.exec(file.text.slice(lineStartAt(file.text, position), position))?.[0] ?? "";
}

/** Quotes a stretch for a line that is indented by `indent`. It stays as it is if a line break in it is part of a value. */
export function reindented(file: ts.SourceFile, { start, end }: Span, indent: string): Quote {
  const holdsBreak = (node: ts.Node): boolean =>
    node.end > start &&
    node.pos < end &&
    (ts.isTemplateLiteralToken(node) || ts.isStringLiteral(node)
      ? node.getText().includes("\n")
      : (ts.forEachChild(node, holdsBreak) ?? false));
  return holdsBreak(file) ? { start, end } : { start, end, reindent: { from: indentAt(file, start), to: indent } };
}

export function lineStartAt(text: string, position: number): number {
  return position === 0 ? 0 : text.lastIndexOf("\n", position - 1) + 1;
}

/** Where the next line starts, or the text ends. */
export function nextLineAt(text: string, position: number): number {
  return text.indexOf("\n", position) + 1 || text.length;
}

/** A name as the key of an object or a type. */
export function propertyKey(name: string, { quote }: CodeStyle): string {
  return /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u.test(name) ? name : quoted(name, quote);
}

function readCodeStyle(file: ts.SourceFile): CodeStyle {
  const strings = nodesIn(file, ts.isStringLiteral);
  const quoteOf = (literals: ts.StringLiteral[]): CodeStyle["quote"] =>
    isUsual(literals, (literal) => file.text[literal.end - 1] === "'") ? "'" : '"';
  const statements = nodesIn(file, takesSemicolon);
  const plain = strings.filter((literal) => !ts.isJsxAttribute(literal.parent));
  return {
    quote: quoteOf(plain.length > 0 ? plain : strings),
    jsxQuote: quoteOf(strings.filter((literal) => ts.isJsxAttribute(literal.parent))),
    semicolon: isUsual(statements, (statement) => file.text[statement.end - 1] !== ";") ? "" : ";",
    indent: usualIndent(file.text),
  };
}

/** The commonest step from a line that opens a bracket to the next one. */
function usualIndent(text: string): string {
  const steps = [...text.matchAll(/^([ \t]*)\S.*[{([]\r?\n\1(\t| {2,8})(?=[^\s*])/gm)].flatMap(
    ([, , step]) => step ?? [],
  );
  return [...groupBy(steps, (step) => step)].sort(([, a], [, b]) => b.length - a.length)[0]?.[0] ?? "  ";
}

function takesSemicolon(node: ts.Node): node is ts.Statement {
  return (
    ts.isVariableStatement(node) ||
    ts.isExpressionStatement(node) ||
    ts.isReturnStatement(node) ||
    ts.isImportDeclaration(node) ||
    ts.isTypeAliasDeclaration(node)
  );
}

function isUsual<T>(items: readonly T[], test: (item: T) => boolean): boolean {
  return items.filter(test).length * 2 > items.length;
}
