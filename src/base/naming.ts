import type { ChosenNames, TagCase } from "./options.js";

/** `isHTTPError` gives `is`, `http`, `error`. */
export function wordsOf(name: string): string[] {
  const words = name.match(/\p{Lu}+(?!\p{Ll})\d*|\p{Lu}?[\p{Ll}\p{Lo}]+\d*|\d+/gu) ?? [name];
  return words.map((word) => word.toLowerCase());
}

export function capitalized(word: string): string {
  return word.charAt(0).toUpperCase() + word.slice(1);
}

export function camelCase(words: readonly string[]): string {
  return words.map((word, index) => (index === 0 ? word : capitalized(word))).join("");
}

export function pascalCase(words: readonly string[]): string {
  return words.map(capitalized).join("");
}

/** The name of the state that a flag stands for: `isSaving` gives `saving`. */
export function stateNameOf(flag: string): string {
  const bare = flag.replace(/^[$_]+/, "").replace(/^(is|has)(?:_|(?=[\p{Lu}\d]))(?=.)/u, "");
  return camelCase(wordsOf(bare));
}

/** A new variant's name as it is written in code: the user's own choice, or else in the case asked for. */
export function spellVariant(name: string, tagCase: TagCase, chosen: ChosenNames): string {
  const spelled = inCase(name, tagCase);
  const choices = new Map(Object.entries(chosen.variants ?? {}));
  return choices.get(spelled) ?? choices.get(name) ?? spelled;
}

function inCase(name: string, tagCase: TagCase): string {
  switch (tagCase) {
    case "camel":
      return name;
    case "kebab":
      return wordsOf(name).join("-");
    case "upper":
      return wordsOf(name).join("_").toUpperCase();
  }
}

/** The first candidate that is free; failing that, the last one with a number. */
export function firstFree(candidates: readonly string[], isFree: (name: string) => boolean): string {
  const free = candidates.find(isFree);
  if (free !== undefined) return free;
  for (let number = 2; ; number++) {
    const name = `${candidates.at(-1) ?? "name"}${number}`;
    if (isFree(name)) return name;
  }
}
