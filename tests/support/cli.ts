import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { createProject, type Files, git, REPOSITORY } from "./project.js";

export const BIN = path.join(REPOSITORY, "bin/unflag.js");

/** Ours, without what a CI service or a test runner adds to change the output. */
export const ENVIRONMENT = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(GITHUB_|GIT_|UNFLAG_|npm_(?!config_)|CI$|(NO|FORCE)_COLOR$)/.test(name),
  ),
);

export function shell(cwd: string, script: string, env = {}) {
  return spawnSync("bash", ["-c", script], {
    cwd,
    encoding: "utf8",
    env: { ...ENVIRONMENT, ...env },
    maxBuffer: Infinity,
  });
}

/** The built CLI, in a process of its own. */
export function unflag(cwd: string, args: string[] = [], env = {}) {
  return spawnSync(process.execPath, [BIN, ...args], {
    cwd,
    encoding: "utf8",
    env: { ...ENVIRONMENT, ...env },
    maxBuffer: Infinity,
  });
}

export function commit(folder: string): void {
  git(folder, ["add", "--all"]);
  git(folder, [
    "-c",
    "user.name=test",
    "-c",
    "user.email=test@example.invalid",
    "commit",
    "--quiet",
    "--no-gpg-sign",
    "-m",
    "work",
  ]);
}

export function committedProject(files: Files, { installed = true } = {}): string {
  const folder = createProject({ ".gitignore": "node_modules\n", ...files }, { installed, inGit: true });
  commit(folder);
  return folder;
}

/** Every file's text by its relative path, but for those of git and npm. */
export function readTree(folder: string, prefix = ""): Record<string, string> {
  const entries = fs.readdirSync(path.join(folder, prefix), { withFileTypes: true });
  return Object.assign(
    {},
    ...entries
      .filter(({ name }) => name !== ".git" && name !== "node_modules")
      .map((entry) =>
        entry.isDirectory()
          ? readTree(folder, `${prefix}${entry.name}/`)
          : { [prefix + entry.name]: fs.readFileSync(path.join(folder, prefix, entry.name), "utf8") },
      ),
  );
}

export const DEMO = readTree(path.join(REPOSITORY, "fixtures/demo"));

/** A component with one safe `flag-props` finding that stays within its file. */
export function badge(name: string): string {
  return `interface ${name}Props {
  isError?: boolean;
  isWarning?: boolean;
}

export function ${name}({ isError, isWarning }: ${name}Props) {
  if (isError) return <b>error</b>;
  if (isWarning) return <i>warning</i>;
  return <span>fine</span>;
}

export const example${name} = <${name} isWarning />;
`;
}

export function findOnPath(...names: string[]): string | undefined {
  const folders = (process.env.PATH ?? "").split(path.delimiter);
  return names.flatMap((name) => folders.map((folder) => path.join(folder, name))).find((file) => fs.existsSync(file));
}
