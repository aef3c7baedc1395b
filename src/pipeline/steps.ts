import type { Step } from "../base/run.js";
import type { Verifier } from "../verify/verifier.js";
import { changesOf } from "./findings.js";
import { editedPaths, type Proposal } from "./outcome.js";
import type { Session } from "./session.js";

/**
 * Takes a run's rounds again, one finding at a time, and ends in the same text. A finding that does not compile
 * without the next one waits for it.
 */
export async function stepsOf(
  rounds: readonly (readonly Proposal[])[],
  verifier: Verifier | undefined,
  session: Session,
): Promise<Step[]> {
  const steps: Step[] = [];
  const total = rounds.flat().length;
  let [settled, latest, done] = [session.original, session.original, 0];
  let waiting = { ids: new Array<string>(), texts: new Map<string, string>() };
  for (const batch of rounds) {
    const start = latest;
    for (const [index, proposal] of batch.entries()) {
      session.settings.onProgress?.({ stage: "verify", done, total });
      done++;
      const texts = await session.formattedTexts(withinFilesOf(proposal, batch.slice(0, index + 1)), start);
      latest = latest.withTexts(texts);
      waiting = { ids: [...waiting.ids, proposal.id], texts: new Map([...waiting.texts, ...texts]) };
      // The run has checked its end.
      const errors = verifier && done < total ? await verifier.errorsFrom(waiting.texts, settled) : [];
      if (errors.length > 0) continue;
      steps.push({ ids: waiting.ids, changes: changesOf(waiting.texts, settled, session) });
      [settled, waiting] = [latest, { ids: [], texts: new Map() }];
    }
  }
  return steps;
}

/** The edits of a batch all count in the text at its start, so a file is made from that with every edit so far. */
function withinFilesOf(proposal: Proposal, batch: readonly Proposal[]): Proposal[] {
  const paths = new Set(editedPaths(proposal));
  return batch.map((each) => ({
    ...each,
    rewrite: { ...each.rewrite, edits: each.rewrite.edits.filter(({ path }) => paths.has(path)) },
  }));
}
