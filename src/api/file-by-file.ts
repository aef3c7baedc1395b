import fs from "node:fs";
import { once } from "../base/collections.js";
import { dirname, join, upwardFrom } from "../base/paths.js";
import type { BaselineEntry } from "../base/result.js";
import { CONFIG_FILE } from "../config/load.js";
import { Service } from "../pipeline/service.js";
import { baselineFile, readBaseline } from "./baseline.js";
import { type ApiSession, openSession } from "./session.js";
import type { CommonOptions } from "./settings.js";

export interface FileContext {
  service: Service;
  session: ApiSession;
  baseline(): readonly BaselineEntry[];
}

/** A pass over many files spends at most about this share of its time on looking at the disk. */
const SHARE_FOR_DISK = 1 / 20;
/** A look that is this quick is never put off. */
const NEGLIGIBLE_MS = 3;

/** For the doors through which another tool hands over one file after another. */
export class FileByFile {
  readonly #service = new Service();
  #latest: { key: string; context: FileContext } | undefined;
  /** The files that were asked about since the last look at the disk. */
  readonly #asked = new Set<string>();
  #nextLook = 0;

  /**
   * The disk is looked at first where a file comes up again, as in an editor, and otherwise from time to time.
   * An answer that is not empty never rests on an older look.
   */
  async answer<Answer>(
    path: string,
    given: CommonOptions,
    question: (context: FileContext) => Promise<Answer | undefined>,
  ): Promise<Answer | undefined> {
    const looks = this.#asked.has(path) || performance.now() >= this.#nextLook;
    if (looks) await this.#look();
    const answer = await question(await this.#contextFor(given));
    const isOutdated = !looks && answer !== undefined && (await this.#look());
    this.#asked.add(path);
    return isOutdated ? question(await this.#contextFor(given)) : answer;
  }

  /** Whether anything has changed. */
  async #look(): Promise<boolean> {
    const start = performance.now();
    const change = await this.#service.refresh();
    const took = performance.now() - start;
    this.#nextLook = took > NEGLIGIBLE_MS ? start + took / SHARE_FOR_DISK : 0;
    this.#asked.clear();
    if (change === "all") this.#latest = undefined;
    return change !== "none";
  }

  async #contextFor(given: CommonOptions): Promise<FileContext> {
    const key = JSON.stringify(given);
    if (this.#latest?.key === key) return this.#latest.context;
    const session = await openSession(given);
    const baseline = once(() => readBaseline(baselineFile(session), session.options.cwd));
    this.#latest = { key, context: { service: this.#service, session, baseline } };
    return this.#latest.context;
  }
}

/** The nearest folder with a package or a configuration, where one would run unflag for this file. */
export function homeOf(path: string): string | undefined {
  return upwardFrom(dirname(path)).find((folder) =>
    [CONFIG_FILE, "package.json"].some((name) => fs.existsSync(join(folder, name))),
  );
}
