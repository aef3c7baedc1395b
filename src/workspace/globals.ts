import { isDeclarations, isTypeScript } from "../base/paths.js";
import { ts } from "../syntax/compiler.js";
import { ambientFilesIn, mayBringGlobals } from "./ambient.js";
import type { Dependencies } from "./dependencies.js";
import type { ProgramSetup } from "./program-setup.js";
import type { Workspace } from "./workspace.js";

/** A program of the files that declare a project's globals. It serves each later moment at which they are the same. */
export function globalsProgram(setup: ProgramSetup, workspace: Workspace, { programs }: Dependencies): ts.Program {
  const roots = [...ambientFilesIn(workspace)(setup.project), ...installedRoots(setup)];
  const host = setup.hostResolving(isForGlobals);
  const isCurrent = (file: ts.SourceFile): boolean =>
    !workspace.has(file.fileName) || host.getSourceFile(file.fileName, ts.ScriptTarget.Latest) === file;
  const known = programs.get(setup.project);
  if (known?.getRootFileNames().join() === roots.join() && known.getSourceFiles().every(isCurrent)) return known;
  const program = ts.createProgram(roots, setup.options, withoutPlainModules(host));
  programs.set(setup.project, program);
  return program;
}

/** Most packages in `@types` declare no global, and can wait for an import like any other. */
function withoutPlainModules(host: ts.CompilerHost): ts.CompilerHost {
  const canWait = (path: string): boolean =>
    path.includes("/node_modules/@types/") && !mayBringGlobals(host.readFile(path) ?? "");
  return { ...host, getSourceFile: (path, version) => (canWait(path) ? undefined : host.getSourceFile(path, version)) };
}

/** A program with no root at all would have no `lib` either, so at the least one is named that is not there. */
function installedRoots({ project, resolve }: ProgramSetup): string[] {
  const start = `${project.folder}/unflag-start.ts`;
  const pathOf = (name: string): string | undefined => resolve(name, start)?.resolvedFileName;
  const react = pathOf("react");
  return [...augmentersOf(pathOf), react && isTypeScript(react) ? react : start];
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

/** `import "x"` in a declaration file is there for its globals. Every other import can wait. */
function isForGlobals({ parent }: ts.StringLiteralLike, from: string): boolean {
  return isDeclarations(from) && ts.isImportDeclaration(parent) && !parent.importClause;
}
