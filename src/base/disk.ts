import type { Stats } from "node:fs";
import fs from "node:fs/promises";
import path from "node:path";
import { UserError } from "./user-error.js";

export async function readIfPresent(file: string): Promise<Buffer | undefined> {
  try {
    return await fs.readFile(file);
  } catch (error) {
    if (errorCode(error) === "ENOENT") return undefined;
    throw error;
  }
}

export function errorCode(error: unknown): string | undefined {
  return error instanceof Error && "code" in error && typeof error.code === "string" ? error.code : undefined;
}

const CAUSES: Readonly<Record<string, string>> = {
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  EFBIG: "the file would be larger than the system allows",
  EACCES: "permission is denied",
  EPERM: "permission is denied",
  EROFS: "the file system is read-only",
  ENOENT: "there is no such file or folder",
  EISDIR: "it is a folder",
};

export function causeOf(error: unknown): string {
  return CAUSES[errorCode(error) ?? ""] ?? (error instanceof Error ? error.message : String(error));
}

/** Creates a file that must not exist yet, and returns once its bytes are on the disk. */
export async function createDurably(file: string, content: string | Buffer, like?: Stats): Promise<void> {
  const handle = await fs.open(file, "wx", like ? 0o600 : 0o666);
  try {
    await handle.writeFile(content);
    if (like) {
      // Only root may give a file away. For all others it becomes their own, as with any editor.
      await handle.chown(like.uid, like.gid).catch(() => undefined);
      await handle.chmod(like.mode);
    }
    await handle.sync();
  } finally {
    await handle.close();
  }
}

/** For a report or a baseline: a failed write leaves the old one whole. */
export async function replaceFile(file: string, content: string): Promise<void> {
  const target = await fs.realpath(file).catch(() => file);
  const staged = `${target}.${process.pid}.unflag-new`;
  try {
    const existing = await fs.stat(file).catch(() => undefined);
    if (existing && !existing.isFile()) return await fs.writeFile(file, content);
    await fs.mkdir(path.dirname(target), { recursive: true });
    await createDurably(staged, content, existing);
    await fs.rename(staged, target);
  } catch (error) {
    await fs.rm(staged, { force: true }).catch(() => undefined);
    throw new UserError(`Cannot write ${file}: ${causeOf(error)}.`, "Mend that, and run again.");
  }
}
