import { addTo, memoized, once } from "../base/collections.js";
import type { Resolver } from "./resolver.js";
import type { Source } from "./source.js";

const GAP = String.raw`(?:\s|/\*[^*]*(?:\*(?!/)[^*]*)*\*/|//[^\n]*\n)*`;
const LOADERS = "import|require|requireActual|requireMock|importActual|importMock|mock|doMock|unstable_mockModule";
const SPECIFIER = new RegExp(
  String.raw`\b(?:from|import|module|(?:${LOADERS})(?:<[^()\n]*(?:\([^()\n]*\))?>)?\s*\()${GAP}(?=["'\x60]([^"'\x60\n]+)["'\x60])`,
  "g",
);

const NAMED_CLAUSE = String.raw`\b(?:import|export)\s+(?:type\s+)?\{[\w$\s,]*\}\s*from\b`;
const WHOLE_SPECIFIER = new RegExp(`${NAMED_CLAUSE}|${SPECIFIER.source}`, "g");

/** Read off the text, so that no file is parsed for it. An import in a comment counts too, which does no harm. */
export function specifiersOf(text: string): string[] {
  return [...new Set(Array.from(text.matchAll(SPECIFIER), ([, specifier = ""]) => specifier))];
}

/** The same without `{ a, b } from "…"`, which takes only the names that it spells. */
export function wholeSpecifiersOf(text: string): string[] {
  return [...text.matchAll(WHOLE_SPECIFIER)].flatMap(([, specifier]) => specifier ?? []);
}

export const specifiersIn = memoized((source: Source): readonly string[] => specifiersOf(source.text), new WeakMap());

export interface ImportGraph {
  importsOf(path: string): readonly string[];
  importersOf(path: string): readonly string[];
}

/** Graphs that are made by one factory share what they know of the files that have not changed. */
export function importGraphs(
  paths: readonly string[],
  resolve: Resolver,
): (sourceOf: (path: string) => Source) => ImportGraph {
  const importsIn = memoized((source: Source): readonly string[] => {
    const resolved = specifiersIn(source).flatMap((specifier) => resolve(specifier, source.path) ?? []);
    return [...new Set(resolved)];
  }, new WeakMap());

  return (sourceOf) => {
    const importsOf = (path: string): readonly string[] => importsIn(sourceOf(path));
    const importers = once(() => {
      const byImport = new Map<string, string[]>();
      for (const path of paths) for (const imported of importsOf(path)) addTo(byImport, imported, path);
      return byImport;
    });
    return { importsOf, importersOf: (path) => importers().get(path) ?? [] };
  };
}
