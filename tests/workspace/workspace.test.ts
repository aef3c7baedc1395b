import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { ts } from "../../src/syntax/compiler.js";
import { loadWorkspace } from "../../src/workspace/load.js";
import { createProject, type Files, git } from "../support/project.js";

const json = JSON.stringify;
const EMPTY = "export {};\n";

/** A workspace whose paths are given and shown from its root. */
function open(files: Files, { inGit = false, installed = false, prepare = (_root: string) => {}, ...options } = {}) {
  const root = createProject(files, { inGit, installed });
  prepare(root);
  const { workspace } = loadWorkspace({ cwd: root, typed: false, ...options });
  const short = (file?: string) => file && path.relative(root, file);
  return {
    workspace,
    short,
    at: (file: string) => `${root}/${file}`,
    project: (file: string) => workspace.projectOf(`${root}/${file}`),
    resolve: (specifier: string, from: string) => short(workspace.resolveImport(specifier, `${root}/${from}`)),
  };
}

describe("tsconfigs", () => {
  test("references are followed, and a file that none lists goes with its neighbours", () => {
    const { project, short } = open({
      "tsconfig.json": json({
        files: [],
        references: [{ path: "./tsconfig.node.json" }, { path: "./tsconfig.app.json" }],
      }),
      "tsconfig.node.json": json({ include: ["vite.config.ts"] }),
      "tsconfig.app.json": json({ include: ["src"], exclude: ["**/*.test.ts"] }),
      "vite.config.ts": EMPTY,
      "src/a.ts": EMPTY,
      "src/deep/a.test.ts": EMPTY,
    });
    const configs = ["vite.config.ts", "src/a.ts", "src/deep/a.test.ts"].map((file) => short(project(file).configPath));
    expect(configs).toEqual(["tsconfig.node.json", "tsconfig.app.json", "tsconfig.app.json"]);
  });

  test("comments, trailing commas, a BOM, unknown options and a chain through an unlinked package", () => {
    const { project, resolve } = open({
      "tsconfig.json": '\uFEFF{\n// why\n"extends": "./base", "compilerOptions": { "fromTheFuture": true, },\n}',
      "base.json": json({ extends: "@acme/config/strict.json", compilerOptions: { baseUrl: "src" } }),
      "config/package.json": json({ name: "@acme/config" }),
      "config/strict.json": json({ compilerOptions: { strict: true } }),
      "src/ui/a.ts": EMPTY,
    });
    expect(project("src/ui/a.ts")).toMatchObject({ strictNullChecks: true, missingBase: undefined });
    expect(resolve("ui/a", "src/ui/a.ts")).toBe("src/ui/a.ts");
  });

  test("--project wins for the files that it lists", () => {
    const files = { "tsconfig.other.json": json({ include: ["src/b"] }), "src/a/a.ts": EMPTY, "src/b/b.ts": EMPTY };
    const { project, short } = open(files, { project: "tsconfig.other.json" });
    expect(["src/a/a.ts", "src/b/b.ts"].map((file) => short(project(file).configPath))).toEqual([
      "tsconfig.json",
      "tsconfig.other.json",
    ]);
  });

  test.each([
    [{ devDependencies: { typescript: "~4.9.5", react: "17.0.2" } }, [4, 9], 17, false],
    [
      { devDependencies: { typescript: "^6.0.0", react: "^19" }, peerDependencies: { react: "^18 || >=16.8" } },
      [6, 0],
      16,
      true,
    ],
    [{ dependencies: { typescript: "catalog:", react: "*" } }, [6, 0], 19, true],
  ])("versions and defaults follow %j", (manifest, typescriptVersion, reactMajor, strictNullChecks) => {
    const { project, workspace, at } = open(
      { "package.json": json(manifest), "tsconfig.json": "{}", "a.ts": EMPTY },
      { installed: true },
    );
    expect(project("a.ts")).toMatchObject({ typescriptVersion, strictNullChecks });
    expect(workspace.reactOf(at("a.ts")).lowest).toBe(reactMajor);
  });

  test("with no tsconfig, a broken package.json and nothing installed, there is still a checker", () => {
    const { workspace, at } = open({
      "tsconfig.json": null,
      "package.json": "{",
      "a.tsx": 'import { b } from "./b";\nb.toFixed();\n',
      "b.ts": "export const b = 1;\n",
    });
    const file = workspace.sourceFile(at("a.tsx"));
    const [, call] = file.statements;
    const checker = workspace.checkerFor(file);
    expect(ts.isExpressionStatement(call) && checker.typeToString(checker.getTypeAtLocation(call.expression))).toBe(
      "string",
    );
  });
});

