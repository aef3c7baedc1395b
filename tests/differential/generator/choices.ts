import { weighted } from "../oracle/random.js";

/** Every decision that made one program, by name. The first option, 0, is always the plainest. */
export type Recipe = ReadonlyMap<string, number>;

type Draw = (name: string, weights: readonly number[]) => number;

/** Decisions have names, not positions: changing one leaves the others as they were, so programs shrink well. */
export class Choices {
  private constructor(
    private readonly draw: Draw,
    readonly made: Map<string, number>,
    private readonly scope = "",
  ) {}

  /** `roll` gives numbers in [0, 1). */
  static random(roll: () => number): Choices {
    return new Choices((_, weights) => weighted([...weights.keys()], (at) => weights[at] ?? 0, roll()) ?? 0, new Map());
  }

  static following(recipe: Recipe): Choices {
    return new Choices((name) => recipe.get(name) ?? 0, new Map());
  }

  in(scope: string | number): Choices {
    return new Choices(this.draw, this.made, `${this.scope}${scope}.`);
  }

  /** A number from 0, with the given odds for each. Odds of 0 rule it out. */
  index(name: string, weights: readonly number[]): number {
    const key = this.scope + name;
    const index = this.made.get(key) ?? this.draw(key, weights);
    if (!this.made.has(key)) this.made.set(key, index);
    return weights[index] ? index : weights.findIndex((weight) => weight > 0);
  }

  pick<Key extends string>(name: string, weights: Record<Key, number>): Key {
    return Object.keys(weights)[this.index(name, Object.values(weights))] as Key;
  }

  /** One of several options, each with its odds. */
  among<T>(name: string, options: readonly (readonly [weight: number, value: T])[]): T {
    const weights = options.map(([weight]) => weight);
    const option = options[this.index(name, weights)];
    if (!option) throw new Error(`nothing to choose for ${this.scope}${name}`);
    return option[1];
  }

  oneOf<T>(name: string, values: readonly T[]): T {
    const options = values.map((value) => [1, value] as const);
    return this.among(name, options);
  }

  /** The first value most of the time. */
  mostly<T>(name: string, usual: T, ...others: T[]): T {
    return this.among(name, [[3 * Math.max(1, others.length), usual], ...others.map((value) => [1, value] as const)]);
  }

  chance(name: string, odds: number): boolean {
    return this.index(name, [1 - odds, odds]) === 1;
  }

  /** As many things as `weights` chooses, each made in a scope of its own. */
  several<T>(name: string, weights: readonly number[], make: (choices: Choices, index: number) => T): T[] {
    return Array.from({ length: this.index(name, weights) }, (_, index) => make(this.in(`${name}${index}`), index));
  }

  /** `items` in their order or, with the given odds, in another. */
  shuffled<T>(name: string, items: readonly T[], odds = 1): T[] {
    const left = [...items];
    if (!this.chance(name, odds)) return left;
    return items.flatMap((_, at) => left.splice(this.oneOf(`${name}${at}`, [...left.keys()]), 1));
  }
}
