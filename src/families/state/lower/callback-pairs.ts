import { functionBehind } from "../../../semantics/functions.js";
import { ts } from "../../../syntax/compiler.js";
import { ownNodes } from "../../../syntax/functions.js";
import { enclosingFunction, type FunctionNode, isFunctionNode, memberName } from "../../../syntax/nodes.js";
import { operatorOf } from "../../../syntax/operators.js";
import { isBusy } from "../machine/rows.js";
import { callFunction } from "./calls.js";
import { type Context, detached } from "./context.js";
import { awaitRequest, markCaught } from "./promises.js";

const PARTS = {
  success: /^(on)?(success|load|done|complete)$/i,
  failure: /^(on)?(error|failure|fail)$/i,
  end: /^(on)?(settled|loadend|finally)$/i,
  message: /^onmessage$/i,
};

/** A function, under the name by which an object is given it. `target` is the object, or the call that takes it. */
interface Callback {
  node: ts.Node;
  fn: FunctionNode;
  name: string;
  target: ts.Node;
}

/**
 * While bugs are looked for: lowers `onSuccess` and `onError`, or `onload` and `onerror`, as the two ends of one request.
 * It goes by their names, so no rewrite rests on it. Says whether the node is part of such a pair.
 */
export function lowerCallbackPair(node: ts.Node, context: Context): boolean {
  const own = context.code.seeksBugs ? callbackAt(node) : undefined;
  const scope = own && enclosingFunction(node.parent);
  if (!own || !scope) return false;
  const siblings = [...ownNodes(scope, ts.isObjectLiteralElementLike), ...ownNodes(scope, ts.isBinaryExpression)]
    .flatMap((holder) => callbackAt(valueIn(holder)) ?? [])
    .filter(({ target }) => target.getText() === own.target.getText());
  const [reply, failure, end, message] = Object.values(PARTS).map((part) =>
    siblings.find(({ name }) => part.test(name)),
  );
  // A stream's message shows that it works again. It does not end the wait, since more may follow.
  const success = reply ?? (context.code.fields.some(isBusy) ? undefined : message);
  const parts = [success, failure, end].filter((part) => part !== undefined);
  if (!success || !failure || !parts.some((part) => part.node === node)) return false;
  if (parts.find(({ fn }) => context.relevance.acts(fn))?.node !== node) return true;

  const { builder } = context;
  builder.spawn((over) => {
    const [failed, settled] = [builder.label(), builder.label()];
    const inner = detached(context, over);
    awaitRequest(own.target, { ...inner, exits: { ...inner.exits, throw: failed } });
    callFunction(success.fn, undefined, inner);
    builder.jump(settled);
    builder.place(failed);
    markCaught(failure.fn, inner);
    callFunction(failure.fn, undefined, inner);
    builder.place(settled);
    if (end) callFunction(end.fn, undefined, inner);
  });
  return true;
}

function valueIn(holder: ts.ObjectLiteralElementLike | ts.BinaryExpression): ts.Node {
  if (ts.isBinaryExpression(holder)) return holder.right;
  if (ts.isShorthandPropertyAssignment(holder)) return holder.name;
  return ts.isPropertyAssignment(holder) ? holder.initializer : holder;
}

function callbackAt(node: ts.Node): Callback | undefined {
  const fn = isFunctionNode(node) ? node : ts.isExpression(node) ? functionBehind(node) : undefined;
  const holder = ts.isMethodDeclaration(node) ? node : node.parent;
  if (!fn) return undefined;
  if (ts.isBinaryExpression(holder) && operatorOf(holder) === "=" && ts.isPropertyAccessExpression(holder.left))
    return { node, fn, name: holder.left.name.text, target: holder.left.expression };
  const name = ts.isObjectLiteralElementLike(holder) ? memberName(holder.name) : undefined;
  return name !== undefined && ts.isCallExpression(holder.parent.parent)
    ? { node, fn, name, target: holder.parent.parent }
    : undefined;
}
