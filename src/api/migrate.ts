import path from "node:path";
import type { MigrateResult } from "../base/result.js";
import type { Run } from "../base/run.js";
import { UserError } from "../base/user-error.js";
import { writeAll } from "../write/write.js";
import { assertCanCommit, commitSteps } from "./commit.js";
import { dirtyFiles } from "./git.js";
import { openSession, patchMode } from "./session.js";
import type { CommonOptions, Settings } from "./settings.js";

export interface MigrateOptions extends CommonOptions {
  /** Write the patch. Without it nothing on disk changes. */
  write?: boolean;
  /** With `write`: one git commit for each finding. */
  commit?: boolean;
  /** Fill in each finding's own `patch`, which takes a little longer. */
  patchPerFinding?: boolean;
}

/** Rewrites and type-checks in memory, and with `write` changes all files or none. */
export async function migrate(options: MigrateOptions = {}): Promise<MigrateResult> {
  const { write = false, commit = false, patchPerFinding = false, ...common } = options;
  if (commit && !write) throw new UserError("--commit needs --write.", "Add --write, or leave --commit out.");
  const session = await openSession(common);
  if (commit) assertCanCommit(session);
  const run = await session.run({ ...patchMode(session, patchPerFinding), inSteps: commit });
  return write ? writeRun(session, run, commit) : migrateResult(session, run, false);
}

export function migrateResult(session: Settings, run: Run, wrote: boolean): MigrateResult {
  const files = run.changes.map((change) => shownPath(session, change.path));
  const { patch, whyUnverified } = run;
  return { ...run.result, patch, files, written: wrote && files.length > 0, ...(whyUnverified && { whyUnverified }) };
}

export async function writeRun(session: Settings, run: Run, commit: boolean): Promise<MigrateResult> {
  const files = [...run.changes, ...run.steps.flatMap(({ changes }) => changes)].map((change) => change.path);
  assertMayWrite(session, run, [...new Set(files)], commit);
  if (commit) return { ...migrateResult(session, run, true), commits: await commitSteps(session, run) };
  await writeAll(run.workspaceRoot, run.changes);
  return migrateResult(session, run, true);
}

export function assertMayWrite(session: Settings, run: Run, files: readonly string[], commit: boolean): void {
  if (files.length === 0) return;
  assertVerified(session, run, "Nothing was written", "--no-verify");
  const dirty = session.config.allowDirty && !commit ? [] : dirtyFiles(files);
  if (dirty.length > 0) {
    const listed = dirty.slice(0, 5).map((file) => shownPath(session, file));
    const more = dirty.length > listed.length ? ` and ${dirty.length - listed.length} more` : "";
    throw new UserError(
      `Nothing was written, since git has uncommitted changes in ${listed.join(", ")}${more}.`,
      commit
        ? "Commit or stash them: a finding's commit would take them along."
        : "Commit or stash them, so that git can undo the migration, or pass --allow-dirty.",
    );
  }
}

/** `waiver` is how the user of this door asks to go without the type check. */
export function assertVerified({ config }: Settings, run: Run, outcome: string, waiver: string): void {
  if (run.result.verified || config.verify === false) return;
  throw new UserError(
    `${outcome}, since the result cannot be type-checked: ${run.whyUnverified?.replace(/\.$/, "")}.`,
    `Install the project's dependencies, or pass ${waiver} to go without the check.`,
  );
}

function shownPath(session: Settings, file: string): string {
  return path.relative(session.options.cwd, file).replaceAll(path.sep, "/");
}
