import { spawnSync } from "node:child_process";
import fs from "node:fs/promises";
import { relative } from "../base/paths.js";
import type { Commit } from "../base/result.js";
import type { FileChange, Run, Step } from "../base/run.js";
import { UserError } from "../base/user-error.js";
import { commitMessage } from "../report/commit-message.js";
import { count } from "../report/words.js";
import { writeAll } from "../write/write.js";
import { git, MEND_GIT, requireRepository } from "./git.js";
import type { Settings } from "./settings.js";

/** Before the run, which can take minutes. */
export function assertCanCommit({ root }: Settings): void {
  const repository = requireRepository(root, "--commit");
  git(repository, ["rev-parse", "--git-dir"], MEND_GIT);
  const isKnown = (who: string): boolean => failureOf(repository, ["var", who]) === undefined;
  if (isKnown("GIT_AUTHOR_IDENT") && isKnown("GIT_COMMITTER_IDENT")) return;
  throw new UserError(
    "Nothing was written, since git has no identity to commit with.",
    "Set one with `git config user.name` and `git config user.email`.",
  );
}

/** Writes and commits one step at a time. Where that stops, the error lists the commits that were made. */
export async function commitSteps({ root }: Settings, run: Run): Promise<Commit[]> {
  const repository = requireRepository(root, "--commit");
  const commits: Commit[] = [];
  try {
    for (const step of run.steps) commits.push(await commitStep(step, run, repository));
    return commits;
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    const made = `${commits.length} of ${count(run.steps.length, "commit")} ${commits.length === 1 ? "was" : "were"} made`;
    error.details = [
      ...error.details,
      commits.length > 0 ? `${made}:` : `${made}.`,
      ...commits.map(({ hash, subject }) => `  ${hash.slice(0, 10)} ${subject}`),
    ];
    throw error;
  }
}

async function commitStep({ ids, changes }: Step, run: Run, repository: string): Promise<Commit> {
  const findings = run.result.findings.filter(({ id, applied }) => applied && ids.includes(id));
  const { subject, body } = commitMessage(findings);
  // `--literal-pathspecs` would reach the hooks too.
  const onFiles = (args: readonly string[], files: readonly FileChange[]): string | undefined => {
    const names = files.map((file) => `:(literal)${relative(repository, file.path)}\0`);
    if (names.length === 0) return undefined;
    return failureOf(repository, [...args, "--pathspec-from-file=-", "--pathspec-file-nul"], names.join(""));
  };
  const added = changes.filter(({ isNew }) => isNew);

  await writeAll(run.workspaceRoot, changes);
  const failure =
    onFiles(["add", "--intent-to-add"], added) ??
    onFiles(["commit", "--only", "--quiet", "--cleanup=whitespace", "--message", `${subject}\n\n${body}`], changes);
  if (failure === undefined)
    return { hash: git(repository, ["rev-parse", "HEAD"], MEND_GIT).trim(), subject, findings: ids };

  onFiles(["reset", "--quiet"], added);
  const error = (await takeBack(changes, run.workspaceRoot))
    ? new UserError(
        `git refused "${subject}", so that change was taken back.`,
        "Mend that, and run again for the rest.",
      )
    : new UserError(
        `git refused "${subject}". Its files were edited meanwhile, so the whole change stays in them, uncommitted.`,
        "Commit it yourself, and run again for the rest.",
      );
  error.details = failure.split("\n").map((line) => `| ${line}`);
  throw error;
}

/** `false` where a hook, or the user, has edited one of the files since. */
async function takeBack(changes: readonly FileChange[], root: string): Promise<boolean> {
  const reversed = changes.map(({ path: file, before, after }) => ({ path: file, before: after, after: before }));
  try {
    await writeAll(root, reversed);
  } catch (error) {
    if (error instanceof UserError) return false;
    throw error;
  }
  for (const change of changes) if (change.isNew) await fs.rm(change.path);
  return true;
}

/** Runs git with the user's own configuration and hooks, and gives what it said if it fails. */
function failureOf(cwd: string, args: readonly string[], input = ""): string | undefined {
  const { status, stdout, stderr, error } = spawnSync("git", args, {
    cwd,
    input,
    encoding: "utf8",
    maxBuffer: Infinity,
  });
  return status === 0 ? undefined : (error?.message ?? (`${stdout}${stderr}`.trim() || "It gave no reason."));
}
