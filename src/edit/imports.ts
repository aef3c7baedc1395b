import { groupBy } from "../base/collections.js";
import { dirname, relative, withoutExtension } from "../base/paths.js";
import { isAtLeast } from "../base/versions.js";
import { ts } from "../syntax/compiler.js";
import { identifiersNamed, isValueReference } from "../syntax/scopes.js";
import { parseTree } from "../syntax/tree.js";
import type { Workspace } from "../workspace/workspace.js";
import { codeStyleOf, indentAt, lineStartAt, nextLineAt, quoted } from "./code-style.js";
import { declareBefore } from "./declarations.js";
import { type Edit, insert, replace, replaceSpan } from "./edits.js";
import { removeElements, removeStatements } from "./removal.js";
import { splice } from "./splice.js";

/** A type that the file at `path` needs from the file at `from`, which exports it by this name. */
export interface WantedType {
  path: string;
  name: string;
  from: string;
}

/**
 * A rewrite's edits, and with them the imports brought up to date: the wanted types are added in each file's own
 * style, and what the edits have left unused is dropped. Call it last, once.
 */
export function withImports(workspace: Workspace, edits: readonly Edit[], wanted: readonly WantedType[] = []): Edit[] {
  const editsByPath = groupBy(edits, ({ path }) => path);
  const more = [...editsByPath].flatMap(([path, own]) => {
    const file = workspace.sourceFile(path);
    if (!file) return [];
    const unused = leftUnused(file, own);
    const types = wanted.filter(
      (type) => type.path === path && type.from !== path && !importedNames(file).some(({ text }) => text === type.name),
    );
    const additions = [...groupBy(types, ({ from }) => from)].flatMap(([from, group]) =>
      addTypes([...new Set(group.map(({ name }) => name))], from, { file, workspace, unused }),
    );
    return [...additions, ...dropImports(file, unused)];
  });
  return [...more, ...edits];
}

function importsOf(file: ts.SourceFile): ts.ImportDeclaration[] {
  return file.statements.filter(ts.isImportDeclaration);
}

function namesOf({ importClause }: ts.ImportDeclaration): ts.Identifier[] {
  const { name, namedBindings } = importClause ?? {};
  const named = namedBindings && (ts.isNamedImports(namedBindings) ? namedBindings.elements : [namedBindings]);
  return [...(name ? [name] : []), ...(named ?? []).map((element) => element.name)];
}

function importedNames(file: ts.SourceFile): ts.Identifier[] {
  return importsOf(file).flatMap(namesOf);
}

function leftUnused(file: ts.SourceFile, edits: readonly Edit[]): ts.Identifier[] {
  const isEdited = (use: ts.Node): boolean => edits.some(({ start, end }) => start < use.end && use.getStart() < end);
  const atRisk = importedNames(file).filter(({ text }) => {
    const uses = usesOf(file, text);
    // JSX may use React without naming it.
    return uses.length > 0 && uses.every(isEdited) && text !== "React";
  });
  if (atRisk.length === 0) return [];
  const after = parseTree(file.fileName, splice(file.text, edits).text);
  return atRisk.filter(({ text }) => usesOf(after, text).length === 0);
}

function usesOf(file: ts.SourceFile, name: string): ts.Identifier[] {
  return identifiersNamed(file, name).filter((each) => {
    const { parent } = each;
    return (
      isValueReference(each) || ts.isTypeReferenceNode(parent) || (ts.isQualifiedName(parent) && parent.left === each)
    );
  });
}

function dropImports(file: ts.SourceFile, unused: readonly ts.Identifier[]): Edit[] {
  const affected = importsOf(file).filter((declaration) => namesOf(declaration).some((name) => unused.includes(name)));
  const whole = affected.filter((declaration) => namesOf(declaration).every((name) => unused.includes(name)));
  const partial = affected.flatMap((declaration) =>
    whole.includes(declaration) ? [] : (declaration.importClause ?? []),
  );
  return [...removeStatements(whole), ...partial.flatMap((clause) => dropFromClause(clause, unused))];
}

function dropFromClause(clause: ts.ImportClause, unused: readonly ts.Identifier[]): Edit[] {
  const { name, namedBindings } = clause;
  if (!namedBindings) return [];
  const elements = ts.isNamedImports(namedBindings) ? namedBindings.elements : [namedBindings];
  const gone = elements.filter((element) => unused.includes(element.name));
  if (name && gone.length === elements.length) return [replace(clause, name)];
  const span = name && unused.includes(name) && { start: name.getStart(), end: namedBindings.getStart() };
  return [...(span ? [replaceSpan(clause.getSourceFile(), span, "")] : []), ...removeElements(gone)];
}

