import { firstFree, spellVariant } from "../../../base/naming.js";
import type { PlanContext } from "../../../finding/family.js";
import { isOpen } from "../read/sites.js";
import { type Body, factsWhere, type Selector } from "../table/body.js";
import type { Ladder } from "../table/ladders.js";
import { isHandler, variantNameOf } from "../table/names.js";
import { outcomeAt, type Row, type Rung, rungOf } from "../table/rungs.js";
import { isDynamic, type PayloadOwners } from "./callers.js";
import type { ConfirmedLadder } from "./confirm-ladder.js";
import { isPickedBy, type Variant } from "./design.js";
import { payloadOf } from "./payloads.js";

/** A variant before the callers have been asked about its payloads. */
export interface Sketch {
  name: string;
  /** The first is the one that the body finds on. */
  rungs: readonly Rung[];
  payloads: readonly { name: string; wanted: Parameters<typeof payloadOf>[4] }[];
}

/** One variant for each selector, in the order of their declarations, and one for none. */
export function variantsOf(confirmed: ConfirmedLadder, ladder: Ladder, context: PlanContext): Variant[] {
  const { survey, order } = confirmed;
  const owners = payloadsWorthHaving(confirmed, ladder);
  const sketchOf = (selector: Selector | undefined, name: string): Sketch => {
    const own = [
      ...(selector?.kind === "optional" ? [selector.name] : []),
      ...[...owners.keys()].filter((each) => owners.get(each)?.includes(selector?.name)),
    ];
    const rungs = selector ? [rungOf([selector.name])] : [];
    return { name, rungs, payloads: own.map((each) => ({ name: each, wanted: "as-passed" })) };
  };

  const isLinkOrAction = order.length === 2 && order.some((each) => variantNameOf(each) === "link");
  const nameOf = (selector: Selector): string =>
    isLinkOrAction && isHandler(selector.name) ? "button" : variantNameOf(selector);
  const position = ({ name }: Selector): number => survey.owner.members.get(name)?.pos ?? 0;
  const selected = order.toSorted((a, b) => position(a) - position(b)).map((each) => sketchOf(each, nameOf(each)));
  const resting = canRest(confirmed, ladder) ? [sketchOf(undefined, restingNameBeside(selected))] : [];
  return variantsFrom(confirmed, [...resting, ...selected], context);
}

export function restingNameBeside(others: readonly { name: string }[]): string {
  return firstFree(["default", "none"], (name) => !others.some((each) => each.name === name));
}

/** In flat props, a caller that passed no flag leaves the tag out, also where a default turns one on. */
export function variantsFrom(confirmed: ConfirmedLadder, sketches: readonly Sketch[], context: PlanContext): Variant[] {
  const isFlat = context.options.style !== "nested";
  const variants = sketches.map((sketch) => variantOf(confirmed, sketch, context));
  const byDefault = outcomeAt(confirmed.rungs, defaultRowOf(confirmed.survey.body));
  if (defaultRowOf(confirmed.survey.body).length === 0) {
    return variants.map((variant) =>
      isFlat && isPickedBy(variant, undefined) ? { ...variant, value: undefined } : variant,
    );
  }
  const omitted = isFlat ? variants.filter((variant) => isPickedBy(variant, byDefault)) : [];
  return [
    ...omitted.map((variant) => ({ ...variant, value: undefined })),
    ...variants.filter((variant) => !isPickedBy(variant, undefined)),
    ...variants.filter((variant) => isPickedBy(variant, undefined)),
  ];
}

export function defaultRowOf({ props }: Body): Row {
  return props.filter(({ fallback }) => fallback === true).map(({ name }) => name);
}

function variantOf(
  { survey, order, callers }: ConfirmedLadder,
  sketch: Sketch,
  { options, names }: PlanContext,
): Variant {
  const { rungs } = sketch;
  const on = rungs[0]?.selectors ?? [];
  const facts = factsWhere(order, on);
  for (const selector of order) {
    const { name } = selector;
    if (on.includes(name) && callers.some(({ mayBeFalsy }) => mayBeFalsy === name)) {
      facts.set(name, [...selector.on, "falsy"]);
    } else if (!on.includes(name) && sketch.payloads.some((payload) => payload.name === name)) {
      facts.set(name, [...selector.on, ...selector.off]);
    }
  }
  const name = spellVariant(sketch.name, options.tagCase, names);
  const payloads = sketch.payloads.map((payload) => payloadOf(survey, callers, payload.name, sketch, payload.wanted));
  return { name, value: name, rungs, on, payloads, facts };
}

/** A branch that the body has stays, whether or not a caller takes it. */
function canRest({ order, callers }: ConfirmedLadder, ladder: Ladder): boolean {
  if (order.every(({ name }) => ladder.chained.includes(name)) || ladder.kind === "flags") return true;
  return callers.some(({ site, choice }) => !isOpen(site) && choice.otherwise === undefined);
}

function payloadsWorthHaving({ payloadOwners, plain, callers }: ConfirmedLadder, ladder: Ladder): PayloadOwners {
  const owners = new Map([...payloadOwners].filter(([name]) => !plain.has(name)));
  const allSpread =
    callers.length > 0 &&
    callers.every((caller) => isDynamic(caller) && [...owners.keys()].some((name) => caller.site.given.has(name)));
  return allSpread && !ladder.restsOnFiller ? new Map() : owners;
}
