import { memoized } from "../base/collections.js";
import { MAX_NESTING } from "../base/limits.js";
import { ts } from "./compiler.js";

/** A file's nodes in source order. To go through the kinds touches no node, and so is many times quicker than a walk. */
interface Listing {
  nodes: ts.Node[];
  kinds: Uint16Array;
  depth: number;
}

/** The stack must not overflow. A file that goes so deep is refused, and no rewrite adds that many levels. */
const DEEPEST = 2 * MAX_NESTING;

/** A tree for text that is no file of the workspace, such as a region that is being formatted. It has no doc comments. */
export function parseTree(path: string, text: string): ts.SourceFile {
  const options = { languageVersion: ts.ScriptTarget.Latest, jsDocParsingMode: ts.JSDocParsingMode.ParseNone };
  return ts.createSourceFile(path, text, options, true);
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

const listingOf = memoized((file: ts.SourceFile): Listing => {
  const nodes: ts.Node[] = [];
  const kinds: number[] = [];
  let [level, depth] = [0, 0];
  const visit = (node: ts.Node): void => {
    const { kind } = node;
    nodes.push(node);
    kinds.push(kind);
    if (++level > depth) depth = level;
    if (kind > ts.SyntaxKind.LastToken && level < DEEPEST) ts.forEachChild(node, visit);
    level--;
  };
  ts.forEachChild(file, visit);
  return { nodes, kinds: new Uint16Array(kinds), depth };
}, new WeakMap());
