import { memoized } from "../base/collections.js";
import { ts } from "../syntax/compiler.js";
import { isFunctionNode, unwrapped } from "../syntax/nodes.js";
import type { Workspace } from "../workspace/workspace.js";
import { literalKindOf } from "./conditions.js";
import { ownFunctionOf } from "./referents.js";

/** `[] as User[]` and `null as User | null` claim nothing. `{} as User` is there, and its members are not. */
export function isHarmlessCast(cast: ts.AssertionExpression, asksOfMembers: boolean): boolean {
  const value = unwrapped(cast);
  if (ts.isArrayLiteralExpression(value)) return !asksOfMembers || value.elements.length === 0;
  return (
    literalKindOf(value) !== undefined ||
    (!asksOfMembers && (ts.isObjectLiteralExpression(value) || ts.isNewExpression(value) || isFunctionNode(value)))
  );
}

/** A type predicate of the workspace's own is a cast by another name. */
export function isClaimedBy(call: ts.Node, workspace: Workspace): boolean {
  const result = ts.isCallExpression(call) ? ownFunctionOf(call.expression, workspace)?.type : undefined;
  return result !== undefined && ts.isTypePredicateNode(result);
}

/** A line whose errors are suppressed is a cast by another name, and so is the statement that starts on it. */
export function isSuppressed(node: ts.Node): boolean {
  const file = node.getSourceFile();
  if (!hasSuppressions(file)) return false;
  const statement = ts.findAncestor(node, ts.isStatement) ?? node;
  return (
    /@ts-(ignore|expect-error)/.test(file.text.slice(statement.pos, node.getStart())) ||
    file.text.includes("@ts-nocheck")
  );
}

const hasSuppressions = memoized(({ text }: ts.SourceFile) => text.includes("@ts-"), new WeakMap());
