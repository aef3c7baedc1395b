import { isTypeScript } from "../project/paths.js";
import type { Project, Workspace } from "../project/workspace.js";

/** Whether the compiler has anything to say about a file. Tests and stories that no tsconfig lists count too. */
export function isChecked(path: string, workspace: Workspace): boolean {
  return (
    isTypeScript(path) || (/\.[cm]?jsx?$/.test(path) && workspace.projectOf(path).compilerOptions.checkJs === true)
  );
}

export function rootsOf(project: Project, workspace: Workspace): string[] {
  return workspace.filesOf(project).filter((path) => isChecked(path, workspace) && !workspace.isPastLimits(path));
}
