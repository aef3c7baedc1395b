import { createRequire } from "node:module";
import type TypeScript from "typescript";
import { memoized, once } from "../base/collections.js";
import { dirname } from "../base/paths.js";
import { FOR_CHECKING } from "../workspace/compiler-options.js";
import { type Dependencies, ownModule } from "../workspace/dependencies.js";
import type { ProjectConfig, Workspace } from "../workspace/workspace.js";
import { CANARY, canaryPath, type CompileError, type Compiler, pastCanary, type ProjectCheck } from "./compiler.js";
import { rootsOf } from "./roots.js";

/** Loading it takes a while, and most runs never need it. */
const load = once((): typeof TypeScript => createRequire(import.meta.url)("typescript"));

/** The compiler's own `lib` files, which all programs share. */
const libraries = new Map<string, TypeScript.SourceFile | undefined>();

/** The `typescript` package. It runs wherever Node does, at several times the cost of 7. */
export function typescript6(dependencies: Dependencies): Compiler {
  return { open: (project) => openProject(project, dependencies), close: () => undefined };
}

function openProject(project: ProjectConfig, dependencies: Dependencies): ProjectCheck {
  const ts = load();
  const canary = canaryPath(project);
  const programAt = memoized(programMaker(project, dependencies), new WeakMap());
  return {
    errorsIn: (paths, workspace) => {
      const program = programAt(workspace);
      const errors = [...paths, canary].flatMap((path) => {
        const file = program.getSourceFile(path);
        if (!file) throw new Error(`the compiler did not load ${path}`);
        const found = [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)];
        return found
          .filter(({ category }) => category === ts.DiagnosticCategory.Error)
          .map((each) => errorOf(each, file));
      });
      return pastCanary(errors, project);
    },
    declarationsOf: () => new Map(),
  };
}

function programMaker(
  project: ProjectConfig,
  dependencies: Dependencies,
): (workspace: Workspace) => TypeScript.Program {
  const ts = load();
  const options = { ...project.compilerOptions, ...FOR_CHECKING };
  const disk = { ...ts.createCompilerHost(options), jsDocParsingMode: ts.JSDocParsingMode.ParseForTypeErrors };
  const installed = new Map<string, TypeScript.SourceFile | undefined>();
  const fromDisk: TypeScript.CompilerHost["getSourceFile"] = (path, version) => {
    const known = dirname(path) === disk.getDefaultLibLocation?.() ? libraries : installed;
    if (!known.has(path)) known.set(path, disk.getSourceFile(path, version));
    return known.get(path);
  };
  const canary = canaryPath(project);
  const trees = new Map<string, TypeScript.SourceFile>();

  return (workspace) =>
    ts.createProgram([...rootsOf(project, workspace), canary], options, {
      ...disk,
      getCurrentDirectory: () => project.folder,
      getSourceFile: (path, version) => {
        if (path !== canary && !workspace.has(path)) return fromDisk(path, version);
        if (path !== canary && workspace.isPastLimits(path)) return undefined;
        const text = path === canary ? CANARY.text : workspace.textOf(path);
        if (trees.get(path)?.text !== text) trees.set(path, ts.createSourceFile(path, text, version));
        return trees.get(path);
      },
      resolveModuleNameLiterals: (literals, from, _reference, _options, file) =>
        literals.map((literal) => ({
          resolvedModule:
            ownModule(literal.text, from, workspace) ??
            dependencies.resolve(literal.text, from, project, ts.getModeForUsageLocation(file, literal, options)),
        })),
    });
}

function errorOf(
  { start = 0, length = 0, code, messageText }: TypeScript.Diagnostic,
  file: TypeScript.SourceFile,
): CompileError {
  return {
    path: file.fileName,
    line: file.getLineAndCharacterOfPosition(start).line + 1,
    code,
    message: load().flattenDiagnosticMessageText(messageText, "\n"),
    excerpt: file.text.slice(start, start + length),
  };
}
