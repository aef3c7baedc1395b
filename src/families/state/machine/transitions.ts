import { memoized } from "../../../base/collections.js";
import type { Variant } from "./variants.js";

/** A place where the new setter can stand: neighbouring old setters, or a spare place that has none yet. */
export interface Point {
  kind: "written" | "spare";
  removable: boolean;
  /** Whether it only clears. Of two points that would both do, the other one stays. */
  clears: boolean;
  /** Whether it can take the previous state into account. */
  canUpdate: boolean;
}

export interface Visit {
  point: number;
  /** Which way a condition inside the old setter's argument went. */
  arm: number;
  fields: readonly number[];
}

/** A settled step, as the planned machine must take it. */
export interface Passage {
  from: number;
  to: number;
  visits: readonly Visit[];
  /** The state must stay the very same object, or an effect would run again. */
  mustNotRender: boolean;
}

/** The first case that has the previous variant gives the next one; else `otherwise`, or no change. */
export interface Transition {
  cases: readonly { from: readonly number[]; to: number }[];
  otherwise: number | undefined;
}

/** By point, then by arm. A point that is absent is dropped. */
export type Transitions = ReadonlyMap<number, ReadonlyMap<number, Transition>>;

interface Problem {
  variants: readonly Variant[];
  points: readonly Point[];
  passages: readonly Passage[];
}

interface Attempt {
  kept: ReadonlySet<number>;
  transitions: Transitions;
  /** The passages on which the planned machine ends elsewhere than the old one. */
  wrong: readonly Passage[];
  cost: number;
}

/** What a point must do with one previous variant. */
interface Demand {
  to: number;
  mayWrite: boolean;
  mayKeep: boolean;
}

const UNCHANGED: Transition = { cases: [], otherwise: undefined };
const MOST_REFINEMENTS = 6;

/** The fewest and plainest setters with which the new machine takes every step as the old one does. */
export function chooseTransitions(problem: Problem): Transitions | { wrong: Passage } {
  const written = problem.points.flatMap(({ kind }, point) => (kind === "written" ? [point] : []));
  let best = repaired(problem, new Set(written));
  for (let improved = true; improved;) {
    improved = false;
    for (const point of removalOrder(problem, best)) {
      if (!best.kept.has(point)) continue;
      const attempt = repaired(problem, new Set([...best.kept].filter((other) => other !== point)), point);
      const gain = best.wrong.length - attempt.wrong.length || best.cost - attempt.cost;
      if (gain > 0) [best, improved] = [attempt, true];
    }
  }
  const [wrong] = best.wrong;
  return wrong ? { wrong } : best.transitions;
}

export function isLiteral(transition: Transition): boolean {
  return transition.cases.length === 0 && transition.otherwise !== undefined;
}

export function targetsOf({ cases, otherwise }: Transition): number[] {
  return [...cases.map(({ to }) => to), ...(otherwise === undefined ? [] : [otherwise])];
}

/** Whether the planned machine makes a new object on its way. */
export function writesAlong(transitions: Transitions, from: number, visits: readonly Visit[]): boolean {
  return visits.some((visit) => next(transitions, visit, from) !== undefined);
}

/** The variant after each visit. */
export function variantsAlong(transitions: Transitions, from: number, visits: readonly Visit[]): number[] {
  let variant = from;
  return visits.map((visit) => (variant = next(transitions, visit, variant) ?? variant));
}

function removalOrder({ points }: Problem, { kept, transitions }: Attempt): number[] {
  const urge = (point: number): number => costAt(points[point], transitions.get(point)) + Number(points[point]?.clears);
  return [...kept].filter((point) => points[point]?.removable).sort((a, b) => urge(b) - urge(a) || a - b);
}

/** Takes spare points in, one at a time, while that mends passages. */
function repaired(problem: Problem, kept: ReadonlySet<number>, banned?: number): Attempt {
  let best = attempt(problem, kept);
  while (best.wrong.length > 0) {
    const { kept: present, wrong } = best;
    const spares = new Set(wrong.flatMap(({ visits }) => visits.map(({ point }) => point)));
    const better = [...spares]
      .filter((point) => point !== banned && problem.points[point]?.kind === "spare" && !present.has(point))
      .map((point) => attempt(problem, new Set([...present, point])))
      .filter((next) => next.wrong.length < wrong.length)
      .sort(
        (a, b) =>
          a.cost / (wrong.length - a.wrong.length) - b.cost / (wrong.length - b.wrong.length) || a.cost - b.cost,
      )
      .at(0);
    if (!better) return best;
    best = better;
  }
  // A spare point that was taken in later may do an earlier one's work too.
  for (const point of best.kept.size > kept.size ? best.kept : []) {
    const fewer =
      problem.points[point]?.kind === "spare"
        ? attempt(problem, new Set([...best.kept].filter((other) => other !== point)))
        : best;
    if (fewer.wrong.length === 0) best = fewer;
  }
  return best;
}

