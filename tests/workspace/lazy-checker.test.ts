import { expect, onTestFinished, test, vi } from "vitest";
import { ts } from "../../src/syntax/compiler.js";
import { loadWorkspace } from "../../src/workspace/load.js";
import { descendants } from "../../src/syntax/nodes.js";
import { COMPILER_OPTIONS, createProject, type Files } from "../support/project.js";

const DEPENDENCY = {
  "src/node_modules/kit/package.json": JSON.stringify({ name: "kit", types: "index.d.ts" }),
  "src/node_modules/kit/index.d.ts": 'export * from "./theme";\n',
  "src/node_modules/kit/theme.d.ts": "export interface Theme { size: number }\nexport declare const theme: Theme;\n",
};

/** The type of `probe` in src/probe.tsx, asked of the checker that another file gives. */
function typeOfProbe(files: Files, typed = true): string {
  const cwd = createProject({ "src/other.ts": "export {};\n", ...DEPENDENCY, ...files });
  const { workspace } = loadWorkspace({ cwd, typed });
  const checker = workspace.checkerFor(workspace.sourceFile(`${cwd}/src/other.ts`));
  const declarations = descendants(workspace.sourceFile(`${cwd}/src/probe.tsx`), ts.isVariableDeclaration);
  return checker.typeToString(checker.getTypeAtLocation(declarations.at(-1).name));
}

const probe = (imports: string, value: string) => ({ "src/probe.tsx": `${imports}\nexport const probe = ${value};\n` });

test.each([
  ["React's hooks", probe('import { useState } from "react";', "useState<string>()[0]"), "string | undefined"],
  ["JSX", probe("", "(<div />).key"), "string | null"],
  [
    "a store with middleware",
    probe(
      'import { create } from "zustand";\nimport { devtools } from "zustand/middleware";',
      "create<{ size: number }>()(devtools(() => ({ size: 1 }))).getState().size",
    ),
    "number",
  ],
  ["the DOM", probe("", "document.title"), "string"],
  ["a dependency's barrel", probe('import { theme } from "kit";', "theme.size"), "number"],
  [
    "a dependency that imports a name which is not there",
    {
      ...probe('import { theme } from "kit";', "theme"),
      "src/node_modules/kit/theme.d.ts": 'import { Gone } from "./parts.js";\nexport declare const theme: Gone[];\n',
      "tsconfig.json": JSON.stringify({ compilerOptions: { ...COMPILER_OPTIONS, allowImportingTsExtensions: true } }),
      "src/node_modules/kit/parts.d.ts": "export interface Here {}\n",
    },
    "Gone[]",
  ],
  [
    "a dependency's source, before the declarations beside it",
    { ...probe('import { theme } from "kit";', "theme"), "src/node_modules/kit/theme.ts": "export let theme = 1;\n" },
    "number",
  ],
  ["JSON", { ...probe('import data from "./data.json";', "data.on"), "src/data.json": '{ "on": true }' }, "boolean"],
  ["JavaScript", { ...probe('import { n } from "./old";', "[n]"), "src/old.js": "export let n = 1;" }, "number[]"],
  ["a global", { ...probe("", "VERSION"), "src/env.d.ts": "declare const VERSION: string;" }, "string"],
  [
    "an augmentation that nothing imports",
    {
      ...probe('import { theme } from "kit";', "theme.dark"),
      "src/theme.ts": 'import "kit";\ndeclare module "kit" {\n  interface Theme { dark: boolean }\n}\n',
    },
    "boolean",
  ],
  [
    "a file with a syntax error",
    { ...probe('import { n } from "./broken";', "[n]"), "src/broken.ts": "export let n = 1;\nlet x = (;" },
    "number[]",
  ],
])("types come from %s", (_, files, expected) => {
  expect(typeOfProbe(files)).toBe(expected);
});

test("without the compiler's undeclared functions, a whole program gives the same types", () => {
  const { createTypeChecker } = ts;
  delete ts.createTypeChecker;
  onTestFinished(() => void Object.assign(ts, { createTypeChecker }));
  expect(typeOfProbe(probe('import { theme } from "kit";', "[theme.size, (<div />).key] as const"))).toBe(
    "readonly [number, string | null]",
  );
});

test("in a scan, a dependency is `any`", () => {
  expect(typeOfProbe(probe('import { theme } from "kit";', "theme.size"), false)).toBe("any");
});

test("a dependency that no question leads to is not read", () => {
  const readFile = vi.spyOn(ts.sys, "readFile");
  const read = () => readFile.mock.calls.some(([path]) => path.endsWith("kit/theme.d.ts"));
  expect([typeOfProbe(probe('import { theme } from "kit";', "1 + 1")), read()]).toEqual(["number", false]);
  expect([typeOfProbe(probe('import { theme } from "kit";', "theme.size")), read()]).toEqual(["number", true]);
  readFile.mockRestore();
});

