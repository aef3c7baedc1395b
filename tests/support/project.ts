import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";

export const REPOSITORY = fileURLToPath(new URL("../..", import.meta.url));

/** A file's text or bytes; `null` leaves a default file out. */
export type Files = Record<string, string | Uint8Array | null>;

export const COMPILER_OPTIONS = {
  target: "ES2022",
  module: "ESNext",
  moduleResolution: "bundler",
  jsx: "react-jsx",
  strict: true,
  noUnusedLocals: true,
  noUnusedParameters: true,
  verbatimModuleSyntax: true,
  skipLibCheck: true,
  noEmit: true,
  types: [],
};

const DEFAULT_FILES: Files = {
  "package.json": JSON.stringify({ name: "app", private: true, type: "module", dependencies: { react: "^19.0.0" } }),
  "tsconfig.json": JSON.stringify({ compilerOptions: COMPILER_OPTIONS, include: ["src"] }),
};

/** A project in a temporary folder, gone when the test ends. Unless told otherwise, our packages are installed in it. */
export function createProject(files: Files, { installed = true, inGit = false } = {}): string {
  const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "unflag-test-")));
  onTestFinished(() => fs.rmSync(folder, { recursive: true, force: true }));
  writeFiles(folder, { ...DEFAULT_FILES, ...files });
  if (installed) fs.symlinkSync(path.join(REPOSITORY, "node_modules"), path.join(folder, "node_modules"), "junction");
  if (inGit) git(folder, ["init", "--quiet"]);
  return folder;
}

export function writeFiles(folder: string, files: Files): void {
  for (const [name, content] of Object.entries(files)) {
    if (content === null) continue;
    const file = path.resolve(folder, name);
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, content);
  }
}

export function git(folder: string, args: string[], input?: string): string {
  return execFileSync("git", ["-c", "core.autocrlf=false", ...args], {
    cwd: folder,
    input,
    encoding: "utf8",
    stdio: "pipe",
  });
}
