import fs from "node:fs";
import { createRequire } from "node:module";
import { memoized } from "../base/collections.js";
import { basename, dirname, isTypeScript, join, slashed } from "../base/paths.js";
import { ts } from "../syntax/compiler.js";
import type { ProjectConfig, Workspace } from "./workspace.js";

export const LIB_FOLDER = dirname(slashed(createRequire(import.meta.url).resolve("typescript")));

const PLAINLY_RELATIVE = /^(?:\.\.?\/)+[\w/-]*[\w-](?:\.js)?$/;

const libFile = memoized((path: string) => parseLibrary(path, { languageVersion: ts.ScriptTarget.Latest }));

/** The files outside the workspace. They do not change while a run lasts, so all of its programs share them. */
export class Dependencies {
  /** Each project's latest program of globals. */
  readonly programs = new Map<ProjectConfig, ts.Program>();
  readonly #files = new Map<string, ts.SourceFile | undefined>();
  readonly #disk: Pick<ts.CompilerHost, "fileExists" | "directoryExists" | "realpath" | "readFile"> = {
    fileExists: memoized((path) => ts.sys.fileExists(path)),
    directoryExists: memoized((path) => ts.sys.directoryExists(path)),
    realpath: memoized((path) => ts.sys.realpath?.(path) ?? path),
    readFile: (path) => ts.sys.readFile(path),
  };
  readonly #namesIn = memoized((folder: string) => new Set(namesIn(folder)));
  readonly #cacheFor = memoized((project: ProjectConfig) =>
    ts.createModuleResolutionCache(project.folder, (name) => name, project.compilerOptions),
  );

  resolve(
    name: string,
    from: string,
    project: ProjectConfig,
    mode: ts.ResolutionMode,
  ): ts.ResolvedModuleFull | undefined {
    const [options, cache] = [project.compilerOptions, this.#cacheFor(project)];
    // Under `node10`, to name a mode is to ask for `exports`, which that resolution does not read.
    const knowsModes = options.moduleResolution !== ts.ModuleResolutionKind.Node10;
    return ts.resolveModuleName(name, from, options, this.#disk, cache, undefined, knowsModes ? mode : undefined)
      .resolvedModule;
  }

  /** For the analysis. Nearly all imports within a package name a file beside them, and need no search. */
  resolveQuickly(name: string, from: string, project: ProjectConfig): ts.ResolvedModuleFull | undefined {
    if (PLAINLY_RELATIVE.test(name) && from.includes("/node_modules/") && !project.compilerOptions.moduleSuffixes) {
      const stem = join(dirname(from), name.replace(/\.js$/, ""));
      const has = (ending: string): boolean => this.#namesIn(dirname(stem)).has(basename(stem) + ending);
      if (has(".d.ts") && !has(".ts") && !has(".tsx"))
        return { resolvedFileName: `${stem}.d.ts`, extension: ts.Extension.Dts, isExternalLibraryImport: true };
    }
    return this.resolve(name, from, project, ts.ModuleKind.ESNext);
  }

  forgetTrees(): void {
    this.#files.clear();
    this.programs.clear();
  }

  /** A host that knows the disk and the libraries, and nothing of the workspace. */
  hostFor(project: ProjectConfig, options: ts.CompilerOptions): ts.CompilerHost {
    return {
      ...ts.createCompilerHost(options),
      ...this.#disk,
      getCurrentDirectory: () => project.folder,
      getDefaultLibLocation: () => LIB_FOLDER,
      getDefaultLibFileName: () => join(LIB_FOLDER, ts.getDefaultLibFileName(options)),
      getSourceFile: (path, version) =>
        this.#file(path, typeof version === "object" ? version : { languageVersion: version }),
    };
  }

  #file(path: string, options: ts.CreateSourceFileOptions): ts.SourceFile | undefined {
    if (path.startsWith(LIB_FOLDER)) return libFile(path);
    // A program always names a format for an installed file, so it never gets a tree that was loaded lazily.
    const key = `${options.impliedNodeFormat}\0${path}`;
    if (!this.#files.has(key)) this.#files.set(key, parseLibrary(path, options));
    return this.#files.get(key);
  }
}

function namesIn(folder: string): string[] {
  try {
    return fs.readdirSync(folder);
  } catch {
    return [];
  }
}

function parseLibrary(path: string, options: ts.CreateSourceFileOptions): ts.SourceFile | undefined {
  const text = ts.sys.readFile(path);
  // Doc comments hold types only in JavaScript, and are much of the text of a package's declarations.
  const jsDocParsingMode = isTypeScript(path) ? ts.JSDocParsingMode.ParseNone : ts.JSDocParsingMode.ParseAll;
  return text === undefined ? undefined : ts.createSourceFile(path, text, { ...options, jsDocParsingMode });
}

/** The workspace's own answer to an import, in the compiler's terms. */
export function ownModule(
  specifier: string,
  from: string,
  workspace: Pick<Workspace, "has" | "resolveImport">,
): ts.ResolvedModuleFull | undefined {
  const path = workspace.has(from) ? workspace.resolveImport(specifier, from) : undefined;
  if (path === undefined) return undefined;
  const extension = /(?:\.d)?\.[cm]?ts$|\.\w+$/.exec(path)?.[0] ?? ts.Extension.Ts;
  return { resolvedFileName: path, extension, resolvedUsingTsExtension: isTypeScript(specifier) };
}
