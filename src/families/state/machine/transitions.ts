import { memoized } from "../../../base/collections.js";
import type { StateVariant } from "./variants.js";

/** A place where the new setter can stand: neighbouring old setters, or a spare place that has none yet. */
export interface SetterSlot {
  kind: "written" | "spare";
  removable: boolean;
  /** Whether it only clears. Of two slots that would both do, the other one stays. */
  clears: boolean;
  /** Whether it can take the previous state into account. */
  canUpdate: boolean;
}

export interface SlotHit {
  slot: number;
  /** Which way a condition inside the old setter's argument went. */
  arm: number;
  fields: readonly number[];
}

/** A settled step, as the planned machine must take it. */
export interface RequiredTransition {
  from: number;
  to: number;
  hits: readonly SlotHit[];
  /** The state must stay the very same object, or an effect would run again. */
  mustNotRender: boolean;
}

/** The first case that has the previous variant gives the next one; else `otherwise`, or no change. */
export interface SetterPlan {
  cases: readonly { from: readonly number[]; to: number }[];
  otherwise: number | undefined;
}

/** By slot, then by arm. A slot that is absent is dropped. */
export type SetterPlans = ReadonlyMap<number, ReadonlyMap<number, SetterPlan>>;

interface Problem {
  variants: readonly StateVariant[];
  slots: readonly SetterSlot[];
  requireds: readonly RequiredTransition[];
}

interface Attempt {
  kept: ReadonlySet<number>;
  transitions: SetterPlans;
  /** The required transitions on which the planned machine ends elsewhere than the old one. */
  wrong: readonly RequiredTransition[];
  cost: number;
}

/** What a slot must do with one previous variant. */
interface Constraint {
  to: number;
  mayWrite: boolean;
  mayKeep: boolean;
}

const UNCHANGED: SetterPlan = { cases: [], otherwise: undefined };
const MOST_REFINEMENTS = 6;

/** The fewest and plainest setters with which the new machine takes every step as the old one does. */
export function chooseSetters(problem: Problem): SetterPlans | { wrong: RequiredTransition } {
  const written = problem.slots.flatMap(({ kind }, slot) => (kind === "written" ? [slot] : []));
  let best = repaired(problem, new Set(written));
  for (let improved = true; improved;) {
    improved = false;
    for (const slot of removalOrder(problem, best)) {
      if (!best.kept.has(slot)) continue;
      const attempt = repaired(problem, new Set([...best.kept].filter((other) => other !== slot)), slot);
      const gain = best.wrong.length - attempt.wrong.length || best.cost - attempt.cost;
      if (gain > 0) [best, improved] = [attempt, true];
    }
  }
  const [wrong] = best.wrong;
  return wrong ? { wrong } : best.transitions;
}

export function isLiteral(transition: SetterPlan): boolean {
  return transition.cases.length === 0 && transition.otherwise !== undefined;
}

export function targetsOf({ cases, otherwise }: SetterPlan): number[] {
  return [...cases.map(({ to }) => to), ...(otherwise === undefined ? [] : [otherwise])];
}

/** Whether the planned machine makes a new object on its way. */
export function writesAlong(transitions: SetterPlans, from: number, hits: readonly SlotHit[]): boolean {
  return hits.some((hit) => next(transitions, hit, from) !== undefined);
}

/** The variant after each hit. */
export function variantsAlong(transitions: SetterPlans, from: number, hits: readonly SlotHit[]): number[] {
  let variant = from;
  return hits.map((hit) => (variant = next(transitions, hit, variant) ?? variant));
}

function removalOrder({ slots }: Problem, { kept, transitions }: Attempt): number[] {
  const urge = (slot: number): number => costAt(slots[slot], transitions.get(slot)) + Number(slots[slot]?.clears);
  return [...kept].filter((slot) => slots[slot]?.removable).sort((a, b) => urge(b) - urge(a) || a - b);
}

