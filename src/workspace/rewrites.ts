import type { SourceFiles } from "./source-files.js";
import { Source } from "./source.js";

/**
 * The latest rewritten texts of each file. A rewrite is checked, formatted, verified and then taken over, and its text
 * should be parsed once for all that. Another finding's rewrite of the same file often comes in between.
 */
export class Rewrites {
  readonly #latest = new Map<string, Source[]>();

  constructor(private readonly files: SourceFiles) {}

  sourceWith(path: string, text: string): Source {
    const known = this.#latest.get(path) ?? [];
    const source = known.find((each) => each.text === text) ?? new Source(path, { text }, this.files);
    this.#latest.set(path, [source, ...known.filter((each) => each !== source).slice(0, 1)]);
    return source;
  }

  forget(): void {
    for (const path of this.#latest.keys()) this.files.release(path);
    this.#latest.clear();
  }
}
