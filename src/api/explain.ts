import type { Result } from "../base/result.js";
import { openSession, patchMode } from "./session.js";
import type { CommonOptions } from "./settings.js";

/** One owner's findings and the clusters left alone, with the verdicts that a whole run gives them. */
export async function explain(owner: string, options: CommonOptions & { patchPerFinding: boolean }): Promise<Result> {
  const { patchPerFinding, ...common } = options;
  const session = await openSession({ ...common, only: [owner] });
  const { result } = await session.run({
    ...patchMode(session, patchPerFinding),
    explains: true,
    onlyNarrows: !owner.includes("#"),
  });
  return { ...result, findings: result.findings.map((finding) => ({ ...finding, applied: false })) };
}
