import { shared, without } from "../../../base/formula.js";
import type { Options } from "../../../base/options.js";
import { placeOfNode } from "../../../finding/diagnostic.js";
import type { PlanContext } from "../../../finding/family.js";
import { leftAlone, type NoFinding } from "../../../finding/left-alone.js";
import type { PropsOwner } from "../read/candidates.js";
import { type Body, masks, ranked, type Selector, selectorOf } from "../table/body.js";
import { overlapsOf } from "../table/callers.js";
import type { Ladder } from "../table/ladders.js";
import { areOneFamily, isIndependentName, variantNameOf } from "../table/names.js";
import { type Rung, rungOf } from "../table/rungs.js";
import { type Caller, callerAt, passes, type PayloadOwners } from "./callers.js";
import { isWorthMoving, payloadOwnersOf } from "./payloads.js";
import { type Hindrance, plainProps } from "./plain-props.js";
import { type Survey, surveyOf } from "./survey.js";
import { callersCounted, listed } from "./words.js";
import { doubtAbout } from "./worth.js";

/** A caller that can have two selectors on. */
interface Overlap {
  caller: Caller;
  winner: string;
  loser: string;
  /** Whether the body shows only the winner there. */
  ordered: boolean;
}

/** A ladder that its callers bear out. */
export interface ConfirmedLadder {
  kind: "confirmed";
  isDeclared: boolean;
  survey: Survey;
  /** Winners first. */
  order: readonly Selector[];
  rungs: readonly Rung[];
  callers: readonly Caller[];
  overlaps: readonly Overlap[];
  /** The props that are to join the union. */
  payloadOwners: PayloadOwners;
  /** Those that cannot, selectors among them. */
  plain: ReadonlyMap<string, Hindrance>;
}

/** The selectors and payloads of a union that is yet to be shown to the callers. */
export type Draft = Pick<ConfirmedLadder, "survey" | "order" | "rungs" | "payloadOwners">;

/** Drops the selectors that the callers speak against, one at a time, and says whether what is left is worth a union. */
export function confirmLadder(owner: PropsOwner, ladder: Ladder, context: PlanContext): ConfirmedLadder | NoFinding {
  const sketch = narrowDown(owner, ladder, context, false);
  if (sketch.kind === "left-alone") return sketch;
  const selectors = ladder.selectors.filter(({ name }) => sketch.survey.selectors.includes(name));
  return narrowDown(owner, { ...ladder, selectors }, context, true);
}

function narrowDown(
  owner: PropsOwner,
  ladder: Ladder,
  context: PlanContext,
  asksChecker: boolean,
): ConfirmedLadder | NoFinding {
  for (let selectors = ladder.selectors; ;) {
    const trial = tryOut(owner, selectors, context, asksChecker);
    const refusal = refusalIn(trial, selectors, ladder, context);
    if (!refusal) {
      if (ladder.restsOnFiller && [...trial.payloadOwners.keys()].every((name) => trial.plain.has(name))) {
        return leftAlone("no-gain", "No payload of its own can join the union.", { unlisted: true });
      }
      const isAsked = context.requested || preferredAmong(trial.order, context.options.prefer).length > 0;
      const doubt = isAsked ? undefined : doubtAbout(trial, ladder);
      return doubt ?? trial;
    }
    // A link that is left in the middle of a chain would part the tag's tests.
    const index = ladder.chained.indexOf(refusal.name);
    const behind =
      index > 0 && selectors.some(({ name }) => ladder.chained.slice(0, index).includes(name))
        ? ladder.chained.slice(index)
        : [];
    const stays = (name: string): boolean =>
      name !== refusal.name && (!behind.includes(name) || isIndependentName(refusal.name));
    selectors = selectors.filter(({ name }) => stays(name));
    const keepsKind = ladder.kind !== "flags" || selectors.some(({ kind }) => kind === "flag");
    const fewest = ladder.companions?.includes(refusal.name) ? 1 : 2;
    if (selectors.length < fewest || !keepsKind) return refusal.why;
  }
}

function tryOut(
  owner: PropsOwner,
  nominated: readonly Selector[],
  { workspace, options }: PlanContext,
  asksChecker: boolean,
): ConfirmedLadder {
  const names = nominated.map(({ name }) => name);
  const survey = surveyOf(
    workspace,
    owner,
    names,
    [...payloadOwnersOf(owner, owner.body, nominated).keys()],
    asksChecker,
  );
  const { body } = survey;
  const selectors = names.flatMap((name) => {
    const prop = body.props.find((each) => each.name === name);
    return (prop && selectorOf(body, prop)) ?? [];
  });
  const order = ranked(body, selectors, preferredAmong(selectors, options.prefer));
  const rungs = order.map(({ name }) => rungOf([name]));
  const payloadOwners = new Map(
    [...payloadOwnersOf(owner, body, selectors)].filter(([name, owners]) => isWorthMoving(survey, name, owners)),
  );
  return withCallers({ survey, order, rungs, payloadOwners }, options, false);
}

