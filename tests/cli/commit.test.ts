import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { DEFAULT_OPTIONS } from "../../src/base/options.js";
import { run } from "../../src/pipeline/pipeline.js";
import { badge, committedProject, DEMO, readTree, unflag } from "../support/cli.js";
import { createProject, type Files, git, writeFiles } from "../support/project.js";
import { scripted } from "../support/scripted.js";
import { typeErrors } from "../support/type-errors.js";

const COMMIT = ["--write", "--commit"];
const NO_CONFIG = { GIT_CONFIG_GLOBAL: "/dev/null", GIT_CONFIG_NOSYSTEM: "1" };

function repository(files: Files, preCommit?: string): string {
  const folder = committedProject(files);
  git(folder, ["config", "user.name", "test"]);
  git(folder, ["config", "user.email", "test@example.invalid"]);
  if (preCommit)
    fs.writeFileSync(path.join(folder, ".git/hooks/pre-commit"), `#!/bin/sh\n${preCommit}\n`, { mode: 0o755 });
  return folder;
}

const committing = (folder: string, args: string[] = []) => unflag(folder, [...COMMIT, ...args], NO_CONFIG);
const subjects = (folder: string) => git(folder, ["log", "--reverse", "--format=%s"]).trim().split("\n").slice(1);
const status = (folder: string) => git(folder, ["status", "--porcelain"]);
const badges = (...names: string[]) => Object.fromEntries(names.map((name) => [`src/${name}.tsx`, badge(name)]));

test("makes one commit for each finding, each of which compiles, and ends where --write does", () => {
  const [folder, reference] = [repository(DEMO), repository(DEMO)];
  const { commits } = JSON.parse(committing(folder, ["--reporter", "json"]).stdout);
  unflag(reference, ["--write"]);
  expect(readTree(folder)).toEqual(readTree(reference));
  expect(status(folder)).toBe("");
  expect(subjects(folder)).toEqual([
    "Replace order, isLoading and error with a union in OrderSummary",
    "Replace isSubmitting and error with a union in RefundForm",
    "Replace 4 fields with a union in Shipment",
    "Replace isError, isDisabled and errorMessage with a union in TipField",
  ]);
  expect(git(folder, ["show", "--no-patch", "--format=%b", commits[1].hash])).toMatch(
    new RegExp(`true +none +│ ● submitting[^]*true +set +│ ✗ impossible[^]*Unflag-Finding: ${commits[1].findings[0]}`),
  );
  for (const { hash } of commits) {
    git(folder, ["checkout", "--quiet", hash]);
    expect(typeErrors(folder)).toEqual([]);
  }
});

test("findings that compile only together are one step", async () => {
  const cwd = createProject({
    "src/a.ts": "export interface A {\n  left: boolean;\n}\nexport const one = 1;\n",
    "src/b.ts": 'import { one } from "./a";\nexport interface B {\n  right: boolean;\n}\nexport const two = one;\n',
    "src/c.ts": "export interface C {\n  last: boolean;\n}\n",
  });
  const family = scripted([
    {
      owner: "A",
      flag: "left",
      edits: [
        ["src/a.ts", "left", "l"],
        ["src/a.ts", "const one", "const uno"],
      ],
    },
    {
      owner: "B",
      flag: "right",
      edits: [
        ["src/b.ts", "right", "r"],
        ["src/b.ts", "{ one }", "{ uno as one }"],
      ],
    },
    { owner: "C", flag: "last" },
  ]);
  const settings = { kind: "migrate", verify: true, output: "patch", inSteps: true } as const;
  const { steps } = await run({ ...DEFAULT_OPTIONS, cwd }, settings, [family]);
  expect(steps.map(({ changes }) => changes.map((change) => path.basename(change.path)))).toEqual([
    ["a.ts", "b.ts"],
    ["c.ts"],
  ]);
});

test("commits its own files alone, new ones and odd names too, and leaves what is staged", () => {
  const odd = "src/[id] it's $HOME.tsx";
  const folder = repository({ ...DEMO, [odd]: badge("Odd"), "src/i it's $HOME.tsx": "export {};\n" });
  writeFiles(folder, { "notes.txt": "staged\n", "src/i it's $HOME.tsx": "export const edited = 1;\n" });
  git(folder, ["add", "notes.txt"]);
  const before = status(folder);
  expect(committing(folder, ["--shared-type", "src/async.ts#AsyncState"]).status).toBe(0);
  expect(status(folder)).toBe(before);
  expect(git(folder, ["diff", "--name-only", "HEAD~5", "HEAD"]).split("\n")).toEqual(
    expect.arrayContaining([odd, "src/async.ts"]),
  );
});

test("where a hook refuses, it names the commits that were made and takes the rest back; a second run goes on", () => {
  const hook = 'if git diff --cached --name-only | grep -q Beta && [ ! -e .git/fine ]; then echo "no Beta"; exit 1; fi';
  const folder = repository(badges("Alpha", "Beta", "Gamma"), hook);
  const { status: code, stderr } = committing(folder);
  expect(code).toBe(2);
  expect(stderr).toMatch(
    /in Beta", so that change was taken back[^]*\| no Beta\n +1 of 3 commits was made:\n +\w{10} .*Alpha/,
  );
  expect([subjects(folder).length, status(folder)]).toEqual([1, ""]);
  writeFiles(folder, { ".git/fine": "" });
  expect(committing(folder).status).toBe(0);
  expect(subjects(folder)).toHaveLength(3);
});

test("a refused commit leaves no new file behind", () => {
  const folder = repository(DEMO, "exit 1");
  expect(committing(folder, ["--shared-type", "src/async.ts#AsyncState"]).stderr).toContain("0 of 4 commits were made");
  expect(status(folder)).toBe("");
});

test("what a refusing hook has edited is kept, with the whole finding", () => {
  const folder = repository(badges("Alpha"), "echo '// checked' >> src/Alpha.tsx; exit 1");
  expect(committing(folder).stderr).toContain("the whole change stays in them");
  expect(readTree(folder)["src/Alpha.tsx"]).toMatch(/<Alpha \w+="warning" \/>;\n\/\/ checked\n$/);
});

test.each([
  ["no repository", () => createProject(badges("Alpha")), [], /--commit needs a git repository/],
  [
    "no identity",
    () => {
      const folder = committedProject(badges("Alpha"));
      git(folder, ["config", "user.useConfigOnly", "true"]);
      return folder;
    },
    [],
    /no identity/,
  ],
  [
    "an edit of the user's in its file, even with --allow-dirty",
    () => {
      const folder = repository(badges("Alpha"));
      writeFiles(folder, { "src/Alpha.tsx": `// mine\n${badge("Alpha")}` });
      return folder;
    },
    ["--allow-dirty"],
    /would take them along/,
  ],
])("with %s it writes nothing", (_, create, args, message) => {
  const folder = create();
  const before = readTree(folder);
  expect(committing(folder, args)).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
  expect(readTree(folder)).toEqual(before);
});

test("--commit alone is refused", () => {
  expect(unflag(repository(badges("Alpha")), ["--commit"]).stderr).toContain("--commit needs --write");
});
