import { ts } from "../../../syntax/compiler.js";
import { descendants } from "../../../syntax/nodes.js";
import type { Excerpt } from "../machine/machine.js";
import { excerpt } from "../read/literals.js";

/** How a trace names a piece of the source. */
export function excerptOf(node: ts.Node, frame: (text: string) => string): Excerpt {
  return {
    text: frame(excerpt(node)),
    isUntracked: [node, ...descendants(node, ts.isPropertyAccessExpression)].some(isUntracked),
  };
}

export function testExcerptOf(condition: ts.Node): Excerpt {
  return excerptOf(condition, (text) => `\`${text}\``);
}

export function callExcerptOf(callee: ts.Node): Excerpt {
  return excerptOf(callee, (text) => `${text}()`);
}

function isUntracked(node: ts.Node): boolean {
  if (!ts.isPropertyAccessExpression(node)) return false;
  return node.expression.kind === ts.SyntaxKind.ThisKeyword ? node.name.text !== "props" : node.name.text === "current";
}
