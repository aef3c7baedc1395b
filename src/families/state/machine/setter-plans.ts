import { groupBy } from "../../../base/collections.js";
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
  /** The payloads that nothing reads afterwards, and those that end as blank as they start. */
  dead?: readonly number[];
  blank?: readonly number[];
}

/**
 * The first case that has the previous variant gives the next one; else `otherwise`, or no change. A case
 * takes its `carried` payloads over from the previous variant.
 */
export interface SetterPlan {
  cases: readonly { from: readonly number[]; to: number; carried?: readonly number[] }[];
  otherwise: number | undefined;
}

/** By slot, then by arm. A slot that is absent is dropped. */
export type SetterPlans = ReadonlyMap<number, ReadonlyMap<number, SetterPlan>>;

export interface SetterProblem {
  variants: readonly StateVariant[];
  slots: readonly SetterSlot[];
  requireds: readonly RequiredTransition[];
  /** Whether a setter may take a payload over from the previous variant. */
  carries?: boolean;
}

/** What a slot must do with one previous variant. */
export interface Constraint {
  to: number;
  mayWrite: boolean;
  mayKeep: boolean;
  carried?: readonly number[];
}

const UNCHANGED: SetterPlan = { cases: [], otherwise: undefined };

export function isLiteral(transition: SetterPlan): boolean {
  return transition.cases.length === 0 && transition.otherwise !== undefined;
}

export function targetsOf({ cases, otherwise }: SetterPlan): number[] {
  return [...cases.map(({ to }) => to), ...(otherwise === undefined ? [] : [otherwise])];
}

/** Whether the planned machine makes a new object on its way. */
export function writesAlong(transitions: SetterPlans, from: number, hits: readonly SlotHit[]): boolean {
  return hits.some((hit) => variantAfter(transitions, hit, from) !== undefined);
}

/** The variant after each hit. */
export function variantsAlong(transitions: SetterPlans, from: number, hits: readonly SlotHit[]): number[] {
  let variant = from;
  return hits.map((hit) => (variant = variantAfter(transitions, hit, variant) ?? variant));
}

export function variantAfter(transitions: SetterPlans, { slot, arm }: SlotHit, previous: number): number | undefined {
  const { cases, otherwise } = transitions.get(slot)?.get(arm) ?? UNCHANGED;
  return cases.find(({ from }) => from.includes(previous))?.to ?? otherwise;
}

/** The payloads of one variant that a setter which does not write them can find in another. */
export function carriedBetween(
  from: StateVariant | undefined,
  to: StateVariant | undefined,
  written: readonly number[],
): number[] {
  return (to?.payload ?? []).filter((field) => !written.includes(field) && from?.payload.includes(field));
}

/** The plainest setter that meets the constraint for each previous variant. */
export function planMeeting(constraints: ReadonlyMap<number, Constraint>): SetterPlan {
  const all = [...constraints].sort(([a], [b]) => a - b);
  const targets = [...new Set(all.map(([, { to }]) => to))];
  const isAlwaysWritten = targets.length === 1 && all.every(([, { mayWrite }]) => mayWrite);
  const onlyKeeps = all.some(([, { carried }]) => carried?.length) && all.every(([, { mayKeep }]) => mayKeep);
  const changing = isAlwaysWritten && !onlyKeeps ? all : all.filter(([, { mayKeep }]) => !mayKeep);
  const cases = targets
    .flatMap((to) => {
      const leading = changing.filter(([, constraint]) => constraint.to === to);
      return [...groupBy(leading, ([, { carried = [] }]) => carried.join()).values()].map((group) => {
        const carried = group[0]?.[1].carried ?? [];
        return { to, from: group.map(([previous]) => previous), ...(carried.length > 0 && { carried }) };
      });
    })
    .sort((a, b) => Number("carried" in b) - Number("carried" in a) || a.from.length - b.from.length);
  const last = cases.at(-1);
  return changing.length < all.length || last?.carried
    ? { cases, otherwise: undefined }
    : { cases: cases.slice(0, -1), otherwise: last?.to };
}

/** Runs the planned machine along one required transition: it must end in the same variant, with each payload from the same write. */
export function agrees(
  { variants, slots }: SetterProblem,
  transitions: SetterPlans,
  required: RequiredTransition,
): boolean {
  let variant = required.from;
  let origins = new Map<number, SlotHit | "before" | "blank">(
    variants[variant]?.payload.map((field) => [field, "before"]),
  );
  for (const hit of required.hits) {
    const { cases } = transitions.get(hit.slot)?.get(hit.arm) ?? UNCHANGED;
    if (cases.length > 0 && !slots[hit.slot]?.canUpdate) return false;
    const target = variantAfter(transitions, hit, variant);
    if (target === undefined) continue;
    if (required.mustNotRender) return false;
    const { carried = [] } = cases.find(({ from }) => from.includes(variant)) ?? {};
    const { payload = [], fills = [] } = variants[target] ?? {};
    if (!payload.every((field) => [hit.fields, carried, fills].some((list) => list.includes(field)))) return false;
    const before = origins;
    origins = new Map(
      payload.map((field) => [
        field,
        hit.fields.includes(field) ? hit : (carried.includes(field) && before.get(field)) || "blank",
      ]),
    );
    variant = target;
  }
  const isRight = ([field, origin]: [number, SlotHit | "before" | "blank"]): boolean =>
    origin === (required.hits.findLast(({ fields }) => fields.includes(field)) ?? "before") ||
    required.dead?.includes(field) === true ||
    (origin === "blank" && required.blank?.includes(field) === true);
  return variant === required.to && [...origins].every(isRight);
}
