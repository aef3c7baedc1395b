export type Literal = string | number | boolean | null | undefined;

/** A value that the code computes, known only by what it may be. */
export interface SymbolicValue {
  kind: "given";
  truthy: boolean;
  /** Falsy without being nullish: `0`, `""`, `false`. */
  falsy: boolean;
  nullish: boolean;
}

/**
 * Something with an identity: a variable that closures share, an abort controller, a timer, a request's number.
 * Only the latest one made at a site is told apart from the others.
 */
interface Box {
  kind: "box";
  site: number;
  latest: boolean;
  /** A number that is only ever counted up has none. */
  content: Value | undefined;
}

export type Value = { kind: "literal"; literal: Literal } | { kind: "empty" } | SymbolicValue | Box;

/** `undefined` where it can be either. */
export type Truth = boolean | undefined;

export const EMPTY: Value = { kind: "empty" };
export const ANY_VALUE: SymbolicValue = { kind: "given", truthy: true, falsy: true, nullish: true };
export const ANY_TRUTHY: SymbolicValue = { kind: "given", truthy: true, falsy: false, nullish: false };
export const ANY_PRESENT: SymbolicValue = { kind: "given", truthy: true, falsy: true, nullish: false };

export function literal(value: Literal): Value {
  return { kind: "literal", literal: value };
}

export function fromTruth(truth: Truth): Value {
  return truth === undefined ? ANY_PRESENT : literal(truth);
}

export function asSymbolic(value: Value): SymbolicValue {
  switch (value.kind) {
    case "given":
      return value;
    case "empty":
      return ANY_TRUTHY;
    case "box":
      return value.content ? ANY_TRUTHY : ANY_PRESENT;
    case "literal": {
      const nullish = value.literal === null || value.literal === undefined;
      return { kind: "given", truthy: Boolean(value.literal), falsy: !value.literal && !nullish, nullish };
    }
  }
}

export function truthOf(value: Value): Truth {
  if (value.kind === "literal") return Boolean(value.literal);
  const { truthy, falsy, nullish } = asSymbolic(value);
  return truthy && (falsy || nullish) ? undefined : truthy;
}

export function isNullish(value: Value): Truth {
  const { truthy, falsy, nullish } = asSymbolic(value);
  return nullish && (truthy || falsy) ? undefined : nullish;
}

export function areEqual(a: Value, b: Value): Truth {
  if (a.kind === "literal" && b.kind === "literal") return a.literal === b.literal;
  if (a.kind === "box" && b.kind === "box") {
    if (a.site !== b.site) return a.content && b.content ? false : undefined;
    return a.latest || b.latest ? a.latest && b.latest : undefined;
  }
  const [x, y] = [asSymbolic(a), asSymbolic(b)];
  return (x.truthy && y.truthy) || (x.falsy && y.falsy) || (x.nullish && y.nullish) ? undefined : false;
}

/** What is left of a value once a test has shown it to be truthy, or not. */
export function refined(value: Value, truth: boolean): Value {
  if (value.kind !== "given") return value;
  return truth ? ANY_TRUTHY : { ...value, truthy: false };
}

export function joined(a: Value, b: Value): Value {
  if (valueKey(a) === valueKey(b)) return a;
  const [x, y] = [asSymbolic(a), asSymbolic(b)];
  return { kind: "given", truthy: x.truthy || y.truthy, falsy: x.falsy || y.falsy, nullish: x.nullish || y.nullish };
}

export function valueKey(value: Value): string {
  switch (value.kind) {
    case "literal":
      return value.literal === undefined ? "undefined" : JSON.stringify(value.literal);
    case "empty":
      return "[]";
    case "given":
      return `?${value.truthy ? "t" : ""}${value.falsy ? "f" : ""}${value.nullish ? "n" : ""}`;
    case "box":
      return `#${value.site}${value.latest ? "!" : ""}(${value.content ? valueKey(value.content) : ""})`;
  }
}
