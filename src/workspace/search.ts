import { closure, memoized } from "../base/collections.js";
import { ts } from "../syntax/compiler.js";
import { valueOfProperty } from "../syntax/nodes.js";
import { identifiersNamed } from "../syntax/scopes.js";
import type { Workspace } from "./workspace.js";

/** Every identifier of this name in the workspace. Only the files whose text has it are parsed. */
export function identifiersEverywhere(name: string, workspace: Workspace): ts.Identifier[] {
  return identifiersIn(workspace)(name);
}

const identifiersIn = memoized(
  (workspace: Workspace) =>
    memoized((name: string) =>
      workspace.paths
        .filter((path) => workspace.textOf(path).includes(name))
        .flatMap((path) => workspace.sourceFile(path) ?? [])
        .flatMap((file) => identifiersNamed(file, name)),
    ),
  new WeakMap(),
);

/** The properties of this name in object literals, whose value can be a flag's. */
export function keysNamed(
  name: string,
  workspace: Workspace,
): (ts.PropertyAssignment | ts.ShorthandPropertyAssignment)[] {
  return identifiersEverywhere(name, workspace).flatMap((key) => {
    const { parent } = key;
    const isKey = (ts.isPropertyAssignment(parent) || ts.isShorthandPropertyAssignment(parent)) && parent.name === key;
    const value = isKey ? valueOfProperty(parent) : undefined;
    const isOther =
      value &&
      (ts.isStringLiteralLike(value) ||
        ts.isTemplateExpression(value) ||
        ts.isObjectLiteralExpression(value) ||
        ts.isArrayLiteralExpression(value));
    return isKey && !isOther ? [parent] : [];
  });
}

/** A file, and all that import it, directly or through others. */
export function dependentsOf(path: string, workspace: Workspace): ReadonlySet<string> {
  return dependentsIn(workspace)(path);
}

const dependentsIn = memoized(
  (workspace: Workspace) => memoized((path: string) => closure([path], workspace.importersOf)),
  new WeakMap(),
);

/** Whether two files can be in one program, so that a value can get from one to the other. */
export function areLinked(path: string, other: string, workspace: Workspace): boolean {
  const dependents = dependentsOf(other, workspace);
  return [...dependentsOf(path, workspace)].some((each) => dependents.has(each));
}
