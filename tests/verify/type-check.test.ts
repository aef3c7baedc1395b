import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { loadWorkspace } from "../../src/workspace/load.js";
import { CANARY } from "../../src/verify/compiler.js";
import { Compilers } from "../../src/verify/compilers.js";
import { typescript6 } from "../../src/verify/typescript-6.js";
import { typescript7 } from "../../src/verify/typescript-7.js";
import { Verifier } from "../../src/verify/verifier.js";
import { COMPILER_OPTIONS, createProject, type Files } from "../support/project.js";
import { owning, runScripts, type Script, verdicts } from "../support/scripted.js";

const PAIR = { "src/A.ts": owning("A", "isA"), "src/B.ts": owning("B", "isB") };
const A: Script = { owner: "A", flag: "isA" };
const B: Script = { owner: "B", flag: "isB" };

const reader = (from: string): string => `import type { A } from "${from}";\nexport const read = (a: A) => a.isA;\n`;
const tsconfig = (compilerOptions: object): string => JSON.stringify({ compilerOptions, include: ["src"] });
const verify = (files: Files, scripts: Script[]) =>
  runScripts(createProject({ ...PAIR, ...files }), scripts, { verify: true });

describe.each(["7", "6"])("with TypeScript %s", (version) => {
  beforeEach(() => void vi.stubEnv("UNFLAG_COMPILER", version));
  afterEach(() => void vi.unstubAllEnvs());

  test("a wrong rewrite is blocked with the compiler's message, and the others apply", async () => {
    const outcome = await verify({ "src/use.ts": reader("./A") }, [A, B]);
    expect([verdicts(outcome), outcome.result.verified]).toEqual([["A blocked type-error", "B safe"], true]);
    expect(outcome.result.findings[0].reasons).toMatchObject([
      { file: "src/use.ts", line: 2, message: "TS2339: Property 'isA' does not exist on type 'A'." },
    ]);
    expect(outcome.changes.map(({ after }) => after)).toEqual([owning("B", "isBDone")]);
  });

  test.each([
    [
      "a renaming barrel",
      'export type { A as Other } from "./A";',
      'import type { Other } from "./middle";\nexport type T = Other["isA"];',
    ],
    [
      "a namespace",
      'export * as all from "./A";',
      'import type { all } from "./middle";\nexport type T = all.A["isA"];',
    ],
    [
      "a private type and a default export",
      'import type { A as Base } from "./A";\ninterface Inner extends Base {}\ndeclare const value: Inner;\nexport default value;',
      'import anything from "./middle";\nexport const read = anything.isA;',
    ],
    ["a barrel", 'export * from "./A";', 'import type { A } from "./middle";\nexport type T = A["isA"];'],
    [
      "an inferred type",
      'import type { A } from "./A";\ndeclare const a: A;\nexport const copy = { ...a };',
      'import { copy } from "./middle";\nexport const read = copy.isA;',
    ],
    [
      "a global",
      'import type { A } from "./A";\ndeclare global {\n  const shared: A;\n}',
      "export const read = shared.isA;",
    ],
  ])("an error is found behind %s", async (_, middle, far) => {
    const outcome = await verify({ "src/middle.ts": middle, "src/far.ts": far }, [A, B]);
    expect(verdicts(outcome)).toEqual(["A blocked type-error", "B safe"]);
  });

  test("a test that no tsconfig lists is checked too", async () => {
    expect(verdicts(await verify({ "tests/a.test.ts": reader("../src/A") }, [A]))).toEqual(["A blocked type-error"]);
  });

  test("an import that a later round brings is resolved", async () => {
    const files = {
      "packages/ui/package.json": JSON.stringify({ name: "@acme/ui", private: true, main: "dist/index.js" }),
      "packages/ui/src/index.ts": "export type Tag = 1;\n",
      "src/A.ts": PAIR["src/A.ts"] + PAIR["src/B.ts"],
      "src/B.ts": null,
    };
    const importing: Script = {
      ...B,
      owner: "A",
      edits: [["src/A.ts", "isB: boolean", 'tag: import("@acme/ui").Tag']],
    };
    expect(verdicts(await verify(files, [A, importing]))).toEqual(["A safe", "A safe"]);
  });

  test("a review is shown to compile, though it is not applied", async () => {
    const reviews = [A, B].map((script) => ({ ...script, verdict: () => "review" as const }));
    const outcome = await verify({ "src/use.ts": reader("./A") }, reviews);
    expect([verdicts(outcome), outcome.patch]).toEqual([["A blocked type-error scripted", "B review scripted"], ""]);
  });

  test("of two rewrites that compile only apart, the first is applied", async () => {
    const declaring = (script: Script, after: string): Script => ({
      ...script,
      edits: [
        [`src/${script.owner}.ts`, script.flag, "done"],
        ["src/use.ts", after, `${after}\nexport type Same = 1;`],
      ],
    });
    const use = "export const one = 1;\n\nexport const two = 2;\n";
    const outcome = await verify({ "src/use.ts": use }, [declaring(A, "= 1;"), declaring(B, "= 2;")]);
    expect(verdicts(outcome).map((each) => each.slice(0, 20))).toEqual(["A safe", "B blocked type-error"]);
  });

  test("old errors stop nothing, though they move and are reworded; one more of the same does", async () => {
    const old = "export const wrong: number = { isA: true };\nexport const lost = missing;\n";
    const files = { "src/A.ts": `\uFEFF// größe 😀\nexport const A = 1;\nexport const isA = true;\n${old}` };
    const rewrite = (added: string): Script => ({
      ...A,
      edits: [
        ["src/A.ts", "const isA = true;", `const a = 1;\n\n\n${added}`],
        ["src/A.ts", "{ isA: true }", "{ status: 1 }"],
      ],
    });
    expect(verdicts(await verify(files, [rewrite("export const b = 2;")]))).toEqual(["A safe"]);
    expect(verdicts(await verify(files, [rewrite("export const b = missing;")]))).toEqual(["A blocked type-error"]);
  });
});