/** Takes spare slots in, one at a time, while that mends required transitions. */
function repaired(problem: Problem, kept: ReadonlySet<number>, banned?: number): Attempt {
  let best = attempt(problem, kept);
  while (best.wrong.length > 0) {
    const { kept: present, wrong } = best;
    const spares = new Set(wrong.flatMap(({ hits }) => hits.map(({ slot }) => slot)));
    const better = [...spares]
      .filter((slot) => slot !== banned && problem.slots[slot]?.kind === "spare" && !present.has(slot))
      .map((slot) => attempt(problem, new Set([...present, slot])))
      .filter((next) => next.wrong.length < wrong.length)
      .sort(
        (a, b) =>
          a.cost / (wrong.length - a.wrong.length) - b.cost / (wrong.length - b.wrong.length) || a.cost - b.cost,
      )
      .at(0);
    if (!better) return best;
    best = better;
  }
  // A spare slot that was taken in later may do an earlier one's work too.
  for (const slot of best.kept.size > kept.size ? best.kept : []) {
    const fewer =
      problem.slots[slot]?.kind === "spare"
        ? attempt(problem, new Set([...best.kept].filter((other) => other !== slot)))
        : best;
    if (fewer.wrong.length === 0) best = fewer;
  }
  return best;
}

/** What a slot sees depends on the slots before it, so the transitions are refined until they stand still. */
function attempt(problem: Problem, kept: ReadonlySet<number>): Attempt {
  const requireds = problem.requireds.map((required) => ({
    required,
    hits: required.hits.filter(({ slot }) => kept.has(slot)),
  }));
  const foregone = foregoneAt(problem);
  let transitions: SetterPlans = new Map([...kept].map((slot) => [slot, new Map()]));
  for (let round = 0, last = ""; round < MOST_REFINEMENTS; round++) {
    const constraints = new Map([...kept].map((slot) => [slot, new Map<number, Map<number, Constraint>>()]));
    for (const { required, hits } of requireds) {
      const wanted = constraintsAlong(problem, required, hits);
      let variant = required.from;
      hits.forEach((hit, index) => {
        const end = foregone.get(`${hit.slot} ${hit.arm}`);
        const constraint =
          wanted(index, variant) ??
          (end === undefined ? undefined : { to: end, mayWrite: true, mayKeep: variant === end });
        if (constraint) record(constraints, hit, variant, constraint);
        variant = constraint?.to ?? next(transitions, hit, variant) ?? variant;
      });
    }
    transitions = new Map(
      [...constraints].map(([slot, arms]) => [slot, new Map([...arms].map(([arm, each]) => [arm, solve(each)]))]),
    );
    const key = JSON.stringify([...transitions].map(([, arms]) => [...arms]));
    if (key === last) break;
    last = key;
  }
  const wrong = requireds.filter(({ required, hits }) => !agrees(problem, transitions, required, hits));
  const cost = [...kept].reduce((sum, slot) => sum + costAt(problem.slots[slot], transitions.get(slot)), 0);
  return { kept, transitions, wrong: wrong.map(({ required }) => required), cost };
}

/** By slot and arm: the variant without a payload in which every required transition through there ends, if there is one. */
const foregoneAt = memoized(({ variants, requireds }: Problem): Map<string, number | undefined> => {
  const ends = new Map<string, number | undefined>();
  for (const { to, hits } of requireds) {
    for (const key of hits.map(({ slot, arm }) => `${slot} ${arm}`)) {
      const isSame = !ends.has(key) || ends.get(key) === to;
      ends.set(key, isSame && variants[to]?.payload.length === 0 ? to : undefined);
    }
  }
  return ends;
}, new WeakMap());

/** The hit that writes the target's payload last, if any does. */
function sourceOf({ variants }: Problem, { to, hits }: RequiredTransition): SlotHit | undefined {
  const payload = variants[to]?.payload ?? [];
  return hits.findLast(({ fields }) => fields.some((field) => payload.includes(field)));
}

