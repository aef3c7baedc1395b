import { expect, test } from "vitest";
import { ts } from "../../src/syntax/compiler.js";
import { descendants } from "../../src/syntax/nodes.js";
import { removeElements, removeStatements } from "../../src/edit/removal.js";
import { edited } from "../support/source.js";

const isElement = (node: ts.Node): node is ts.Node =>
  ts.isObjectLiteralElement(node) ||
  ts.isBindingElement(node) ||
  ts.isTypeElement(node) ||
  ts.isImportSpecifier(node) ||
  ts.isArrayLiteralExpression(node.parent);
const marked = <T extends ts.Node>(file: ts.SourceFile, test: (node: ts.Node) => node is T) =>
  descendants(file, test).filter((node) => node.getText().startsWith("x"));

test.each([
  ["f({ x, a })", "f({ a })"],
  ["f({ a, x })", "f({ a })"],
  ["f({ x1, a, x2, x3 })", "f({ a })"],
  ["f({ x1, x2 })", "f({})"],
  ["f([x1, a, x2, b, x3])", "f([a, b])"],
  ["f({\n  a,\n  x,\n})", "f({\n  a,\n})"],
  ["f({\r\n  a,\r\n  x\r\n})", "f({\r\n  a\r\n})"],
  ["f({\n  a, // one\n  x, // two\n})", "f({\n  a, // one\n  // two\n})"],
  ["f({ a, x: /* why */ 1, b })", "f({ a, /* why */\n b })"],
  ["const { a, x = 1, ...rest } = p", "const { a, ...rest } = p"],
  ["type T = { a: 1; x: 2 }", "type T = { a: 1 }"],
  ["interface T {\n  a: 1;\n\n  x: 2;\n}", "interface T {\n  a: 1;\n}"],
  ["<A x b />", "<A b />"],
  ["<A b x={1}>t</A>", "<A b>t</A>"],
  ["<A\n  x1\n  x2\n/>", "<A />"],
  ["<A\n  x\n>t</A>", "<A>t</A>"],
  ['import { a, x } from "m"', 'import { a } from "m"'],
])("removes the elements named x from %j", (before, after) => {
  expect(edited(before, (file) => removeElements(marked(file, isElement)))).toBe(after);
});

test("a moved member takes its comments along", () => {
  const text = edited("interface T {\n  a: 1; // stays\n  /** Doc. */\n  x: 2; // goes\n  b: 3;\n}", (file) => {
    const moved = marked(file, isElement);
    return removeElements(moved, { moved });
  });
  expect(text).toBe("interface T {\n  a: 1; // stays\n  b: 3;\n}");
});

test.each([
  ["a();\nx();\nb();\n", "a();\nb();\n"],
  ["a();\n\nx();\n\nb();\n", "a();\n\nb();\n"],
  ["a();\nx1();\n\nx2();\nb();\n", "a();\n\nb();\n"],
  ["{\n  x();\n\n  a();\n}", "{\n  a();\n}"],
  ["{\n  a();\n\n  x();\n}", "{\n  a();\n}"],
  ["f(() => {\n  x();\n});", "f(() => {});"],
  ["{ a(); x(); }", "{ a(); }"],
  ["if (a) x();\nb();", "if (a) {}\nb();"],
  ["// why\nx(\n  1, // one\n);\na();", "// why\n// one\na();"],
  ["a()\nx()\n;[b] = c", "a()\n;[b] = c"],
  ["x();\r\n\r\na();\r\n", "a();\r\n"],
])("removes the statements named x from %j", (before, after) => {
  expect(edited(before, (file) => removeStatements(marked(file, ts.isExpressionStatement)))).toBe(after);
});
