import { execFileSync } from "node:child_process";
import { isDeepStrictEqual } from "node:util";
import type { Finding, Reason } from "../../../src/base/result.js";
import type { Run } from "../../../src/base/run.js";
import { writeAll } from "../../../src/write/write.js";
import { statesIn } from "../generator/declarations.js";
import { compare, describeDifference, rendersMore, type Search } from "../oracle/compare.js";
import type { Sources } from "../oracle/modules.js";
import { type Replay, replay } from "../oracle/replay.js";
import { errorsBeyond } from "./compilers.js";
import { BatchProject, type Migrated } from "./project.js";
import { respelled, RESPELLINGS } from "./respell.js";
import { platformsOf, type Setup } from "./setups.js";
import { disturbedFiles, lostComments, newLoopholes } from "./text-properties.js";
import { along, mustShow, scriptOf } from "./traces.js";

export const PROPERTIES = [
  "planned",
  "same",
  "text",
  "compiles",
  "patch",
  "settled",
  "review",
  "bugs",
  "spelling",
] as const;

export type Property = (typeof PROPERTIES)[number];

export interface Fault {
  property: Property;
  /** Faults of one kind have the same summary. */
  summary: string;
  detail: string;
  after: Sources;
}

export interface Outcome {
  /** A program that did not compile to begin with is not examined. */
  compiles: boolean;
  findings: Finding[];
  isMigrated: boolean;
  /** The settled steps in which before and after were compared. */
  steps: number;
  /** How the difference of a `review` finding was shown. */
  review?: "shown by its trace" | "shown by other steps" | "not shown";
  /** One for each bug. */
  replays: Replay[];
  faults: Fault[];
}

export interface Examination {
  setup: Setup;
  properties: readonly Property[];
  /** For each migrated program. */
  sequences: number;
  /** Every so many programs, one is also migrated in another spelling. */
  respellEvery: number;
}

const DEPTH = 8;
const OUR_FAULTS = ["type-error", "internal-error", "unfaithful-rewrite"];
const UNUSED = /TS(6133|6196|6198):/;

/** Migrates the programs in one project, and holds each result against the properties. */
export function examine(programs: readonly Sources[], examination: Examination): Promise<Outcome[]> {
  return BatchProject.with(programs, examination.setup, (project) =>
    new Examiner(project, programs, examination).run(),
  );
}

class Examiner {
  private readonly errorsBefore: string[][];
  private readonly outcomes: Outcome[];

  constructor(
    private readonly project: BatchProject,
    private readonly programs: readonly Sources[],
    private readonly examination: Examination,
  ) {
    this.errorsBefore = project.typeErrors();
    this.outcomes = this.errorsBefore.map((errors) => {
      const compiles = errors.every((error) => UNUSED.test(error));
      return { compiles, findings: [], isMigrated: false, steps: 0, replays: [], faults: [] };
    });
  }

  async run(): Promise<Outcome[]> {
    const wants = (property: Property) => this.examination.properties.includes(property);
    const all = await this.project.migrate(this.outcomes.flatMap(({ compiles }, index) => (compiles ? [index] : [])));
    const changed = new Map([...all].filter(([, { isChanged }]) => isChanged));
    for (const [index, migrated] of all) {
      Object.assign(this.outcome(index), { findings: migrated.findings, isMigrated: migrated.isChanged });
      if (wants("planned")) this.checkPlanned(index, migrated);
      if (wants("planned")) this.checkDeclared(index, migrated);
      if (wants("bugs")) await this.checkBugs(index, migrated);
    }
    for (const [index, migrated] of changed) {
      if (wants("same")) await this.checkSame(index, migrated);
      if (wants("text")) this.checkText(index, migrated);
    }
    if (wants("review")) await this.checkReviews(all);
    if (wants("spelling")) await this.checkSpellings(all);
    if (!all.run || changed.size === 0) return this.outcomes;

    if (wants("patch")) await this.checkPatch(all.run, changed);
    this.project.writePrograms(this.programs.map((sources, index) => changed.get(index)?.after ?? sources));
    if (wants("compiles")) this.checkCompiles(changed, "the result");
    if (wants("settled")) await this.checkSettled(changed);
    return this.outcomes;
  }

  private checkPlanned(index: number, { findings, after }: Migrated): void {
    for (const { code, message, trace = [] } of findings.flatMap(({ reasons }) => reasons)) {
      const summary = `${code}: ${/TS\d+/.exec(message)?.[0] ?? message.replace(/[`'"].*[`'"]|\d+/g, "…")}`;
      if (OUR_FAULTS.includes(code)) this.fail(index, "planned", summary, [message, ...trace].join("\n"), after);
    }
  }

  private checkDeclared(index: number, { findings, after }: Migrated): void {
    for (const { text, isWrong } of statesIn(this.before(index))) {
      const finding = findings.find(({ declaration }) => declaration === text);
      if (!finding) this.fail(index, "planned", "a declaration ends in silence", text, after);
      else if (isWrong && finding.verdict === "safe")
        this.fail(index, "planned", "a wrong declaration is safe", text, after);
    }
  }

  private async checkSame(index: number, { findings, after }: Migrated): Promise<void> {
    // Limits 3 and 4 hold only where a note owns up to them.
    const notes = findings.flatMap((finding) => finding.notes.map(({ code }) => code));
    const { difference, steps } = await compare(this.before(index), after, {
      ...this.search(),
      excuseEmptyErrors: notes.includes("assumed-truthy"),
      excuseRaces: notes.includes("racing-requests"),
      excuseRepeatedWrites: notes.includes("repeated-write"),
    });
    this.outcome(index).steps += steps;
    if (!difference) return;
    const rules = [...new Set(findings.filter(({ applied }) => applied).map(({ rule }) => rule))].sort().join(" and ");
    const { before: was, after: is } = difference;
    const what = was.html !== is.html ? "HTML" : rendersMore(was, is) ? "number of renders" : "calls";
    this.fail(index, "same", `safe ${rules} changes the ${what}`, describeDifference(difference), after);
  }

