import { addTo } from "../base/collections.js";
import { isAmbient } from "../workspace/ambient.js";
import { specifiersOf } from "../workspace/imports.js";
import type { Workspace } from "../workspace/workspace.js";
import { EVERYTHING, shiftedNames } from "./shifted-names.js";

/** What files offer their importers, before and after a change. A file is absent where that cannot be told. */
export type Offers = (paths: readonly string[]) => { before: Map<string, string>; after: Map<string, string> };

/** An import that does not spell out the names that it takes. */
const TAKES_ALL = /\*\s*(?:as|from)\b|\b(?:import|require|\w+Actual|\w*[mM]ock)\s*[(<]/;
const NONE: ReadonlySet<string> = new Set();

/**
 * The files in which a change can cause an error: the changed ones, and each that imports a name whose type has
 * shifted. A component that only renders a changed one offers what it did, so the search ends there; and a barrel
 * leads only to those who take such a name from it.
 */
export function reachOf(changed: readonly string[], workspace: Workspace, offers: Offers): Set<string> {
  const reached = new Set(changed);
  const shifted = new Map<string, ReadonlySet<string>>();
  const offered = new Map<string, { before: string | undefined; after: string | undefined }>();
  // A declaration can name a file that its source does not import, through an inferred type.
  const inferredFrom = new Map<string | undefined, string[]>();
  const isGlobal = (path: string): boolean => isAmbient(path, workspace);

  const namesShiftedIn = (path: string): ReadonlySet<string> => {
    const { before, after } = offered.get(path) ?? {};
    if (before === undefined || after === undefined) return new Set([EVERYTHING]);
    return shiftedNames(
      before,
      after,
      (specifier) => shifted.get(workspace.resolveImport(specifier, path) ?? "") ?? NONE,
    );
  };
  const dependentsOf = (path: string, names: ReadonlySet<string>): readonly string[] => {
    const importers = workspace.importersOf(path);
    if (names.has(EVERYTHING) && isGlobal(path)) return [...importers, ...workspace.filesOf(workspace.projectOf(path))];
    return importers.filter((importer) => mayTake(workspace.textOf(importer), names));
  };

  for (let open = changed; open.length > 0;) {
    const withDependents = open.filter((path) => isGlobal(path) || workspace.importersOf(path).length > 0);
    const unasked = withDependents.filter((path) => !offered.has(path));
    const { before, after } = offers(unasked);
    for (const path of unasked) {
      offered.set(path, { before: before.get(path), after: after.get(path) });
      for (const specifier of specifiersOf(after.get(path) ?? ""))
        addTo(inferredFrom, workspace.resolveImport(specifier, path), path);
    }

    const next = new Set<string>();
    for (const path of withDependents) {
      const names = namesShiftedIn(path);
      if (names.size === (shifted.get(path)?.size ?? 0)) continue;
      shifted.set(path, names);
      for (const dependent of dependentsOf(path, names)) next.add(dependent);
      for (const other of inferredFrom.get(path) ?? []) next.add(other);
    }
    for (const path of next) reached.add(path);
    open = [...next];
  }
  return reached;
}

function mayTake(text: string, names: ReadonlySet<string>): boolean {
  return (
    names.has(EVERYTHING) ||
    names.has("default") ||
    TAKES_ALL.test(text) ||
    [...names].some((name) => text.includes(name))
  );
}
