import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { UserError } from "../base/user-error.js";

/** The nearest folder at or above this one that is a repository, a worktree or a submodule. */
function repositoryAround(folder: string): string | undefined {
  if (fs.existsSync(path.join(folder, ".git"))) return folder;
  return folder === path.dirname(folder) ? undefined : repositoryAround(path.dirname(folder));
}

/** Those of `files` that are modified, staged or untracked. A file outside git is none of these. */
export function dirtyFiles(files: readonly string[]): string[] {
  const repositories = new Set(files.flatMap((file) => repositoryAround(path.dirname(file)) ?? []));
  const dirty = new Set(
    [...repositories].flatMap((repository) => {
      const args = ["status", "--porcelain", "-z", "--no-renames", "--untracked-files=all"];
      const entries = names(git(repository, args, "Pass --allow-dirty to write without asking git."));
      return entries.map((entry) => path.join(repository, entry.slice("XY ".length)));
    }),
  );
  return files.filter((file) => dirty.has(path.resolve(file)));
}

/** Files that differ from the point where the branch left `ref`, uncommitted and untracked ones included. */
export function filesChangedSince(cwd: string, ref: string): string[] {
  const repository = requireRepository(cwd, "--since");
  const hint = `Check that "${ref}" names a commit. A shallow clone needs its history: git fetch --unshallow.`;
  const base = git(repository, ["merge-base", "--end-of-options", ref, "HEAD"], hint).trim();
  return [
    ...names(git(repository, ["diff", "--name-only", "-z", "--no-renames", base, "--"], hint)),
    ...names(git(repository, ["ls-files", "-z", "--others", "--exclude-standard"], hint)),
  ].map((name) => path.join(repository, name));
}

export function stagedFiles(cwd: string): string[] {
  const repository = requireRepository(cwd, "--staged");
  const args = ["diff", "--name-only", "-z", "--no-renames", "--cached"];
  return names(git(repository, args, MEND_GIT)).map((name) => path.join(repository, name));
}

/** What a commit would hold, for each source file whose text on disk is different. */
export function stagedTexts(cwd: string): Map<string, string> {
  const repository = requireRepository(cwd, "--staged");
  const unstaged = names(git(repository, ["diff", "--name-only", "-z", "--diff-filter=M"], MEND_GIT));
  return new Map(
    unstaged
      .filter((name) => /\.[cm]?[jt]sx?$/.test(name))
      .map((name) => [path.join(repository, name), git(repository, ["cat-file", "blob", `:0:${name}`], MEND_GIT)]),
  );
}

export const MEND_GIT = "Check that `git status` works here.";

export function requireRepository(cwd: string, flag: string): string {
  const repository = repositoryAround(cwd);
  if (repository) return repository;
  throw new UserError(`${flag} needs a git repository, and ${cwd} is in none.`, `Leave ${flag} out.`);
}

export function git(repository: string, args: readonly string[], hint: string): string {
  const { status, stdout, stderr, error } = spawnSync(
    "git",
    ["--no-optional-locks", "-c", "core.fsmonitor=false", ...args],
    {
      cwd: repository,
      encoding: "utf8",
      maxBuffer: Infinity,
    },
  );
  if (status === 0) return stdout;
  const cause = error?.message ?? (stderr.split("\n")[0]?.replace(/^fatal: /, "") || "no common history");
  throw new UserError(`git ${args[0]} failed: ${cause}.`, hint);
}

function names(output: string): string[] {
  return output.split("\0").filter(Boolean);
}
