import type { ProjectConfig, Workspace } from "../workspace/workspace.js";

export interface CompileError {
  path: string;
  line: number;
  code: number;
  message: string;
  /** The code that the compiler underlines. */
  excerpt: string;
}

/** One compiler at work on one project, at any moment of the workspace. A failure is thrown. */
export interface ProjectCheck {
  errorsIn(paths: readonly string[], workspace: Workspace): CompileError[];
  /** What each file offers its importers, as a `.d.ts` would say it. A file is absent where that cannot be told. */
  declarationsOf(paths: readonly string[], workspace: Workspace): Map<string, string>;
}

export interface Compiler {
  open(project: ProjectConfig): ProjectCheck;
  close(): void;
}

/** A file with one known error, checked along with the others. A compiler that misses it has checked nothing. */
export const CANARY = { name: "unflag-canary.ts", text: 'export const canary: number = "";\n', code: 2322 };

export function canaryPath(project: ProjectConfig): string {
  return `${project.folder}/${CANARY.name}`;
}

/** The errors without the canary's own. */
export function pastCanary(errors: readonly CompileError[], project: ProjectConfig): CompileError[] {
  const path = canaryPath(project);
  if (!errors.some((error) => error.path === path && error.code === CANARY.code)) {
    throw new Error("the compiler missed a planted error");
  }
  return errors.filter((error) => error.path !== path);
}
