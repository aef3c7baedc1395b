import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { generateProject } from "../scripts/bench/generated.js";
import { faultsOf } from "../scripts/survey/summary.js";
import { createProject, REPOSITORY } from "./support/project.js";

function survey(...args: string[]) {
  return spawnSync(process.execPath, [path.join(REPOSITORY, "scripts/survey.js"), ...args], { encoding: "utf8" });
}

test("a survey counts what the benchmark's project is known to hold, and shows what has changed since", () => {
  const scratch = createProject({}, { installed: false });
  const [folder, saved] = [path.join(scratch, "app"), path.join(scratch, "saved.json")];
  expect(generateProject(folder, 20, path.join(REPOSITORY, "node_modules"))).toEqual({
    "async-state": 2,
    "flag-props": 1,
  });

  const first = survey(folder, "--twice", "--save", saved);
  expect(first.status).toBe(0);
  expect(first.stdout).toMatch(/\| async-state +\| 2 +\| 2 +\| 0 +\| 0 /);
  expect(first.stdout).toMatch(/\| flag-props +\| \d +\| 1 +\| 0 +\| 0 /);
  expect(first.stdout).toContain("a second run is empty");

  fs.writeFileSync(path.join(folder, "src/guide.mdx"), 'import { Badge } from "./feature0";\n');
  const { stdout } = survey(folder, "--against", saved);
  expect(stdout).toMatch(/\| opaque-file \| 1 /);
  expect(stdout).toMatch(/^Badge \(flag-props\) .*: safe → blocked opaque-file$/m);
  expect(stdout).toContain("the patch differs in src/feature0/Badge.tsx");
});

test("a folder that cannot be surveyed fails the survey", () => {
  expect(survey(createProject({}))).toMatchObject({
    status: 1,
    stdout: expect.stringContaining("No TypeScript source"),
  });
});

test("a type error and a second run with changes are faults", () => {
  const result = {
    findings: [{ owner: "A", reasons: [{ code: "type-error", message: "" }, { code: "opaque-file" }] }],
  };
  const secondPatch = "diff --git a/A.ts b/A.ts\n--- a/A.ts\n+++ b/A.ts\n";
  expect(faultsOf({ result, secondPatch })).toEqual([
    expect.stringMatching(/^type-error: A/),
    "a second run still changes A.ts",
  ]);
});
