import { expect, test } from "vitest";
import { DEFAULT_OPTIONS } from "../../src/base/options.js";
import { run } from "../../src/pipeline/pipeline.js";
import { createProject, writeFiles } from "../support/project.js";
import { owning, runScripts, type Script, scripted, verdicts } from "../support/scripted.js";

const PAIR = { "src/A.ts": owning("A", "isA"), "src/B.ts": owning("B", "isB") };
const A: Script = { owner: "A", flag: "isA" };
const B: Script = { owner: "B", flag: "isB" };

const holds = (file: string, text: string) => (context) =>
  context.workspace.textOf(`${context.workspace.root}/${file}`).includes(text);

test("colliding edits are applied in turn, the earlier rule's first", async () => {
  const cwd = createProject({ ...PAIR, "src/use.ts": "export const use = [0];\n" });
  const { changes } = await runScripts(cwd, [
    {
      ...A,
      rule: "loose-tag",
      edits: [
        ["src/A.ts", "isA", "a"],
        ["src/use.ts", "[0", '[0, "late"'],
      ],
    },
    {
      ...B,
      edits: [
        ["src/B.ts", "isB", "b"],
        ["src/use.ts", "[0", '[0, "early"'],
      ],
    },
  ]);
  expect(changes.at(-1).after).toBe('export const use = [0, "late", "early"];\n');
});

test("a finding that must wait still goes before a later rule's", async () => {
  const cwd = createProject({
    ...PAIR,
    "src/A.ts": "export interface A {\n  one: boolean;\n  two: boolean;\n}\n",
    "src/use.ts": "export const use = [0];\n",
  });
  const { changes } = await runScripts(cwd, [
    { owner: "A", flag: "one" },
    {
      owner: "A",
      flag: "two",
      edits: [
        ["src/A.ts", "two", "a"],
        ["src/use.ts", "[0", '[0, "early"'],
      ],
    },
    {
      ...B,
      rule: "loose-tag",
      edits: [
        ["src/B.ts", "isB", "b"],
        ["src/use.ts", "[0", '[0, "late"'],
      ],
    },
  ]);
  expect(changes.at(-1).after).toBe('export const use = [0, "late", "early"];\n');
});

test.each([
  ["an owner", { owner: "A" }, {}],
  ["a new name", { declares: "State" }, { declares: "State" }],
])("findings that share %s are planned one after the other", async (_, second, first) => {
  const seen = [];
  const watch = (context) => (seen.push(holds("src/A.ts", "isADone")(context)), "safe");
  const cwd = createProject({ "src/A.ts": PAIR["src/A.ts"] + PAIR["src/B.ts"] });
  const outcome = await runScripts(cwd, [
    { ...A, ...first },
    { ...B, ...second, verdict: watch },
  ]);
  expect([seen, outcome.result.findings.map(({ applied }) => applied)]).toEqual([
    [false, true],
    [true, true],
  ]);
});

test.each(["blocked", "left-alone"])("what is %s at first is migrated once its caller has changed", async (verdict) => {
  const cwd = createProject({
    "src/A.ts": 'import type { B } from "./barrel";\nexport interface A {\n  isA: boolean;\n  child: B;\n}\n',
    "src/barrel.ts": 'export * from "./B";\n',
    "src/B.ts": PAIR["src/B.ts"],
  });
  const scripts = [A, { ...B, verdict: (context) => (holds("src/A.ts", "isADone")(context) ? "safe" : verdict) }];
  const first = await runScripts(cwd, scripts);
  expect([verdicts(first), first.result.leftAlone]).toEqual([["A safe", "B safe"], []]);

  writeFiles(cwd, Object.fromEntries(first.changes.map(({ path, after }) => [path, after])));
  expect((await runScripts(cwd, scripts)).patch).toBe("");
});

