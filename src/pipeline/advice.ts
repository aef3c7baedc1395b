import type { Finding } from "../base/result.js";
import type { Run } from "../base/run.js";
import { brokenConfigError } from "./choose-files.js";
import { currentIds } from "./coverage.js";
import { findingsOf } from "./findings.js";
import { editedPaths, isProposal } from "./outcome.js";
import type { Prepared } from "./prepare.js";
import { RunState } from "./run-state.js";
import { tryBatch } from "./trial.js";

/** A finding as the code stands, with no other one applied before it. */
export interface AdvisedFinding extends Finding {
  /** How many files its rewrite changes beside its owner's. Those are not type-checked here. */
  otherFiles: number;
  /** The owner's file once it is applied, without a BOM. Present only where that is all, and is type-checked. */
  rewritten?: string;
}

export interface Advice extends Pick<Run, "currentId"> {
  findings: AdvisedFinding[];
}

/** For an editor, which shows the findings of one file and can change no other. */
export async function adviceFor({ session, chosen, verifier }: Prepared): Promise<Advice> {
  const [broken] = chosen.brokenConfigs;
  if (broken) throw brokenConfigError(broken, session.location.cwd);
  const runState = RunState.start(session);
  const { workspace } = runState;
  for (let again = true; again;) again = runState.blockUnfaithful(runState.proposals);
  const rewrites = new Map<string, Pick<AdvisedFinding, "otherFiles" | "rewritten">>();
  for (const proposal of runState.findings.filter(isProposal)) {
    const { id, path } = proposal;
    const otherFiles = editedPaths(proposal).filter((other) => other !== path).length;
    rewrites.set(id, { otherFiles });
    if (otherFiles > 0 || !verifier) continue;
    const trial = await tryBatch([proposal], (batch) => session.formattedTexts(batch, workspace), workspace, verifier);
    if (trial.kind === "failed") for (const culprit of trial.culprits) runState.replace(culprit);
    else if (verifier.whyUnverified([path]) === undefined)
      rewrites.set(id, { otherFiles, rewritten: trial.texts.get(path) });
  }
  const { findings } = await findingsOf(runState, session);
  return {
    findings: findings.map((finding) => ({ ...finding, otherFiles: 0, ...rewrites.get(finding.id) })),
    currentId: currentIds(runState.findings),
  };
}
