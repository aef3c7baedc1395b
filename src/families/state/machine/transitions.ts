import { memoized } from "../../../base/collections.js";
import {
  agrees,
  carriedBetween,
  type Constraint,
  isLiteral,
  planMeeting,
  type RequiredTransition,
  type SetterPlan,
  type SetterPlans,
  type SetterProblem,
  type SetterSlot,
  type SlotHit,
  targetsOf,
  variantAfter,
} from "./setter-plans.js";

interface Attempt {
  kept: ReadonlySet<number>;
  transitions: SetterPlans;
  /** The required transitions on which the planned machine ends elsewhere than the old one. */
  wrong: readonly RequiredTransition[];
  cost: number;
}

const MOST_REFINEMENTS = 6;

/** The fewest and plainest setters with which the new machine takes every step as the old one does. */
export function chooseSetters(problem: SetterProblem): SetterPlans | { wrong: RequiredTransition } {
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

function removalOrder({ slots }: SetterProblem, { kept, transitions }: Attempt): number[] {
  const urge = (slot: number): number => costAt(slots[slot], transitions.get(slot)) + Number(slots[slot]?.clears);
  return [...kept].filter((slot) => slots[slot]?.removable).sort((a, b) => urge(b) - urge(a) || a - b);
}

/** Takes spare slots in, one at a time, while that mends required transitions. */
function repaired(problem: SetterProblem, kept: ReadonlySet<number>, banned?: number): Attempt {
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
function attempt(problem: SetterProblem, kept: ReadonlySet<number>): Attempt {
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
        variant = constraint?.to ?? variantAfter(transitions, hit, variant) ?? variant;
      });
    }
    transitions = new Map(
      [...constraints].map(([slot, arms]) => [slot, new Map([...arms].map(([arm, each]) => [arm, planMeeting(each)]))]),
    );
    const key = JSON.stringify([...transitions].map(([, arms]) => [...arms]));
    if (key === last) break;
    last = key;
  }
  const wrong = requireds.filter(({ required }) => !agrees(problem, transitions, required));
  const cost = [...kept].reduce((sum, slot) => sum + costAt(problem.slots[slot], transitions.get(slot)), 0);
  return { kept, transitions, wrong: wrong.map(({ required }) => required), cost };
}

/** By slot and arm: the variant without a payload in which every required transition through there ends, if there is one. */
const foregoneAt = memoized(({ variants, requireds }: SetterProblem): Map<string, number | undefined> => {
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
function sourceOf({ variants }: SetterProblem, { to, hits }: RequiredTransition): SlotHit | undefined {
  const payload = variants[to]?.payload ?? [];
  return hits.findLast(({ fields }) => fields.some((field) => payload.includes(field)));
}

function constraintsAlong(
  problem: SetterProblem,
  required: RequiredTransition,
  hits: readonly SlotHit[],
): (index: number, previous: number) => Constraint | undefined {
  const { to } = required;
  const source = sourceOf(problem, required);
  const hasPayload = (problem.variants[to]?.payload.length ?? 0) > 0;
  const sourceIndex = source ? hits.indexOf(source) : -1;
  // A variant whose payloads are all there already is entered by the last setter, as one with none is.
  const isLast = !hasPayload || (problem.carries === true && sourceIndex === -1);
  return (index, previous) => {
    if (required.mustNotRender || (!isLast && index > sourceIndex))
      return { to: previous, mayWrite: false, mayKeep: true };
    if (index !== (isLast ? hits.length - 1 : sourceIndex)) return undefined;
    const { variants, carries } = problem;
    const carried = carries ? carriedBetween(variants[previous], variants[to], hits[index]?.fields ?? []) : [];
    return { to, mayWrite: true, mayKeep: isLast && previous === to, carried };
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
    carried: earlier.mayWrite ? earlier.carried : constraint.carried,
    mayWrite: earlier.mayWrite && constraint.mayWrite,
    mayKeep: earlier.mayKeep && constraint.mayKeep,
  };
  known.set(previous, earlier.to === constraint.to && (joint.mayWrite || joint.mayKeep) ? joint : earlier);
}

function costAt(slot: SetterSlot | undefined, arms: ReadonlyMap<number, SetterPlan> | undefined): number {
  const transitions = [...(arms?.values() ?? [])];
  if (transitions.every((transition) => targetsOf(transition).length === 0)) return 20;
  const costs = transitions.map((transition) => (isLiteral(transition) ? 2 : 5 + 2 * transition.cases.length));
  return costs.reduce((sum, cost) => sum + cost, slot?.kind === "spare" ? 1 : 0);
}
