import { expect, test } from "vitest";
import { ts } from "../../src/syntax/compiler.js";
import {
  and,
  coalesce,
  compare,
  conditional,
  expressionOf,
  not,
  or,
  primary,
  replaceExpression,
} from "../../src/edit/precedence.js";
import { edited, find } from "../support/source.js";

const [a, b, c] = [primary("a"), primary("b"), primary("c")];

test.each([
  [not(compare(a, "===", b)), "a !== b"],
  [not(not(compare(a, "===", b))), "a === b"],
  [not(and(a, b)), "!(a && b)"],
  [and(or(a, b), c), "(a || b) && c"],
  [or(and(a, b), c), "a && b || c"],
  [or(coalesce(a, b), c), "(a ?? b) || c"],
  [coalesce(and(a, b), c), "(a && b) ?? c"],
  [conditional(conditional(a, b, c), a, conditional(a, b, c)), "(a ? b : c) ? a : a ? b : c"],
  [and(a), "a"],
])("builders bracket only as needed %#", (expression, text) => {
  expect(expression.code.join("")).toBe(text);
});

test.each([
  ["f(x)", or(a, b), "f(a || b)"],
  ["y && x", or(a, b), "y && (a || b)"],
  ["y && x", and(a, b), "y && a && b"],
  ["x ?? y", or(a, b), "(a || b) ?? y"],
  ["f(!x)", compare(a, "===", b), "f(!(a === b))"],
  ["f(x === y)", compare(a, "===", b), "f((a === b) === y)"],
  ["f(x.length)", conditional(a, b, c), "f((a ? b : c).length)"],
  ["f({ x })", or(a, b), "f({ x: a || b })"],
  ["f({ x })", primary("x"), "f({ x })"],
  ["() => x", primary("{ a }"), "() => ({ a })"],
  ["() => x.a", primary("{ a }"), "() => ({ a }).a"],
  ["f()\nx && g()", or(a, b), "f()\n;(a || b) && g()"],
  ["if (y) {}\nx && g()", or(a, b), "if (y) {}\n(a || b) && g()"],
])("replaces x in %j", (before, expression, after) => {
  expect(edited(before, (file) => [replaceExpression(find(file, ts.isIdentifier, "x"), expression)])).toBe(after);
});

test("a quoted node that is itself replaced is bracketed for its new place", () => {
  const text = edited("y = f(x)", (file) => {
    const x = find(file, ts.isIdentifier, "x");
    return [replaceExpression(find(file, ts.isCallExpression), not(expressionOf(x))), replaceExpression(x, or(a, b))];
  });
  expect(text).toBe("y = !(a || b)");
});
