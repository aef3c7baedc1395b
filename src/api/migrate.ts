import path from "node:path";
import type { MigrateResult } from "../base/result.js";
import type { Run } from "../base/run.js";
import { UserError } from "../base/user-error.js";
import { writeAll } from "../write/write.js";
import { dirtyFiles } from "./git.js";
import { openSession, patchMode } from "./session.js";
import type { CommonOptions, Settings } from "./settings.js";

export interface MigrateOptions extends CommonOptions {
  /** Write the patch. Without it nothing on disk changes. */
  write?: boolean;
  /** Fill in each finding's own `patch`, which takes a little longer. */
  patchPerFinding?: boolean;
}

/** Rewrites and type-checks in memory, and with `write` changes all files or none. */
export async function migrate(options: MigrateOptions = {}): Promise<MigrateResult> {
  const { write = false, patchPerFinding = false, ...common } = options;
  const session = await openSession(common);
  const run = await session.run(patchMode(session, patchPerFinding));
  if (write) await writeRun(session, run);
  return migrateResult(session, run, write);
}

export function migrateResult(session: Settings, run: Run, wrote: boolean): MigrateResult {
  const files = run.changes.map((change) => shownPath(session, change.path));
  const { patch, whyUnverified } = run;
  return { ...run.result, patch, files, written: wrote && files.length > 0, ...(whyUnverified && { whyUnverified }) };
}

export async function writeRun(session: Settings, run: Run): Promise<void> {
  assertMayWrite(
    session,
    run,
    run.changes.map((change) => change.path),
  );
  await writeAll(run.workspaceRoot, run.changes);
}

export function assertMayWrite(session: Settings, run: Run, files: readonly string[]): void {
  if (files.length === 0) return;
  assertVerified(session, run, "Nothing was written", "--no-verify");
  const dirty = session.config.allowDirty ? [] : dirtyFiles(files);
  if (dirty.length > 0) {
    const listed = dirty.slice(0, 5).map((file) => shownPath(session, file));
    const more = dirty.length > listed.length ? ` and ${dirty.length - listed.length} more` : "";
    throw new UserError(
      `Nothing was written, since git has uncommitted changes in ${listed.join(", ")}${more}.`,
      "Commit or stash them, so that git can undo the migration, or pass --allow-dirty.",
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
