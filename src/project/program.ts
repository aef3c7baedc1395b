import { createRequire } from "node:module";
import { memoized } from "./collections.js";
import { ts } from "./compiler.js";
import { dirname, isDeclarations, isTypeScript, join, slashed } from "./paths.js";
import type { Project, Workspace } from "./workspace.js";

/** ts-morph's copy of the compiler comes without `lib.d.ts` on disk. */
const LIB_FOLDER = dirname(slashed(createRequire(import.meta.url).resolve("typescript")));

const libFile = memoized((path: string) => parseLibrary(path, { languageVersion: ts.ScriptTarget.Latest }));

/** What the programs of one run share: dependencies do not change while it lasts. */
export class Dependencies {
  readonly #files = new Map<string, ts.SourceFile | undefined>();
  readonly #host: ts.ModuleResolutionHost = {
    fileExists: memoized((path) => ts.sys.fileExists(path)),
    directoryExists: memoized((path) => ts.sys.directoryExists(path)),
    realpath: memoized((path) => ts.sys.realpath?.(path) ?? path),
    readFile: (path) => ts.sys.readFile(path),
  };
  readonly #cacheFor = memoized((project: Project) =>
    ts.createModuleResolutionCache(project.folder, (name) => name, project.compilerOptions),
  );

  file(path: string, options: ts.CreateSourceFileOptions): ts.SourceFile | undefined {
    if (path.startsWith(LIB_FOLDER)) return libFile(path);
    if (!this.#files.has(path)) this.#files.set(path, parseLibrary(path, options));
    return this.#files.get(path);
  }

  resolve(name: string, from: string, project: Project, mode: ts.ResolutionMode): ts.ResolvedModuleFull | undefined {
    const [options, cache] = [project.compilerOptions, this.#cacheFor(project)];
    return ts.resolveModuleName(name, from, options, this.#host, cache, undefined, mode).resolvedModule;
  }
}

function parseLibrary(path: string, options: ts.CreateSourceFileOptions): ts.SourceFile | undefined {
  const text = ts.sys.readFile(path);
  const jsDocParsingMode = ts.JSDocParsingMode.ParseForTypeErrors;
  return text === undefined ? undefined : ts.createSourceFile(path, text, { ...options, jsDocParsingMode });
}

export interface ProgramInput {
  workspace: Workspace;
  project: Project;
  roots: readonly string[];
  dependencies: Dependencies;
  /** Without this, whatever comes from a dependency is `any`. */
  typed: boolean;
  /** Files that exist for this program only. */
  extraFiles?: ReadonlyMap<string, string>;
}

/** A program over the workspace's present text and its own syntax trees. */
export function createProgram({
  workspace,
  project,
  roots,
  dependencies,
  typed,
  extraFiles,
}: ProgramInput): ts.Program {
  const options: ts.CompilerOptions = {
    ...project.compilerOptions,
    ...FOR_CHECKING,
    allowJs: true,
    ...(typed ? {} : { types: [] }),
  };
  const host: ts.CompilerHost = {
    ...ts.createCompilerHost(options),
    getCurrentDirectory: () => project.folder,
    getDefaultLibLocation: () => LIB_FOLDER,
    getDefaultLibFileName: () => join(LIB_FOLDER, ts.getDefaultLibFileName(options)),
    getSourceFile: (path, version) => {
      const parsing = typeof version === "object" ? version : { languageVersion: version };
      const extra = extraFiles?.get(path);
      if (extra !== undefined) return ts.createSourceFile(path, extra, parsing);
      if (!workspace.has(path)) return dependencies.file(path, parsing);
      const file = workspace.sourceFile(path);
      if (file) file.impliedNodeFormat ??= parsing.impliedNodeFormat;
      if (file || workspace.isPastLimits(path)) return file;
      // A file with a syntax error still declares types, as it does for `tsc`.
      return ts.createSourceFile(path, workspace.textOf(path), parsing, true);
    },
    resolveModuleNameLiterals: (literals, from, _reference, _options, file) =>
      literals.map((literal) => {
        const own = workspace.has(from) ? workspace.resolveImport(literal.text, from) : undefined;
        if (own !== undefined) return { resolvedModule: resolvedTo(own, literal.text) };
        if (!typed) return { resolvedModule: undefined };
        const mode = ts.getModeForUsageLocation(file, literal, options);
        return { resolvedModule: dependencies.resolve(literal.text, from, project, mode) };
      }),
  };
  return ts.createProgram(roots, options, host);
}

export const FOR_CHECKING: ts.CompilerOptions = {
  noEmit: true,
  maxNodeModuleJsDepth: 0,
  skipLibCheck: true,
  noCheck: false,
  noResolve: false,
  composite: false,
  incremental: false,
  libReplacement: false,
  noErrorTruncation: true,
};

function resolvedTo(path: string, specifier: string): ts.ResolvedModuleFull {
  const extension = /(?:\.d)?\.[cm]?ts$|\.\w+$/.exec(path)?.[0] ?? ts.Extension.Ts;
  return { resolvedFileName: path, extension, resolvedUsingTsExtension: isTypeScript(specifier) };
}

/** Whether a file can give types to others that do not import it. */
export function isAmbient(path: string, text: string): boolean {
  if (!isTypeScript(path)) return false;
  return (
    isDeclarations(path) ||
    /\bdeclare\s+(?:global|module)\b|<reference\s/.test(text) ||
    !/\b(?:import|export)\b/.test(text)
  );
}
