import { outputOf } from "../base/run.js";
import type { Verifier } from "../verify/verifier.js";
import { roughTexts } from "./apply.js";
import { compatible } from "./batches.js";
import { type Proposal, verdictOf } from "./outcome.js";
import { RunState } from "./run-state.js";
import type { Session } from "./session.js";
import { tryBatch } from "./trial.js";

/**
 * Plans every cluster and applies what is due. Rewrites nearly always compile, so only the end result is type-checked.
 * Where that fails the rounds are taken again, each with a check of its own, which finds the culprits.
 */
export async function migrated(verifier: Verifier | undefined, session: Session): Promise<RunState> {
  let hopeful = RunState.start(session);
  const planned = hopeful.copy();
  await applyInRounds(hopeful, undefined, session);
  if (!verifier) return hopeful;

  session.settings.onProgress?.({ stage: "verify", done: 0, total: hopeful.applied.length });
  hopeful = hopeful.copy();
  session.shedTrees();
  const errors = await verifier.errorsFrom(hopeful.workspace.texts, session.original);
  const runState = errors.length === 0 ? hopeful : planned;
  await applyInRounds(runState, verifier, session);
  return runState;
}

/**
 * Applies what is due, a batch at a time, until nothing is left: a second run then has nothing to do.
 * Findings that are not due are tried last and put back, since `review` too promises that it compiles.
 */
async function applyInRounds(runState: RunState, verifier: Verifier | undefined, session: Session): Promise<void> {
  const { settings, formattedTexts } = session;
  const tried = new WeakSet<Proposal>();
  for (;;) {
    const { workspace, proposals } = runState;
    const due = proposals.filter((proposal) => isDue(proposal, session));
    if (due.length === 0 && runState.catchUp()) continue;
    const waiting = due.length > 0 || !verifier ? due : proposals.filter((proposal) => !tried.has(proposal));
    const next = compatible(waiting);
    if (runState.blockUnfaithful(due.length > 0 ? next : proposals)) continue;
    if (next.length === 0) return;

    const done = runState.applied.length;
    const render = async (batch: readonly Proposal[]): Promise<Map<string, string>> => {
      settings.onProgress?.({ stage: "format", done, total: done + waiting.length });
      const texts =
        due.length > 0 && outputOf(settings) !== "findings"
          ? await formattedTexts(batch, workspace)
          : roughTexts(batch, workspace);
      if (verifier) settings.onProgress?.({ stage: "verify", done, total: done + waiting.length });
      return texts;
    };
    const trial = await tryBatch(next, render, workspace, verifier);
    if (trial.kind === "failed") for (const culprit of trial.culprits) runState.replace(culprit);
    else if (due.length > 0) runState.advance(trial.batch, trial.texts, due);
    else for (const proposal of trial.batch) tried.add(proposal);
  }
}

function isDue(proposal: Proposal, { options, settings }: Session): boolean {
  return (verdictOf(proposal) === "safe" || options.unsafe) && (settings.accepts?.(proposal.id) ?? true);
}
