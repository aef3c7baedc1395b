import { memoized } from "../base/collections.js";
import { ts } from "../syntax/compiler.js";
import { FOR_CHECKING } from "../workspace/compiler-options.js";
import { type Dependencies, ownModule } from "../workspace/dependencies.js";
import type { Project, Workspace } from "../workspace/workspace.js";
import { CANARY, canaryPath, type CompileError, type Compiler, pastCanary, type ProjectCheck } from "./compiler.js";
import { rootsOf } from "./roots.js";

/** The compiler that the analysis uses. It runs wherever Node does, at several times the cost of 7. */
export function typescript6(dependencies: Dependencies): Compiler {
  return { open: (project) => openProject(project, dependencies), close: () => undefined };
}

function openProject(project: Project, dependencies: Dependencies): ProjectCheck {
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

/** The programs parse for themselves: the analysis has left marks on its trees that suit its own options. */
function programMaker(project: Project, dependencies: Dependencies): (workspace: Workspace) => ts.Program {
  const options = { ...project.compilerOptions, ...FOR_CHECKING };
  const disk = dependencies.hostFor(project, options);
  const canary = canaryPath(project);
  const trees = new Map<string, ts.SourceFile>();

  return (workspace) =>
    ts.createProgram([...rootsOf(project, workspace), canary], options, {
      ...disk,
      getSourceFile: (path, version) => {
        if (path !== canary && !workspace.has(path)) return disk.getSourceFile(path, version);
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

function errorOf({ start = 0, length = 0, code, messageText }: ts.Diagnostic, file: ts.SourceFile): CompileError {
  return {
    path: file.fileName,
    line: file.getLineAndCharacterOfPosition(start).line + 1,
    code,
    message: ts.flattenDiagnosticMessageText(messageText, "\n"),
    excerpt: file.text.slice(start, start + length),
  };
}
