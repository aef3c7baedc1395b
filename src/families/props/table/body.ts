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
  type ValueKind,
  without,
} from "../../../base/formula.js";

/** A prop that could join a cluster. */
export interface Prop {
  name: string;
  kind: "flag" | "optional";
  /** What its type allows. */
  values: readonly ValueKind[];
  /** Unlike `""`, `0` is rendered. */
  mayBeZero: boolean;
  /** What it is when it is left out: a flag's literal default, or `"other"`. */
  fallback: boolean | "other" | undefined;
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
  kind: Prop["kind"];
  on: readonly ValueKind[];
  off: readonly ValueKind[];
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

/** A prop can select only if the body cannot tell its off values apart, since the union keeps none of them. */
export function selectorOf(body: Body, prop: Prop): Selector | undefined {
  const { name, kind, values, fallback } = prop;
  const reads = readsOf(body, name);
  const selector = (on: readonly ValueKind[]): Selector => ({
    name,
    kind,
    on: shared(values, on),
    off: without(values, on),
  });
  if (fallback === "other" || reads.length === 0) return undefined;

  const byTruth = selector(TRUTHY);
  const whenOff = new Map([[name, byTruth.off]]);
  const isDecided = ({ test }: Read): boolean => evaluate(is(name, test), whenOff) !== undefined;
  const tellsOnFromOff = (read: Read): boolean =>
    isDecided(read) && evaluate(is(name, read.test), whenOff) !== read.test.includes("true");
  if (kind === "flag") return reads.every(tellsOnFromOff) ? byTruth : undefined;
  const hidesFalsy = ({ falsy }: Demand): boolean => falsy === "same" || (falsy === "rendered" && !prop.mayBeZero);
  const isBlind = (read: Read): boolean =>
    !mayHold(read.matters, whenOff) || (isDecided(read) && hidesFalsy(read.demand));
  return reads.every(isBlind) ? byTruth : selector(DEFINED);
}

/** What is known in the variant of one selector, or in the one where none is on. */
export function factsWhere(
  selectors: readonly Selector[],
  chosen: string | undefined,
): Map<string, readonly ValueKind[]> {
  return new Map(selectors.map(({ name, on, off }) => [name, name === chosen ? on : off]));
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