  private async checkBugs(index: number, { findings, after }: Migrated): Promise<void> {
    for (const bug of findings.flatMap(({ reasons, notes }) => [...reasons, ...notes]).filter(({ bug }) => bug)) {
      const outcome = await replay(this.before(index), scriptOf(bug, this.examination.setup.react));
      this.outcome(index).replays.push(outcome);
      if (outcome === "never ends so")
        this.fail(index, "bugs", `the trace of ${bug.code} cannot be replayed`, bug.message, after);
    }
  }

  private checkText(index: number, { after }: Migrated): void {
    const checks = {
      "a comment is lost": lostComments,
      "far bytes change": disturbedFiles,
      "a new loophole": newLoopholes,
    };
    for (const [summary, check] of Object.entries(checks)) {
      const found = check(this.before(index), after);
      if (found.length > 0) this.fail(index, "text", summary, found.join(", "), after);
    }
  }

  private async checkReviews(all: Map<number, Migrated>): Promise<void> {
    const reviews = ({ findings }: Migrated) => findings.filter(({ verdict }) => verdict === "review");
    const chosen = [...all].filter(([, migrated]) => reviews(migrated).length > 0).map(([index]) => index);
    for (const [index, migrated] of await this.project.migrate(chosen, { unsafe: true })) {
      this.checkPlanned(index, migrated);
      const reasons = reviews(migrated).flatMap((finding) => finding.reasons.filter(({ trace }) => trace?.length));
      if (reasons.length > 0) await this.checkReview(index, migrated.after, reasons);
    }
  }

  private async checkReview(index: number, after: Sources, reasons: Reason[]): Promise<void> {
    const searched = (search: Partial<Search>) => compare(this.before(index), after, { ...this.search(), ...search });
    const outcome = this.outcome(index);
    outcome.review = "shown by its trace";
    for (const { trace = [] } of reasons) if ((await searched({ sequences: 32, ...along(trace) })).difference) return;

    const { difference, crashed } = await searched({ sequences: 100 });
    outcome.review = difference ? "shown by other steps" : "not shown";
    if (difference || crashed || !reasons.some(mustShow)) return;
    const told = reasons.map(({ code, message }) => `${code}: ${message}`).join("\n");
    this.fail(index, "review", `review (${reasons[0]?.code}) shows no difference`, told, after);
  }

  private async checkSpellings(all: Map<number, Migrated>): Promise<void> {
    const { respellEvery, setup } = this.examination;
    const ways = Object.keys(RESPELLINGS);
    const sample = [...all].filter(([index]) => index % respellEvery === 0);
    const cases = sample.flatMap(([index, { findings }]) => ways.map((how) => ({ index, findings, how })));
    const programs = await Promise.all(cases.map(({ index, how }) => respelled(this.before(index), how)));
    const results = await BatchProject.with(programs, setup, (project) => project.migrate([...programs.keys()]));
    const verdicts = (findings: Finding[] = []) =>
      findings
        .map(({ rule, verdict, variants }) => `${rule} ${verdict} (${variants})`)
        .sort()
        .join("; ");
    for (const [at, { index, findings, how }] of cases.entries()) {
      const [was, is] = [verdicts(findings), verdicts(results.get(at)?.findings)];
      if (was !== is) this.fail(index, "spelling", `${how}, a verdict changes`, `${was} → ${is}`, programs[at] ?? {});
    }
  }

  private async checkPatch(run: Run, changed: Map<number, Migrated>): Promise<void> {
    const { project } = this;
    const expectWritten = (how: string) => {
      for (const [index, { after }] of changed) {
        const written = project.read(index);
        if (!isDeepStrictEqual(written, after)) this.fail(index, "patch", `${how} gives other bytes`, "", written);
      }
    };
    execFileSync("git", ["-c", "core.autocrlf=false", "apply"], {
      cwd: project.folder,
      input: run.patch,
      stdio: "pipe",
    });
    expectWritten("the patch");
    project.writePrograms(this.programs);
    await writeAll(run.workspaceRoot, run.changes);
    expectWritten("the write");
  }

  private checkCompiles(changed: Map<number, Migrated>, what: string): void {
    const errors = this.project.typeErrors();
    for (const [index, { after }] of changed) {
      const [error] = errorsBeyond(this.errorsBefore[index] ?? [], errors[index] ?? []);
      if (error) this.fail(index, "compiles", `${what} has ${/TS\d+/.exec(error)?.[0]}`, error, after);
    }
  }

  private async checkSettled(changed: Map<number, Migrated>): Promise<void> {
    for (const [index, { isChanged, after }] of await this.project.migrate([...changed.keys()])) {
      if (isChanged) this.fail(index, "settled", "a second run changes it again", "", after);
    }
  }

  private search(): Search {
    const { setup, sequences } = this.examination;
    return {
      platforms: platformsOf(setup),
      seed: 1,
      sequences,
      depth: DEPTH,
      excuseEmptyErrors: true,
      excuseRaces: false,
    };
  }

  private before(index: number): Sources {
    return this.programs[index] ?? {};
  }

  private outcome(index: number): Outcome {
    const outcome = this.outcomes[index];
    if (!outcome) throw new Error(`no program ${index}`);
    return outcome;
  }

  private fail(index: number, property: Property, summary: string, detail: string, after: Sources): void {
    const { faults } = this.outcome(index);
    if (!faults.some((fault) => fault.summary === summary)) faults.push({ property, summary, detail, after });
  }
}
