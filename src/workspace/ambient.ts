import { memoized } from "../base/collections.js";
import { isDeclarations, isTypeScript } from "../base/paths.js";
import type { FileText, ProjectConfig, Workspace } from "./workspace.js";

const DECLARES_FOR_OTHERS = /\bdeclare\s+(?:global\s*\{|module\s+["'])|<reference\s|\bexport\s+as\s+namespace\b/;
const MODULE_SYNTAX = /^(?:import|export)\b(?!\s*\()/m;

/** Whether a file can give types to others that do not import it. */
export function isAmbient(path: string, workspace: Workspace): boolean {
  return declaresForOthers(workspace.fileText(path));
}

const declaresForOthers = memoized(
  ({ path, text }: FileText) => isTypeScript(path) && (isDeclarations(path) || isMoreThanModule(text)),
  new WeakMap(),
);

/** For a declaration file, whose `import "x"` is there for the globals of `x`. */
export function mayBringGlobals(text: string): boolean {
  return isMoreThanModule(text) || /\bimport\s*["']/.test(text);
}

function isMoreThanModule(text: string): boolean {
  return DECLARES_FOR_OTHERS.test(text) || !MODULE_SYNTAX.test(text);
}

export const ambientFilesIn = memoized(
  (workspace: Workspace) =>
    memoized((project: ProjectConfig) => workspace.filesOf(project).filter((path) => isAmbient(path, workspace))),
  new WeakMap(),
);
