import { specifiersOf } from "../project/imports.js";
import { isAmbient } from "../project/ambient.js";
import type { Workspace } from "../project/workspace.js";

/** What files offer their importers, before and after a change. A file is absent where that cannot be told. */
export type Offers = (paths: readonly string[]) => { before: Map<string, string>; after: Map<string, string> };

/**
 * The files in which a change can cause an error: the changed ones, and the importers of each file that now offers
 * other types. A component that only renders a changed one offers what it did, so the search ends there.
 */
export function reachOf(changed: readonly string[], workspace: Workspace, offers: Offers): Set<string> {
  const reached = new Set(changed);
  const shifted = new Set<string>();
  const steady = new Map<string, string>();
  const dependentsOf = (path: string): readonly string[] =>
    isAmbient(path, workspace.textOf(path))
      ? workspace.filesOf(workspace.projectOf(path))
      : workspace.importersOf(path);

  const shift = (path: string): void => {
    shifted.add(path);
    steady.delete(path);
    for (const dependent of dependentsOf(path)) reached.add(dependent);
  };
  const namesShifted = (path: string, declarations: string): boolean =>
    specifiersOf(declarations).some((specifier) => shifted.has(workspace.resolveImport(specifier, path) ?? ""));

  for (;;) {
    const relaying = [...steady].filter(([path, declarations]) => namesShifted(path, declarations));
    const open = [...reached].filter(
      (path) => !shifted.has(path) && !steady.has(path) && dependentsOf(path).length > 0,
    );
    if (relaying.length + open.length === 0) return reached;

    for (const [path] of relaying) shift(path);
    const { before, after } = offers(open);
    for (const path of open) {
      const declarations = after.get(path);
      if (declarations !== undefined && declarations === before.get(path)) steady.set(path, declarations);
      else shift(path);
    }
  }
}
