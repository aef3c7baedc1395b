import { closure } from "../base/collections.js";
import { shared } from "../base/formula.js";
import { isTypeScript } from "../base/paths.js";
import { isAmbient } from "../workspace/ambient.js";
import type { ProjectConfig, Workspace } from "../workspace/workspace.js";

/** Whether the compiler has anything to say about a file. Tests and stories that no tsconfig lists count too. */
export function isChecked(path: string, workspace: Workspace): boolean {
  return (
    isTypeScript(path) || (/\.[cm]?jsx?$/.test(path) && workspace.projectOf(path).compilerOptions.checkJs === true)
  );
}

export function rootsOf(project: ProjectConfig, workspace: Workspace): string[] {
  return workspace.filesOf(project).filter((path) => isChecked(path, workspace) && !workspace.isPastLimits(path));
}

/** Those of these files that a program of the project must hold, though nothing imports them. */
export function globalsAmong(paths: readonly string[], project: ProjectConfig, workspace: Workspace): string[] {
  const ambient = paths.filter((path) => isAmbient(path, workspace));
  return ambient.length > 0 ? shared(ambient, rootsOf(project, workspace)) : [];
}

/** A change of fewer files seldom reaches far, and a small program takes a third of the memory. */
const MANY_FILES = 20;

/**
 * The roots of a program that holds these files: they and the project's globals. Where they are many, and their imports
 * lead to much of the project anyway, all of it, so that the next question needs no new program.
 */
export function rootsFor(paths: readonly string[], project: ProjectConfig, workspace: Workspace): string[] {
  const all = rootsOf(project, workspace);
  const needed = new Set([...paths, ...all.filter((path) => isAmbient(path, workspace))]);
  const loaded = closure(needed, workspace.importsOf);
  return paths.length >= MANY_FILES && loaded.size > all.length / 2 ? all : all.filter((path) => loaded.has(path));
}
