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

test("every node has the parent that the compiler would give it", () => {
  const links = (node: ts.Node): string[] => {
    const found = [`${node.kind}@${node.pos} in ${node.parent?.kind}@${node.parent?.pos}`];
    ts.forEachChild(node, (child) => void found.push(...links(child)));
    return found;
  };
  expect(links(parseTree("a.tsx", CODE))).toEqual(links(ts.createSourceFile("a.tsx", CODE, 99, true)));
});

test("the depth counts the levels below the file", () => {
  expect(["a;", "[a];", "[[a], b];"].map((code) => depthOf(parseTree("a.ts", code)))).toEqual([2, 3, 4]);
});

test("JavaScript keeps the types in its doc comments", () => {
  const [declaration] = nodesIn(parseTree("a.js", "/** @type {string} */ let a;"), ts.isVariableDeclaration);
  expect(ts.getJSDocType(declaration).getText()).toBe("string");
});
