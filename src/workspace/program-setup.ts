import { ts } from "../syntax/compiler.js";
import { FOR_CHECKING } from "./compiler-options.js";
import { type Dependencies, ownModule } from "./dependencies.js";
import type { ProjectConfig, Workspace } from "./workspace.js";

/** A program can outlast a workspace, and must not keep that and its checkers alive. So it is given only this. */
export interface OwnFiles extends Pick<Workspace, "has" | "resolveImport" | "typed"> {
  treeOf(path: string): ts.SourceFile | undefined;
}

/** How the analysis's programs for one project find and read their files. */
export interface ProgramSetup {
  project: ProjectConfig;
  options: ts.CompilerOptions;
  resolve(specifier: string, from: string): ts.ResolvedModuleFull | undefined;
  /** A host that resolves only the imports that pass the test. */
  hostResolving(isWanted: (specifier: ts.StringLiteralLike, from: string) => boolean): ts.CompilerHost;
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

export function programSetup(own: OwnFiles, project: ProjectConfig, dependencies: Dependencies): ProgramSetup {
  const options = { ...project.compilerOptions, ...SHARED_OPTIONS, ...(!own.typed && { types: [] }) };
  const resolve: ProgramSetup["resolve"] = (specifier, from) =>
    ownModule(specifier, from, own) ?? (own.typed ? dependencies.resolveQuickly(specifier, from, project) : undefined);
  const disk = dependencies.hostFor(project, options);
  const hostResolving: ProgramSetup["hostResolving"] = (isWanted) => ({
    ...disk,
    getSourceFile: (path, version) => (own.has(path) ? own.treeOf(path) : disk.getSourceFile(path, version)),
    resolveModuleNameLiterals: (literals, from) =>
      literals.map((literal) => ({
        resolvedModule: isWanted(literal, from) ? resolve(literal.text, from) : undefined,
      })),
  });
  return { project, options, resolve, hostResolving };
}