describe("imports", () => {
  test.each([
    ["a.ts", 'import type {\n  A,\n} from "./ui";'],
    ["a.ts", "export * from './ui/index.js'"],
    ["a.ts", 'import"./ui/"'],
    ["a.ts", 'const a = import(/* chunk: "x" */\n `./ui`);'],
    ["a.ts", 'type A = typeof import("./ui");'],
    ["a.ts", 'vi.importActual<typeof import("./other")>("./ui");'],
    ["a.ts", 'jest.mock("./ui", () => ({}));'],
    ["a.cjs", 'const ui = require("./ui");'],
    ["a.mdx", 'import { A } from "./ui";\n\n# Title'],
    ["a.vue", '<script setup>\nimport { A } from "./ui";\n</script>'],
    ["a.ts", Buffer.from('\uFEFFimport "./ui";', "utf16le")],
  ])("form %#, in %s", (name, text) => {
    const { workspace, at } = open({ "src/ui/index.ts": EMPTY, [`src/${name}`]: text });
    expect(workspace.importersOf(at("src/ui/index.ts"))).toEqual([at(`src/${name}`)]);
  });

  test.each([
    [{ main: "dist/index.js" }, "", "src/index.tsx"],
    [{ main: "./lib/cjs/ui.cjs.js", source: "src/button.tsx" }, "", "src/button.tsx"],
    [{ exports: { ".": { import: { types: "./dist/esm/index.d.ts" } } } }, "", "src/index.tsx"],
    [{ exports: { "./*": "./dist/*.js" } }, "/button", "src/button.tsx"],
    [{ exports: { "./b": "./src/button.tsx" } }, "/b", "src/button.tsx"],
    [{}, "/dist/button", "src/button.tsx"],
  ])("a workspace package with %j leads to its source, linked or not", (manifest, subpath, source) => {
    const files = {
      ".gitignore": "dist\n",
      "packages/ui/package.json": json({ name: "@acme/ui", ...manifest }),
      "packages/ui/dist/index.d.ts": EMPTY,
      "packages/ui/src/index.tsx": EMPTY,
      "packages/ui/src/button.tsx": EMPTY,
      "src/a.ts": EMPTY,
    };
    const link = (root: string) => {
      fs.mkdirSync(`${root}/node_modules/@acme`, { recursive: true });
      fs.symlinkSync("../../packages/ui", `${root}/node_modules/@acme/ui`);
    };
    for (const { resolve } of [open(files), open(files, { prepare: link })]) {
      expect(resolve(`@acme/ui${subpath}`, "src/a.ts")).toBe(`packages/ui/${source}`);
    }
  });

  test("a copy from the registry is not the workspace's package of that name", () => {
    const { resolve } = open({
      "ui/package.json": json({ name: "ui" }),
      "ui/index.ts": EMPTY,
      "node_modules/ui/package.json": json({ name: "ui" }),
      "src/a.ts": EMPTY,
    });
    expect(resolve("ui", "src/a.ts")).toBeUndefined();
  });

  test("subpath imports and linked folders", () => {
    const { resolve } = open(
      { "package.json": json({ imports: { "#ui/*": "./shared/*.ts" } }), "shared/b.ts": EMPTY, "src/a.ts": EMPTY },
      { prepare: (root) => fs.symlinkSync("../shared", `${root}/src/linked`) },
    );
    expect([resolve("#ui/b", "src/a.ts"), resolve("./linked/b", "src/a.ts")]).toEqual(["shared/b.ts", "shared/b.ts"]);
  });

  test.each([
    ['import.meta.glob("./pages/*.tsx")', true],
    ['import.meta.glob(["/src/**/*.tsx", "!./x"])', true],
    ['import.meta.glob("./pages/*.md")', false],
    ["import(`./pages/${name}.tsx`)", true],
    ['require("@/pages/" + name)', true],
    ["import(`./locales/${name}.json`)", false],
    ['require.context("./pages", true, /^\\.\\/H.*\\.tsx$/)', true],
    ['require.context(".", true, /\\.stories\\.tsx$/)', false],
    ['import Home from "~/pages/Home"', true],
    ['import Home from "react/pages/Home"', false],
    ['import Home from "./pages/Home"', false],
  ])("whether %s may load a page unseen: %s", (text, expected) => {
    const { workspace, at } = open({ "src/pages/Home.tsx": EMPTY, "src/a.js": text });
    expect(workspace.looseLoadsOf(at("src/pages/Home.tsx")).length > 0).toBe(expected);
  });

  test("edited text has its own imports, and the old workspace keeps the old", () => {
    const { workspace, at } = open({ "src/a.ts": EMPTY, "src/b.ts": EMPTY });
    const edited = workspace.withTexts(new Map([[at("src/a.ts"), 'import "./b";']]));
    expect([edited, workspace].map((each) => each.importersOf(at("src/b.ts")))).toEqual([[at("src/a.ts")], []]);
  });
});

