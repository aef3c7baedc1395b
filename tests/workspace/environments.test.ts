import path from "node:path";
import { describe, expect, test } from "vitest";
import { scan } from "../../src/index.js";
import { loadWorkspace } from "../../src/workspace/load.js";
import { badge, committedProject, readTree, unflag } from "../support/cli.js";
import { createProject } from "../support/project.js";

const BADGE = { "src/Badge.tsx": badge("Badge") };
const manifest = (dependencies) => JSON.stringify({ name: "app", private: true, dependencies });

describe("which React", () => {
  test.each([
    ["a range", { "package.json": manifest({ react: "^17.0.2 || ^18" }) }, { lowest: 17, highest: 18 }],
    ["an alias", { "package.json": manifest({ react: "npm:react@17.0.2" }) }, { lowest: 17, highest: 17 }],
    [
      "a catalog with comments, CRLF and a BOM",
      {
        "package.json": manifest({ react: "catalog:old" }),
        "pnpm-workspace.yaml": "\uFEFF# versions\r\ncatalogs:\r\n  old:\r\n    react: ^17.0.2 # for now\r\n",
      },
      { lowest: 17, highest: 17 },
    ],
    ["a catalog that is missing", { "package.json": manifest({ react: "catalog:" }) }, { lowest: undefined }],
    ["another framework", { "package.json": manifest({ "solid-js": "^1" }) }, { foreignJsx: "solid-js" }],
  ])("by %s", (_, files, expected) => {
    const cwd = createProject({ ...BADGE, ...files }, { installed: false });
    expect(loadWorkspace({ cwd, typed: false }).workspace.reactOf(`${cwd}/src/Badge.tsx`)).toMatchObject(expected);
  });
});

test("a file's twins are those for other platforms", () => {
  const cwd = createProject({ ...BADGE, "src/Badge.ios.tsx": badge("Badge"), "src/Badge.test.tsx": "" });
  const { workspace } = loadWorkspace({ cwd, typed: false });
  expect(workspace.twinsOf(`${cwd}/src/Badge.tsx`)).toEqual([`${cwd}/src/Badge.ios.tsx`]);
});

test("where git fails, its message is given and no root is guessed", () => {
  const root = committedProject({ "app/package.json": manifest({}), "app/Badge.tsx": badge("Badge") });
  const { status, stderr } = unflag(path.join(root, "app"), [], {
    GIT_TEST_ASSUME_DIFFERENT_OWNER: "1",
    GIT_CONFIG_GLOBAL: "/dev/null",
    GIT_CONFIG_NOSYSTEM: "1",
  });
  expect(stderr).toContain("dubious ownership");
  expect(status).toBe(2);
});

test("Plug'n'Play is refused with its cause, and can still be scanned", () => {
  const root = committedProject({ ...BADGE, ".pnp.cjs": "" }, { installed: false });
  const before = readTree(root);
  const { status, stderr } = unflag(root, ["--write"]);
  expect(stderr).toContain("Yarn Plug'n'Play");
  expect([status, readTree(root)]).toEqual([2, before]);
  expect(unflag(root, ["scan"]).stdout).toContain("Badge");
});

test("a ring of namespace exports is walked once", async () => {
  const link = (name: string, to: number) => `export * as ${name} from "./ring${to % 40}";\n`;
  const ring = Array.from({ length: 40 }, (_, n) => [
    `src/ring${n}.tsx`,
    link("next", n + 1) + link("after", n + 2) + (n === 0 ? badge("Badge") : ""),
  ]);
  const { findings } = await scan({ cwd: createProject(Object.fromEntries(ring)) });
  expect(findings).toMatchObject([{ owner: "Badge", verdict: "safe" }]);
});

test("a test that no config of a solution lists has the aliases of the app's", () => {
  const cwd = createProject({
    "tsconfig.json": JSON.stringify({
      files: [],
      references: [{ path: "./tsconfig.node.json" }, { path: "./tsconfig.app.json" }],
    }),
    "tsconfig.node.json": JSON.stringify({ include: ["vite.config.ts"] }),
    "tsconfig.app.json": JSON.stringify({ compilerOptions: { paths: { "@/*": ["./src/*"] } }, include: ["src"] }),
    "vite.config.ts": "export {};\n",
    "src/cart.ts": "export {};\n",
    "tests/cart.test.ts": 'import "@/cart";\n',
  });
  const { workspace } = loadWorkspace({ cwd, typed: false });
  expect(workspace.importersOf(`${cwd}/src/cart.ts`)).toEqual([`${cwd}/tests/cart.test.ts`]);
});
