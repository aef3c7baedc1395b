import { describe, expect, test } from "vitest";
import { check, migrate } from "../../src/index.js";
import { committedProject, DEMO, readTree, shell, unflag } from "../support/cli.js";
import { git } from "../support/project.js";

const STATES = "plain | framed | floating";

describe("bad input exits with 2, and nothing is written", () => {
  const files = {
    ...DEMO,
    "src/other/Shipment.tsx": DEMO["src/Shipment.tsx"],
    "src/types.ts":
      "export interface Box<T> { value: T }\nexport type Plain = { a: 1 } | { a: 2 };\ntype Hidden<T> = T | 1;\n",
  };
  test.each([
    [
      ["--only", "Panel", "--states", "plain | framed("],
      /character 16: a field is missing[^]*props: children, framed \(flag\), floating/,
    ],
    [["--only", "Panel", "--states", "plain | wide=flaoting"], /no field `flaoting`[^]*Did you mean `floating`/],
    [["--only", "Panel", "--states", "plain | bare | framed"], /only one variant can be the resting one/],
    [["--only", "Panel", "--states", "a | a=framed | floating"], /`a` has two meanings/],
    [["--only", "Shipment", "--states", "none | lost"], /is in 2 files: .*Shipment.tsx, .*Shipment.tsx/],
    [["--states", STATES], /--only/],
    [["--shared-type", "src/types.ts#Box"], /Box, in src\/types.ts, is an interface/],
    [["--shared-type", "src/types.ts#Plain"], /is a union with no type parameter/],
    [["--shared-type", "src/types.ts#Hidden"], /is not exported/],
    [["--keep-old", "--style", "nested"], /cannot go with --style nested/],
  ])("%j", (args, message) => {
    const cwd = committedProject(files);
    expect(unflag(cwd, [...args, "--write"])).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
    expect(git(cwd, ["status", "--porcelain"])).toBe("");
  });
});

test("spaces, line breaks and a leading bar do not matter", async () => {
  const cwd = committedProject(DEMO);
  const patchFor = async (text: string) => (await migrate({ cwd, only: ["Panel"], states: { Panel: text } })).patch;
  const patch = await patchFor(STATES);
  expect(patch).toContain('<Panel variant="framed">');
  expect(await patchFor("\r\n  | plain\r\n  |framed\n\t| floating ")).toBe(patch);
});

test("explain lists the fields of an owner that is not nominated, and its line can be pasted into a shell", () => {
  const cwd = committedProject(DEMO);
  const { stdout } = unflag(cwd, ["explain", "Panel"]);
  expect(stdout).toContain("framed (flag)");
  const command = /node .*--states .*/.exec(stdout)?.[0];
  expect(shell(cwd, command ?? "false")).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('variant="floating"'),
  });
});

test("--only with no finding says what to type", () => {
  expect(unflag(committedProject(DEMO), ["--only", "Panel"]).stderr).toMatch(/Panel[^]*--states/);
});

test.each([
  ["Panel", STATES],
  ["RefundForm", "idle | sending=isSubmitting | declined(error)"],
])("the config holds a team to the states of %s until the code has them", async (owner, states) => {
  const cwd = committedProject({ ...DEMO, "unflag.config.json": JSON.stringify({ states: { [owner]: states } }) });
  const ownersFound = async () =>
    (await check({ cwd })).findings.filter(({ declared }) => declared).map((each) => each.owner);
  expect(await ownersFound()).toEqual([owner]);
  await migrate({ cwd, write: true });
  expect(await ownersFound()).toEqual([]);
});

test("a declaration for a function wins over the rule that nominates its options' type", async () => {
  const cwd = committedProject({
    "src/options.ts":
      "export interface Options { short?: boolean; long?: boolean }\nexport const width = (o: Options) => (o.short ? 1 : o.long ? 3 : 2);\n",
    "src/pad.ts":
      'import { type Options, width } from "./options";\nexport const pad = (options: Options) => width(options);\npad({ short: true });\npad({ long: true });\n',
  });
  const { findings, patch } = await migrate({ cwd, states: { pad: "narrow=short | wide=long | usual" } });
  expect(findings).toMatchObject([{ owner: "pad", declared: true, verdict: "safe" }]);
  expect(patch).toContain('"narrow" | "wide"');
});

test("the file of a new shared type is in the patch and in the write, and only if something uses it", () => {
  const [patched, written] = [committedProject(DEMO), committedProject(DEMO)];
  const args = ["--shared-type", "src/types/async.ts#AsyncState"];
  expect(unflag(patched, [...args, "--rule", "flag-props"]).stdout).not.toContain("async.ts");
  git(patched, ["apply"], unflag(patched, args).stdout);
  expect(unflag(written, [...args, "--write"]).status).toBe(0);
  expect(readTree(written)).toEqual(readTree(patched));
  expect(readTree(written)["src/types/async.ts"]).toMatch(/^export type AsyncState</);
  expect(readTree(written)["src/OrderSummary.tsx"]).toContain("useState<AsyncState<Order>>");
});

test("old props are deprecated, left alone, and removed when their owner is named", async () => {
  const cwd = committedProject(DEMO);
  const shipment = async (options: object) => {
    await migrate({ cwd, paths: ["src/Shipment.tsx"], write: true, allowDirty: true, ...options });
    return readTree(cwd)["src/Shipment.tsx"];
  };
  const deprecated = await shipment({ keepOld: true });
  expect(deprecated).toContain('/** @deprecated Use `variant="lost"`. */');
  expect(await shipment({})).not.toContain("kind");
  expect(await shipment({ only: ["Shipment"] })).not.toMatch(/isLost|deprecated/);
});