/** What a point sees depends on the points before it, so the transitions are refined until they stand still. */
function attempt(problem: Problem, kept: ReadonlySet<number>): Attempt {
  const passages = problem.passages.map((passage) => ({
    passage,
    visits: passage.visits.filter(({ point }) => kept.has(point)),
  }));
  const foregone = foregoneAt(problem);
  let transitions: Transitions = new Map([...kept].map((point) => [point, new Map()]));
  for (let round = 0, last = ""; round < MOST_REFINEMENTS; round++) {
    const demands = new Map([...kept].map((point) => [point, new Map<number, Map<number, Demand>>()]));
    for (const { passage, visits } of passages) {
      const wanted = demandsAlong(problem, passage, visits);
      let variant = passage.from;
      visits.forEach((visit, index) => {
        const end = foregone.get(`${visit.point} ${visit.arm}`);
        const demand =
          wanted(index, variant) ??
          (end === undefined ? undefined : { to: end, mayWrite: true, mayKeep: variant === end });
        if (demand) record(demands, visit, variant, demand);
        variant = demand?.to ?? next(transitions, visit, variant) ?? variant;
      });
    }
    transitions = new Map(
      [...demands].map(([point, arms]) => [point, new Map([...arms].map(([arm, each]) => [arm, meeting(each)]))]),
    );
    const key = JSON.stringify([...transitions].map(([, arms]) => [...arms]));
    if (key === last) break;
    last = key;
  }
  const wrong = passages.filter(({ passage, visits }) => !agrees(problem, transitions, passage, visits));
  const cost = [...kept].reduce((sum, point) => sum + costAt(problem.points[point], transitions.get(point)), 0);
  return { kept, transitions, wrong: wrong.map(({ passage }) => passage), cost };
}

/** By point and arm: the variant without a payload in which every passage through there ends, if there is one. */
const foregoneAt = memoized(({ variants, passages }: Problem): Map<string, number | undefined> => {
  const ends = new Map<string, number | undefined>();
  for (const { to, visits } of passages) {
    for (const key of visits.map(({ point, arm }) => `${point} ${arm}`)) {
      const isSame = !ends.has(key) || ends.get(key) === to;
      ends.set(key, isSame && variants[to]?.payload.length === 0 ? to : undefined);
    }
  }
  return ends;
}, new WeakMap());

/** The visit that writes the target's payload last, if any does. */
function sourceOf({ variants }: Problem, { to, visits }: Passage): Visit | undefined {
  const payload = variants[to]?.payload ?? [];
  return visits.findLast(({ fields }) => fields.some((field) => payload.includes(field)));
}

function demandsAlong(
  problem: Problem,
  passage: Passage,
  visits: readonly Visit[],
): (index: number, previous: number) => Demand | undefined {
  const { to } = passage;
  const source = sourceOf(problem, passage);
  const hasPayload = (problem.variants[to]?.payload.length ?? 0) > 0;
  const sourceIndex = source ? visits.indexOf(source) : -1;
  return (index, previous) => {
    if (passage.mustNotRender || (hasPayload && index > sourceIndex))
      return { to: previous, mayWrite: false, mayKeep: true };
    if (hasPayload) return index === sourceIndex ? { to, mayWrite: true, mayKeep: false } : undefined;
    return index === visits.length - 1 ? { to, mayWrite: true, mayKeep: previous === to } : undefined;
  };
}

/** Of two demands that cannot both be met the first is kept; the check then finds the other's passage wrong. */
function record(
  demands: Map<number, Map<number, Map<number, Demand>>>,
  visit: Visit,
  previous: number,
  demand: Demand,
): void {
  const arms = demands.get(visit.point);
  const known = arms?.get(visit.arm) ?? new Map<number, Demand>();
  arms?.set(visit.arm, known);
  const earlier = known.get(previous) ?? demand;
  const joint = {
    ...earlier,
    mayWrite: earlier.mayWrite && demand.mayWrite,
    mayKeep: earlier.mayKeep && demand.mayKeep,
  };
  known.set(previous, earlier.to === demand.to && (joint.mayWrite || joint.mayKeep) ? joint : earlier);
}

function meeting(demands: ReadonlyMap<number, Demand>): Transition {
  const all = [...demands].sort(([a], [b]) => a - b);
  const targets = [...new Set(all.map(([, { to }]) => to))];
  if (targets.length === 1 && all.every(([, { mayWrite }]) => mayWrite)) return { cases: [], otherwise: targets[0] };
  const changing = all.filter(([, { mayKeep }]) => !mayKeep);
  const cases = targets
    .map((to) => ({ to, from: changing.filter(([, demand]) => demand.to === to).map(([previous]) => previous) }))
    .filter(({ from }) => from.length > 0)
    .sort((a, b) => a.from.length - b.from.length);
  return changing.length < all.length
    ? { cases, otherwise: undefined }
    : { cases: cases.slice(0, -1), otherwise: cases.at(-1)?.to };
}

function next(transitions: Transitions, { point, arm }: Visit, previous: number): number | undefined {
  const { cases, otherwise } = transitions.get(point)?.get(arm) ?? UNCHANGED;
  return cases.find(({ from }) => from.includes(previous))?.to ?? otherwise;
}

/** Runs the planned machine along one passage: it must end in the same variant, with the payload of the same write. */
function agrees(problem: Problem, transitions: Transitions, passage: Passage, visits: readonly Visit[]): boolean {
  let variant = passage.from;
  let writer: Visit | undefined;
  for (const visit of visits) {
    const transition = transitions.get(visit.point)?.get(visit.arm) ?? UNCHANGED;
    if (transition.cases.length > 0 && !problem.points[visit.point]?.canUpdate) return false;
    const target = next(transitions, visit, variant);
    if (target === undefined) continue;
    if (!problem.variants[target]?.payload.every((field) => visit.fields.includes(field))) return false;
    [variant, writer] = [target, visit];
  }
  if (variant !== passage.to || (passage.mustNotRender && writer)) return false;
  return problem.variants[variant]?.payload.length === 0 || writer === sourceOf(problem, passage);
}

function costAt(point: Point | undefined, arms: ReadonlyMap<number, Transition> | undefined): number {
  const transitions = [...(arms?.values() ?? [])];
  if (transitions.every((transition) => targetsOf(transition).length === 0)) return 20;
  const costs = transitions.map((transition) => (isLiteral(transition) ? 2 : 5 + 2 * transition.cases.length));
  return costs.reduce((sum, cost) => sum + cost, point?.kind === "spare" ? 1 : 0);
}
