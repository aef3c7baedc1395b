import { type Call, calleeOf } from "../../../semantics/callees.js";
import { isReference } from "../../../semantics/evaluation.js";
import {
  accessorMayThrow,
  callMayThrow,
  mayBeMissing,
  patternMayThrow,
  throwsItself,
} from "../../../semantics/throws.js";
import { ts } from "../../../syntax/compiler.js";
import { ownNodes } from "../../../syntax/functions.js";
import { type Access, descendants, unwrapped } from "../../../syntax/nodes.js";
import type { Excerpt } from "../machine/machine.js";
import type { Context } from "./context.js";
import { callExcerptOf, excerptOf } from "./excerpts.js";

export function mayThrowOnCall(call: Call, context: Context): void {
  // To throw at once is to fail with no step in between, which the failure of the `await` covers.
  if (ts.isAwaitExpression(call.parent) || !callMayThrow(call, context.code.types.workspace)) return;
  mayThrowFrom(call.expression, context);
}

/** A bug is not told by a throw that nothing in the code expects, and only a lack of proof allows. */
export function mayThrowFrom(callee: ts.Expression, context: Context): void {
  const runs = calleeOf(callee, context.code.types.workspace);
  const isVisible = runs.kind === "own" ? ownNodes(runs.fn, ts.isThrowStatement).length > 0 : runs.pure;
  emitThrow({ ...callExcerptOf(callee), ...(!context.inTry && !isVisible && { isUntracked: true }) }, context);
}

export function mayThrowOnRead(access: Access, context: Context): void {
  const { workspace } = context.code.types;
  if (!access.questionDotToken) mayThrowOnUse(access.expression, context);
  if (accessorMayThrow(access, workspace))
    emitThrow(
      excerptOf(access, (text) => `reading \`${text}\``),
      context,
    );
}

/** Reading a property of it, destructuring it and walking it all throw where it is nullish. */
export function mayThrowOnUse(object: ts.Expression, context: Context): void {
  // A request's failure leads to the same `catch`, and tells a bug better than a value that is not shown to be there.
  if (context.code.seeksBugs) return;
  const root = unwrapped(object);
  const path = root.getText();
  if (context.checked.has(path) && isReference(root)) return;
  context.checked.add(path);
  if (mayBeMissing(object, context.code.types.workspace))
    emitThrow(
      excerptOf(root, (text) => `reading from \`${text}\``),
      context,
    );
}

export function mayThrowOnPattern(pattern: ts.BindingPattern, context: Context): void {
  const isPattern = (node: ts.Node): node is ts.BindingPattern =>
    ts.isObjectBindingPattern(node) || ts.isArrayBindingPattern(node);
  const failing = [pattern, ...descendants(pattern, isPattern)].find((inner) =>
    patternMayThrow(inner, context.code.types.workspace),
  );
  if (failing)
    emitThrow(
      excerptOf(failing, (text) => `taking \`${text}\` apart`),
      context,
    );
}

/** A spread, a tagged template, `in`, or an assignment to a pattern. */
export function mayThrowOnOperation(node: ts.Expression, context: Context): void {
  if (throwsItself(node, context.code.types.workspace))
    emitThrow({ ...excerptOf(node, (text) => `\`${text}\``), isUntracked: !context.inTry }, context);
}

function emitThrow(about: Excerpt, { builder, exits }: Context): void {
  builder.emit({ op: "may-throw", onThrow: exits.throw, about });
}
