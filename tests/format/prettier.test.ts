import { format } from "prettier";
import { beforeEach, expect, test, vi } from "vitest";
import { prettified } from "../../src/format/prettier.js";

vi.mock("prettier", async (original) => {
  const prettier = await original();
  return { ...prettier, format: vi.fn(prettier.format) };
});
beforeEach(() => void vi.mocked(format).mockClear());

const STYLE = { parser: "babel-ts", filepath: "/app/a.tsx" };
const block = (code: string) => `{\n${code}\n}`;
const all = (texts: string[], style = {}) => Promise.all(texts.map((text) => prettified(text, { ...STYLE, ...style })));

test("blocks that are asked for together take one call", async () => {
  expect(await all([block("let a=1"), block("let a=2 // two"), block("<b   />")])).toEqual([
    "{\n  let a = 1;\n}\n",
    "{\n  let a = 2; // two\n}\n",
    "{\n  <b />;\n}\n",
  ]);
  expect(format).toHaveBeenCalledTimes(1);
});

test("each block keeps its own style and its file's kind", async () => {
  const generic = block("let f = <T,>(x:T)=>'a'");
  const styles = [{}, { semi: false }, { semi: false }, { filepath: "/app/b.ts" }];
  expect(await Promise.all(styles.map((style) => prettified(generic, { ...STYLE, ...style })))).toEqual([
    '{\n  let f = <T,>(x: T) => "a";\n}\n',
    '{\n  let f = <T,>(x: T) => "a"\n}\n',
    '{\n  let f = <T,>(x: T) => "a"\n}\n',
    '{\n  let f = <T>(x: T) => "a";\n}\n',
  ]);
  expect(format).toHaveBeenCalledTimes(3);
});

test.each([
  ["does not parse", ["let = ;", "x("]],
  ["leaves a brace for the next to close", ["if (a) {", "}"]],
])("a block that %s spoils no other", async (_, broken) => {
  const texts = ["a( )", ...broken, "b( )"].map(block);
  expect(await all(texts)).toEqual(["{\n  a();\n}\n", undefined, undefined, "{\n  b();\n}\n"]);
});

test("code at the top of a file is formatted as the top of one", async () => {
  expect(await all([block("a"), "'use client'\nb", block("c")])).toEqual([
    "{\n  a;\n}\n",
    '"use client";\nb;\n',
    "{\n  c;\n}\n",
  ]);
});