test("a package in @types is read at once only where it can declare a global", () => {
  const compilerOptions = { ...COMPILER_OPTIONS, types: ["*"], typeRoots: ["./src/node_modules/@types"] };
  const files = {
    "tsconfig.json": JSON.stringify({ compilerOptions }),
    "src/node_modules/@types/plain/index.d.ts": "export declare const size: number;\n",
    "src/node_modules/@types/script/index.d.ts": "declare const NAME: string;\n",
    "src/node_modules/@types/wide/index.d.ts": 'import "./more";\nexport {};\n',
    "src/node_modules/@types/wide/more.d.ts": "export {};\ndeclare global {\n  const IS_ON: boolean;\n}\n",
  };
  const parse = vi.spyOn(ts, "createSourceFile");
  onTestFinished(() => parse.mockRestore());
  const isParsed = () => parse.mock.calls.some(([path]) => path.includes("@types/plain"));
  const typeOf = (imports: string, value: string) => [typeOfProbe({ ...files, ...probe(imports, value) }), isParsed()];
  expect(typeOf("", "[NAME, IS_ON] as const")).toEqual(["readonly [string, boolean]", false]);
  expect(typeOf('import { size } from "plain";', "size")).toEqual(["number", true]);
});

test("a checker has the globals of its own moment", () => {
  const cwd = createProject({ ...probe("", "VERSION"), "src/env.d.ts": "declare const VERSION: string;" });
  const { workspace } = loadWorkspace({ cwd, typed: true });
  const edited = workspace.withTexts(new Map([[`${cwd}/src/env.d.ts`, "declare const VERSION: number;"]]));
  const types = [workspace, edited, workspace.withTexts(new Map())].map((moment) => {
    const file = moment.sourceFile(`${cwd}/src/probe.tsx`);
    const checker = moment.checkerFor(file);
    return checker.typeToString(checker.getTypeAtLocation(descendants(file, ts.isVariableDeclaration)[0].name));
  });
  expect(types).toEqual(["string", "number", "string"]);
});

test("projects with different JSX settings share a file", () => {
  const compilerOptions = { ...COMPILER_OPTIONS, jsx: "preserve", importHelpers: true };
  const cwd = createProject({
    "ui/tsconfig.json": JSON.stringify({ compilerOptions }),
    "ui/icon.tsx": 'import "react";\nexport const icon = <svg />;\n',
    ...probe('import { icon } from "../ui/icon";', "icon"),
  });
  const { workspace } = loadWorkspace({ cwd, typed: true });
  const types = ["ui/icon.tsx", "src/probe.tsx"].map((name) => {
    const file = workspace.sourceFile(`${cwd}/${name}`);
    const checker = workspace.checkerFor(file);
    return checker.typeToString(checker.getTypeAtLocation(descendants(file, ts.isVariableDeclaration)[0].name));
  });
  expect(types).toEqual(["Element", "Element"]);
});

test.each([
  ["kit", true],
  ["missing", true],
  ["source-kit", false],
  ["./other", false],
])("whether %s hides its code", (specifier, expected) => {
  const cwd = createProject({
    ...DEPENDENCY,
    ...probe("", "1"),
    "src/other.ts": "export {};\n",
    "src/node_modules/source-kit/index.ts": "export function helper() {}\n",
  });
  expect(loadWorkspace({ cwd, typed: true }).workspace.hidesItsCode(specifier, `${cwd}/src/probe.tsx`)).toBe(expected);
});

test("projects that themselves lie in node_modules share a declaration file", () => {
  const tsconfig = JSON.stringify({ compilerOptions: COMPILER_OPTIONS });
  const cwd = `${createProject(
    {
      "node_modules/app/package.json": "{}",
      "node_modules/app/a/tsconfig.json": tsconfig,
      "node_modules/app/a/use.ts": 'import { n } from "../b/shared";\nexport const probe = [n];\n',
      "node_modules/app/b/tsconfig.json": tsconfig,
      "node_modules/app/b/use.ts": 'import { n } from "./shared";\nexport const probe = [n];\n',
      "node_modules/app/b/shared.d.ts": "export declare const n: number;\n",
    },
    { installed: false },
  )}/node_modules/app`;
  const { workspace } = loadWorkspace({ cwd, typed: true });
  const types = ["a", "b"].map((name) => {
    const file = workspace.sourceFile(`${cwd}/${name}/use.ts`);
    const checker = workspace.checkerFor(file);
    return checker.typeToString(checker.getTypeAtLocation(descendants(file, ts.isVariableDeclaration)[0].name));
  });
  expect(types).toEqual(["number[]", "number[]"]);
});
