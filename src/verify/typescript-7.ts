import { createFileSystemLayer } from "#typescript-7/fs";
import {
  API,
  type Diagnostic,
  DiagnosticCategory,
  flattenDiagnosticMessage,
  type ModuleResolutionEntry,
  type ModuleResolver,
  type Program,
  type Snapshot,
} from "#typescript-7/sync";
import { closure } from "../base/collections.js";
import { dirname } from "../base/paths.js";
import { isRelative } from "../workspace/resolver.js";
import type { ProjectConfig, Workspace } from "../workspace/workspace.js";
import { CANARY, canaryPath, type CompileError, type Compiler, pastCanary, type ProjectCheck } from "./compiler.js";
import { globalsAmong, rootsFor } from "./roots.js";
import { translateOptions } from "./translate-options.js";

/** The native compiler, in a process of its own. It reads the disk, under a layer with the edited text. */
export function typescript7(cwd: string): Compiler {
  const api = withFewCollections(() => new API({ cwd }));
  return { open: (project) => new NativeCheck(api, project), close: () => api.close() };
}

/**
 * Nearly all of its heap is syntax trees and types that stay, so most collections would free little.
 * The client takes no environment, so the child inherits ours.
 */
function withFewCollections(start: () => API): API {
  if (process.env["GOGC"] !== undefined) return start();
  process.env["GOGC"] = "200";
  try {
    return start();
  } finally {
    delete process.env["GOGC"];
  }
}

interface Loaded {
  workspace: Workspace;
  snapshot: Snapshot;
  program: Program;
  roots: ReadonlySet<string>;
  resolver: ModuleResolver;
}

type Alias = ModuleResolutionEntry & { containingDirectory: string };

class NativeCheck implements ProjectCheck {
  /** The latest first. */
  #loaded: Loaded[] = [];

  constructor(
    private readonly api: API,
    private readonly project: ProjectConfig,
  ) {}

  errorsIn(paths: readonly string[], workspace: Workspace): CompileError[] {
    const program = this.#programFor(paths, workspace);
    const files = [...paths, canaryPath(this.project)];
    const errors = [...program.getSyntacticDiagnostics(files), ...program.getSemanticDiagnostics(files)]
      .filter(({ category }) => category === DiagnosticCategory.Error)
      .flatMap((diagnostic) => errorOf(diagnostic, workspace));
    return pastCanary(errors, this.project);
  }

  declarationsOf(paths: readonly string[], workspace: Workspace): Map<string, string> {
    const { outputFiles, diagnostics } = this.#programFor(paths, workspace).getDeclarationEmit(paths);
    const unsure = new Set<string | undefined>(diagnostics.map(({ fileName }) => fileName));
    return new Map(
      [...outputFiles.values()].flatMap(({ sourceFileName, text }): [string, string][] =>
        sourceFileName === undefined || unsure.has(sourceFileName) ? [] : [[sourceFileName, text]],
      ),
    );
  }

  /** Two snapshots are kept, one for each side of a change: each holds a checker, and that holds much memory. */
  #programFor(paths: readonly string[], workspace: Workspace): Program {
    const needed = [...paths, ...globalsAmong([...workspace.texts.keys()], this.project, workspace)];
    const usable = this.#loaded.filter(({ roots }) => needed.every((path) => roots.has(path)));
    const [latest] = usable;
    const loaded =
      usable.find((each) => each.workspace === workspace) ??
      (latest && this.#updated(latest, workspace)) ??
      this.#created(paths, workspace);
    this.#loaded = [loaded, ...this.#loaded.filter((each) => each !== loaded)];
    this.#keep(2);
    return loaded.program;
  }

  #keep(count: number): void {
    for (const { snapshot, resolver } of this.#loaded.splice(count)) {
      snapshot.dispose();
      if (this.#loaded.every((kept) => kept.resolver !== resolver)) resolver.dispose();
    }
  }

