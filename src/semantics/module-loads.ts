import { memoized } from "../base/collections.js";
import { ts } from "../syntax/compiler.js";
import { calleeName } from "../syntax/nodes.js";
import { nodesIn } from "../syntax/tree.js";
import type { Workspace } from "../workspace/workspace.js";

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

const loadsByFile = new WeakMap<ts.SourceFile, ModuleLoad[]>();

export function moduleLoadsOf(file: ts.SourceFile): readonly ModuleLoad[] {
  const loads = loadsByFile.get(file) ?? nodesIn(file, ts.isStringLiteralLike).flatMap(loadNamedBy);
  loadsByFile.set(file, loads);
  return loads;
}

/** The places in the workspace that name this file. */
export function loadsOfModule(path: string, workspace: Workspace): readonly ModuleLoad[] {
  return loadsIn(workspace)(path);
}

const loadsIn = memoized(
  (workspace: Workspace) =>
    memoized((path: string) =>
      workspace.importersOf(path).flatMap((importer) => {
        const file = workspace.sourceFile(importer);
        return (file ? moduleLoadsOf(file) : []).filter(
          ({ specifier }) => workspace.resolveImport(specifier, importer) === path,
        );
      }),
    ),
  new WeakMap(),
);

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
