import type { PlanContext } from "../../../finding/family.js";
import { lower, type Lowered } from "../lower/lower.js";
import { type Exploration, MOST_CONFIGURATIONS, type Move } from "../machine/explore.js";
import type { Observation } from "../machine/liveness.js";
import { isRefusal, type Refusal, refusal } from "../machine/refusal.js";
import { tagAmong } from "../machine/rows.js";
import type { SetterPlans } from "../machine/setter-plans.js";
import type { Union } from "../machine/variants.js";
import { observationsAt } from "../read/state-reads.js";
import type { Obstacle } from "../read/writes.js";
import type { Model, StoreUses } from "./model.js";
import { fallbackVariantOf, type PayloadType, payloadTypesOf } from "./payloads.js";
import { planReadings, type SubjectPlan } from "./readings.js";
import {
  whyNothingIsGained,
  whyNotWorthBlocking,
  whyReadTooEarly,
  whyStartIsUnwritable,
  whyUnwritable,
} from "./refusals.js";
import { type Layout, layOut } from "./setter-slots.js";
import { settersFor, sparingSetters } from "./setters.js";
import { type FoundBug, type FoundDeparture, type Scope, united } from "./uniting.js";

/** A union that has been shown to take every step as the flags do, once their bugs are mended. */
export interface Draft<Uses extends StoreUses = StoreUses> {
  kind: "draft";
  model: Model<Uses>;
  lowered: Lowered;
  exploration: Exploration;
  observations: readonly Observation[];
  bugs: readonly FoundBug[];
  departures: readonly FoundDeparture[];
  race: Move | undefined;
  missed: Move | undefined;
  union: Union;
  layout: Layout;
  transitions: SetterPlans;
  payloadTypes: readonly PayloadType[];
  subjects: readonly SubjectPlan[];
  /** The variant of a context's default value. */
  fallback: number | undefined;
  obstacles: readonly Obstacle[];
}

export type Attempt<Uses extends StoreUses> =
  | Draft<Uses>
  | (Refusal & { model: Model; lowered: Lowered; exploration: Exploration })
  | { kind: "too-large"; model: Model };

/** Most clusters that make no union show it within a few steps, however many configurations they have. */
const FIRST_LOOK = 120;
/** No one has asked for such a union, and it would be for review at best. */
const FOR_A_PROPOSAL = 600;

export function attempt<Uses extends StoreUses>(model: Model<Uses>, context: PlanContext): Attempt<Uses> {
  const lowered = lower(model.code);
  if (!lowered) return { kind: "too-large", model };
  // Any of a store's actions can start at any time, so a dozen of them combine in too many ways.
  const pools = model.code.store !== undefined;
  const limit = model.cluster.isProposed ? FOR_A_PROPOSAL : MOST_CONFIGURATIONS;
  const attemptWith = (manner: Pick<Scope, "mendsBugs" | "lastDecides">): Attempt<Uses> => {
    const first = attemptWithin({ ...manner, limit: FIRST_LOOK, pools: false }, model, lowered, context);
    return first.kind === "too-large" ? attemptWithin({ ...manner, limit, pools }, model, lowered, context) : first;
  };
  const best = (mendsBugs: boolean): Attempt<Uses> => {
    // Letting the last request decide gives the plainest setters, but some code can only keep a race as it is.
    if (!mayLetLastDecide(model)) return attemptWith({ mendsBugs, lastDecides: false });
    const plain = attemptWith({ mendsBugs, lastDecides: true });
    const isInexact = plain.kind === "draft" ? plain.missed !== undefined : plain.kind === "refusal" && !plain.row;
    const isAboutRace = isInexact && plain.kind !== "too-large" && plain.exploration.moves.some(({ raced }) => raced);
    const exact =
      isAboutRace || (pools && plain.kind === "too-large") ? attemptWith({ mendsBugs, lastDecides: false }) : undefined;
    return exact?.kind === "draft" && (!exact.missed || plain.kind !== "draft") ? exact : plain;
  };
  // The search for bugs has found none there, and an overlap can pass for one.
  const mended = best(!model.cluster.isProposed);
  // Where no setters mend the bug, the diff must not claim to.
  return mended.kind === "draft" && mended.missed && mended.bugs.length > 0 ? best(false) : mended;
}

function attemptWithin<Uses extends StoreUses>(
  scope: Scope,
  model: Model<Uses>,
  lowered: Lowered,
  context: PlanContext,
): Attempt<Uses> {
  const observations = model.sites.flatMap(observationsAt);
  const found = united(model, lowered, observations, scope);
  const { exploration, bugs, departures, race, union } = found;
  const refused = (cause: Refusal): Attempt<Uses> => ({ ...cause, model, lowered, exploration });

  if (union.kind === "refusal") return refused(union);
  const isDeclared = model.cluster.declared !== undefined && !model.cluster.isProposed;
  const missesWrites = model.code.store !== undefined && model.obstacles.length > 0;
  const idle = exploration.isComplete && !isDeclared && !missesWrites ? whyNothingIsGained(model, union) : undefined;
  if (idle && (!context.requested || union.variants.length < 2)) return refused(refusal("no-gain", idle));

  const early = whyStartIsUnwritable(model, lowered, union);
  if (early) return refused(early);

  const layout = layOut(model, lowered.sites, exploration.moves);
  const setters = settersFor(model, lowered, found, union, layout);
  if (isRefusal(setters)) return refused(setters);
  const { missed } = setters;
  const obstacles = [...model.obstacles, ...lowered.obstacles];
  if (!exploration.isComplete && obstacles.length === 0) return { kind: "too-large", model };
  const whyNotWith = (plans: SetterPlans): Refusal | undefined =>
    obstacles.length > 0 ? whyNotWorthBlocking(model) : whyUnwritable(model, union, layout, plans);
  const unwritable = whyNotWith(setters.transitions);
  if (unwritable) return refused(unwritable);
  const payloadTypes = payloadTypesOf(model, union, layout, setters.transitions);
  if (isRefusal(payloadTypes)) return refused(payloadTypes);
  const fallback = fallbackVariantOf(model, union);
  if (typeof fallback === "object") return refused(fallback);

  const { workspace, requested } = context;
  const subjects = planReadings({
    model,
    variants: union.variants,
    nullable: payloadTypes.map(({ nullable }) => nullable),
    workspace,
    requested,
  });
  if (isRefusal(subjects)) return refused(subjects);
  const transitions = sparingSetters(model, exploration, union, layout, setters);
  const unspared = transitions === setters.transitions ? undefined : whyNotWith(transitions);
  if (unspared) return refused(unspared);
  const draft: Draft<Uses> = {
    kind: "draft",
    model,
    lowered,
    exploration,
    observations,
    bugs,
    departures,
    race,
    missed,
    union,
    layout,
    transitions,
    payloadTypes,
    subjects,
    fallback,
    obstacles,
  };
  const misread = obstacles.length > 0 || missed ? undefined : whyReadTooEarly(draft);
  return misread ? refused(misread) : draft;
}

/** A tag says by itself who wins, and a declared mode is nothing that a request has left behind. */
function mayLetLastDecide({ code: { fields }, cluster }: Model): boolean {
  const hasMode = fields.some((field) => field.role === "flag" && field.meaning === "mode");
  return !tagAmong(fields) && !(cluster.declared && hasMode);
}
