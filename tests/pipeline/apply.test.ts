import { expect, test } from "vitest";
import { roughTexts } from "../../src/pipeline/apply.js";

const BEFORE = "function f() {\n  if (A) return 1;\n  if (B) return 2;\n  return 3;\n}\n";
const workspace = { textOf: () => BEFORE, projectOf: () => ({ typescriptVersion: [5, 0] }) };

function proposal(path: string, values: string[]) {
  const edits = [...BEFORE.matchAll(/\b[AB]\b/g)].map(({ 0: flag, index }) => ({
    path,
    start: index,
    end: index + 1,
    code: [`s.is === "${flag.toLowerCase()}"`],
  }));
  return {
    rewrite: { edits, tags: [{ name: "is", values: values.map((value) => `"${value}"`), discriminates: true }] },
  };
}

test("a file's switch has the values of its own tag, not those of a namesake elsewhere in the batch", () => {
  const batch = [proposal("/one.ts", ["a", "b", "c"]), proposal("/two.ts", ["a", "b", "d"])];
  const texts = roughTexts(batch as never, workspace as never);
  const casesIn = (path: string) => [...(texts.get(path) ?? "").matchAll(/case "(\w)"/g)].map((match) => match[1]);
  expect(casesIn("/one.ts")).toEqual(["a", "b", "c"]);
  expect(casesIn("/two.ts")).toEqual(["a", "b", "d"]);
});
