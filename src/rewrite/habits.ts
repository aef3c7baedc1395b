import { ts } from "../project/compiler.js";
import { descendants } from "../project/syntax.js";

/** How a file's author writes, for new code to look the same. */
export interface Habits {
  quote: '"' | "'";
  jsxQuote: '"' | "'";
  /** `";"` or nothing. */
  semicolon: string;
  /** One level. */
  indent: string;
}

const habitsByFile = new WeakMap<ts.SourceFile, Habits>();

export function habitsOf(file: ts.SourceFile): Habits {
  const habits = habitsByFile.get(file) ?? readHabits(file);
  habitsByFile.set(file, habits);
  return habits;
}

export function quoted(text: string, quote: Habits["quote"]): string {
  const escaped = JSON.stringify(text);
  return quote === '"' ? escaped : `'${escaped.slice(1, -1).replaceAll('\\"', '"').replaceAll("'", "\\'")}'`;
}

/** The white space that the line at `position` starts with. */
export function indentAt(file: ts.SourceFile, position: number): string {
  const lineStart = file.text.lastIndexOf("\n", position - 1) + 1;
  return /^[ \t]*/.exec(file.text.slice(lineStart, position))?.[0] ?? "";
}

function readHabits(file: ts.SourceFile): Habits {
  const strings = descendants(file, ts.isStringLiteral);
  const quoteOf = (literals: ts.StringLiteral[]): Habits["quote"] =>
    isUsual(literals, (literal) => file.text[literal.end - 1] === "'") ? "'" : '"';
  const statements = descendants(file, takesSemicolon);
  return {
    quote: quoteOf(strings.filter((literal) => !ts.isJsxAttribute(literal.parent))),
    jsxQuote: quoteOf(strings.filter((literal) => ts.isJsxAttribute(literal.parent))),
    semicolon: isUsual(statements, (statement) => file.text[statement.end - 1] !== ";") ? "" : ";",
    indent: /[{(]\r?\n(\t| {2,8})(?=[^\s*])/.exec(file.text)?.[1] ?? "  ",
  };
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
