import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { check } from "../../src/index.js";
import { badge, commit, committedProject, DEMO, readTree, shell, unflag } from "../support/cli.js";
import { git, writeFiles } from "../support/project.js";

const TWO = { "src/a/Alpha.tsx": badge("Alpha"), "src/b/Beta.tsx": badge("Beta") };

const owners = (clusters: { owner: string }[]) => clusters.map(({ owner }) => owner).sort();
const baselineOf = (cwd: string) => JSON.parse(readTree(cwd)["unflag-baseline.json"]);

test("check exits with 1 on the verdicts up to --fail-on", () => {
  const folder = committedProject(DEMO);
  const statusOf = (...args: string[]) => unflag(folder, ["check", "src/InvoiceLink.tsx", ...args]).status;
  expect([statusOf(), statusOf("--fail-on", "safe")]).toEqual([1, 0]);
});

test("a blocked finding fails the check only on request", async () => {
  const cwd = committedProject({
    ...TWO,
    "src/alpha.mdx": 'import { Alpha } from "./a/Alpha";\n\n<Alpha isError />\n',
  });
  expect(await check({ cwd, only: ["Alpha"] })).toMatchObject({ passed: true, findings: [{ verdict: "blocked" }] });
  expect(await check({ cwd, only: ["Alpha"], failOn: "blocked" })).toMatchObject({ passed: false });
});

describe("the baseline", () => {
  test("is sorted by id, outlives moved lines, and lets only new findings fail", async () => {
    const cwd = committedProject(TWO);
    expect(unflag(cwd, ["check", "--update-baseline"]).status).toBe(0);
    const { version, findings } = baselineOf(cwd);
    expect(version).toBe(1);
    expect(Object.keys(findings)).toEqual(Object.keys(findings).sort());
    expect(Object.values(findings)).toContainEqual({ file: "src/a/Alpha.tsx", owner: "Alpha", rule: "flag-props" });

    writeFiles(cwd, { "src/a/Alpha.tsx": `// moved\n\n${badge("Alpha")}` });
    expect(await check({ cwd })).toMatchObject({ passed: true, findings: [], baseline: { known: 2, gone: [] } });
    writeFiles(cwd, { "src/Gamma.tsx": badge("Gamma") });
    expect(await check({ cwd })).toMatchObject({ passed: false, findings: [{ owner: "Gamma" }] });
  });

  test("of the first release holds its findings, also one that has gained a field", async () => {
    const entry = { file: "src/Field.tsx", owner: "Notice", rule: "flag-props" };
    const notice = (...flags: string[]) => ({
      [entry.file]: `export function Notice(props: { ${flags.map((flag) => `${flag}?: boolean`).join("; ")} }) {
        ${flags.map((flag) => `if (props.${flag}) return <b className="${flag}" />;`).join("\n")}
        return <u />;
      }
      export const page = [${flags.map((flag) => `<Notice ${flag} />`).join(", ")}];`,
    });
    const cwd = committedProject({
      ...notice("isError", "isWarning"),
      "unflag-baseline.json": JSON.stringify({ version: 1, findings: { a3834219e1: entry } }),
    });
    const holds = { passed: true, findings: [], baseline: { known: 1, gone: [] } };
    expect(await check({ cwd })).toMatchObject(holds);

    writeFiles(cwd, notice("isError", "isWarning", "isSuccess"));
    expect(await check({ cwd })).toMatchObject(holds);
    expect(await check({ cwd, only: ["a3834219e1"] })).toMatchObject(holds);

    writeFiles(cwd, notice("isError", "isSuccess"));
    expect(await check({ cwd })).toMatchObject({ passed: false, baseline: { known: 0, gone: [entry] } });
  });

  test("is found from a folder below it", async () => {
    const cwd = committedProject(TWO);
    await check({ cwd, updateBaseline: true });
    expect(await check({ cwd: path.join(cwd, "src/a") })).toMatchObject({
      passed: true,
      baseline: { known: 1, gone: [] },
    });
  });

  test("reports entries that are gone, and prunes them on update", async () => {
    const cwd = committedProject(TWO);
    await check({ cwd, updateBaseline: true });
    fs.rmSync(path.join(cwd, "src/b/Beta.tsx"));
    const { status, stdout } = unflag(cwd, ["check"]);
    expect(status).toBe(0);
    expect(stdout).toMatch(/1 entry of unflag-baseline.json is gone:\n +Beta[^]*check --update-baseline/);
    await check({ cwd, updateBaseline: true });
    expect(owners(Object.values(baselineOf(cwd).findings))).toEqual(["Alpha"]);
  });

  test("keeps the entries that a narrower run did not look for", async () => {
    const cwd = committedProject(TWO);
    await check({ cwd, updateBaseline: true });
    for (const narrower of [
      { paths: ["src/a"] },
      { rules: ["async-state"] },
      { since: "HEAD" },
      { shard: { index: 1, count: 9 } },
    ]) {
      expect((await check({ cwd, updateBaseline: true, ...narrower })).baseline.gone).toEqual([]);
    }
    expect(owners(Object.values(baselineOf(cwd).findings))).toEqual(["Alpha", "Beta"]);
  });
});

describe("--since", () => {
  test("reports owners in files that this branch has changed, and follows their uses everywhere", async () => {
    const cwd = committedProject({
      ...TWO,
      "src/Page.tsx": 'import { Alpha } from "./a/Alpha";\nexport const page = <Alpha isError />;\n',
    });
    git(cwd, ["checkout", "-qb", "trunk"]);
    writeFiles(cwd, { "src/b/Beta.tsx": `// changed on trunk\n${badge("Beta")}` });
    commit(cwd);
    git(cwd, ["checkout", "-qb", "feature", "HEAD~"]);
    expect((await check({ cwd, since: "trunk" })).findings).toEqual([]);

    writeFiles(cwd, { "src/a/Alpha.tsx": `// changed here\n${badge("Alpha")}` });
    commit(cwd);
    writeFiles(cwd, { "src/ü new.tsx": badge("Untracked") });
    const { findings } = await check({ cwd, since: "trunk" });
    expect(owners(findings)).toEqual(["Alpha", "Untracked"]);
    expect(findings[0].callers).toContainEqual({ file: "src/Page.tsx", line: 2 });
  });

  test("refuses a ref that git does not know", async () => {
    await expect(check({ cwd: committedProject(TWO), since: "nowhere" })).rejects.toMatchObject({
      name: "UserError",
      hint: expect.stringContaining('"nowhere" names a commit'),
    });
  });
});

test("--staged judges what would be committed, not what is on disk", async () => {
  const cwd = committedProject(TWO);
  writeFiles(cwd, { "src/Staged.tsx": badge("Staged") });
  git(cwd, ["add", "--all"]);
  writeFiles(cwd, { "src/Staged.tsx": "export {};\n", "src/Unstaged.tsx": badge("Unstaged") });
  expect(owners((await check({ cwd, staged: true })).findings)).toEqual(["Staged"]);
});

test("the command that `check --staged` suggests works on the staged file", () => {
  const folder = committedProject({});
  writeFiles(folder, { "src/Alpha.tsx": badge("Alpha") });
  git(folder, ["add", "--all"]);
  const { stdout, stderr } = unflag(folder, ["check", "--staged"]);
  const [, suggested] = /Apply the safe findings: +(.*)/.exec(stdout + stderr);
  expect(shell(folder, suggested).status).toBe(0);
  expect(readTree(folder)["src/Alpha.tsx"]).toContain('status="warning"');
});