test.each([
  ["a file that it has nothing to do with", PAIR["src/A.ts"], "", 1],
  ["an importer that does not use it there", `import "./B";\n${PAIR["src/A.ts"]}`, "", 1],
  [
    "the inside of a component that it imports",
    "export const A = () => {\n  const isA = true;\n};\n",
    'import "./A";\n',
    1,
  ],
  [
    "the inside of a hook that it imports",
    "export const useA = (A) => {\n  const isA = true;\n};\n",
    'import { useA } from "./A";\nuseA();\n',
    2,
  ],
  [
    "a type that it does not take from a file",
    `${PAIR["src/A.ts"]}export type Other = 1;\n`,
    'import type { Other } from "./index";\n',
    1,
  ],
  ["a type that it imports", PAIR["src/A.ts"], 'import type { A } from "./index";\nlet a: A;\n', 2],
])("after a change to %s, a cluster has been planned so often", async (_, changed, imports, expected) => {
  let plans = 0;
  const cwd = createProject({
    "src/A.ts": changed,
    "src/index.ts": 'export * from "./A";\n',
    "src/B.ts": imports + PAIR["src/B.ts"],
  });
  const outcome = await runScripts(cwd, [A, { ...B, verdict: () => (plans++, "left-alone") }]);
  expect([verdicts(outcome), plans]).toEqual([["A safe"], expected]);
});

test.each([
  ["only renders it", "<A on />", 1],
  ["passes it a value that changes", "<A on={value} />", 2],
  ["spreads into it", "<A {...value} on />", 2],
])("after a change to a component, a file that %s has been planned so often", async (_, element, expected) => {
  let plans = 0;
  const cwd = createProject({
    "src/A.tsx": `${owning("Props", "isA")}export const A = (props: Props) => <p />;\n`,
    "src/B.tsx": `import { A } from "./A";\n${PAIR["src/B.ts"]}export const use = (value) => ${element};\n`,
  });
  const edits: Script["edits"] = [
    ["src/A.tsx", "isA", "tone"],
    ["src/B.tsx", " on", " tone"],
  ];
  const outcome = await runScripts(cwd, [
    { ...A, edits },
    { ...B, verdict: () => (plans++, "left-alone") },
  ]);
  expect([verdicts(outcome), plans]).toEqual([["A safe"], expected]);
});

test("a cluster that is not due is planned again once, after all the rounds that reach it", async () => {
  let plans = 0;
  const cwd = createProject({
    "src/A.ts":
      'import type { B } from "./B";\nexport interface A {\n  one: boolean;\n  two: boolean;\n  three: boolean;\n  child: B;\n}\n',
    "src/B.ts": PAIR["src/B.ts"],
  });
  const inTurn = ["one", "two", "three"].map((flag) => ({ owner: "A", flag }));
  const outcome = await runScripts(cwd, [...inTurn, { ...B, verdict: () => (plans++, "review") }]);
  expect([verdicts(outcome), plans]).toEqual([["A safe", "A safe", "A safe", "B review scripted"], 2]);
});

test("lines count in the text before the run, in later rounds too", async () => {
  const cwd = createProject({ "src/A.ts": PAIR["src/A.ts"] + PAIR["src/B.ts"] });
  const grows: Script = { ...A, edits: [["src/A.ts", "isA: boolean;", "one: 1;\n  two: 2;\n  three: 3;"]] };
  const { result } = await runScripts(cwd, [grows, { ...B, verdict: () => "review" }]);
  expect(result.findings.map(({ line, reasons }) => [line, ...reasons.map((reason) => reason.line)])).toEqual([
    [2],
    [5, 5],
  ]);
});

test.each([
  ["safe", "safe", "flag-props", true],
  ["review", "safe", "flag-props", false],
  ["blocked", "safe", "loose-tag", true],
  ["blocked", "blocked", "flag-props", false],
])("two rules on one field, %s and %s, give one finding", async (first, second, rule, applied) => {
  const { result } = await runScripts(createProject(PAIR), [
    { ...A, verdict: () => first },
    { ...A, rule: "loose-tag", verdict: () => second },
  ]);
  expect(result.findings.map((finding) => [finding.rule, finding.applied])).toEqual([[rule, applied]]);
});

