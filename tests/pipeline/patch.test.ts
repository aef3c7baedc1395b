import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { createProject, git } from "../support/project.js";
import { owning, runScripts } from "../support/scripted.js";

const TEXT = owning("A", "isA");
const SCRIPTS = [{ owner: "A", flag: "isA" }];

test.each([
  ["CRLF", "src/A.ts", TEXT.replaceAll("\n", "\r\n")],
  ["mixed line ends", "src/A.ts", TEXT.replace("\n", "\r\n")],
  ["a BOM on the changed line", "src/A.ts", "\uFEFFexport interface A { isA: boolean }\n"],
  ["no final newline", "src/A.ts", TEXT.trimEnd()],
  ["no final newline on the changed line", "src/A.ts", "\r\nexport interface A { isA: boolean }"],
  ["tabs and non-ASCII text", "src/A.ts", `// größe 😀 \u2028\n${TEXT.replace("  ", "\t")}`],
  ["spaces in the path", "src/my folder/A b.ts", TEXT],
  ["a non-ASCII path", "src/größe/日本.ts", TEXT],
  ["quotes, a tab and brackets in the path", 'src/[id]/"a"\tb c.ts', TEXT],
])("git applies the patch for %s", async (_, name, text) => {
  const cwd = createProject({ [name]: text }, { inGit: true });
  git(cwd, ["apply", "-"], (await runScripts(cwd, SCRIPTS)).patch);
  expect(fs.readFileSync(path.join(cwd, name), "utf8")).toBe(text.replace("isA", "isADone"));
});

const headerOf = ({ patch }) => patch.split("\n")[0];

test("in git, paths in the patch start at the root, wherever the run starts", async () => {
  const root = createProject({ "src/deep/A.ts": TEXT }, { inGit: true });
  const fromBelow = await runScripts(path.join(root, "src"), SCRIPTS);
  const fromElsewhere = await runScripts(createProject({}), SCRIPTS, { paths: [path.join(root, "src/deep")] });
  expect([fromBelow, fromElsewhere].map(headerOf)).toEqual(Array(2).fill("diff --git a/src/deep/A.ts b/src/deep/A.ts"));
  expect(fromBelow.result.findings[0].file).toBe("deep/A.ts");
});

test("outside git they start at the working folder, and the workspace is still the whole project", async () => {
  const root = createProject({ "src/deep/A.ts": TEXT });
  const outcome = await runScripts(path.join(root, "src"), SCRIPTS);
  expect([headerOf(outcome), outcome.workspaceRoot]).toEqual(["diff --git a/deep/A.ts b/deep/A.ts", root]);
});

test("a file behind links is changed once, under its real name", async () => {
  const root = createProject({ "src/real/A.ts": TEXT }, { inGit: true });
  fs.symlinkSync("real", path.join(root, "src/folder"));
  fs.symlinkSync("real/A.ts", path.join(root, "src/file.ts"));
  for (const paths of [[], ["src/folder"], ["src/file.ts"]]) {
    const { changes } = await runScripts(root, SCRIPTS, { paths });
    expect(changes.map((change) => change.path)).toEqual([`${root}/src/real/A.ts`]);
  }
});

test("an overlay stands in for the disk", async () => {
  const cwd = createProject({ "src/A.ts": "export {};\n" });
  const { changes } = await runScripts(cwd, SCRIPTS, {
    overlay: { texts: new Map([[`${cwd}/src/A.ts`, TEXT]]) },
    verify: true,
  });
  expect(changes).toMatchObject([{ before: TEXT, after: TEXT.replace("isA", "isADone") }]);
});
