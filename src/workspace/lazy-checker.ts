import { memoized } from "../base/collections.js";
import { isCode, isDeclarations, isTypeScript } from "../base/paths.js";
import { ts } from "../syntax/compiler.js";
import { ambientFilesIn, isAmbient } from "./ambient.js";
import { FOR_CHECKING } from "./compiler-options.js";
import { type Dependencies, ownModule } from "./dependencies.js";
import type { ProjectConfig, Workspace } from "./workspace.js";

/** What a checker asks of its program, beyond the public `Program`. */
interface CheckerHost extends ts.Program {
  getResolvedModule(file: ts.SourceFile, specifier: string): ts.ResolvedModuleWithFailedLookupLocations;
}

/** Two functions that the compiler exports and does not declare. tests/workspace/lazy-checker.test.ts pins them. */
interface Undeclared {
  createTypeChecker(host: CheckerHost): ts.TypeChecker;
  bindSourceFile(file: ts.SourceFile, options: ts.CompilerOptions): void;
}

function hasUndeclared(compiler: typeof ts): compiler is typeof ts & Undeclared {
  return "createTypeChecker" in compiler && "bindSourceFile" in compiler;
}

/** Syntax trees are shared between projects, and these options leave their mark on a tree, so all have the same. */
const SHARED_OPTIONS: ts.CompilerOptions = {
  ...FOR_CHECKING,
  module: ts.ModuleKind.Preserve,
  moduleResolution: ts.ModuleResolutionKind.Bundler,
  jsx: ts.JsxEmit.ReactJSX,
  jsxImportSource: undefined,
  importHelpers: false,
  allowJs: true,
  allowNonTsExtensions: true,
  resolveJsonModule: true,
  stableTypeOrdering: false,
};

const bound = new WeakSet<ts.SourceFile>();

/**
 * A checker that reads a module when a type from it is first needed. A whole program would parse and bind every file
 * that any import leads to, and a run asks about few of them. Only the files that declare globals are read at once.
 */
export function lazyChecker(
  workspace: Workspace,
  project: ProjectConfig,
  dependencies: Dependencies,
  treeOf: (path: string) => ts.SourceFile | undefined,
): ts.TypeChecker {
  const options = { ...project.compilerOptions, ...SHARED_OPTIONS, ...(!workspace.typed && { types: [] }) };
  const resolve = (specifier: string, from: string): ts.ResolvedModuleFull | undefined =>
    ownModule(specifier, from, workspace) ??
    (workspace.typed ? dependencies.resolveQuickly(specifier, from, project) : undefined);
  const disk = dependencies.hostFor(project, options);
  const getSourceFile: ts.CompilerHost["getSourceFile"] = (path, version) =>
    workspace.has(path) ? treeOf(path) : disk.getSourceFile(path, version);
  const hostResolving = (isWanted: (specifier: ts.StringLiteralLike, from: string) => boolean): ts.CompilerHost => ({
    ...disk,
    getSourceFile,
    resolveModuleNameLiterals: (literals, from) =>
      literals.map((literal) => ({
        resolvedModule: isWanted(literal, from) ? resolve(literal.text, from) : undefined,
      })),
  });
  const compiler = ts;
  // Without those functions there is only the whole program, which gives the same answers at a greater cost.
  if (!hasUndeclared(compiler))
    return ts
      .createProgram(
        wholeProgram(workspace, project),
        options,
        hostResolving(() => true),
      )
      .getTypeChecker();

  const host = hostResolving(isForGlobals);

  // A program with no root at all would have no `lib` either, so one is named that is not there.
  const start = `${project.folder}/unflag-start.ts`;
  const react = resolve("react", start)?.resolvedFileName;
  const ambient = ambientFilesIn(workspace)(project);
  const roots = [...ambient, ...augmentersOf((name) => resolve(name, start)?.resolvedFileName)];
  const globals = ts.createProgram([...roots, react && isTypeScript(react) ? react : start], options, host);

  const bindFile = (file: ts.SourceFile & { imports?: unknown }): void => {
    if (bound.has(file)) return;
    bound.add(file);
    if (!file.imports) mark(file, workspace, options, host);
    compiler.bindSourceFile(file, options);
  };
  const load = memoized((path: string): ts.SourceFile | undefined => {
    const isUntyped = isCode(path) && !isTypeScript(path) && !workspace.has(path);
    const file = isUntyped
      ? undefined
      : (globals.getSourceFile(path) ?? host.getSourceFile(path, ts.ScriptTarget.Latest));
    if (file) bindFile(file);
    return file;
  });
  const checker = compiler.createTypeChecker({
    ...globals,
    getSourceFile: load,
    getResolvedModule: (file, specifier) => ({ resolvedModule: resolve(specifier, file.fileName) }),
  });
  return bindingArguments(checker, bindFile);
}

/**
 * A module that is read late cannot add to another. Zustand's middleware does, and without that a store's type is
 * `never`. Its fourth version exports only one of those files by name.
 */
function augmentersOf(resolve: (specifier: string) => string | undefined): string[] {
  const immer = resolve("zustand/middleware/immer");
  const names =
    immer && isDeclarations(immer) ? ["immer", "devtools", "persist", "redux", "subscribeWithSelector"] : [];
  return names.flatMap((name) => immer?.replace(/immer(?=\.d\.m?ts$)/, name) ?? []);
}

/** A checker may be asked about any file but one that gives another project its globals. */
function wholeProgram(workspace: Workspace, project: ProjectConfig): string[] {
  return workspace.paths.filter((path) => workspace.projectOf(path) === project || !isAmbient(path, workspace));
}

/** `import "x"` in a declaration file is there for its globals. Every other import can wait. */
function isForGlobals({ parent }: ts.StringLiteralLike, from: string): boolean {
  return isDeclarations(from) && ts.isImportDeclaration(parent) && !parent.importClause;
}

/**
 * A program of this one file leaves on its tree what a checker expects to find there. A package can have thousands of
 * declaration files behind one barrel, so those are marked by hand: their imports would only help to word errors.
 * Not so a file of the workspace, whose tree a program may be given later.
 */
function mark(file: ts.SourceFile, workspace: Workspace, options: ts.CompilerOptions, host: ts.CompilerHost): void {
  const { fileName } = file;
  if (file.isDeclarationFile && fileName.includes("/node_modules/") && !workspace.has(fileName)) {
    const path = host.getCanonicalFileName(fileName);
    Object.assign(file, { path, resolvedPath: path, originalFileName: fileName, imports: [] });
  } else {
    const alone = { ...options, noLib: true, lib: undefined, noResolve: true, types: [], paths: undefined };
    ts.createProgram([fileName], alone, { ...host, getSourceFile: () => file });
  }
}

/** A node may come from a file that no import has led to yet. */
function bindingArguments(checker: ts.TypeChecker, bindFile: (file: ts.SourceFile) => void): ts.TypeChecker {
  return new Proxy(checker, {
    get: (target, name): unknown => {
      const member: unknown = Reflect.get(target, name);
      if (typeof member !== "function") return member;
      return (...args: unknown[]): unknown => {
        for (const file of args.filter(isNode).map((node) => node.getSourceFile())) if (file) bindFile(file);
        return Reflect.apply(member, target, args);
      };
    },
  });
}

function isNode(value: unknown): value is ts.Node {
  return typeof value === "object" && value !== null && "getSourceFile" in value;
}
