import { expect, test } from "vitest";
import { toSwitches } from "../../src/edit/exhaustive/switches.js";
import { splice } from "../../src/edit/splice.js";

const TAG = { name: "is", values: ['"a"', '"b"', '"c"'], discriminates: true };

/** `A`, `B` and `C` stand for flags that a rewrite turns into tests of `s.is`. */
function switched(body: string, version: [number, number] = [5, 0]) {
  const before = `function f() {\n${body}\n}`;
  const edits = [...before.matchAll(/\b[ABC]\b/g)].map(({ 0: flag, index }) => ({
    path: "/a.ts",
    start: index,
    end: index + 1,
    code: [`s.is === "${flag.toLowerCase()}"`],
  }));
  const result = toSwitches("/a.ts", splice(before, edits), [TAG], version);
  expect(
    splice(
      before,
      result.changed.map(({ edit }) => edit),
    ).text,
  ).toBe(result.text);
  return result.text.slice("function f() {\n".length, -2);
}

test("early returns take what follows them as the last case, with its scope and comments", () => {
  expect(switched("  if (A) return 1; // one\n  // two\n  if (B) {\n    return 2;\n  }\n\n  const n = 3;\n  return n;"))
    .toBe(`  switch (s.is) {
    case "a":
      return 1; // one
    // two
    case "b":
      return 2;
    case "c": {
      const n = 3;
      return n;
    }
    default:
      return s satisfies never;
  }`);
});

test("branches that run on get a break, and an old compiler gets no satisfies", () => {
  expect(switched("  if (A || B) one();\n  else two();\n  g(A);", [4, 7])).toBe(`  switch (s.is) {
    case "a":
    case "b":
      one();
      break;
    case "c":
      two();
      break;
    default: {
      const unhandled: never = s;
      void unhandled;
    }
  }
  g(s.is === "a");`);
});

test("a constant that holds a test counts as that test", () => {
  expect(switched("const a = A;\nif (a) return 1;\nif (B) return g(a);\nreturn 3;")).toContain(
    'switch (s.is) {\n  case "a":',
  );
});

test.each([
  [
    "comes after a constant that narrows",
    "const c = C;\nif (c) return 0;\nif (A) return 1;\nif (B) return 2;\nreturn 3;",
  ],
  ["does not cover every variant", "if (A) one(); else if (B) two();"],
  ["runs on into the next test", "if (A) one();\nif (B) return 2;\nreturn 3;"],
  ["breaks out of a loop", "for (;;) { if (A) break; else if (B) one(); else two(); }"],
  ["is followed by a function that earlier code calls", "g();\nif (A) return 1;\nif (B) return 2;\nfunction g() {}"],
  ["comes after a test that narrows", "if (C) return 0;\ng();\nif (A) return 1;\nif (B) return 2;\nreturn 3;"],
])("leaves a chain that %s", (_, body) => {
  expect(switched(body)).not.toContain("switch");
});
