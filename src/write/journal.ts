import { createHash } from "node:crypto";
import fs from "node:fs/promises";
import path from "node:path";
import { readIfPresent } from "../base/disk.js";

/** A write that is under way. It lies in the workspace's root, and is also the lock against a second write. */
export interface Journal {
  pid: number;
  files: JournalEntry[];
}

export interface JournalEntry {
  /** From the root. */
  file: string;
  /** Of the new text. */
  digest: string;
  /** The write adds this file, so it has no backup. */
  isNew?: boolean;
}

export function journalPaths(root: string): { pending: string; committed: string } {
  return { pending: path.join(root, ".unflag-write.json"), committed: path.join(root, ".unflag-written.json") };
}

/** Both lie beside the file, so that a rename between them is atomic and needs no free space. */
export function sparePaths(file: string): { staged: string; backup: string } {
  const stem = path.join(path.dirname(file), `.${digestOf(path.basename(file)).slice(0, 16)}`);
  return { staged: `${stem}.unflag-new`, backup: `${stem}.unflag-old` };
}

export function digestOf(content: string | Buffer): string {
  return createHash("sha256").update(content).digest("hex");
}

/** `undefined` for a journal that was cut off: its writer had touched no file yet. */
export function parseJournal(text: string): Journal | undefined {
  try {
    const { pid, files }: Partial<Journal> = JSON.parse(text);
    const isEntry = (entry: JournalEntry): boolean =>
      typeof entry.file === "string" && typeof entry.digest === "string";
    return typeof pid === "number" && files?.every(isEntry) ? { pid, files } : undefined;
  } catch {
    return undefined;
  }
}

export interface Undone {
  restored: string[];
  /** Edited since unflag replaced them, and so left as they are. */
  edited: string[];
}

/** Puts back every file that the write has replaced. If it is cut short it can be run again. */
export async function undo(root: string, entries: readonly JournalEntry[]): Promise<Undone> {
  const undone: Undone = { restored: [], edited: [] };
  for (const { file, digest, isNew } of entries) {
    const target = path.join(root, file);
    const { staged, backup } = sparePaths(target);
    const [present, original, unused] = await Promise.all([target, backup, staged].map(readIfPresent));
    const isUntouched = isNew ? !present : !original || present?.equals(original);
    if (unused || isUntouched) continue;
    if (present && digestOf(present) === digest) {
      await (isNew ? fs.rm(target) : fs.rename(backup, target));
      undone.restored.push(file);
    } else {
      undone.edited.push(file);
    }
  }
  await sweep(root, entries);
  return undone;
}

export async function sweep(root: string, entries: readonly JournalEntry[]): Promise<void> {
  for (const { file } of entries) {
    const { staged, backup } = sparePaths(path.join(root, file));
    await fs.rm(backup, { force: true });
    await fs.rm(staged, { force: true });
  }
}