  #created(paths: readonly string[], workspace: Workspace): Loaded {
    // One is enough to lend its syntax trees to the new program.
    this.#keep(1);
    const canary = canaryPath(this.project);
    const roots = rootsFor(paths, this.project, workspace);
    const compilerOptions = translateOptions(this.project);
    const files = [...closure(roots, workspace.importsOf)];
    const aliases = aliasesIn(files, workspace);
    const layer = textsOf([...workspace.texts.keys(), ...files.filter(workspace.isPastLimits)], workspace);
    const moduleResolver = this.api.createModuleResolver(compilerOptions, {
      moduleResolutions: { fallback: "resolve", entries: [...aliases.values()] },
    });
    const snapshot = this.api.createSnapshot({
      fileSystem: createFileSystemLayer([...layer, [canary, CANARY.text]]),
      createPrograms: [{ rootFiles: roots.concat(canary), compilerOptions, options: { moduleResolver } }],
    });
    const [program] = snapshot.operation.createdPrograms;
    return { workspace, snapshot, program, roots: new Set(roots), resolver: moduleResolver };
  }

  /** `undefined` where a rewrite brought an import that the program would not find. */
  #updated(previous: Loaded, workspace: Workspace): Loaded | undefined {
    const edited = new Set([...previous.workspace.texts.keys(), ...workspace.texts.keys()]);
    const changed = [...edited].filter((path) => previous.workspace.textOf(path) !== workspace.textOf(path));
    const old = aliasesIn(changed, previous.workspace);
    const added = [...aliasesIn(changed, workspace)].flatMap(([key, alias]) => (old.has(key) ? [] : [alias]));
    const isFound = ({ moduleName, containingDirectory, result }: Alias): boolean =>
      previous.resolver.resolveModuleName(moduleName, containingDirectory).resolvedModule?.resolvedFileName ===
      result.resolvedFileName;
    if (!added.every(isFound)) return undefined;

    let { snapshot } = previous;
    for (const step of stepsOf(changed, previous.workspace, workspace)) {
      const last = snapshot;
      snapshot = last.update({ fileSystem: createFileSystemLayer(textsOf(step, workspace)), ensurePrograms: true });
      if (last !== previous.snapshot) last.dispose();
    }
    const program = snapshot.getProgram(previous.program.id);
    if (!program) throw new Error("the compiler lost its program");
    return { ...previous, workspace, snapshot, program };
  }
}

/** About as many swaps of one file take as long as building a program anew. */
const MOST_SWAPS = 20;

/** The compiler swaps one file whose imports are the same. For any other change it resolves every import again. */
function stepsOf(changed: string[], before: Workspace, after: Workspace): string[][] {
  const keepsImports = (path: string): boolean => before.specifiersIn(path).join() === after.specifiersIn(path).join();
  const swaps = changed.length > 1 && changed.length <= MOST_SWAPS && changed.every(keepsImports);
  return swaps ? changed.map((path) => [path]) : [changed];
}

/** We tell the compiler where each alias and workspace package leads, so that it checks what the analysis saw. */
function aliasesIn(paths: Iterable<string>, workspace: Workspace): Map<string, Alias> {
  const entries = new Map<string, Alias>();
  for (const path of paths) {
    for (const moduleName of workspace.specifiersIn(path).filter((specifier) => !isRelative(specifier))) {
      const [containingDirectory, resolvedFileName] = [dirname(path), workspace.resolveImport(moduleName, path)];
      if (resolvedFileName === undefined) continue;
      entries.set(`${containingDirectory}\0${moduleName}`, {
        moduleName,
        containingDirectory,
        result: { resolvedFileName },
      });
    }
  }
  return entries;
}

function textOf(path: string, workspace: Workspace): string {
  return workspace.isPastLimits(path) ? "" : workspace.textOf(path);
}

function textsOf(paths: Iterable<string>, workspace: Workspace): [string, string][] {
  return Array.from(paths, (path) => [path, textOf(path, workspace)]);
}

function errorOf(diagnostic: Diagnostic, workspace: Workspace): CompileError[] {
  const { fileName: path, startPosition, pos, end, code } = diagnostic;
  if (path === undefined) return [];
  const excerpt = workspace.has(path) ? textOf(path, workspace).slice(pos, end) : "";
  return [
    { path, line: (startPosition?.line ?? 0) + 1, code, message: flattenDiagnosticMessage(diagnostic, "\n"), excerpt },
  ];
}
