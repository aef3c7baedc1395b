import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import * as flags from "../src/cli/flags.js";
import { configSchema } from "../src/config/schema.js";
import { migrate } from "../src/index.js";
import { DEMO, findOnPath, unflag } from "./support/cli.js";
import { codeBlocks, MANUAL, readPage } from "./support/pages.js";
import { createProject, REPOSITORY } from "./support/project.js";

const actionlint = findOnPath("actionlint");
if (!actionlint) console.warn("The manual's workflows are not linted: there is no actionlint on PATH.");

test.runIf(actionlint)("the GitHub workflows pass actionlint", () => {
  const workflows = codeBlocks("docs/ci.md", "yaml").filter((block) => block.includes("jobs:"));
  const linted = workflows.map((input) => spawnSync("actionlint", ["-"], { input, encoding: "utf8" }));
  expect(linted).toMatchObject([
    { status: 0, stdout: "" },
    { status: 0, stdout: "" },
  ]);
});

test("every flag and every key is in the manual", () => {
  const text = readPage("docs/cli.md") + readPage("docs/ci.md");
  const options = Object.values(flags).flatMap((optionsOf) => optionsOf());
  expect(options.map(({ long }) => long).filter((flag) => !text.includes(flag))).toEqual([]);
  const keys = Object.keys(configSchema.shape).filter((key) => key !== "$schema");
  expect(keys.filter((key) => !readPage("docs/config.md").includes(`\`${key}\``))).toEqual([]);
});

test.each(MANUAL)("the links of %s lead somewhere", (page) => {
  const targets = Array.from(readPage(page).matchAll(/\]\(([^)#:]+)[)#]/g), ([, target]) => target);
  expect(targets.filter((target) => !fs.existsSync(path.join(REPOSITORY, path.dirname(page), target)))).toEqual([]);
});

test("the README lists every page", () => {
  const pages = fs.readdirSync(path.join(REPOSITORY, "docs")).filter((name) => name.endsWith(".md"));
  expect(pages.filter((name) => !readPage("README.md").includes(`(docs/${name})`))).toEqual([]);
});

test("the README's bug is what unflag says of the demo", () => {
  const unindented = (text: string) => text.replace(/^ +/gm, "");
  const { stdout } = unflag(createProject(DEMO), ["scan"]);
  expect(unindented(stdout)).toContain(unindented(codeBlocks("README.md", "text")[0]));
});

test("the README's diff is what unflag writes for the demo", async () => {
  const { patch } = await migrate({ cwd: createProject(DEMO) });
  const unindented = (text: string) => text.split("\n").map((line) => line.replace(/^([-+ ])\s*/, "$1"));
  const shown = unindented(codeBlocks("README.md", "diff")[0]).filter((line) => /^[-+]/.test(line));
  expect(shown).not.toEqual([]);
  expect(unindented(patch)).toEqual(expect.arrayContaining(shown));
});
