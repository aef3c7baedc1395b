import type { PlanContext } from "../../../finding/family.js";
import { enclosingFunction } from "../../../syntax/nodes.js";
import { lower, type Lowered } from "../lower/lower.js";
import { type Exploration, explore, MOST_CONFIGURATIONS, type Move, wordsAlong } from "../machine/explore.js";
import { type Observation, observedIn } from "../machine/liveness.js";
import { isRefusal, type Refusal, refusal } from "../machine/refusal.js";
import { type Row, rowKey, valueIn } from "../machine/rows.js";
import type { Bug } from "../machine/symptoms.js";
import { chooseSetters, type RequiredTransition, type SetterPlans, writesAlong } from "../machine/transitions.js";
import { valueKey } from "../machine/values.js";
import { type Union, unite } from "../machine/variants.js";
import { observationsAt, type ReadSite } from "../read/state-reads.js";
import type { Obstacle } from "../read/writes.js";
import type { Model, StoreUses } from "./model.js";
import { fallbackVariantOf, type PayloadType, payloadTypesOf } from "./payloads.js";
import { planReadings, type SubjectPlan } from "./readings.js";
import { whyNothingIsGained, whyNotWorthBlocking, whyStartIsUnwritable, whyUnwritable } from "./refusals.js";
import { observersOf } from "./renders.js";
import { type Layout, layOut } from "./setter-slots.js";

export interface FoundBug {
  bug: Bug;
  move: Move;
  mended: Row;
}

