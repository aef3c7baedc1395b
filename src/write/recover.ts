import fs from "node:fs/promises";
import path from "node:path";
import { causeOf, errorCode, readIfPresent } from "../base/disk.js";
import { isWithin, realPath, relative } from "../base/paths.js";
import { UserError } from "../base/user-error.js";
import { type JournalEntry, journalPaths, parseJournal, sweep, undo, type Undone } from "./journal.js";

/** No write takes this long, so an older journal's process id has passed to someone else. */
const LONGEST_WRITE_MS = 5 * 60_000;

/** Undoes a write that was killed half way. Returns `undefined` where there was none. */
export async function recover(root: string): Promise<Undone | undefined> {
  return settleJournals(root).catch((error: unknown) => {
    if (error instanceof UserError) throw error;
    throw new UserError(
      `An earlier write did not finish, and cannot be undone: ${causeOf(error)}.`,
      "Mend that, and run again.",
    );
  });
}

async function settleJournals(root: string): Promise<Undone | undefined> {
  const { pending, committed } = journalPaths(root);
  const finished = await abandonedEntries(root, committed);
  if (finished) {
    await sweep(root, finished);
    await fs.rm(committed, { force: true });
  }
  const unfinished = await abandonedEntries(root, pending);
  if (!unfinished) return undefined;
  const undone = await undo(root, unfinished);
  await fs.rm(pending, { force: true });
  return undone;
}

async function abandonedEntries(root: string, journalPath: string): Promise<JournalEntry[] | undefined> {
  const content = await readIfPresent(journalPath);
  if (!content) return undefined;
  const journal = parseJournal(content.toString());
  if (!journal) return [];
  if (isRunning(journal.pid) && Date.now() - (await fs.stat(journalPath)).mtimeMs < LONGEST_WRITE_MS) {
    throw new UserError(`Another unflag (process ${journal.pid}) is writing here.`, "Run again when it has finished.");
  }
  return journal.files.filter(({ file }) => liesInWorkspace(root, file));
}

function liesInWorkspace(root: string, file: string): boolean {
  const folder = realPath(path.dirname(path.join(root, file)));
  return folder !== undefined && isWithin(folder, root) && !relative(root, folder).split("/").includes(".git");
}

function isRunning(pid: number): boolean {
  try {
    return pid > 0 && pid !== process.pid && process.kill(pid, 0);
  } catch (error) {
    return errorCode(error) === "EPERM";
  }
}
