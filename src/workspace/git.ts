import { spawnSync } from "node:child_process";
import { join, realPath } from "../base/paths.js";

export function repositoryOf(folder: string): string | undefined {
  const top = git(folder, ["rev-parse", "--show-toplevel"])?.replace(/\r?\n$/, "");
  return top ? realPath(top) : undefined;
}

export function isIgnoredFolder(folder: string): boolean {
  return git(folder, ["check-ignore", "--quiet", "."]) !== undefined;
}

/** The files and whole folders that git ignores. */
export function ignoredByGit(root: string): Set<string> | undefined {
  const listed = git(root, ["ls-files", "-z", "--others", "--ignored", "--exclude-standard", "--directory"]);
  if (listed === undefined) return undefined;
  const names = listed.split("\0").filter(Boolean);
  return new Set(names.map((name) => join(root, name.replace(/\/$/, ""))));
}

function git(cwd: string, args: readonly string[]): string | undefined {
  // A repository's config can name a program as its file monitor, and we run no code of the project's.
  const { status, stdout } = spawnSync("git", ["-c", "core.fsmonitor=false", ...args], {
    cwd,
    encoding: "utf8",
    maxBuffer: Infinity,
    env: { ...process.env, GIT_DIR: undefined, GIT_WORK_TREE: undefined },
  });
  return status === 0 ? stdout : undefined;
}
