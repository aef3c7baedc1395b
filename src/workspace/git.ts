import fs from "node:fs";
import { spawnSync } from "node:child_process";
import { errorCode } from "../base/disk.js";
import { join, realPath, upwardFrom } from "../base/paths.js";
import { UserError } from "../base/user-error.js";

/** Where git cannot say, a `.git` above the folder shows that the workspace is larger than it looks. */
export function repositoryOf(folder: string): string | undefined {
  const { stdout, failure, isInstalled } = runGit(folder, ["rev-parse", "--show-toplevel"]);
  if (failure === undefined) return realPath(stdout.replace(/\r?\n$/, ""));
  const marked = upwardFrom(folder).find((above) => fs.existsSync(join(above, ".git")));
  if (marked === undefined || !isInstalled) return marked;
  throw new UserError(
    `git cannot read the repository at ${marked}: ${failure}`,
    "Mend that, so that `git status` works here, and run again.",
  );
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
  const { stdout, failure } = runGit(cwd, args);
  return failure === undefined ? stdout : undefined;
}

function runGit(
  cwd: string,
  args: readonly string[],
): { stdout: string; failure: string | undefined; isInstalled: boolean } {
  // A repository's config can name a program as its file monitor, and we run no code of the project's.
  const { status, stdout, stderr, error } = spawnSync("git", ["-c", "core.fsmonitor=false", ...args], {
    cwd,
    encoding: "utf8",
    maxBuffer: Infinity,
    env: { ...process.env, GIT_DIR: undefined, GIT_WORK_TREE: undefined },
  });
  const failure = status === 0 ? undefined : (error?.message ?? stderr.trim().replace(/^fatal: /, ""));
  return { stdout, failure, isInstalled: errorCode(error) !== "ENOENT" };
}