interface Importer {
  file: ts.SourceFile;
  workspace: Workspace;
  unused: readonly ts.Identifier[];
}

function addTypes(names: readonly string[], from: string, importer: Importer): Edit[] {
  const { file, workspace, unused } = importer;
  const imports = importsOf(file).filter((declaration) => !namesOf(declaration).some((name) => unused.includes(name)));
  const same = imports.filter(
    (declaration) => workspace.resolveImport(specifierOf(declaration), file.fileName) === from,
  );
  const [joined] = same
    .toSorted((a, b) => Number(isTypeOnly(b)) - Number(isTypeOnly(a)))
    .flatMap((each) => joinImport(each, names, importer));
  if (joined) return [joined];

  const { quote, semicolon } = codeStyleOf(file);
  const specifier = same[0] ? specifierOf(same[0]) : specifierFor(from, importer);
  const statement = `import type { ${names.join(", ")} } from ${quoted(specifier, quote)}${semicolon}`;
  const last = same.at(-1) ?? imports.at(-1);
  if (last)
    return [
      insert(file, file.text.slice(0, nextLineAt(file.text, last.end)).replace(/\r?\n$/, "").length, `\n${statement}`),
    ];
  const first = file.statements.find((each) => !ts.isExpressionStatement(each) || !ts.isStringLiteral(each.expression));
  if (first && ts.isImportDeclaration(first))
    return [insert(file, lineStartAt(file.text, first.getStart()), `${statement}\n`)];
  return first ? [declareBefore(first, statement)] : [];
}

/** Adds to the braces of an import, unless the file keeps its types in imports of their own. */
function joinImport(
  declaration: ts.ImportDeclaration,
  names: readonly string[],
  { file, workspace }: Importer,
): Edit[] {
  const bindings = declaration.importClause?.namedBindings;
  const last = bindings && ts.isNamedImports(bindings) ? bindings.elements.at(-1) : undefined;
  if (!last) return [];
  const { compilerOptions, typescriptVersion } = workspace.projectOf(file.fileName);
  const marksInline = importedNames(file).some(({ parent }) => ts.isImportSpecifier(parent) && parent.isTypeOnly);
  const mustMark =
    marksInline || compilerOptions.verbatimModuleSyntax === true || compilerOptions.preserveValueImports === true;
  const keepsApart = !marksInline && importsOf(file).some(isTypeOnly);
  if (!isTypeOnly(declaration) && (keepsApart || (mustMark && !isAtLeast(typescriptVersion, [4, 5])))) return [];
  const gap = last.getFullText().includes("\n") ? `\n${indentAt(file, last.getStart())}` : " ";
  const mark = mustMark && !isTypeOnly(declaration) ? "type " : "";
  return [insert(file, last.end, names.map((name) => `,${gap}${mark}${name}`).join(""))];
}

function isTypeOnly({ importClause }: ts.ImportDeclaration): boolean {
  return importClause?.phaseModifier === ts.SyntaxKind.TypeKeyword;
}

function specifierOf({ moduleSpecifier }: ts.ImportDeclaration): string {
  return ts.isStringLiteral(moduleSpecifier) ? moduleSpecifier.text : "";
}

/** An alias that other files use for the module, if it works from here; otherwise a path, with the ending that the project writes. */
function specifierFor(from: string, { file, workspace }: Importer): string {
  const used = workspace.importersOf(from).flatMap((path) => {
    const other = workspace.sourceFile(path);
    return (other ? importsOf(other).map(specifierOf) : []).filter(
      (specifier) => workspace.resolveImport(specifier, path) === from,
    );
  });
  const alias = used.find(
    (specifier) => !specifier.startsWith(".") && workspace.resolveImport(specifier, file.fileName) === from,
  );
  if (alias !== undefined) return alias;
  const models = [...used, ...importsOf(file).map(specifierOf)].filter((specifier) => specifier.startsWith("."));
  const ending = models.map((specifier) => /\.[cm]?[jt]sx?$/.exec(specifier)?.[0]).find((each) => each !== undefined);
  const path = relative(dirname(file.fileName), from).replace(/^(?!\.\.\/)/, "./");
  if (ending === undefined) return withoutExtension(path).replace(/\/index$/, "");
  return ending.includes("t") ? path : path.replace(/ts(x?)$/, "js");
}