function constraintsAlong(
  problem: Problem,
  required: RequiredTransition,
  hits: readonly SlotHit[],
): (index: number, previous: number) => Constraint | undefined {
  const { to } = required;
  const source = sourceOf(problem, required);
  const hasPayload = (problem.variants[to]?.payload.length ?? 0) > 0;
  const sourceIndex = source ? hits.indexOf(source) : -1;
  return (index, previous) => {
    if (required.mustNotRender || (hasPayload && index > sourceIndex))
      return { to: previous, mayWrite: false, mayKeep: true };
    if (hasPayload) return index === sourceIndex ? { to, mayWrite: true, mayKeep: false } : undefined;
    return index === hits.length - 1 ? { to, mayWrite: true, mayKeep: previous === to } : undefined;
  };
}

/** Of two constraints that cannot both be met the first is kept; the check then finds the other's required transition wrong. */
function record(
  constraints: Map<number, Map<number, Map<number, Constraint>>>,
  hit: SlotHit,
  previous: number,
  constraint: Constraint,
): void {
  const arms = constraints.get(hit.slot);
  const known = arms?.get(hit.arm) ?? new Map<number, Constraint>();
  arms?.set(hit.arm, known);
  const earlier = known.get(previous) ?? constraint;
  const joint = {
    ...earlier,
    mayWrite: earlier.mayWrite && constraint.mayWrite,
    mayKeep: earlier.mayKeep && constraint.mayKeep,
  };
  known.set(previous, earlier.to === constraint.to && (joint.mayWrite || joint.mayKeep) ? joint : earlier);
}

function solve(constraints: ReadonlyMap<number, Constraint>): SetterPlan {
  const all = [...constraints].sort(([a], [b]) => a - b);
  const targets = [...new Set(all.map(([, { to }]) => to))];
  if (targets.length === 1 && all.every(([, { mayWrite }]) => mayWrite)) return { cases: [], otherwise: targets[0] };
  const changing = all.filter(([, { mayKeep }]) => !mayKeep);
  const cases = targets
    .map((to) => ({
      to,
      from: changing.filter(([, constraint]) => constraint.to === to).map(([previous]) => previous),
    }))
    .filter(({ from }) => from.length > 0)
    .sort((a, b) => a.from.length - b.from.length);
  return changing.length < all.length
    ? { cases, otherwise: undefined }
    : { cases: cases.slice(0, -1), otherwise: cases.at(-1)?.to };
}

function next(transitions: SetterPlans, { slot, arm }: SlotHit, previous: number): number | undefined {
  const { cases, otherwise } = transitions.get(slot)?.get(arm) ?? UNCHANGED;
  return cases.find(({ from }) => from.includes(previous))?.to ?? otherwise;
}

/** Runs the planned machine along one required transition: it must end in the same variant, with the payload of the same write. */
function agrees(
  problem: Problem,
  transitions: SetterPlans,
  required: RequiredTransition,
  hits: readonly SlotHit[],
): boolean {
  let variant = required.from;
  let writer: SlotHit | undefined;
  for (const hit of hits) {
    const transition = transitions.get(hit.slot)?.get(hit.arm) ?? UNCHANGED;
    if (transition.cases.length > 0 && !problem.slots[hit.slot]?.canUpdate) return false;
    const target = next(transitions, hit, variant);
    if (target === undefined) continue;
    if (!problem.variants[target]?.payload.every((field) => hit.fields.includes(field))) return false;
    [variant, writer] = [target, hit];
  }
  if (variant !== required.to || (required.mustNotRender && writer)) return false;
  return problem.variants[variant]?.payload.length === 0 || writer === sourceOf(problem, required);
}

function costAt(slot: SetterSlot | undefined, arms: ReadonlyMap<number, SetterPlan> | undefined): number {
  const transitions = [...(arms?.values() ?? [])];
  if (transitions.every((transition) => targetsOf(transition).length === 0)) return 20;
  const costs = transitions.map((transition) => (isLiteral(transition) ? 2 : 5 + 2 * transition.cases.length));
  return costs.reduce((sum, cost) => sum + cost, slot?.kind === "spare" ? 1 : 0);
}
