import { addTo, compareText, groupBy } from "../base/collections.js";
import { RULES } from "../base/rules.js";
import { collide, type Edit } from "../edit/edits.js";
import { type FindingOutcome, type Outcome, type Proposal, verdictOf } from "./outcome.js";

const ownerKey = ({ path, owner }: Outcome): string => `${path}\0${owner}`;

/** The findings in the order that they are applied in: by rule, then as they stand in the workspace. */
function inOrder<Each extends Outcome>(outcomes: readonly Each[]): Each[] {
  const rank = ({ rule }: Outcome): number => RULES[rule].order;
  return outcomes.toSorted((a, b) => rank(a) - rank(b) || compareText(a.path, b.path) || a.line - b.line);
}

/**
 * Where two rules claim a field of one owner, only one finding stands: the earlier rule's, unless that is `blocked`.
 * So a `review` that shows a bug is not pushed aside by a `safe` union that would keep the bug.
 */
export function withoutRivals(outcomes: readonly Outcome[]): FindingOutcome[] {
  const findings = inOrder(outcomes).filter((outcome) => outcome.kind === "finding");
  const isBlocked = (finding: FindingOutcome): number => Number(verdictOf(finding) === "blocked");
  const standing = new Set<FindingOutcome>();
  for (const group of groupBy(findings, ownerKey).values()) {
    for (const finding of group.toSorted((a, b) => isBlocked(a) - isBlocked(b))) {
      const yields = group.some((other) => standing.has(other) && areRivals(finding, other));
      if (!yields || finding.reasons.some(({ code }) => code === "internal-error")) standing.add(finding);
    }
  }
  return findings.filter((finding) => standing.has(finding));
}

function areRivals(a: FindingOutcome, b: FindingOutcome): boolean {
  return a.rule !== b.rule && a.fields.some((field) => b.fields.includes(field));
}

/**
 * As many proposals as can be applied to one text together. Earlier ones go first, and one that must wait keeps its
 * place before those of later rules.
 */
export function compatible(proposals: readonly Proposal[]): Proposal[] {
  const claims = new Claims();
  return [...groupBy(proposals, ({ rule }) => rule).values()].flatMap((ofOneRule) => {
    const taken = ofOneRule.filter((proposal) => claims.allows(proposal) && claims.add(proposal));
    for (const proposal of ofOneRule) claims.add(proposal);
    return taken;
  });
}

/** The owners, new names and stretches of text that some proposals have for themselves. */
class Claims {
  readonly #names = new Set<string>();
  readonly #editsByPath = new Map<string, Edit[]>();
  readonly #holders = new Set<Proposal>();

  allows(proposal: Proposal): boolean {
    const isTaken = (edit: Edit): boolean =>
      this.#editsByPath.get(edit.path)?.some((other) => disturb(edit, other)) ?? false;
    return !namesClaimedBy(proposal).some((name) => this.#names.has(name)) && !proposal.rewrite.edits.some(isTaken);
  }

  /** Whether the proposal is new here. */
  add(proposal: Proposal): boolean {
    if (this.#holders.has(proposal)) return false;
    this.#holders.add(proposal);
    for (const name of namesClaimedBy(proposal)) this.#names.add(name);
    for (const edit of proposal.rewrite.edits) addTo(this.#editsByPath, edit.path, edit);
    return true;
  }
}

function namesClaimedBy(proposal: Proposal): string[] {
  return [ownerKey(proposal), ...proposal.rewrite.declares.map(({ path, name }) => `${path}\0\0${name}`)];
}

/** Edits that only touch count too: two insertions at one place may each bring a comma, or the same import. */
function disturb(a: Edit, b: Edit): boolean {
  return collide(a, b) || a.end === b.start || b.end === a.start;
}
