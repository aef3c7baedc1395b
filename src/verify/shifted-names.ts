import { ts } from "../syntax/compiler.js";
import { hasModifier } from "../syntax/nodes.js";
import { boundNames } from "../syntax/scopes.js";
import { parseTree } from "../syntax/tree.js";
import { specifiersOf } from "../workspace/imports.js";

/** Stands for every name: a global has changed, or what has cannot be told. */
export const EVERYTHING = "*";

/** The names that mean another type than before in the module that a specifier leads to. */
export type ShiftedIn = (specifier: string) => ReadonlySet<string>;

function wordsIn(text: string): string[] {
  return text.match(/[\p{ID_Continue}$]+/gu) ?? [];
}

/** The names in a `.d.ts` that mean another type than before: written otherwise, or built on one that has shifted. */
export function shiftedNames(before: string, after: string, shiftedIn: ShiftedIn): Set<string> {
  if (before === after && specifiersOf(after).every((specifier) => shiftedIn(specifier).size === 0)) return new Set();
  const [old, now] = [parse(before), parse(after)];
  const unlike = (file: ts.SourceFile, other: ts.SourceFile): ts.Statement[] => {
    const texts = new Set(other.statements.map((statement) => statement.getText()));
    return file.statements.filter((statement) => !texts.has(statement.getText()));
  };

  const shifted = new Set([...unlike(old, now), ...unlike(now, old)].flatMap(namesOf));
  for (let size = -1; size < shifted.size;) {
    size = shifted.size;
    for (const name of now.statements.flatMap((statement) => shiftedBy(statement, shifted, shiftedIn)))
      shifted.add(name);
  }
  return shifted.size > 0 && !ts.isExternalModule(now) ? shifted.add(EVERYTHING) : shifted;
}

function parse(text: string): ts.SourceFile {
  return parseTree("offer.d.ts", text);
}

function shiftedBy(statement: ts.Statement, local: ReadonlySet<string>, shiftedIn: ShiftedIn): string[] {
  if (!ts.isImportDeclaration(statement) && !ts.isExportDeclaration(statement)) {
    const text = statement.getText();
    const rests =
      wordsIn(text).some((word) => local.has(word)) || specifiersOf(text).some((each) => shiftedIn(each).size > 0);
    return rests ? namesOf(statement) : [];
  }
  const { moduleSpecifier } = statement;
  const source = moduleSpecifier && ts.isStringLiteral(moduleSpecifier) ? shiftedIn(moduleSpecifier.text) : local;
  if (ts.isExportDeclaration(statement) && !statement.exportClause) return [...source];
  const isShifted = (name: string): boolean =>
    name === EVERYTHING ? source.size > 0 : source.has(name) || source.has(EVERYTHING);
  return bindingsOf(statement).flatMap(([from, to]) => (isShifted(from) ? [to] : []));
}

/** Each name that an import or export takes, and the name that it gives it. */
function bindingsOf(statement: ts.ImportDeclaration | ts.ExportDeclaration): [from: string, to: string][] {
  const isImport = ts.isImportDeclaration(statement);
  const main = isImport ? statement.importClause?.name : undefined;
  const list = isImport ? statement.importClause?.namedBindings : statement.exportClause;
  const bindings: [string, string][] = main ? [["default", main.text]] : [];
  if (!list) return bindings;
  if ("name" in list) return [...bindings, [EVERYTHING, list.name.text]];
  return [
    ...bindings,
    ...[...list.elements].map(({ propertyName, name }): [string, string] => [(propertyName ?? name).text, name.text]),
  ];
}

function namesOf(statement: ts.Statement): string[] {
  if (ts.isExportDeclaration(statement) && !statement.exportClause) return [EVERYTHING];
  if (ts.isImportDeclaration(statement) || ts.isExportDeclaration(statement))
    return bindingsOf(statement).map(([, to]) => to);
  if (ts.isExportAssignment(statement)) return [statement.isExportEquals ? EVERYTHING : "default"];
  if (ts.isVariableStatement(statement)) {
    return statement.declarationList.declarations.flatMap(({ name }) => boundNames(name)).map(({ text }) => text);
  }
  const isDefault = hasModifier(statement, ts.SyntaxKind.DefaultKeyword) ? ["default"] : [];
  const isNamed =
    ts.isFunctionDeclaration(statement) ||
    ts.isClassDeclaration(statement) ||
    ts.isInterfaceDeclaration(statement) ||
    ts.isTypeAliasDeclaration(statement) ||
    ts.isEnumDeclaration(statement);
  return isNamed ? [...isDefault, ...(statement.name ? [statement.name.text] : [])] : [EVERYTHING];
}
