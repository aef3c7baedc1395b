import fs from "node:fs/promises";
import path from "node:path";
import { setImmediate } from "node:timers/promises";
import { causeOf, createDurably, errorCode, readIfPresent } from "../base/disk.js";
import { dirname, isWithin, realPath, upwardFrom } from "../base/paths.js";
import type { FileChange } from "../base/run.js";
import { UserError } from "../base/user-error.js";
import { digestOf, type Journal, journalPaths, sparePaths, sweep, undo } from "./journal.js";

const INTERRUPTS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
const UNCHANGED = "Every file is as it was.";

/**
 * Writes all changes or none. New texts and backups are laid beside their files first, which is where a full disk
 * shows. Renames then swap them in, and the rename of the journal is the moment at which the write counts.
 */
export async function writeAll(root: string, changes: readonly FileChange[]): Promise<void> {
  if (changes.length === 0) return;
  for (const change of changes) await assertWritable(root, change);
  const { pending, committed } = journalPaths(root);
  const files = changes.map((change) => ({
    file: path.relative(root, change.path),
    digest: digestOf(change.after),
    isNew: change.isNew,
  }));

  await deferringInterrupts(async (stopIfInterrupted) => {
    await openJournal(pending, { pid: process.pid, files });
    try {
      for (const step of [stage, swap]) {
        for (const change of changes) {
          await step(root, change).catch((error: unknown) => fail(path.relative(root, change.path), error));
          await stopIfInterrupted();
        }
      }
      await fs.rename(pending, committed).catch((error: unknown) => fail(path.basename(committed), error));
    } catch (error) {
      await undo(root, files).catch(failToUndo);
      await fs.rm(pending, { force: true });
      throw error;
    }
    await sweep(root, files);
    await fs.rm(committed, { force: true });
  });
}

async function assertWritable(root: string, change: FileChange): Promise<void> {
  await assertUnedited(root, change);
  const file = path.relative(root, change.path);
  const existing = [change.path, ...upwardFrom(dirname(change.path))].find((each) => realPath(each) !== undefined);
  if (!isWithin(change.path, root) || existing === undefined || realPath(existing) !== existing) {
    throw new UserError(`${file} leads outside the workspace. ${UNCHANGED}`, "Run unflag where that file lives.");
  }
  // A rename would replace a read-only file without complaint, and root may write anything: so look at the mode.
  const isMarkedWritable = ((await fs.stat(existing)).mode & 0o222) !== 0;
  if (!isMarkedWritable) throw new UserError(`${file} is read-only. ${UNCHANGED}`, "Make it writable, and run again.");
  await fs.access(existing, fs.constants.W_OK).catch((error: unknown) => fail(file, error));
}

async function assertUnedited(root: string, change: FileChange): Promise<void> {
  const present = await readIfPresent(change.path);
  if (change.isNew ? !present : present?.equals(Buffer.from(change.before))) return;
  throw new UserError(`${path.relative(root, change.path)} was edited while unflag ran. ${UNCHANGED}`, "Run again.");
}

async function openJournal(file: string, journal: Journal): Promise<void> {
  try {
    await createDurably(file, JSON.stringify(journal));
  } catch (error) {
    if (errorCode(error) === "EEXIST") {
      throw new UserError(`Another unflag is writing here. ${UNCHANGED}`, "Run again when it has finished.");
    }
    await fs.rm(file, { force: true }).catch(() => undefined);
    fail(path.basename(file), error);
  }
}

async function stage(_root: string, change: FileChange): Promise<void> {
  const { staged, backup } = sparePaths(change.path);
  if (change.isNew) {
    await fs.mkdir(path.dirname(change.path), { recursive: true });
    return createDurably(staged, change.after);
  }
  const original = await fs.stat(change.path);
  await createDurably(staged, change.after, original);
  // A hard link keeps even the file's times through an undo. Not every file system has them.
  await fs.link(change.path, backup).catch(() => createDurably(backup, change.before, original));
}

async function swap(root: string, change: FileChange): Promise<void> {
  await assertUnedited(root, change);
  await fs.rename(sparePaths(change.path).staged, change.path);
}

function fail(file: string, error: unknown): never {
  if (error instanceof UserError) throw error;
  throw new UserError(`Cannot write ${file}: ${causeOf(error)}. ${UNCHANGED}`, "Mend that, and run again.");
}

function failToUndo(error: unknown): never {
  throw new UserError(
    `The write failed, and so did putting the files back: ${causeOf(error)}.`,
    "Mend that, and run unflag again: it restores them first.",
  );
}

/** Holds Ctrl-C back until `work` asks for it, so that it never lands between two renames. */
async function deferringInterrupts(work: (stopIfInterrupted: () => Promise<void>) => Promise<void>): Promise<void> {
  const interruption = new AbortController();
  const interrupt = (): void => interruption.abort(new UserError(`Interrupted. ${UNCHANGED}`, "Run again to write."));
  for (const signal of INTERRUPTS) process.on(signal, interrupt);
  try {
    await work(async () => {
      await setImmediate();
      interruption.signal.throwIfAborted();
    });
  } finally {
    for (const signal of INTERRUPTS) process.off(signal, interrupt);
  }
}
