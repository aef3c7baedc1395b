import type { Workspace } from "../workspace/workspace.js";
import { affectedBy } from "./affected.js";
import { assess } from "./assess.js";
import { withoutRivals } from "./batches.js";
import { areNamesakes, isNumbered } from "./ids.js";
import { unfaithfulAmong } from "./inspection.js";
import { type Candidate, nominate } from "./nominate.js";
import {
  blocked,
  editedPaths,
  type FindingOutcome,
  internalError,
  isProposal,
  type Outcome,
  type Proposal,
} from "./outcome.js";
import { assertOwnerExists, selects } from "./selectors.js";
import type { Session } from "./session.js";

/** Where a run stands: the text so far, what has been applied to it, and what is known of the clusters that are left. */
export class RunState {
  readonly applied: Proposal[];
  /** The same, by the batches that they were applied in. */
  readonly rounds: (readonly Proposal[])[];
  /** The line of each cluster that was there at the start, by id. */
  readonly firstLines: Map<string, number>;
  readonly #open: Map<string, readonly Outcome[]>;
  /** Files whose outcomes may be out of date, each with those of them that are known not to be. */
  readonly #stale: Map<string, readonly Outcome[]>;
  #workspace: Workspace;

  private constructor(
    private readonly session: Session,
    from?: RunState,
  ) {
    this.applied = [...(from?.applied ?? [])];
    this.rounds = [...(from?.rounds ?? [])];
    this.firstLines = new Map(from?.firstLines);
    this.#open = new Map(from && from.#open);
    this.#stale = new Map(from && from.#stale);
    const workspace = from?.workspace ?? session.original;
    // A workspace of its own, so that nothing else keeps its checkers alive.
    this.#workspace = session.isLasting ? workspace : workspace.withTexts(new Map());
  }

  /** With every chosen file planned. */
  static start(session: Session): RunState {
    const runState = new RunState(session);
    const candidates = runState.#nominate(session.chosen);
    // In a part of a run, what `--only` names may well be in another part.
    const isWhole = session.options.shard === undefined && session.options.files === undefined;
    for (const selector of isWhole ? session.only : []) {
      const isAnswered = candidates.some((candidate) => selects(selector, candidate));
      const isDeclared = session.declarations.some(({ owner }) => owner === selector.owner);
      if (!isAnswered && !isDeclared) assertOwnerExists(selector, session.chosen, session.original);
    }
    runState.#assess(candidates);
    for (const { id, line } of runState.outcomes) runState.firstLines.set(id, line);
    return runState;
  }

  /** It has the outcomes, and none of the checkers that were made for them. */
  copy(): RunState {
    return new RunState(this.session, this);
  }

  get workspace(): Workspace {
    return this.#workspace;
  }

  /** Of the clusters that have not been migrated. */
  get outcomes(): Outcome[] {
    return [...this.#open.values()].flat();
  }

  /** Those that are up to date. */
  get findings(): FindingOutcome[] {
    return withoutRivals(this.outcomes.filter(({ path }) => !this.#stale.has(path)));
  }

  /** The findings that this run is in a position to apply. */
  get proposals(): Proposal[] {
    const isWithinReach = (proposal: Proposal): boolean =>
      !this.session.settings.staysInFile || editedPaths(proposal).every((path) => path === proposal.path);
    return this.findings.filter(isProposal).filter(isWithinReach);
  }

  replace(outcome: Outcome): void {
    const others = this.#open.get(outcome.path) ?? [];
    this.#open.set(
      outcome.path,
      others.map((other) => (other.id === outcome.id ? outcome : other)),
    );
  }

  /** Blocks those of these that break an invariant, and says whether any did. */
  blockUnfaithful(proposals: readonly Proposal[]): boolean {
    const unfaithful = unfaithfulAmong(proposals, this.workspace);
    for (const outcome of unfaithful) this.replace(outcome);
    return unfaithful.length > 0;
  }

  /**
   * Takes a batch's new text. Of the files that this can have affected, those with work in hand are planned again at
   * once. The others can wait for `catchUp`, which spares planning them once for every round.
   */
  advance(batch: readonly Proposal[], texts: ReadonlyMap<string, string>, waiting: readonly Proposal[]): void {
    const { files, outcomes } = affectedBy(batch, this.outcomes, this.workspace);
    for (const outcome of outcomes) {
      const standing = this.#stale.get(outcome.path) ?? this.#open.get(outcome.path) ?? [];
      this.#stale.set(
        outcome.path,
        standing.filter((other) => other !== outcome && other.kind === "left-alone"),
      );
    }
    for (const path of files) this.#stale.set(path, []);
    this.applied.push(...batch);
    this.rounds.push(batch);
    this.#workspace = this.workspace.withTexts(texts);
    const inHand = new Set([...batch, ...waiting].map(({ path }) => path));
    this.#planAgain((path) => inHand.has(path));
  }

  /** Plans again all that is out of date, and says whether anything was. */
  catchUp(): boolean {
    return this.#planAgain(() => true);
  }

  #planAgain(isWanted: (path: string) => boolean): boolean {
    const paths = this.session.chosen.filter((path) => this.#stale.has(path) && isWanted(path));
    const standing = new Map(paths.flatMap((path) => this.#stale.get(path) ?? []).map((each) => [each.id, each]));
    for (const path of paths) this.#stale.delete(path);
    this.#assess(this.#nominate(paths), standing);
    return paths.length > 0;
  }

  #nominate(paths: readonly string[]): Candidate[] {
    return paths.flatMap((path, done) => {
      this.session.settings.onProgress?.({ stage: "load", done, total: paths.length });
      this.#open.delete(path);
      return nominate(path, this.workspace, this.session, this.applied);
    });
  }

  #assess(candidates: readonly Candidate[], standing: ReadonlyMap<string, Outcome> = new Map()): void {
    for (const [done, candidate] of candidates.entries()) {
      this.session.settings.onProgress?.({ stage: "plan", done, total: candidates.length });
      const outcome =
        standing.get(candidate.id) ?? assess(candidate, this.workspace, this.session, this.#tagsGivenTo(candidate));
      if (outcome) this.#open.set(outcome.path, [...(this.#open.get(outcome.path) ?? []), this.#unlessEcho(outcome)]);
    }
  }

  #tagsGivenTo({ path, owner, rule }: Candidate): string[] {
    const earlier = this.applied.filter((each) => each.path === path && each.owner === owner && each.rule === rule);
    return earlier.flatMap(({ tag }) => tag ?? []);
  }

  /** A cluster that its own migration brings back would be migrated for ever. */
  #unlessEcho(outcome: Outcome): Outcome {
    if (!isProposal(outcome) || !isNumbered(outcome.id)) return outcome;
    const count = (ids: readonly string[]): number => ids.filter((id) => areNamesakes(id, outcome.id)).length;
    const [migrated, atFirst] = [count(this.applied.map(({ id }) => id)), count([...this.firstLines.keys()])];
    if (migrated < Math.max(atFirst, 1)) return outcome;
    return blocked(outcome, [internalError(outcome, "the cluster is still there after its migration")]);
  }
}
