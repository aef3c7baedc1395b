import { memoized } from "../base/collections.js";
import { basename, withoutExtension } from "../base/paths.js";
import { ts } from "../syntax/compiler.js";
import { calleeName } from "../syntax/nodes.js";
import { nodesIn } from "../syntax/tree.js";
import { wholeSpecifiersOf } from "../workspace/imports.js";
import type { FileText, Workspace } from "../workspace/workspace.js";

/** A place where a file names another module. */
export type ModuleLoad = { specifier: string } & (
  | { kind: "import"; node: ts.ImportDeclaration }
  | { kind: "export"; node: ts.ExportDeclaration }
  | { kind: "import-equals"; node: ts.ImportEqualsDeclaration }
  | { kind: "import-type"; node: ts.ImportTypeNode }
  | { kind: "promise" | "require" | "mock"; node: ts.CallExpression }
);

const CALL_KINDS = new Map<string, "promise" | "require" | "mock">([
  ["require", "require"],
  ["requireActual", "require"],
  ["importActual", "promise"],
  ["mock", "mock"],
  ["doMock", "mock"],
  ["unstable_mockModule", "mock"],
]);

export const moduleLoadsOf = memoized(
  (file: ts.SourceFile): readonly ModuleLoad[] => nodesIn(file, ts.isStringLiteralLike).flatMap(loadNamedBy),
  new WeakMap(),
);

const wholeSpecifiersIn = memoized(({ text }: FileText) => wholeSpecifiersOf(text), new WeakMap());

/** The places that name this file and may take this export of it. A barrel's other importers are not parsed. */
export function loadsOfExport(path: string, name: string, workspace: Workspace): ModuleLoad[] {
  return workspace.importersOf(path).flatMap((importer) => {
    const leadsHere = (specifier: string): boolean => workspace.resolveImport(specifier, importer) === path;
    const source = workspace.fileText(importer);
    const mayTake = source.text.includes(name) || wholeSpecifiersIn(source).some(leadsHere);
    const file = mayTake ? workspace.sourceFile(importer) : undefined;
    return file ? moduleLoadsOf(file).filter(({ specifier }) => leadsHere(specifier)) : [];
  });
}

/** Whether a mock has code of its own: a factory, or a file in `__mocks__`. Any other keeps the module's shape. */
export function hasStandIn(
  { node, specifier }: ModuleLoad & { node: ts.CallExpression },
  workspace: Workspace,
): boolean {
  const path = workspace.resolveImport(specifier, node.getSourceFile().fileName) ?? "";
  const standIn = `./__mocks__/${basename(withoutExtension(path))}`;
  return node.arguments.length > 1 || workspace.resolveImport(standIn, path) !== undefined;
}

function loadNamedBy(literal: ts.StringLiteralLike): ModuleLoad[] {
  const { parent: node, text: specifier } = literal;
  if (ts.isImportDeclaration(node)) return [{ kind: "import", node, specifier }];
  if (ts.isExportDeclaration(node)) return [{ kind: "export", node, specifier }];
  if (ts.isExternalModuleReference(node)) return [{ kind: "import-equals", node: node.parent, specifier }];
  if (ts.isLiteralTypeNode(node) && ts.isImportTypeNode(node.parent)) {
    return [{ kind: "import-type", node: node.parent, specifier }];
  }
  if (!ts.isCallExpression(node) || node.arguments[0] !== literal) return [];
  const kind =
    node.expression.kind === ts.SyntaxKind.ImportKeyword ? "promise" : CALL_KINDS.get(calleeName(node) ?? "");
  return kind ? [{ kind, node, specifier }] : [];
}
