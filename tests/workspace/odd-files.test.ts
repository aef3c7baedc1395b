import fs from "node:fs";
import { expect, test } from "vitest";
import { MAX_FILE_BYTES, MAX_NESTING, MAX_TYPES_BYTES } from "../../src/base/limits.js";
import { createProject, git } from "../support/project.js";
import { owning, runScripts, verdicts } from "../support/scripted.js";

const SCRIPTS = [{ owner: "A", flag: "isA" }];
const TEXT = owning("A", "isA");
const nested = (depth: number): string => `${TEXT}export const deep = ${"[".repeat(depth)}${"]".repeat(depth)};\n`;
const padded = (bytes: number): string => TEXT.padEnd(bytes, "\n");

test.each([
  ["a syntax error", `${TEXT}const x = (;\n`, "it does not parse: Expression expected (line 4)"],
  ["a syntax error and no cluster", "const x = (;\n", "it does not parse: Expression expected (line 1)"],
  ["Latin-1", Buffer.from(`// größe\n${TEXT}`, "latin1"), "it is not UTF-8"],
  ["UTF-16", Buffer.from(`\uFEFF${TEXT}`, "utf16le"), "it is not UTF-8"],
  ["too many bytes", padded(MAX_FILE_BYTES + 1), "it is larger than 2 MB"],
  ["more bytes than are read", `${TEXT}export const a = [${"1,".repeat(MAX_TYPES_BYTES)}];`, "it is larger than 2 MB"],
  ["deep brackets", nested(MAX_NESTING + 1), "it nests deeper than 500 levels"],
  ["brackets that overflow the parser's stack", nested(200_000), "it nests deeper than 500 levels"],
  ["an endless sum", `${TEXT}export const sum = 1${"+1".repeat(100_000)};\n`, "it nests deeper than 500 levels"],
])("a file with %s is named and left alone, and the rest goes on", async (_, content, why) => {
  const cwd = createProject({ "src/odd.ts": content, "src/A.ts": `import "./odd";\n${TEXT}` });
  const outcome = await runScripts(cwd, SCRIPTS, { verify: true });
  expect(outcome.result).toMatchObject({ verified: true, skipped: [{ file: "src/odd.ts", why }] });
  expect(outcome.changes.map(({ path }) => path)).toEqual([`${cwd}/src/A.ts`]);
});

test.each([
  ["size", padded(MAX_FILE_BYTES - 10)],
  ["nesting", nested(MAX_NESTING - 10)],
])("a file just within the limit on %s is migrated", async (_, content) => {
  expect(verdicts(await runScripts(createProject({ "src/A.ts": content }), SCRIPTS, { verify: true }))).toEqual([
    "A safe",
  ]);
});

test("none of the project's code is run", async () => {
  const tripwire = 'require("node:fs").writeFileSync(__dirname + "/ran", "");\n';
  const cwd = createProject(
    {
      "package.json": JSON.stringify({ private: true, scripts: { prepare: "node plugin.cjs" } }),
      "tsconfig.json": JSON.stringify({ compilerOptions: { plugins: [{ name: "./plugin.cjs" }] }, include: ["src"] }),
      "plugin.cjs": tripwire,
      "prettier.config.cjs": tripwire,
      "src/A.ts": TEXT,
    },
    { inGit: true },
  );
  git(cwd, ["config", "core.fsmonitor", "node plugin.cjs"]);
  const outcome = await runScripts(cwd, SCRIPTS, { verify: true, prettierScripts: false });
  expect([verdicts(outcome), fs.existsSync(`${cwd}/ran`)]).toEqual([["A safe"], false]);
});
