import fs from "node:fs";
import type { ChosenNames, Options } from "../base/options.js";
import { absolute } from "../base/paths.js";
import { type Finding, type MigrateResult, VERDICTS } from "../base/result.js";
import type { FileChange, Progress, Run, RunSettings, Step } from "../base/run.js";
import { onOneLine } from "../base/states/syntax.js";
import { patchOf } from "../pipeline/patch.js";
import type { Service } from "../pipeline/service.js";
import { assertCanCommit } from "./commit.js";
import { withIgnoreComments } from "./ignore.js";
import { assertMayWrite, writeRun } from "./migrate.js";
import { type Redeclaration, withDeclaration } from "./redeclare.js";
import { openSession, patchMode } from "./session.js";
import type { CommonOptions, Settings } from "./settings.js";

export type Decision = "accept" | "skip" | "ignore";

/** What the user is asked about: a finding, or an owner that `--only` names and that has none. */
export interface Subject {
  owner: string;
  file: string;
  finding?: Finding;
}

type OnProgress = ((progress: Progress) => void) | undefined;

/** A migration that is decided one finding at a time. Nothing is written before `finish`. */
export class Review {
  readonly #decisions = new Map<Finding, Decision>();
  readonly #names: Record<string, ChosenNames> = {};
  readonly #typed = new Map<Finding, Redeclaration>();

  private constructor(
    private readonly session: Settings,
    private readonly service: Service,
    private readonly first: Run,
    private readonly commit: boolean,
  ) {}

  /** Refuses at once what `finish` would refuse, so that no decision is made in vain. */
  static async open(options: CommonOptions, service: Service, commit = false): Promise<Review> {
    const session = await openSession(options);
    if (commit) assertCanCommit(session);
    const first = await service.run(session.options, { ...patchMode(session, true), onProgress: options.onProgress });
    const owners = first.result.findings.filter(({ verdict }) => verdict !== "blocked");
    const files = [
      ...first.changes.map(({ path }) => path),
      ...owners.map(({ file }) => absolute(session.options.cwd, file)),
    ];
    assertMayWrite(session, first, [...new Set(files)], commit);
    return new Review(session, service, first, commit);
  }

  /** The findings that can be applied, the safe ones first; then what another declaration could make one. */
  get subjects(): Subject[] {
    const { findings, owners = [] } = this.first.result;
    const open = findings.filter(({ verdict, declared }) => verdict !== "blocked" || declared);
    return [
      ...VERDICTS.flatMap((verdict) => open.filter((finding) => finding.verdict === verdict)).map(subjectOf),
      ...owners.filter(({ declared, suggestions }) => declared.length === 0 && suggestions.length > 0),
    ];
  }

  /** A declaration to start from. */
  async statesOf({ owner, file, finding }: Subject): Promise<string | undefined> {
    if (finding?.declaration !== undefined) return finding.declaration;
    const only = [finding && finding.rule !== "named-states" ? finding.id : `${file}:${owner}`];
    const { result } = await this.#run([], { only }, { ...patchMode(this.session), explains: true });
    return result.owners?.[0]?.suggestions[0];
  }

