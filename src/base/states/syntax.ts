import { isVariantName } from "../choices.js";

/** A name in a declaration, and where it stands. */
export interface Word {
  text: string;
  start: number;
  end: number;
}

export interface WrittenVariant {
  name: Word;
  /** The fields after `=`. */
  selectors: readonly Word[];
  payloads: readonly { field: Word; optional: boolean }[];
}

/** A declaration as it was typed, before its names are matched to fields. */
export interface WrittenStates {
  text: string;
  tag: Word | undefined;
  variants: readonly WrittenVariant[];
  /** The `*`. */
  others: Word | undefined;
}

export class StatesError extends Error {
  constructor(
    message: string,
    readonly at: Pick<Word, "start" | "end">,
    /** The field or value that was likely meant. */
    readonly guess?: string,
  ) {
    super(message);
  }
}

interface Token extends Word {
  isName: boolean;
}

const TOKEN = /"(?<double>[^"]*)"|'(?<single>[^']*)'|(?<bare>[\p{ID_Continue}$-]+)|\S/gu;

export function onOneLine(typed: string): string {
  return typed.trim().replace(/\s*[^\S ]\s*/g, " ");
}

export function quotedIfNeeded(name: string): string {
  return isVariantName(name) ? name : `"${name}"`;
}

/** Throws a `StatesError`. Places count in the text as it is on one line. */
export function parseStates(typed: string): WrittenStates {
  const text = onOneLine(typed);
  const tokens = new Tokens(text);
  const tag = tokens.nameBefore(":");
  const variants: WrittenVariant[] = [];
  let others: Word | undefined;
  tokens.take("|");
  do {
    const star = tokens.take("*");
    if (star && others) throw new StatesError("`*` stands twice", star);
    if (star) others = star;
    else variants.push(variantFrom(tokens));
  } while (tokens.take("|"));
  tokens.expectEnd();
  return { text, tag, variants, others };
}

function variantFrom(tokens: Tokens): WrittenVariant {
  const name = tokens.name("a variant's name");
  const selectors = tokens.take("=") ? tokens.list("+", () => tokens.name("a field")) : [];
  if (!tokens.take("(")) return { name, selectors, payloads: [] };
  const payloads = tokens.list(",", () => ({ field: tokens.name("a field"), optional: !!tokens.take("?") }));
  if (!tokens.take(")")) throw tokens.unexpected("`,` or `)`");
  return { name, selectors, payloads };
}

class Tokens {
  readonly #rest: Token[];

  constructor(private readonly text: string) {
    this.#rest = Array.from(text.matchAll(TOKEN), ({ 0: whole, index, groups = {} }) => {
      const name = groups["double"] ?? groups["single"] ?? groups["bare"];
      return { text: name ?? whole, start: index, end: index + whole.length, isName: name !== undefined };
    });
  }

  take(sign: string): Word | undefined {
    return isSign(this.#rest[0], sign) ? this.#rest.shift() : undefined;
  }

  name(what: string): Word {
    const [next] = this.#rest;
    if (!next?.isName) throw this.unexpected(what);
    this.#rest.shift();
    return next;
  }

  nameBefore(sign: string): Word | undefined {
    const [name, next] = this.#rest;
    return name?.isName && isSign(next, sign) ? this.#rest.splice(0, 2)[0] : undefined;
  }

  list<Item>(separator: string, item: () => Item): Item[] {
    const items = [item()];
    while (this.take(separator)) items.push(item());
    return items;
  }

  expectEnd(): void {
    if (this.#rest.length > 0) throw this.unexpected("`|`");
  }

  unexpected(expected: string): StatesError {
    const [next] = this.#rest;
    return next
      ? new StatesError(`${expected} is expected, and not \`${this.text.slice(next.start, next.end)}\``, next)
      : new StatesError(`${expected} is missing`, { start: this.text.length, end: this.text.length + 1 });
  }
}

function isSign(token: Token | undefined, sign: string): boolean {
  return token?.isName === false && token.text === sign;
}
