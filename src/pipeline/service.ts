import type { Location } from "../base/location.js";
import type { Options } from "../base/options.js";
import { realPath } from "../base/paths.js";
import type { Run, RunSettings } from "../base/run.js";
import { type CompilerLoan, type Compilers, startCompilers } from "../verify/compilers.js";
import { byRealPath, loadAt, type Loaded } from "../workspace/load.js";
import { locate } from "../workspace/location.js";
import { Stamps } from "../workspace/stamps.js";
import { type Advice, adviceFor } from "./advice.js";
import { FAMILIES } from "./families.js";
import { runPrepared } from "./pipeline.js";
import { type Prepared, prepare } from "./prepare.js";
import { withSharedTypeFile } from "./shared-type-file.js";

/** What `refresh` found: some source files were saved, or so much has changed that all is loaded anew. */
export type DiskChange = "none" | "saved" | "all";

/** A checker keeps every type that it has made, and over a whole project that outweighs a new start now and then. */
const QUESTIONS_FOR_A_CHECKER = 400;

interface Held {
  /** All that an inventory depends on, beside the disk. */
  key: string;
  loaded: Loaded;
  stamps: Stamps;
  compilers?: Promise<Compilers>;
}

/**
 * A workspace that lives between questions, one at a time. Each text is parsed once, and the compilers keep running.
 * Checkers and summaries serve every question about the same texts, and go when one of those changes.
 */
export class Service {
  #held: Held | undefined;
  #questions = 0;
  #place: { key: string; location: Location } | undefined;

  /** As `run` would give it, where the disk is as the last `refresh` saw it. */
  async run(options: Options, settings: RunSettings): Promise<Run> {
    return runPrepared(await this.#prepare(options, settings));
  }

  /** The findings of one file, with this text in place of the disk's. */
  async advise(options: Options, path: string, text: string, verify: boolean): Promise<Advice> {
    const overlay = { texts: new Map([[path, text]]) };
    const settings: RunSettings = { kind: "migrate", verify, output: "findings", staysInFile: true, overlay };
    return adviceFor(await this.#prepare({ ...options, files: new Set([path]) }, settings));
  }

  async refresh(): Promise<DiskChange> {
    const held = this.#held;
    const saved = held?.stamps.savedMembers();
    if (!held || !saved) {
      await this.close();
      return "all";
    }
    if (saved.length === 0) return "none";
    held.loaded = held.loaded.reread(saved);
    return "saved";
  }

  /** Ends the compilers, and forgets all. A later question loads the workspace anew. */
  async close(): Promise<void> {
    this.#place = undefined;
    await this.#drop();
  }

  async #drop(): Promise<void> {
    const compilers = this.#held?.compilers;
    this.#held = undefined;
    (await compilers)?.close();
  }

  async #prepare(options: Options, settings: RunSettings): Promise<Prepared> {
    const location = this.#locate(options);
    const texts = byRealPath(withSharedTypeFile(settings.overlay, options)?.texts);
    const unsaved = [...texts.keys()].filter((path) => realPath(path) === undefined);
    const held = await this.#hold(location, settings.kind === "migrate", unsaved);
    held.loaded.forgetRewrites();
    if (++this.#questions % QUESTIONS_FOR_A_CHECKER === 0) held.loaded = held.loaded.reread([]);
    const { inventory, dependencies } = held.loaded;
    const overlaid = held.loaded.overlaid(new Map([...texts].filter(([path]) => inventory.members.has(path))));
    const lendCompilers = async (): Promise<CompilerLoan> => {
      const compilers = await (held.compilers ??= startCompilers(location.root, dependencies));
      return { ask: (project, question) => compilers.ask(project, question), close: () => undefined };
    };
    const loaded = { ...overlaid, inventory: { ...inventory, location } };
    return prepare({ loaded, lendCompilers }, options, settings, FAMILIES);
  }

  #locate({ cwd, paths, project }: Options): Location {
    const key = JSON.stringify([cwd, paths, project]);
    if (this.#place?.key !== key) this.#place = { key, location: locate({ cwd, paths, project }) };
    return this.#place.location;
  }

  async #hold(location: Location, typed: boolean, unsaved: readonly string[]): Promise<Held> {
    const key = JSON.stringify([location.root, location.configPath, typed, unsaved]);
    if (this.#held?.key === key) return this.#held;
    await this.#drop();
    const loaded = loadAt(location, typed, { texts: new Map(unsaved.map((path) => [path, ""])) });
    const stamps = new Stamps(loaded.inventory);
    // The native compiler reads the disk itself, and is told only how a later text differs from these.
    for (const path of loaded.inventory.members) loaded.workspace.textOf(path);
    return (this.#held = { key, loaded, stamps });
  }
}