export function withCallers(draft: Draft, options: Options, isDeclared: boolean): ConfirmedLadder {
  const { survey, order } = draft;
  const { workspace, body } = survey;
  const callers = survey.sites
    .filter((site) => !survey.relays.has(site))
    .map((site) => callerAt(site, { ...draft, workspace, body }));
  const overlaps = callers.flatMap((caller) => overlapsAt(caller, body, order));
  const plain = plainProps(draft, callers, { style: options.style, keepOld: options.keepOld, isDeclared });
  return { ...draft, kind: "confirmed", isDeclared, callers, overlaps, plain };
}

function overlapsAt(caller: Caller, body: Body, order: readonly Selector[]): Overlap[] {
  const names = order.map(({ name }) => name);
  return overlapsOf(caller.rows, names).map(([winner, loser]) => {
    const ordered = order.some((selector) => selector.name === winner && masks(body, selector, loser));
    return { caller, winner, loser, ordered };
  });
}

/** `--prefer` takes the names of flags and the values of tags, in any case. */
export function preferredAmong(selectors: readonly Selector[], prefer: readonly string[]): string[] {
  const bare = (name: string): string => name.toLowerCase().replace(/[-_]/g, "");
  return prefer.flatMap(
    (wanted) => selectors.find((each) => [each.name, variantNameOf(each)].map(bare).includes(bare(wanted)))?.name ?? [],
  );
}

interface Refusal {
  name: string;
  why: NoFinding;
}

function refusalIn(
  trial: ConfirmedLadder,
  nominated: readonly Selector[],
  ladder: Ladder,
  context: PlanContext,
): Refusal | undefined {
  const { order, overlaps, plain, callers, survey } = trial;
  const names = nominated.map(({ name }) => name);
  const unusable = names.find((name) => !order.some((selector) => selector.name === name));
  if (unusable) {
    return {
      name: unusable,
      why: leftAlone("not-exact", `Another component with these props makes more of \`${unusable}\` than on and off.`),
    };
  }
  const stuck = order.find(({ name, kind }) => kind === "optional" && plain.has(name));
  if (stuck)
    return {
      name: stuck.name,
      why: leftAlone("not-followed", `Some uses cannot pass \`${stuck.name}\` as part of a union.`),
    };

  const passBoth = (a: string, b: string): NoFinding => {
    const both = overlaps.filter(({ winner, loser }) => winner === a && loser === b);
    const why = `${callersCounted(both.length)} can pass both ${listed([a, b], "and")}, so they do not exclude each other.`;
    return leftAlone("set-together", why, { place: both[0] && placeOfNode(both[0].caller.site.node) });
  };
  const { companions = [] } = ladder;
  const isWeak = (name: string): boolean =>
    companions.includes(name) || (!ladder.chained.includes(name) && !areOneFamily(without(names, companions)));
  const preferred = preferredAmong(order, context.options.prefer);
  for (const { winner, loser, ordered } of overlaps) {
    const [companion] = shared([winner, loser], companions);
    if (companion !== undefined) {
      if (ladder.restsOnFiller || preferred.includes(winner)) continue;
      return { name: companion, why: passBoth(winner, loser) };
    }
    const isMeant =
      areOneFamily([winner, loser]) || areContested(survey.body, winner, loser) || preferred.includes(winner);
    const isDoubtful =
      ladder.kind === "either" ? !(ordered && context.requested) : ordered ? [winner, loser].some(isWeak) : !isMeant;
    if (isDoubtful) return { name: oddOneOf(winner, loser, overlaps, isWeak), why: passBoth(winner, loser) };
  }
  const needsCaller = (name: string): boolean => ladder.kind === "either" || isWeak(name);
  const unused = [...shared(companions, names), ...names].find(
    (name) => needsCaller(name) && !callers.some((caller) => passes(caller, name)),
  );
  return unused && !context.requested
    ? {
        name: unused,
        why: leftAlone("not-shown", `No caller passes \`${unused}\`, so nothing shows that it excludes the others.`),
      }
    : undefined;
}

/** Two chains pick between them, each in its own order. */
function areContested({ chains }: Body, a: string, b: string): boolean {
  const orders = chains
    .filter(({ props }) => props.includes(a) && props.includes(b))
    .map(({ props }) => props.indexOf(a) < props.indexOf(b));
  return new Set(orders).size > 1 && !isIndependentName(a) && !isIndependentName(b);
}

function oddOneOf(a: string, b: string, overlaps: readonly Overlap[], isWeak: (name: string) => boolean): string {
  const partnersOf = (name: string): number =>
    new Set(overlaps.flatMap(({ winner, loser }) => (winner === name ? [loser] : loser === name ? [winner] : []))).size;
  const oddness = (name: string): number => 100 * Number(isWeak(name)) + partnersOf(name);
  return oddness(a) > oddness(b) ? a : b;
}
