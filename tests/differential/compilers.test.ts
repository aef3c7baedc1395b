import { applyPatch } from "diff";
import ts from "typescript";
import { expect, test } from "vitest";
import { allFixtures, filesOf, type Fixture, readIfThere } from "../support/fixtures.js";
import { createProject } from "../support/project.js";
import { type Compiler, compilerErrors, COMPILERS, errorsBeyond } from "./campaign/compilers.js";

type Texts = Record<string, string>;

const CHECKS = ["strict", "strictNullChecks", "exactOptionalPropertyTypes", "noUncheckedIndexedAccess"];

/** `tsc` checks no types once any file has a syntax error. This file's error shows that it did. */
const CANARY = "export const canary = <a href={1} />;\n";

/** The snapshot's diff is what the fixture test proves a run to give, so no run is needed here. */
function migrated(fixture: Fixture, before: Texts): Texts {
  const diff = /^(`{3,})diff\n([^]*)^\1$/m.exec(readIfThere(fixture.snapshotPath) ?? "")?.[2] ?? "";
  const patches = diff.split(/^(?=\+\+\+ "?b\/)/m).filter(Boolean);
  const texts = patches.map((patch) => {
    const name = /^\+\+\+ "?b\/([^\t\n"]*)/.exec(patch)?.[1] ?? "";
    const text = applyPatch(before[name] ?? "", `--- a/${name}\n${patch}`);
    if (text === false) throw new Error(`the snapshot of ${fixture.name} does not apply to ${name}`);
    return [name, text];
  });
  return Object.fromEntries(texts);
}

function parses([fileName, text]: [string, string]): boolean {
  return !ts.transpileModule(text, {
    fileName: fileName.replace(".d.ts", ".ts"),
    reportDiagnostics: true,
    compilerOptions: { jsx: ts.JsxEmit.Preserve },
  }).diagnostics?.length;
}

function checksOf({ "tsconfig.json": text }: Texts): string {
  const own = text === undefined ? {} : (ts.parseConfigFileTextToJson("", text).config?.compilerOptions ?? {});
  return JSON.stringify({
    strict: true,
    ...Object.fromEntries(CHECKS.filter((key) => key in own).map((key) => [key, own[key]])),
  });
}

/** All migrated fixtures, before and after, in one project for each set of checks. */
function projects(): Map<string, Texts> {
  const byChecks = new Map<string, Texts>();
  for (const fixture of allFixtures()) {
    const texts = Object.fromEntries(Object.entries(filesOf(fixture)).map(([name, bytes]) => [name, String(bytes)]));
    const changed = migrated(fixture, texts);
    if (Object.keys(changed).length === 0) continue;
    const project = byChecks.get(checksOf(texts)) ?? { "canary.tsx": CANARY };
    byChecks.set(checksOf(texts), project);
    for (const [name, text] of Object.entries(texts)
      .filter(([name]) => /\.tsx?$/.test(name))
      .filter(parses)) {
      project[`before/${fixture.group}/${fixture.name}/${name}`] = text;
      project[`after/${fixture.group}/${fixture.name}/${name}`] = text;
    }
    for (const [name, text] of Object.entries(changed).filter(([name]) => /\.tsx?$/.test(name)))
      project[`after/${fixture.group}/${fixture.name}/${name}`] = text;
  }
  return byChecks;
}

function configFor(compiler: Compiler, checks: string): string {
  const moduleResolution = compiler === "typescript-4.9" ? "node" : "bundler";
  const common = { target: "ES2022", module: "ESNext", jsx: "react-jsx", esModuleInterop: true, types: [] };
  return JSON.stringify({
    compilerOptions: { ...common, moduleResolution, skipLibCheck: true, noEmit: true, ...JSON.parse(checks) },
  });
}

test.each(COMPILERS)("migrated fixtures compile under %s", (compiler) => {
  const all = projects();
  expect(all.size).toBeGreaterThan(0);
  for (const [checks, files] of all) {
    const errors = compilerErrors(compiler, createProject({ ...files, "tsconfig.json": configFor(compiler, checks) }));
    const under = (folder: string) =>
      errors.filter((error) => error.startsWith(folder)).map((error) => error.slice(folder.length));
    expect(under("canary.tsx"), errors.slice(0, 5).join("\n")).toEqual([expect.stringContaining("TS2322")]);
    expect(errorsBeyond(under("before/"), under("after/"))).toEqual([]);
  }
});
