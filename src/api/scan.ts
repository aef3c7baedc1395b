import type { Result } from "../base/result.js";
import { stagedTexts } from "./git.js";
import { openSession } from "./session.js";
import type { CommonOptions } from "./settings.js";

export type ScanOptions = CommonOptions;

/** The quick look: findings, with no rewrite and no type check. It needs nothing installed. */
export async function scan(options: ScanOptions = {}): Promise<Result> {
  const session = await openSession(options);
  const overlay = options.staged ? { texts: stagedTexts(session.root) } : undefined;
  const { result } = await session.run({ kind: "scan", overlay });
  return result;
}
