import { UserError } from "../base/user-error.js";
import type { Diagnostic } from "../finding/diagnostic.js";
import { invariantViolations } from "../verify/invariants.js";
import type { Workspace } from "../workspace/workspace.js";
import { roughTexts } from "./apply.js";
import { blocked, type FindingOutcome, internalError, type Proposal } from "./outcome.js";

const faithful = new WeakSet<Proposal>();

/**
 * Those whose rewrite breaks an invariant, as `blocked`. This parses every changed file, so it waits until a proposal
 * is applied or reported: many are planned again before that.
 */
export function unfaithfulAmong(proposals: readonly Proposal[], workspace: Workspace): FindingOutcome[] {
  return proposals.flatMap((proposal) => {
    const violations = faithful.has(proposal) ? [] : violationsOf(proposal, workspace);
    if (violations.length > 0) return [blocked(proposal, violations)];
    faithful.add(proposal);
    return [];
  });
}

function violationsOf(proposal: Proposal, workspace: Workspace): Diagnostic[] {
  try {
    const texts = roughTexts([proposal], workspace);
    return invariantViolations([...texts.keys()], workspace, workspace.withTexts(texts));
  } catch (error) {
    if (error instanceof UserError) throw error;
    return [internalError(proposal, error)];
  }
}
