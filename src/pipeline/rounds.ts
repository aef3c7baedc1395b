import { formattedTexts } from "./apply.js";
import { compatible } from "./batches.js";
import type { Ledger } from "./ledger.js";
import { isProposal, type Proposal, verdictOf } from "./outcome.js";
import type { Session } from "./session.js";

/** Applies what is due, a batch at a time, until nothing is left: a second run then has nothing to do. */
export async function applyInRounds(ledger: Ledger, session: Session): Promise<void> {
  for (;;) {
    const batch = compatible(ledger.findings.filter(isProposal).filter((proposal) => isDue(proposal, session)));
    if (batch.length === 0) return;
    ledger.advance(batch, await formattedTexts(batch, ledger.workspace, session.options));
  }
}

function isDue(proposal: Proposal, { options, settings }: Session): boolean {
  return (verdictOf(proposal) === "safe" || options.unsafe) && (settings.accepts?.(proposal.id) ?? true);
}
