import fs from "node:fs";
import type { ChosenNames, Options } from "../base/options.js";
import { absolute } from "../base/paths.js";
import { type Finding, type MigrateResult, VERDICTS } from "../base/result.js";
import type { FileChange, Progress, Run, RunSettings } from "../base/run.js";
import { patchOf } from "../pipeline/patch.js";
import { run } from "../pipeline/pipeline.js";
import { withIgnoreComments } from "./ignore.js";
import { assertMayWrite, migrateResult, writeRun } from "./migrate.js";
import { type ApiSession, openSession, patchMode } from "./session.js";
import type { CommonOptions } from "./settings.js";

export type Decision = "accept" | "skip" | "ignore";

type OnProgress = ((progress: Progress) => void) | undefined;

/** A migration that is decided one finding at a time. Nothing is written before `finish`. */
export class Review {
  readonly #decisions = new Map<Finding, Decision>();
  readonly #names: Record<string, ChosenNames> = {};

  private constructor(
    private readonly session: ApiSession,
    private readonly first: Run,
  ) {}

  /** Refuses at once what `finish` would refuse, so that no decision is made in vain. */
  static async open(options: CommonOptions): Promise<Review> {
    const session = await openSession(options);
    const first = await session.run(patchMode(session, true));
    const owners = first.result.findings.filter(({ verdict }) => verdict !== "blocked");
    const files = [
      ...first.changes.map(({ path }) => path),
      ...owners.map(({ file }) => absolute(session.options.cwd, file)),
    ];
    assertMayWrite(session, first, [...new Set(files)]);
    return new Review(session, first);
  }

  /** Those that can be applied, the safe ones first. */
  get findings(): Finding[] {
    return VERDICTS.filter((verdict) => verdict !== "blocked").flatMap((verdict) =>
      this.first.result.findings.filter((finding) => finding.verdict === verdict),
    );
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
      { files: new Set([absolute(this.session.options.cwd, finding.file)]), names: { [finding.id]: names } },
      { ...patchMode(this.session, true), accepts: () => false, onProgress },
    );
    const renamed = result.findings.find(({ id }) => id === finding.id);
    if (renamed && renamed.verdict !== "blocked") this.#names[finding.id] = names;
    return renamed;
  }

  async finish(onProgress: OnProgress): Promise<MigrateResult> {
    const accepted = new Set(this.#decided("accept").map(({ id }) => id));
    const unsafe = this.#decided("accept").some(({ verdict }) => verdict === "review");
    const last =
      accepted.size > 0
        ? await this.#run({ unsafe }, { ...patchMode(this.session), accepts: (id) => accepted.has(id), onProgress })
        : { ...this.first, changes: [] };
    const ignored = this.#decided("ignore");
    const changes = this.#withIgnores(last.changes, ignored);
    const findings = last.result.findings
      .filter(({ id }) => !ignored.some((finding) => finding.id === id))
      .map((finding) => ({ ...finding, applied: finding.applied && accepted.has(finding.id) }));
    const whole = { ...last, result: { ...last.result, findings }, changes, patch: patchOf(changes, last.root) };
    await writeRun(this.session, whole);
    return migrateResult(this.session, whole, true);
  }

  #decided(decision: Decision): Finding[] {
    return [...this.#decisions].flatMap(([finding, made]) => (made === decision ? [finding] : []));
  }

  #run(overrides: Partial<Options>, settings: RunSettings): Promise<Run> {
    const { options } = this.session;
    const names = { ...options.names, ...this.#names, ...overrides.names };
    return run({ ...options, ...overrides, names }, settings);
  }

  /** What unflag itself would call a variant that the configuration has renamed. */
  #ownName({ id, owner }: Finding, shown: string): string {
    const renames = Object.entries(this.session.options.names)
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