describe("each compiler on its own catches a wrong rewrite behind", () => {
  const workspacePackage = {
    "packages/ui/package.json": JSON.stringify({ name: "@acme/ui", private: true, main: "dist/index.js" }),
    "packages/ui/src/index.ts": 'export * from "../../../src/A";\n',
  };
  describe.each([
    [
      "baseUrl, ES5 and node10",
      { "tsconfig.json": tsconfig({ baseUrl: "src", target: "es5", moduleResolution: "node" }) },
      "A",
    ],
    ["paths", { "tsconfig.json": tsconfig({ ...COMPILER_OPTIONS, paths: { "@/*": ["./src/*"] } }) }, "@/A"],
    ["NodeNext", { "tsconfig.json": tsconfig({ module: "nodenext", types: [] }) }, "./A.js"],
    [
      "an old compiler's defaults",
      { "tsconfig.json": "{}", "package.json": '{ "devDependencies": { "typescript": "^4.9.5" } }' },
      "./A",
    ],
    ["a package that is not linked or built", workspacePackage, "@acme/ui"],
    ["no tsconfig", { "tsconfig.json": null }, "./A"],
  ])("%s", (_, files, specifier) => {
    test.each([7, 6])("TypeScript %i", async (version) => {
      const cwd = createProject({ ...PAIR, ...files, "src/use.ts": reader(specifier) }, { installed: false });
      const { workspace, dependencies } = loadWorkspace({ cwd, typed: true });
      const compiler = version === 7 ? typescript7(cwd) : typescript6(dependencies);
      const verifier = new Verifier(workspace, dependencies, async () => new Compilers(compiler, compiler));
      const errors = await verifier.errorsFrom(new Map([[`${cwd}/src/A.ts`, owning("A", "status")]]), workspace);
      verifier.close();
      expect([verifier.whyUnverified([]), errors]).toMatchObject([
        undefined,
        [{ path: `${cwd}/src/use.ts`, code: 2339 }],
      ]);
    });
  });
});

test("TypeScript 7 loads a few files at first, and more as a change turns out to reach them", async () => {
  const others = Array.from({ length: 20 }, (_, index) => [`src/other${index}.ts`, "export {};\n"]);
  const chain = {
    "src/one.ts": 'export * from "./A";',
    "src/two.ts": 'export * from "./one";',
    "src/use.ts": reader("./two"),
  };
  const cwd = createProject({ ...PAIR, ...Object.fromEntries(others), ...chain });
  const { workspace, dependencies } = loadWorkspace({ cwd, typed: true });
  const compiler = typescript7(cwd);
  const verifier = new Verifier(workspace, dependencies, async () => new Compilers(compiler, compiler));
  const errorsFrom = (file: string) =>
    verifier.errorsFrom(new Map([[`${cwd}/${file}`, owning("A", "status")]]), workspace);
  expect(await errorsFrom("src/B.ts")).toEqual([]);
  expect(await errorsFrom("src/A.ts")).toMatchObject([{ path: `${cwd}/src/use.ts` }]);
  expect(verifier.whyUnverified([])).toBeUndefined();
  verifier.close();
});