  /**
   * The finding that these states give in place of the subject's, or `undefined` where the owner has them already.
   * Throws a `UserError` for a declaration that does not fit, or whose files may not be written.
   */
  async declare({ owner, file, finding }: Subject, text: string, onProgress: OnProgress): Promise<Finding | undefined> {
    const replaces = finding && this.#typed.has(finding) ? this.#typed.get(finding)?.replaces : finding;
    const typed = { owner: `${file}:${owner}`, text, replaces };
    const states = withDeclaration(this.session.options.states, typed);
    const planned = await this.#run(
      [],
      { states, only: [typed.owner], onlyDeclared: true, unsafe: true },
      { ...patchMode(this.session, true), onProgress },
    );
    assertMayWrite(
      this.session,
      planned,
      planned.changes.map(({ path }) => path),
      this.commit,
    );
    const declared = planned.result.findings.find(({ declaration }) => declaration === onOneLine(text));
    if (declared) this.#typed.set(declared, typed);
    return declared;
  }

  decide(finding: Finding, decision: Decision): void {
    this.#decisions.set(finding, decision);
  }

  /** The finding under new names, which are kept unless they block it. `variants` is in the order of the old ones. */
  async rename(
    finding: Finding,
    tag: string | undefined,
    variants: readonly string[],
    onProgress: OnProgress,
  ): Promise<Finding | undefined> {
    const renames = finding.variants.map((name, index) => [this.#ownName(finding, name), variants[index] ?? name]);
    const names = { tag, variants: Object.fromEntries(renames) };
    const { result } = await this.#run(
      [finding],
      { files: new Set([absolute(this.session.options.cwd, finding.file)]), names: { [finding.id]: names } },
      { ...patchMode(this.session, true), accepts: () => false, onProgress },
    );
    const renamed = result.findings.find(({ id }) => id === finding.id);
    if (renamed && renamed.verdict !== "blocked") this.#names[finding.id] = names;
    const typed = this.#typed.get(finding);
    if (renamed && typed) this.#typed.set(renamed, typed);
    return renamed;
  }

  async finish(onProgress: OnProgress): Promise<MigrateResult> {
    const accepted = new Set(this.#decided("accept").map(({ id }) => id));
    const unsafe = this.#decided("accept").some(({ verdict }) => verdict === "review");
    const last =
      accepted.size > 0
        ? await this.#run(
            this.#decided("accept"),
            { unsafe },
            { ...patchMode(this.session), accepts: (id) => accepted.has(id), inSteps: this.commit, onProgress },
          )
        : { ...this.first, changes: [] };
    const ignored = this.#decided("ignore");
    const changes = this.#withIgnores(last.changes, ignored);
    const findings = last.result.findings
      .filter(({ id }) => !ignored.some((finding) => finding.id === id))
      .map((finding) => ({ ...finding, applied: finding.applied && accepted.has(finding.id) }));
    const steps = this.commit ? [...last.steps, ...stepFrom(last.changes, changes)] : [];
    const whole = { ...last, result: { ...last.result, findings }, changes, steps, patch: patchOf(changes, last.root) };
    return writeRun(this.session, whole, this.commit);
  }

  #decided(decision: Decision): Finding[] {
    return [...this.#decisions].flatMap(([finding, made]) => (made === decision ? [finding] : []));
  }

  /** Runs with the declarations that were typed for these findings. */
  async #run(findings: readonly Finding[], overrides: Partial<Options>, settings: RunSettings): Promise<Run> {
    const { options } = this.session;
    const typed = findings.flatMap((finding) => this.#typed.get(finding) ?? []);
    const states = typed.reduce(withDeclaration, options.states);
    const only = options.only.map((text) => typed.find(({ replaces }) => replaces?.id === text)?.owner ?? text);
    const names = { ...options.names, ...this.#names, ...overrides.names };
    await this.service.refresh();
    return this.service.run({ ...options, states, only, ...overrides, names }, settings);
  }

  /** What unflag itself would call a variant that the user or the configuration has renamed. */
  #ownName({ id, owner }: Finding, shown: string): string {
    const renames = [...Object.entries(this.#names), ...Object.entries(this.session.options.names)]
      .filter(([key]) => key === id || key === owner || key.endsWith(`:${owner}`))
      .flatMap(([, { variants = {} }]) => Object.entries(variants));
    return renames.find(([, chosen]) => chosen === shown)?.[0] ?? shown;
  }

  #withIgnores(changes: readonly FileChange[], ignored: readonly Finding[]): FileChange[] {
    const byPath = new Map(changes.map((change) => [change.path, change]));
    for (const file of new Set(ignored.map((finding) => finding.file))) {
      const path = absolute(this.session.options.cwd, file);
      const text = fs.readFileSync(path, "utf8");
      const lines = ignored.filter((finding) => finding.file === file).map(({ line }) => line);
      byPath.set(path, withIgnoreComments(byPath.get(path) ?? { path, before: text, after: text }, lines));
    }
    return [...byPath.values()];
  }
}

/** What `later` adds to `earlier`, as a step that is no finding's. */
function stepFrom(earlier: readonly FileChange[], later: readonly FileChange[]): Step[] {
  const changes = later
    .map(({ path, before, after }) => ({
      path,
      after,
      before: earlier.find((each) => each.path === path)?.after ?? before,
    }))
    .filter(({ before, after }) => before !== after);
  return changes.length > 0 ? [{ ids: [], changes }] : [];
}

function subjectOf(finding: Finding): Subject {
  return { owner: finding.owner, file: finding.file, finding };
}
