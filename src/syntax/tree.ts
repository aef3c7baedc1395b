import { memoized } from "../base/collections.js";
import { MAX_NESTING } from "../base/limits.js";
import { isTypeScript } from "../base/paths.js";
import { ts } from "./compiler.js";

/** A file's nodes in source order. To go through the kinds touches no node, and so is many times quicker than a walk. */
interface Listing {
  nodes: ts.Node[];
  kinds: Uint16Array;
  depth: number;
}

/** The stack must not overflow. A file that goes so deep is refused, and no rewrite adds that many levels. */
const DEEPEST = 2 * MAX_NESTING;

/** Doc comments are parsed only in JavaScript, where they hold types. */
export function docParsingOf(path: string): ts.JSDocParsingMode {
  return isTypeScript(path) ? ts.JSDocParsingMode.ParseNone : ts.JSDocParsingMode.ParseAll;
}

/** A tree with parent links. */
export function parseTree(path: string, text: string): ts.SourceFile {
  const jsDocParsingMode = docParsingOf(path);
  // Only the compiler's own walk links the nodes of doc comments.
  const hasDocs = jsDocParsingMode !== ts.JSDocParsingMode.ParseNone;
  const file = ts.createSourceFile(path, text, { languageVersion: ts.ScriptTarget.Latest, jsDocParsingMode }, hasDocs);
  listingOf(file);
  return file;
}

export function depthOf(file: ts.SourceFile): number {
  return listingOf(file).depth;
}

/** A file's nodes of some kinds, in source order. The test must go by kind alone: one "no" stands for the whole kind. */
export function nodesIn<T extends ts.Node>(file: ts.SourceFile, isOfKind: (node: ts.Node) => node is T): T[] {
  const { nodes, kinds } = listingOf(file);
  const refused = new Uint8Array(ts.SyntaxKind.Count);
  const found: T[] = [];
  for (let at = 0; at < kinds.length; at++) {
    const kind = kinds[at] ?? 0;
    const node = refused[kind] ? undefined : nodes[at];
    if (node && isOfKind(node)) found.push(node);
    else refused[kind] = 1;
  }
  return found;
}

/** It links each node to its parent on the way, which spares the compiler's slower walk for that. */
const listingOf = memoized((file: ts.SourceFile): Listing => {
  const nodes: ts.Node[] = [];
  const kinds: number[] = [];
  let parent: ts.Node = file;
  let [level, depth] = [0, 0];
  const visit = (node: ts.Node): void => {
    const linked: { parent: ts.Node } = node;
    const { kind } = node;
    linked.parent = parent;
    nodes.push(node);
    kinds.push(kind);
    if (++level > depth) depth = level;
    if (kind > ts.SyntaxKind.LastToken && level < DEEPEST) {
      const outer = parent;
      parent = node;
      ts.forEachChild(node, visit);
      parent = outer;
    }
    level--;
  };
  ts.forEachChild(file, visit);
  return { nodes, kinds: new Uint16Array(kinds), depth };
}, new WeakMap());
