import { expect, test } from "vitest";
import { ts } from "../../src/syntax/compiler.js";
import { depthOf, nodesIn, parseTree } from "../../src/syntax/tree.js";

const CODE = `
/** A {@link card}. */
export function Card({ a = f(1), ...rest }: Props<"x">) {
  return <div title={\`\${g(h(a))}\`}>text {rest.b?.()}</div>;
}`;

test("nodes of a kind come in source order, outer ones first", () => {
  const calls = nodesIn(parseTree("a.tsx", CODE), ts.isCallExpression);
  expect(calls.map((call) => call.getText())).toEqual(["f(1)", "g(h(a))", "h(a)", "rest.b?.()"]);
});

test("the depth counts the levels below the file", () => {
  expect(["a;", "[a];", "[[a], b];"].map((code) => depthOf(parseTree("a.ts", code)))).toEqual([2, 3, 4]);
});