describe("published entries", () => {
  test.each([
    [{ name: "ui", main: "dist/index.js" }, ["src/index.ts"]],
    [{ name: "ui", exports: { "./parts/*": "./build/parts/*.js" } }, ["src/parts/a.ts"]],
    [{ name: "ui", publishConfig: { exports: "./dist/parts/a.mjs" } }, ["src/parts/a.ts"]],
    [{ name: "ui", main: "dist/bundle.umd.js" }, ["src/index.ts"]],
    [{ name: "ui", main: "dist/index.js", private: true }, []],
    [{ name: "app" }, []],
  ])("%j", (manifest, expected) => {
    const { workspace, short } = open({
      "package.json": json(manifest),
      "src/index.ts": EMPTY,
      "src/parts/a.ts": EMPTY,
    });
    expect(workspace.publishedEntries().map((entry) => short(entry.path))).toEqual(expected);
  });
});

describe.each([true, false])("files that are not ours to edit (in git: %s)", (inGit) => {
  test("build output is left out; what the project compiles is read, and read-only", () => {
    const { workspace, short } = open(
      {
        ".gitignore": "dist/\n*.local.ts\nsrc/routes\nsrc/a.js\n",
        "src/.gitignore": "!kept.local.ts\n",
        "dist/a.js": EMPTY,
        "src/a.js": EMPTY,
        "src/a.ts": "// The key is generated on the server.\n// Do not modify the order of these.\nexport {};\n",
        "src/api.gen.ts": EMPTY,
        "src/client.ts": "/**\n * This file was automatically generated.\n */\n",
        "src/kept.local.ts": EMPTY,
        "src/mine.local.ts": EMPTY,
        "src/routes/tree.ts": EMPTY,
      },
      { inGit },
    );
    expect(workspace.paths.map((file) => [short(file), workspace.whyReadOnly(file)])).toEqual([
      ["src/a.ts", undefined],
      ["src/api.gen.ts", "it is generated"],
      ["src/client.ts", "it is generated"],
      ["src/kept.local.ts", undefined],
      ["src/mine.local.ts", "git ignores it"],
      ["src/routes/tree.ts", "git ignores it"],
    ]);
  });

  test("links out of the workspace, to nowhere and in a circle", () => {
    const outside = createProject({ "shared/b.ts": EMPTY });
    const prepare = (root: string) => {
      fs.symlinkSync(`${outside}/shared`, `${root}/src/shared`);
      fs.symlinkSync("gone.ts", `${root}/src/dangling.ts`);
      fs.symlinkSync("..", `${root}/src/circle`);
    };
    const { workspace, at } = open({ "src/a.ts": EMPTY }, { inGit, prepare });
    expect(Object.fromEntries(workspace.paths.map((file) => [file, workspace.whyReadOnly(file)]))).toEqual({
      [at("src/a.ts")]: undefined,
      [`${outside}/shared/b.ts`]: "it is outside the workspace",
    });
  });
});

test("a repository inside the repository is not ours to edit", () => {
  const prepare = (root: string) => void git(`${root}/src/vendor`, ["init", "--quiet"]);
  const { workspace, at } = open({ "src/vendor/a.ts": EMPTY }, { inGit: true, prepare });
  expect(workspace.whyReadOnly(at("src/vendor/a.ts"))).toBe("it belongs to another git repository");
});

test("a project in a folder that the enclosing repository ignores stands on its own", () => {
  const root = createProject(
    { ".gitignore": "scratch\n", "scratch/tsconfig.json": "{}", "scratch/a.ts": EMPTY },
    { inGit: true },
  );
  const { workspace } = loadWorkspace({ cwd: `${root}/scratch`, typed: false });
  expect([workspace.root, workspace.whyReadOnly(`${root}/scratch/a.ts`)]).toEqual([`${root}/scratch`, undefined]);
});

test("outside git, a package of a monorepo sees the whole monorepo", () => {
  const root = createProject({ "pnpm-workspace.yaml": "", "ui/package.json": "{}", "ui/a.ts": EMPTY });
  expect(loadWorkspace({ cwd: `${root}/ui`, typed: false }).workspace.root).toBe(root);
});
