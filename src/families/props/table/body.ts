import type { Demand } from "../../../base/demand.js";
import {
  DEFINED,
  evaluate,
  type Facts,
  type Formula,
  is,
  mayHold,
  shared,
  TRUTHY,
  VALUE_KINDS,
  type ValueKind,
  without,
} from "../../../base/formula.js";

/** A prop that could join a cluster. */
export interface Prop {
  name: string;
  kind: "flag" | "optional" | "required";
  /** What its type allows. */
  values: readonly ValueKind[];
  /** Unlike `""`, `0` is rendered. */
  mayBeZero: boolean;
  /** What it is when it is left out: a flag's literal default, or `"other"`. */
  fallback: boolean | "other" | undefined;
  /** Of a flag: whether every caller has to pass it. */
  isRequired?: boolean;
}

export interface Read {
  prop: string;
  /** When the value that is read can have any effect. */
  matters: Formula;
  /** The values for which the test around it holds; its truthiness, where there is no comparison. */
  test: readonly ValueKind[];
  demand: Demand;
  /** The attribute whose whole value it is. */
  handedOnAs: string | undefined;
}

/** Tests of which the first that holds wins: `if … else if`, early returns, or nested `?:`. */
export interface Chain {
  props: readonly string[];
  /** The variable that it feeds. */
  slot: string | undefined;
}

/** What the code of a component, and of those that share its props, does with them. */
export interface Body {
  props: readonly Prop[];
  reads: readonly Read[];
  chains: readonly Chain[];
}

/** A prop that, when it is on, picks a variant. */
export interface Selector {
  name: string;
  kind: "flag" | "optional";
  on: readonly ValueKind[];
  off: readonly ValueKind[];
}

export function propNamed({ props }: Body, name: string): Prop | undefined {
  return props.find((prop) => prop.name === name);
}

export function readsOf(body: Body, prop: string): Read[] {
  return body.reads.filter((read) => read.prop === prop);
}

export function isLive(body: Body, prop: string, facts: Facts): boolean {
  return body.reads.some((read) => read.prop === prop && mayHold(read.matters, facts));
}

/** Whether all rows where `winner` is on look the same, whatever `loser` is. */
export function masks(body: Body, winner: Selector, loser: string): boolean {
  return !isLive(body, loser, new Map([[winner.name, winner.on]]));
}

/** Whether the body has a branch for both at once: it asks for one only once the other is known to be on. */
export function combines(body: Body, a: Selector, b: Selector): boolean {
  const refines = (inner: Selector, outer: Selector): boolean =>
    readsOf(body, inner.name).some(({ matters }) => !mayHold(matters, new Map([[outer.name, outer.off]])));
  return !masks(body, a, b.name) && !masks(body, b, a.name) && (refines(a, b) || refines(b, a));
}

/** A prop that the body reads, and that could select a variant unasked. */
export function selectorOf(body: Body, prop: Prop): Selector | undefined {
  return prop.kind === "required" || readsOf(body, prop.name).length === 0 ? undefined : asSelector(body, prop);
}

/** A prop can select only if the body cannot tell its off values apart, since the union keeps none of them. */
export function asSelector(body: Body, prop: Prop): Selector | undefined {
  const { name, fallback } = prop;
  const kind = prop.kind === "flag" ? "flag" : "optional";
  const values = prop.kind === "required" ? shared<ValueKind>(VALUE_KINDS, [...prop.values, "undefined"]) : prop.values;
  const reads = readsOf(body, name);
  const selector = (on: readonly ValueKind[]): Selector => ({
    name,
    kind,
    on: shared(values, on),
    off: without(values, on),
  });
  if (fallback === "other") return undefined;

  const byTruth = selector(TRUTHY);
  const whenOff = new Map([[name, byTruth.off]]);
  if (kind === "flag") return reads.every((read) => tellsOnFromOff(prop, read)) ? byTruth : undefined;
  const hidesFalsy = ({ falsy }: Demand): boolean => falsy === "same" || (falsy === "rendered" && !prop.mayBeZero);
  const isBlind = ({ matters, test, demand }: Read): boolean =>
    !mayHold(matters, whenOff) || (evaluate(is(name, test), whenOff) !== undefined && hidesFalsy(demand));
  return reads.every(isBlind) ? byTruth : selector(DEFINED);
}

/** Unlike `flag === false` or `flag ?? other`, which ask more of a flag than a tag keeps. */
export function tellsOnFromOff({ name, values }: Prop, { test }: Read): boolean {
  const whenOff = evaluate(is(name, test), new Map([[name, without(values, TRUTHY)]]));
  return whenOff !== undefined && whenOff !== test.includes("true");
}

/** What is known where just these selectors are on. */
export function factsWhere(
  selectors: readonly Selector[],
  chosen: readonly string[],
): Map<string, readonly ValueKind[]> {
  return new Map(selectors.map(({ name, on, off }) => [name, chosen.includes(name) ? on : off]));
}

/** Winners first. Where the body gives no order, `preferred` does, and then the order that they came in. */
export function ranked(body: Body, selectors: readonly Selector[], preferred: readonly string[]): Selector[] {
  const place = ({ name }: Selector): number => (preferred.includes(name) ? preferred.indexOf(name) : preferred.length);
  const beaten = new Map(
    selectors.map((each) => [each, selectors.filter((other) => other !== each && masks(body, each, other.name))]),
  );
  const beats = (a: Selector, b: Selector): boolean => beaten.get(a)?.includes(b) ?? false;
  const rank = (waiting: readonly Selector[]): Selector[] => {
    const next =
      waiting.find((each) => !waiting.some((other) => beats(other, each) && !beats(each, other))) ?? waiting[0];
    return next ? [next, ...rank(without(waiting, [next]))] : [];
  };
  return rank(selectors.toSorted((a, b) => place(a) - place(b)));
}
