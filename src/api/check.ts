import path from "node:path";
import { type CheckResult, hasBug, hasCrashed, VERDICTS } from "../base/result.js";
import type { RunMode } from "../base/run.js";
import { baselineFile, readBaseline, writeBaseline } from "./baseline.js";
import { stagedTexts } from "./git.js";
import { openSession } from "./session.js";
import type { CommonOptions } from "./settings.js";

export interface CheckOptions extends CommonOptions {
  /** Record today's findings in the baseline, and prune those that are gone. */
  updateBaseline?: boolean;
  /** Fill in each finding's own `patch`, which takes a little longer. */
  patchPerFinding?: boolean;
}

/** For CI: findings that are neither ignored nor in the baseline. */
export async function check(options: CheckOptions = {}): Promise<CheckResult> {
  const { updateBaseline = false, patchPerFinding = false, ...common } = options;
  const session = await openSession(common);
  const { cwd } = session.options;
  const { verify = true, failOn = "review" } = session.config;
  const baselinePath = baselineFile(session);
  const recorded = readBaseline(baselinePath, cwd);
  const overlay = options.staged ? { texts: stagedTexts(session.root) } : undefined;
  const output = patchPerFinding ? "patch-per-finding" : "findings";
  const mode: RunMode = verify || patchPerFinding ? { kind: "migrate", verify, output } : { kind: "scan" };
  const { result, covers, currentId, whyUnverified } = await session.run({ ...mode, overlay });

  const unseen = recorded.filter((entry) => currentId(entry) === undefined);
  const gone = unseen.filter(covers);
  if (updateBaseline) {
    const elsewhere = unseen.filter((entry) => !covers(entry));
    await writeBaseline(baselinePath, cwd, [...elsewhere, ...result.findings]);
  }
  const known = new Set((updateBaseline ? result.findings : recorded).map(currentId));
  const findings = result.findings
    .filter((finding) => !known.has(finding.id) || hasCrashed(finding))
    .map((finding) => ({ ...finding, applied: false }));
  const failures = findings.filter((finding) =>
    failOn === "bug" ? hasBug(finding) : VERDICTS.indexOf(finding.verdict) <= VERDICTS.indexOf(failOn),
  );
  return {
    ...result,
    findings,
    passed: failures.length === 0,
    failOn,
    failures: failures.map(({ id }) => id),
    baseline: {
      file: path.relative(cwd, baselinePath).replaceAll(path.sep, "/"),
      known: result.findings.length - findings.length,
      gone,
      updated: updateBaseline,
    },
    ...(whyUnverified && { whyUnverified }),
  };
}
