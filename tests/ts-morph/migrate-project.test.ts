import fs from "node:fs";
import { Project } from "ts-morph";
import { expect, onTestFinished, test } from "vitest";
import { migrate } from "../../src/index.js";
import { migrateProject } from "../../src/ts-morph/migrate-project.js";
import { badge, readTree } from "../support/cli.js";
import { createProject } from "../support/project.js";

const FILES = {
  "src/Badge.tsx": badge("Badge"),
  "src/App.tsx": 'import { Badge } from "./Badge";\n\nexport const app = <Badge isError />;\n',
};

const open = (cwd: string, options = {}) => new Project({ tsConfigFilePath: `${cwd}/tsconfig.json`, ...options });
const textOf = (project: Project, name: string) => project.getSourceFileOrThrow(name).getFullText();
const errorsOf = (project: Project) => project.getPreEmitDiagnostics().map((each) => each.getMessageText());

test("it resolves to what migrate does, and leaves the changes unsaved", async () => {
  const cwd = createProject(FILES);
  const [before, project] = [readTree(cwd), open(cwd)];
  expect(await migrateProject(project)).toEqual(await migrate({ cwd }));
  expect(textOf(project, "App.tsx")).toContain('<Badge status="error" />');
  expect(project.getSourceFiles().map((file) => file.isSaved())).toEqual([false, false]);
  expect(readTree(cwd)).toEqual(before);
});

test("it sees a rename that is not saved", async () => {
  const project = open(createProject(FILES));
  project.getSourceFileOrThrow("Badge.tsx").getFunctionOrThrow("Badge").rename("Pill");
  const { findings, verified } = await migrateProject(project);
  expect([findings.map(({ owner }) => owner), verified]).toEqual([["Pill"], true]);
  expect(textOf(project, "App.tsx")).toContain('<Pill status="error" />');
  expect(errorsOf(project)).toEqual([]);
});

test("it sees files that are moved, made and deleted and not saved", async () => {
  const cwd = createProject({ ...FILES, "src/Old.tsx": FILES["src/App.tsx"] });
  const project = open(cwd);
  project.getSourceFileOrThrow("Old.tsx").delete();
  project.createSourceFile(`${cwd}/src/New.tsx`, FILES["src/App.tsx"]);
  project.getSourceFileOrThrow("Badge.tsx").move(`${cwd}/src/ui/Badge.tsx`);
  const { files, verified } = await migrateProject(project);
  expect([files, verified]).toEqual([["src/App.tsx", "src/New.tsx", "src/ui/Badge.tsx"], true]);
  expect(errorsOf(project)).toEqual([]);
});

test("a caller that the Project lacks is added, and an owner that it lacks is left", async () => {
  const cwd = createProject({ ...FILES, "src/Other.tsx": badge("Other") });
  const project = open(cwd, { skipAddingFilesFromTsConfig: true });
  project.addSourceFileAtPath(`${cwd}/src/Badge.tsx`);
  await migrateProject(project);
  expect(project.getSourceFiles().map((file) => file.getBaseName())).toEqual(["App.tsx", "Badge.tsx"]);
  expect(textOf(project, "App.tsx")).toContain('status="error"');
  expect((await migrateProject(project, { paths: ["src"] })).files).toEqual(["src/Other.tsx"]);
});

test("a BOM and CRLF survive the user's save", async () => {
  const cwd = createProject({ ...FILES, "src/App.tsx": `\uFEFF${FILES["src/App.tsx"].replaceAll("\n", "\r\n")}` });
  const project = open(cwd);
  await migrateProject(project);
  await project.save();
  expect(readTree(cwd)["src/App.tsx"]).toBe(
    '\uFEFFimport { Badge } from "./Badge";\r\n\r\nexport const app = <Badge status="error" />;\r\n',
  );
});

test("a Project that is opened through a link keeps its own paths", async () => {
  const cwd = createProject(FILES);
  fs.symlinkSync(cwd, `${cwd}-link`, "junction");
  onTestFinished(() => fs.rmSync(`${cwd}-link`));
  const project = new Project();
  project.addSourceFileAtPath(`${cwd}-link/src/Badge.tsx`);
  await migrateProject(project);
  expect(project.getSourceFiles().map((file) => [file.getFilePath(), file.isSaved()])).toEqual([
    [`${cwd}-link/src/App.tsx`, false],
    [`${cwd}-link/src/Badge.tsx`, false],
  ]);
});

test("a result that cannot be type-checked changes nothing, unless the check is waived", async () => {
  const project = open(createProject(FILES, { installed: false }));
  await expect(migrateProject(project)).rejects.toThrow(/Nothing was changed.*React's types/);
  expect(textOf(project, "App.tsx")).toBe(FILES["src/App.tsx"]);
  expect((await migrateProject(project, { verify: false })).files).toHaveLength(2);
});

test("an edit that is made while it runs is not overwritten", async () => {
  const project = open(createProject(FILES));
  const running = migrateProject(project);
  project.getSourceFileOrThrow("Badge.tsx").addStatements("export const late = 1;");
  await expect(running).rejects.toThrow(/Badge.tsx changed while unflag ran/);
  expect(textOf(project, "App.tsx")).toBe(FILES["src/App.tsx"]);
});

test("bad input is named", async () => {
  const inMemory = new Project({ useInMemoryFileSystem: true });
  inMemory.createSourceFile("/nowhere/Badge.tsx", badge("Badge"));
  await expect(migrateProject(inMemory)).rejects.toThrow(/no one folder on disk/);
  await expect(migrateProject(inMemory, { cwd: createProject(FILES) })).rejects.toThrow(/No file of the Project/);
  await expect(migrateProject(undefined)).rejects.toThrow(/no ts-morph Project/);
  await expect(migrateProject(inMemory, { write: true })).rejects.toThrow(/writes nothing/);
});