test.each([0, 1, 2])("TypeScript 7 sees every file of a change to several: an error in number %i", async (wrong) => {
  const names = ["src/one.ts", "src/two.ts", "src/three.ts"];
  const cwd = createProject(Object.fromEntries(names.map((name) => [name, "export const count: number = 1;\n"])));
  const { workspace, dependencies } = loadWorkspace({ cwd, typed: true });
  const compiler = typescript7(cwd);
  const verifier = new Verifier(workspace, dependencies, async () => new Compilers(compiler, compiler));
  const texts = names.map((name, at) => [
    `${cwd}/${name}`,
    `export const count: number = ${at === wrong ? '""' : 2};\n`,
  ]);
  const errors = await verifier.errorsFrom(new Map(texts), workspace);
  verifier.close();
  expect(errors).toMatchObject([{ path: `${cwd}/${names[wrong]}`, code: 2322 }]);
});

test("a verifier that has given its memory back checks again", async () => {
  const cwd = createProject({ ...PAIR, "src/use.ts": reader("./A") });
  const { workspace, dependencies } = loadWorkspace({ cwd, typed: true });
  const verifier = new Verifier(workspace, dependencies);
  for (let time = 0; time < 2; time++) {
    const errors = await verifier.errorsFrom(new Map([[`${cwd}/src/A.ts`, owning("A", "status")]]), workspace);
    verifier.close();
    expect([errors.length, verifier.whyUnverified([])]).toEqual([1, undefined]);
  }
});

describe("a check that proves nothing is not a pass", () => {
  const failing = { open: () => ({ errorsIn: () => JSON.parse("{"), declarationsOf: () => new Map() }), close() {} };

  async function check(compilersFor) {
    const cwd = createProject({ ...PAIR, "src/use.ts": reader("./A") });
    const { workspace, dependencies } = loadWorkspace({ cwd, typed: true });
    const verifier = new Verifier(workspace, dependencies, async () => compilersFor(dependencies));
    const errors = await verifier.errorsFrom(new Map([[`${cwd}/src/A.ts`, owning("A", "status")]]), workspace);
    return [errors.length, verifier.whyUnverified([])];
  }

  test("where 7 fails, 6 takes over", async () => {
    expect(await check((dependencies) => new Compilers(failing, typescript6(dependencies)))).toEqual([1, undefined]);
  });

  test("where both fail, the run is unverified", async () => {
    expect(await check(() => new Compilers(failing, failing))).toEqual([0, expect.stringMatching(/type check failed/)]);
  });

  test.each([7, 6])("TypeScript %i, told to check nothing, misses the planted error", (version) => {
    const cwd = createProject(PAIR);
    const { workspace, dependencies } = loadWorkspace({ cwd, typed: true });
    const project = workspace.projectOf(`${cwd}/src/A.ts`);
    const compiler = version === 7 ? typescript7(cwd) : typescript6(dependencies);
    vi.spyOn(CANARY, "text", "get").mockReturnValue(`// @ts-nocheck\n${CANARY.text}`);
    expect(() => compiler.open(project).errorsIn([`${cwd}/src/A.ts`], workspace)).toThrow(/missed a planted error/);
    vi.restoreAllMocks();
    compiler.close();
  });

  test.each([
    [
      "React's types are missing",
      { "src/A.tsx": PAIR["src/A.ts"] },
      [A],
      /React's types do not resolve in tsconfig.json/,
    ],
    ["they are missing and nothing is found", { "src/A.tsx": PAIR["src/A.ts"] }, [], /React's types/],
    [
      "a base config is missing",
      { ...PAIR, "tsconfig.json": '{ "extends": "@tsconfig/next" }' },
      [A],
      /extends @tsconfig\/next/,
    ],
  ])("%s", async (_, files, scripts, why) => {
    const outcome = await runScripts(createProject(files, { installed: false }), scripts, { verify: true });
    expect([outcome.result.verified, outcome.changes.length]).toEqual([false, scripts.length]);
    expect(outcome.whyUnverified).toMatch(why);
  });
});
