import { isMutableSlot } from "../../../semantics/volatility.js";
import { ts } from "../../../syntax/compiler.js";
import { descendants } from "../../../syntax/nodes.js";
import type { Excerpt } from "../machine/machine.js";
import { excerpt } from "../read/literals.js";
import type { Context } from "./context.js";
import { mayTellStale } from "./stale-guards.js";

/** How a trace names a piece of the source. */
export function excerptOf(node: ts.Node, frame: (text: string) => string): Excerpt {
  return {
    text: frame(excerpt(node)),
    isUntracked: [node, ...descendants(node, ts.isPropertyAccessExpression)]
      .filter(ts.isPropertyAccessExpression)
      .some(isMutableSlot),
  };
}

export function testExcerptOf(condition: ts.Node, context: Context): Excerpt {
  return { ...excerptOf(condition, (text) => `\`${text}\``), mayGuard: mayTellStale(condition, context) };
}

export function callExcerptOf(callee: ts.Node): Excerpt {
  return excerptOf(callee, (text) => `${text}()`);
}