/** A union that has been shown to take every step as the flags do, once their bugs are mended. */
export interface Draft<Uses extends StoreUses = StoreUses> {
  kind: "draft";
  model: Model<Uses>;
  lowered: Lowered;
  exploration: Exploration;
  observations: readonly Observation[];
  bugs: readonly FoundBug[];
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
  Draft<Uses> | (Refusal & { model: Model; exploration?: Exploration }) | { kind: "too-large"; model: Model };

/** Most clusters that make no union show it within a few steps, however many configurations they have. */
const FIRST_LOOK = 120;

export function attempt<Uses extends StoreUses>(model: Model<Uses>, context: PlanContext): Attempt<Uses> {
  const lowered = lower(model.code);
  if (!lowered) return { kind: "too-large", model };
  const attemptWith = (lastDecides: boolean): Attempt<Uses> => {
    const first = attemptWithin({ limit: FIRST_LOOK, lastDecides }, model, lowered, context);
    return first.kind === "too-large"
      ? attemptWithin({ limit: MOST_CONFIGURATIONS, lastDecides }, model, lowered, context)
      : first;
  };
  // Letting the last request decide gives the plainest setters, but some code can only keep a race as it is.
  const plain = attemptWith(true);
  const isAboutRace = plain.kind === "refusal" && !plain.row && plain.exploration?.moves.some(({ raced }) => raced);
  const exact = isAboutRace ? attemptWith(false) : undefined;
  return exact?.kind === "draft" ? exact : plain;
}

interface Scope {
  limit: number;
  lastDecides: boolean;
}

function attemptWithin<Uses extends StoreUses>(
  scope: Scope,
  model: Model<Uses>,
  lowered: Lowered,
  context: PlanContext,
): Attempt<Uses> {
  const observations = model.sites.flatMap(observationsAt);
  const { exploration, bugs } = exploreMended(
    lowered,
    model.sites.filter((site) => !isInHandler(site, model)).flatMap(observationsAt),
    scope,
  );
  const union = unite(lowered.machine, exploration, observations);
  const refused = (cause: Refusal): Attempt<Uses> => ({ ...cause, model, exploration });

  if (union.kind === "refusal") return refused(union);
  const idle = exploration.isComplete ? whyNothingIsGained(model, union) : undefined;
  if (idle && (!context.requested || union.variants.length < 2)) return refused(refusal(idle));

  const early = whyStartIsUnwritable(lowered, union);
  if (early) return refused(refusal(early));

  const layout = layOut(model, lowered.sites, exploration.moves);
  const transitions = transitionsFor(model, exploration, union, layout);
  if (isRefusal(transitions)) return refused(transitions);
  const obstacles = [...model.obstacles, ...lowered.obstacles];
  if (!exploration.isComplete && obstacles.length === 0) return { kind: "too-large", model };
  const unwritable =
    obstacles.length > 0 ? whyNotWorthBlocking(model) : whyUnwritable(model, union, layout, transitions);
  if (unwritable) return refused(refusal(unwritable));
  const payloadTypes = payloadTypesOf(model, union);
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
  return {
    kind: "draft",
    model,
    lowered,
    exploration,
    observations,
    bugs,
    union,
    layout,
    transitions,
    payloadTypes,
    subjects,
    fallback,
    obstacles,
  };
}

/** A bug counts only where it shows. */
function isInHandler({ node }: ReadSite, { code }: Model): boolean {
  const fn = enclosingFunction(node);
  return (
    fn !== undefined &&
    fn !== code.owner.node &&
    [...code.writes.keys()].some((write) => enclosingFunction(write) === fn)
  );
}

/** Explores again with each bug that shows mended, since one can hide another. */
function exploreMended(
  { machine }: Lowered,
  observations: readonly Observation[],
  { limit, lastDecides }: Scope,
): { exploration: Exploration; bugs: FoundBug[] } {
  const bugs: FoundBug[] = [];
  for (;;) {
    const exploration = explore(machine, { mends: new Set(bugs.map(({ bug }) => bug)), lastDecides }, limit);
    const shown = exploration.moves
      .flatMap((move) => move.symptoms.map((symptom) => ({ ...symptom, move })))
      .find(
        ({ bug, move, mended }) =>
          !bugs.some((known) => known.bug === bug) && looksDifferent(move.to, mended, observations),
      );
    if (!shown) return { exploration, bugs };
    bugs.push(shown);
  }
}

export function looksDifferent(row: Row, other: Row, observations: readonly Observation[]): boolean {
  return [...observedIn(row, observations)].some(
    (field) => valueKey(valueIn(row, field)) !== valueKey(valueIn(other, field)),
  );
}

function transitionsFor(model: Model, { moves }: Exploration, union: Union, layout: Layout): SetterPlans | Refusal {
  const solve = (sparesRenders: boolean): SetterPlans | { wrong: RequiredTransition } => {
    const requireds = new Map<string, RequiredTransition>();
    for (const move of moves) {
      const required = {
        from: union.variantOf(move.from),
        to: union.variantOf(move.to),
        hits: layout.hitsOn(move),
        mustNotRender: sparesRenders && isStill(move),
      };
      requireds.set(JSON.stringify(required), required);
    }
    return chooseSetters({ variants: union.variants, slots: layout.slots, requireds: [...requireds.values()] });
  };
  const plain = solve(false);
  const rendersInVain = (plans: SetterPlans): boolean =>
    moves.some((move) => isStill(move) && writesAlong(plans, union.variantOf(move.from), layout.hitsOn(move)));
  const mustSpare =
    model.code.traits.rendersOn === "change" &&
    !("wrong" in plain) &&
    rendersInVain(plain) &&
    observersOf(model).length > 0;
  const careful = mustSpare ? solve(true) : undefined;
  const found = careful && !("wrong" in careful) ? careful : plain;
  if (!("wrong" in found)) return found;
  const { wrong } = found;
  const move = moves.find(
    (each) =>
      JSON.stringify(layout.hitsOn(each)) === JSON.stringify(wrong.hits) &&
      union.variantOf(each.from) === wrong.from &&
      union.variantOf(each.to) === wrong.to,
  );
  const steps = wordsAlong(move?.trace).join(", ");
  return refusal(
    `whether the state is "${union.variants[wrong.to]?.name}" depends on more than a setter can see, after: ${steps}`,
  );
}

/** Each of its setters stores what is there already, so React has nothing to render. */
function isStill({ from, to, passed }: Move): boolean {
  return (
    rowKey(from) === rowKey(to) &&
    passed.every(({ fields }) => fields.every((field) => valueIn(to, field).kind === "literal"))
  );
}
