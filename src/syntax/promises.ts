import { ts } from "./compiler.js";

export function promiseMethodOf(node: ts.Node): "then" | "catch" | "finally" | undefined {
  const callee = ts.isCallExpression(node) ? node.expression : undefined;
  const name = callee && ts.isPropertyAccessExpression(callee) ? callee.name.text : undefined;
  return name === "then" || name === "catch" || name === "finally" ? name : undefined;
}

/** What a promise hands to this argument of `then` or `catch`. */
export function promiseSlotOf(call: ts.CallExpression, argument: ts.Node): "value" | "error" | undefined {
  const slot = `${promiseMethodOf(call)} ${call.arguments.findIndex((each) => each === argument)}`;
  if (slot === "then 0") return "value";
  return slot === "then 1" || slot === "catch 0" ? "error" : undefined;
}

/** The promise that a `then`, `catch` or `finally` is called on. */
export function receiverOf(link: ts.CallExpression): ts.Expression {
  return ts.isPropertyAccessExpression(link.expression) ? link.expression.expression : link.expression;
}
