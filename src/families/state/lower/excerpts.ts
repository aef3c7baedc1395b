import { isMutableSlot } from "../../../semantics/volatility.js";
import { ts } from "../../../syntax/compiler.js";
import { contains, descendants } from "../../../syntax/nodes.js";
import { operatorOf } from "../../../syntax/operators.js";
import type { Excerpt } from "../machine/machine.js";
import { rowFormulaOf } from "../read/guards.js";
import { excerpt, spelledValue } from "../read/literals.js";
import { fieldReaderOf } from "../read/state-reads.js";
import type { Context } from "./context.js";
import { isInStaleMemo, mayTellStale, readsFirstState } from "./stale-guards.js";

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
  const about = { ...excerptOf(condition, (text) => `\`${text}\``), mayGuard: mayTellStale(condition, context) };
  const { code, stale } = context;
  const reads = code.reads.filter(
    (read) => contains(condition, read.node) && (stale.has(read.field) || code.sees(read) === "unknown"),
  );
  if (readsFirstState(condition, code) || (code.store && comparesUnknowns(condition)))
    return { ...about, isUntracked: true };
  if (reads.length === 0) return about;
  return isInStaleMemo(condition, code)
    ? { ...about, isUntracked: true }
    : {
        ...about,
        ifFresh: rowFormulaOf(
          condition,
          fieldReaderOf(reads, true, () => undefined),
        ),
      };
}

export function callExcerptOf(callee: ts.Node): Excerpt {
  return excerptOf(callee, (text) => `${text}()`);
}

/** As a store's test of a request's id does, which other code has made to agree. */
function comparesUnknowns(condition: ts.Node): boolean {
  return [condition, ...descendants(condition, ts.isBinaryExpression)]
    .filter(ts.isBinaryExpression)
    .some((node) => /^[!=]==?$/.test(operatorOf(node) ?? "") && !spelledValue(node.left) && !spelledValue(node.right));
}