test("review is applied with --unsafe only, and `accepts` has the last word", async () => {
  const cwd = createProject(PAIR);
  const applied = async (options) =>
    (await runScripts(cwd, [A, { ...B, verdict: () => "review" }], options)).result.findings.map(
      (each) => each.applied,
    );
  expect(await applied({})).toEqual([true, false]);
  expect(await applied({ unsafe: true })).toEqual([true, true]);
  expect(await applied({ unsafe: true, accepts: () => false })).toEqual([false, false]);
});

test("a scan rewrites nothing", async () => {
  const outcome = await runScripts(createProject(PAIR), [{ ...A, edits: [["src/A.ts", "absent", ""]] }], {
    kind: "scan",
  });
  expect([verdicts(outcome), outcome.patch, outcome.result.verified]).toEqual([["A safe"], "", false]);
});

test("each finding can have its own patch, applied or not", async () => {
  const { result } = await runScripts(createProject(PAIR), [A, { ...B, verdict: () => "review" }], {
    output: "patch-per-finding",
  });
  expect(result.findings.map(({ patch }) => patch.match(/^\+ .*/gm))).toEqual([
    ["+  isADone: boolean;"],
    ["+  isBDone: boolean;"],
  ]);
});

test.each([
  ["a planner that throws", { verdict: () => JSON.parse("{") }],
  ["a rewrite that throws", { edits: [["src/A.ts", "absent", ""]] }],
  ["a rewrite that changes nothing", { edits: [["src/A.ts", "isA", "isA"]] }],
  [
    "edits that overlap",
    {
      edits: [
        ["src/A.ts", "isA: ", "a: "],
        ["src/A.ts", ": boolean", ": 1"],
      ],
    },
  ],
])("%s is an internal error, and the rest goes on", async (_, fault) => {
  const outcome = await runScripts(createProject(PAIR), [{ ...A, ...fault }, B]);
  expect([verdicts(outcome), outcome.changes.length]).toEqual([["A blocked internal-error", "B safe"], 1]);
});

test("a migration that leaves its cluster standing is not repeated for ever", async () => {
  const outcome = await runScripts(createProject(PAIR), [{ ...A, edits: [["src/A.ts", "export", "\nexport"]] }]);
  expect(verdicts(outcome).sort()).toEqual(["A blocked internal-error", "A safe"]);
});

test("a rule that throws is an internal error in that file", async () => {
  const family = scripted([B]);
  const faulty = { name: "mode-state", mayMatch: (text) => text.includes("isA"), nominate: () => JSON.parse("{") };
  const settings = { kind: "migrate", verify: false, output: "patch" } as const;
  const outcome = await run({ ...DEFAULT_OPTIONS, cwd: createProject(PAIR) }, settings, [
    { ...family, rules: [...family.rules, faulty] },
  ]);
  expect(verdicts(outcome)).toEqual(["A blocked internal-error", "B safe"]);
});

test.each([
  ["src/use.ts", "// @generated\n", "it is generated"],
  ["src/out/use.ts", "\n", "git ignores it"],
])("an edit to %s is refused: %s", async (file, header, why) => {
  const cwd = createProject(
    { ...PAIR, ".gitignore": "out\n", [file]: `${header}export const use = 0;\n` },
    { inGit: true },
  );
  const { result, changes } = await runScripts(cwd, [
    {
      ...A,
      edits: [
        ["src/A.ts", "isA", "a"],
        [file, "= 0", "= 1"],
      ],
    },
  ]);
  expect(result.findings[0].reasons).toMatchObject([
    { code: "read-only-file", file, line: 2, message: expect.stringContaining(why) },
  ]);
  expect(changes).toEqual([]);
});
