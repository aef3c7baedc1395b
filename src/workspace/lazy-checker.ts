import { memoized } from "../base/collections.js";
import { isCode, isTypeScript } from "../base/paths.js";
import { ts } from "../syntax/compiler.js";
import { isAmbient } from "./ambient.js";
import type { Dependencies } from "./dependencies.js";
import { globalsProgram } from "./globals.js";
import type { ProgramSetup } from "./program-setup.js";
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

const bound = new WeakSet<ts.SourceFile>();

/**
 * A checker that reads a module when a type from it is first needed. A whole program would parse and bind every file
 * that any import leads to, and a run asks about few of them. Only the files that declare globals are read at once.
 */
export function lazyChecker(workspace: Workspace, setup: ProgramSetup, dependencies: Dependencies): ts.TypeChecker {
  const { project, options, resolve, hostResolving } = setup;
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

  const globals = globalsProgram(setup, workspace, dependencies);
  const host = hostResolving(() => false);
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

/** A checker may be asked about any file but one that gives another project its globals. */
function wholeProgram(workspace: Workspace, project: ProjectConfig): string[] {
  return workspace.paths.filter((path) => workspace.projectOf(path) === project || !isAmbient(path, workspace));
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
