import { memoized } from "../project/collections.js";
import { ts } from "../project/compiler.js";
import { createProgram, type Dependencies } from "../project/program.js";
import type { Project, Workspace } from "../project/workspace.js";
import { CANARY, canaryPath, type CompileError, type Compiler, pastCanary, type ProjectCheck } from "./compiler.js";
import { rootsOf } from "./roots.js";

/** The compiler that the analysis uses. It runs wherever Node does, at several times the cost of 7. */
export function typescript6(dependencies: Dependencies): Compiler {
  return { open: (project) => openProject(project, dependencies), close: () => undefined };
}

function openProject(project: Project, dependencies: Dependencies): ProjectCheck {
  const canary = canaryPath(project);
  const programAt = memoized((workspace: Workspace): ts.Program => {
    const roots = [...rootsOf(project, workspace), canary];
    const extraFiles = new Map([[canary, CANARY.text]]);
    return createProgram({ workspace, project, roots, dependencies, typed: true, extraFiles });
  }, new WeakMap());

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

function errorOf({ start = 0, length = 0, code, messageText }: ts.Diagnostic, file: ts.SourceFile): CompileError {
  return {
    path: file.fileName,
    line: file.getLineAndCharacterOfPosition(start).line + 1,
    code,
    message: ts.flattenDiagnosticMessageText(messageText, "\n"),
    excerpt: file.text.slice(start, start + length),
  };
}
