import { addTo, closure, groupBy, memoized } from "../base/collections.js";
import { ts } from "../syntax/compiler.js";
import { memberName } from "../syntax/nodes.js";
import { identifiersNamed } from "../syntax/scopes.js";
import { nodesIn } from "../syntax/tree.js";
import type { FileText, Workspace } from "./workspace.js";

/** Every identifier of this name in the workspace. Only the files whose text has it are parsed. */
export function identifiersEverywhere(name: string, workspace: Workspace): ts.Identifier[] {
  return filesWith(workspace)(name).flatMap((file) => identifiersNamed(file, name));
}

export function filesWithText(text: string, workspace: Workspace): readonly ts.SourceFile[] {
  return filesWith(workspace)(text);
}

/** Every JSX attribute of this name in the workspace. */
export function attributesNamed(name: string, workspace: Workspace): ts.JsxAttribute[] {
  return workspace.paths
    .filter((path) => !/\.[cm]?ts$/.test(path) && workspace.textOf(path).includes(name))
    .flatMap((path) => workspace.sourceFile(path) ?? [])
    .flatMap((file) => attributesByName(file).get(name) ?? []);
}

const attributesByName = memoized(
  (file: ts.SourceFile) => groupBy(nodesIn(file, ts.isJsxAttribute), ({ name }) => memberName(name)),
  new WeakMap(),
);

export type Key = ts.PropertyAssignment | ts.ShorthandPropertyAssignment | ts.PropertyDeclaration;

/** The members of this name in object literals and classes, whose value can be a flag's. */
export function keysNamed(name: string, workspace: Workspace): Key[] {
  const canBeFlag = (key: Key): boolean => {
    const value = ts.isShorthandPropertyAssignment(key) ? undefined : key.initializer;
    return (
      !value ||
      !(
        ts.isStringLiteralLike(value) ||
        ts.isTemplateExpression(value) ||
        ts.isObjectLiteralExpression(value) ||
        ts.isArrayLiteralExpression(value)
      )
    );
  };
  return filesWith(workspace)(name)
    .flatMap((file) => keysByName(file).get(name) ?? [])
    .filter(canBeFlag);
}

const keysByName = memoized(
  (file: ts.SourceFile) =>
    groupBy(nodesIn(file, isKey), ({ name }) => memberName(ts.isComputedPropertyName(name) ? name.expression : name)),
  new WeakMap(),
);

function isKey(node: ts.Node): node is Key {
  return ts.isPropertyAssignment(node) || ts.isShorthandPropertyAssignment(node) || ts.isPropertyDeclaration(node);
}

const filesWith = memoized((workspace: Workspace) => {
  const texts = workspace.paths.map((path) => ({ path, text: workspace.textOf(path) }));
  return memoized((word: string) =>
    texts.filter(({ text }) => text.includes(word)).flatMap(({ path }) => workspace.sourceFile(path) ?? []),
  );
}, new WeakMap());

/**
 * The files in whose text a pattern's first group is a given word. One pass over the workspace serves all words,
 * and only the files that are asked for are parsed.
 */
export function filesByMatch(pattern: RegExp): (word: string, workspace: Workspace) => ts.SourceFile[] {
  const wordsIn = memoized(
    ({ text }: FileText) => [...new Set(Array.from(text.matchAll(pattern), ([, word = ""]) => word))],
    new WeakMap(),
  );
  const indexOf = memoized((workspace: Workspace) => {
    const paths = new Map<string, string[]>();
    for (const path of workspace.paths) for (const word of wordsIn(workspace.fileText(path))) addTo(paths, word, path);
    return paths;
  }, new WeakMap());
  return (word, workspace) => (indexOf(workspace).get(word) ?? []).flatMap((path) => workspace.sourceFile(path) ?? []);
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
