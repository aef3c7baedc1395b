import { placeOfNode } from "../../../finding/diagnostic.js";
import type { Lowered } from "../lower/lower.js";
import { directSetter } from "../machine/direct-setters.js";
import { type Exploration, type Move, wordsAlong } from "../machine/explore.js";
import { type Refusal, refusal } from "../machine/refusal.js";
import { rowKey, valueIn } from "../machine/rows.js";
import {
  isLiteral,
  type RequiredTransition,
  type SetterPlan,
  type SetterPlans,
  targetsOf,
  writesAlong,
} from "../machine/setter-plans.js";
import { blankOf, type Shape } from "../machine/shapes.js";
import { chooseSetters } from "../machine/transitions.js";
import { valueKey } from "../machine/values.js";
import type { Union } from "../machine/variants.js";
import type { Model } from "./model.js";
import { observersOf } from "./renders.js";
import { assignmentsAt, choiceAt, type Layout } from "./setter-slots.js";
import type { United } from "./uniting.js";
import { lastSetterOf } from "./write-events.js";

export interface Setters {
  transitions: SetterPlans;
  /** The step that no choice of setters takes as it is taken today. */
  missed?: Move;
}

/** The exact setters. Where there are none, a declaration gets those that each do what the old one says. */
export function settersFor(
  model: Model,
  lowered: Lowered,
  { exploration, shapes }: United,
  union: Union,
  layout: Layout,
): Setters | Refusal {
  const found = exactSetters(model, exploration, union, layout, false);
  if (!("wrong" in found)) return { transitions: found };
  const { wrong } = found;
  const missed = exploration.moves.find(
    (move) =>
      JSON.stringify(layout.hitsOn(move)) === JSON.stringify(wrong.hits) &&
      union.variantOf(move.from) === wrong.from &&
      union.variantOf(move.to) === wrong.to,
  );
  const transitions = missed && shapes && directSetters(model, shapes, union, layout);
  if (transitions) return { transitions, missed };
  return refusal(
    "not-exact",
    `whether the state is "${union.variants[wrong.to]?.name}" depends on more than a setter can see, after: ${wordsAlong(missed?.trace).join(", ")}`,
    missed && placeOfNode(lastSetterOf(model, lowered, missed)),
  );
}

function directSetters(
  { code }: Model,
  shapes: readonly Shape[],
  { variants }: Union,
  { slots }: Layout,
): SetterPlans | undefined {
  const plans = new Map<number, Map<number, SetterPlan>>();
  for (const [index, slot] of slots.entries()) {
    if (slot.kind !== "written" || slot.writes[0] === code.initial) continue;
    const arms = (choiceAt(slot.writes) ? [0, 1] : [0]).map((arm) =>
      directSetter(shapes, variants, code.fields, assignmentsAt(slot.writes, arm)),
    );
    if (!slot.canUpdate && !arms.every(isLiteral)) return undefined;
    if (!slot.removable || arms.flatMap(targetsOf).length > 0) plans.set(index, new Map(arms.entries()));
  }
  return plans;
}

/** Where some code can tell a render that changes nothing, setters that cause none. That code is dear to look for. */
export function sparingSetters(
  model: Model,
  exploration: Exploration,
  union: Union,
  layout: Layout,
  { transitions: plain, missed }: Setters,
): SetterPlans {
  const rendersInVain = (move: Move): boolean =>
    isStill(move) && writesAlong(plain, union.variantOf(move.from), layout.hitsOn(move));
  const mustSpare =
    model.code.traits.rendersOn === "change" &&
    !missed &&
    exploration.moves.some(rendersInVain) &&
    observersOf(model).length > 0;
  const careful = mustSpare ? exactSetters(model, exploration, union, layout, true) : undefined;
  return careful && !("wrong" in careful) ? careful : plain;
}

function exactSetters(
  model: Model,
  { moves }: Exploration,
  union: Union,
  layout: Layout,
  sparesRenders: boolean,
): SetterPlans | { wrong: RequiredTransition } {
  const requireds = new Map<string, RequiredTransition>();
  for (const move of moves) {
    const required = {
      from: union.variantOf(move.from),
      to: union.variantOf(move.to),
      hits: layout.hitsOn(move),
      mustNotRender: sparesRenders && isStill(move),
      dead: union.deadIn(move.to),
      blank: union.variants[union.variantOf(move.to)]?.fills.filter(
        (field) => valueKey(valueIn(move.to, field)) === valueKey(blankOf(model.code.fields, field)),
      ),
    };
    requireds.set(JSON.stringify(required), required);
  }
  return chooseSetters({
    variants: union.variants,
    carries: union.carries,
    slots: layout.slots,
    requireds: [...requireds.values()],
  });
}

/** Each of its setters stores what is there already, so React has nothing to render. */
function isStill({ from, to, passed }: Move): boolean {
  return (
    rowKey(from) === rowKey(to) &&
    passed.every(({ fields }) => fields.every((field) => valueIn(to, field).kind === "literal"))
  );
}
