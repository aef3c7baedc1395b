import { existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { createStyleReader } from "../../src/format/configs.js";
import { formatChange } from "../../src/format/format.js";
import { splice } from "../../src/edit/splice.js";

function project(files: Record<string, string>) {
  const root = mkdtempSync(join(tmpdir(), "unflag-format-"));
  onTestFinished(() => rmSync(root, { recursive: true }));
  mkdirSync(join(root, ".git"));
  for (const [name, text] of Object.entries(files)) writeFileSync(join(root, name), text);
  return root;
}

/** Puts `code` in the place of `OLD`. */
function change(root: string, before: string, code: string, prettierScripts = true) {
  const path = join(root, "a.tsx");
  const start = before.indexOf("OLD");
  const spliced = splice(before, [{ path, start, end: start + 3, code: [code] }]);
  return formatChange({ path, before, spliced }, createStyleReader(prettierScripts));
}

const NARROW = { ".prettierrc": '{ "printWidth": 24 }' };
const LONG = "first, second, third";
const WRAPPED = "run(\n  first,\n  second,\n  third,\n);\n";

test("formats the change and leaves its neighbours", async () => {
  const before = "let a  =  1;\nfunction f() {\n  let b  =  2;\n  run(OLD);\n}\n";
  expect(await change(project(NARROW), before, LONG)).toBe(
    "let a  =  1;\nfunction f() {\n  let b  =  2;\n  run(\n    first,\n    second,\n    third,\n  );\n}\n",
  );
});

test("leaves stray lines of the changed statement", async () => {
  const before = "run({\n  a:   1,\n  b: 2,\n  c: OLD,\n});\n";
  expect(await change(project(NARROW), before, "'c'")).toBe('run({\n  a:   1,\n  b: 2,\n  c: "c",\n});\n');
});

test("joins a JSX element that now fits its line", async () => {
  const before = "const a = (\n  <div>\n    <b   />\n    <Item\n      title={OLD_longer}\n    />\n  </div>\n);\n";
  const root = project({ ".prettierrc": "printWidth: 30" });
  expect(await change(root, before, "a")).toBe(
    "const a = (\n  <div>\n    <b   />\n    <Item title={a_longer} />\n  </div>\n);\n",
  );
});

test("keeps mixed line ends", async () => {
  expect(await change(project(NARROW), "run(OLD);\r\nb();\n", LONG)).toBe(`${WRAPPED.replaceAll("\n", "\r\n")}b();\n`);
});

test("a config that the file does not follow does not restyle it", async () => {
  expect(await change(project({ ".prettierrc": "{}" }), "a('x')\nrun(OLD)\n", "'y'")).toBe("a('x')\nrun('y')\n");
});

test.each([
  ["biome.json", '{ "formatter": { "lineWidth": 24 } }'],
  [".oxfmtrc.json", '{ "printWidth": 24 }'],
  [".editorconfig", "[*]\nmax_line_length = 24\n"],
])("takes the width from %s", async (name, text) => {
  expect(await change(project({ [name]: text }), "run(OLD);\n", LONG)).toBe(WRAPPED);
});

test("takes quotes from Biome's config where the file has none to copy", async () => {
  const root = project({ "biome.json": '{ "javascript": { "formatter": { "jsxQuoteStyle": "single" } } }' });
  expect(await change(root, "run(<a OLD />);\n", 'b="c"')).toBe("run(<a b='c' />);\n");
});

test("with no config, wraps code that looks formatted, and only that", async () => {
  const [a, b] = ["a".repeat(40), "b".repeat(40)];
  expect(await change(project({}), "run(OLD)\n", `${a}, ${b}`)).toBe(`run(\n  ${a},\n  ${b},\n)\n`);
  expect(await change(project({}), "run( OLD )\n", `${a}, ${b}`)).toBe(`run( ${a}, ${b} )\n`);
});

test("with no config, one long line does not rule out the width that the code follows", async () => {
  const [a, b] = ["a".repeat(40), "b".repeat(40)];
  const rest = `interface ${"A".repeat(40)} extends ${"B".repeat(40)} {}\n`;
  const before = `run(\n  ${a},\n  ${b},\n  OLD,\n);\n${rest}`;
  expect(await change(project({}), before, "c")).toBe(before.replace("OLD", "c"));
  expect(await change(project({}), before, "[ c ]")).toBe(before.replace("OLD", "[c]"));
});

test.each([
  ["3.8.1", 'type Long =\n  | "first"\n  | "second";\n'],
  ["3.9.0", 'type Long =\n  "first" | "second";\n'],
])("lays a union out as Prettier %s does", async (version, after) => {
  const root = project(NARROW);
  mkdirSync(join(root, "node_modules/prettier"), { recursive: true });
  writeFileSync(join(root, "node_modules/prettier/package.json"), JSON.stringify({ version }));
  expect(await change(root, "type Long = OLD;\n", '"first" | "second"')).toBe(after);
});

test("with no config, a union of objects keeps a line for each", async () => {
  const union = "type T =\n  | { a: 1 }\n  | { b: 1 }\n  | { c: 1 };";
  expect(await change(project({}), "OLD;\n", `${union}\nrun()`)).toBe(`${union}\nrun();\n`);
});

test("with no config, a union in a type argument is laid out as a whole", async () => {
  const [a, b, c] = ["a", "b", "c"].map((name) => `{ ${name.repeat(15)}: 1 }`);
  expect(await change(project({}), "useThing<OLD>();\n", `\n  | ${a}\n  | ${b}\n  | ${c}`)).toBe(
    `useThing<\n  ${a} | ${b} | ${c}\n>();\n`,
  );
});

test("with no config, a stray line that an edit has made too long is wrapped", async () => {
  const long = "a".repeat(76);
  const before = "run({\n  a: 1,\n  b: f( OLD ),\n});\n";
  expect(await change(project({}), before, long)).toBe(`run({\n  a: 1,\n  b: f(\n    ${long},\n  ),\n});\n`);
});

test("obeys .prettierignore and prettier-ignore", async () => {
  expect(await change(project({ ...NARROW, ".prettierignore": "a.*" }), "run(OLD);\n", LONG)).toBe(`run(${LONG});\n`);
  expect(await change(project(NARROW), "// prettier-ignore\nrun(OLD);\n", LONG)).toBe(
    `// prettier-ignore\nrun(${LONG});\n`,
  );
});

test("refuses a layout that changes the text of an element", async () => {
  expect(await change(project(NARROW), "run(OLD);\n", "<b>a  b</b>")).toBe("run(<b>a  b</b>);\n");
});

test.each([
  { "prettier.config.cjs": "module.exports = require('./shared.cjs');" },
  { ".prettierrc": '"./shared.cjs"' },
  { "package.json": '{ "prettier": "./shared.cjs" }' },
])("runs a script only where that is allowed: %j", async (files) => {
  const shared = "require('fs').writeFileSync(__dirname + '/ran', ''); module.exports = { printWidth: 24 };";
  const root = project({ ...files, "shared.cjs": shared });
  expect(await change(root, "run(OLD);\n", LONG, false)).toBe(`run(${LONG});\n`);
  expect(existsSync(join(root, "ran"))).toBe(false);
  expect(await change(root, "run(OLD);\n", LONG, true)).toBe(WRAPPED);
});
