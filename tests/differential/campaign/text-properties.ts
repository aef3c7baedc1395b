import ts from "typescript";
import { UNTOUCHED } from "../generator/text.js";
import type { Sources } from "../oracle/modules.js";

const textOf = (sources: Sources): string => Object.values(sources).join("\n");

/** The generator's comments all begin with "about". One may move, to another file too, or become a doc comment. */
export function lostComments(before: Sources, after: Sources): string[] {
  const comments = textOf(before).match(/(?<=\/\/ |\/\*\* )about [\w ]*\w/g) ?? [];
  return comments.filter((comment) => !textOf(after).includes(comment));
}

export function disturbedFiles(before: Sources, after: Sources): string[] {
  return Object.keys(before).filter((name) => before[name]?.includes(UNTOUCHED) && !after[name]?.includes(UNTOUCHED));
}

const LOOPHOLES: Record<string, (node: ts.Node) => boolean> = {
  cast: (node) => ts.isAsExpression(node) && !ts.isConstTypeReference(node.type),
  any: (node) => node.kind === ts.SyntaxKind.AnyKeyword,
  "!": ts.isNonNullExpression,
  suppression: (node) => ts.isSourceFile(node) && /@ts-(ignore|expect-error|nocheck)/.test(node.text),
};

/** The ways round the type checker that there are more of than before. */
export function newLoopholes(before: Sources, after: Sources): string[] {
  const [old, now] = [nodesOf(before), nodesOf(after)];
  const grown = Object.entries(LOOPHOLES).filter(([, is]) => now.filter(is).length > old.filter(is).length);
  return grown.map(([name]) => name);
}

function nodesOf(sources: Sources): ts.Node[] {
  const nodes: ts.Node[] = [];
  const visit = (node: ts.Node): void => {
    nodes.push(node);
    node.forEachChild(visit);
  };
  for (const [name, text] of Object.entries(sources)) visit(ts.createSourceFile(name, text, ts.ScriptTarget.Latest));
  return nodes;
}
