import type { Choices } from "../choices.js";
import type { Code } from "../text.js";

export interface Prop {
  name: string;
  type: "boolean" | "string" | "number" | "() => void" | "ReactNode" | "Kind";
  required?: boolean;
  fallback?: string;
}

/** How a body reaches its props. */
export interface Scope {
  read(prop: Prop): string;
  /** What each root element gets: rest props, a ref. */
  attributes: string;
}

/** An attribute as a caller writes it; `true` is the bare name. */
export type Attribute = readonly [name: string, value: string];

/** One component's props and body, and what its callers pass. */
export interface Shape {
  props: Prop[];
  topLevel?: Code;
  body(scope: Scope): Code;
  attributes(c: Choices): Attribute[];
  /** A declaration for it, which may be exact or not. */
  states(c: Choices, exclusive: boolean): string;
  /** Two flags that the declaration keeps apart. */
  rivals?: Prop[];
}

/** What `App` draws anew on each render, for callers to pass. */
export const INPUTS = {
  a: 'coin("a")',
  b: 'coin("b")',
  maybe: 'oneOf("maybe", [true, false, undefined])',
  amount: 'oneOf("amount", [0, 1, 2])',
  words: 'oneOf("words", ["words", ""])',
  optional: 'oneOf("optional", ["optional", "", undefined])',
  person: 'oneOf<User | undefined>("person", [{ id: 1, name: "one" }, undefined])',
  loose: 'oneOf<any>("loose", [0, "yes", "", null, true, false])',
};

export function dynamicFlag(c: Choices, name: string): string {
  return c.among("condition", [
    [5, "a"],
    [3, "b"],
    [2, "!a"],
    [2, "maybe"],
    [1, "a && b"],
    [1, "a || b"],
    [1, "maybe ?? b"],
    [1, "a ? b : undefined"],
    [1.5, "amount > 0"],
    [1, "!!words"],
    [1, "person && person.id > 0"],
    [1, "loose"],
    [1.5, `logged("${name}", a)`],
    [1, `coin("${name}")`],
    [0.5, "inbox.isFull"],
    [0.5, "inbox.enter()"],
  ]);
}

/** A value for a prop that is no flag. The first is a plain truthy one. */
export function valueFor(c: Choices, { name, type, required }: Prop): string {
  const absent = Number(!required);
  const logged = (value: string) => [1, `logged("${name}", ${value})`] as const;
  const sometimes = (value: string) => [absent, `a ? ${value} : undefined`] as const;
  const options: Record<Prop["type"], (readonly [number, string])[]> = {
    boolean: [
      [3, "true"],
      [1, "b"],
    ],
    string: [
      [12, `"${name}"`],
      [0.5, '""'],
      [1.5, "words"],
      [absent, "optional"],
      [absent, "person?.name"],
    ],
    number: [
      [5, "40"],
      [1, "0"],
      [2, "amount"],
    ],
    "() => void": [[6, `() => track("${name}")`]],
    ReactNode: [
      [5, "<em>node</em>"],
      [1, "amount"],
      [1, "a && <em>node</em>"],
    ],
    Kind: [],
  };
  const usual = options[type][0]?.[1] ?? "";
  return c.among(`value of ${name}`, [...options[type], logged(usual), sometimes(usual)]);
}

/** A payload in JSX, as a body might show it. */
export function shownPayload(c: Choices, { name, type }: Prop, value: string): string {
  if (type === "() => void") {
    const listener = c.mostly(`use of ${name}`, value, `() => ${value}?.()`, `() => ${value} && ${value}()`);
    return `<button onClick={${listener}}>${name}</button>`;
  }
  const method = type === "number" ? "toFixed(1)" : type === "string" ? "toUpperCase()" : "toString().length";
  return `{${c.among(`use of ${name}`, [
    [5, value],
    [1, `${value} ?? "none"`],
    [1, `${value} || "none"`],
    [1, `${value} && <u>{${value}}</u>`],
    [1.5, `${value}?.${method}`],
    [0.4, `${value}!.${method}`],
  ])}}`;
}
