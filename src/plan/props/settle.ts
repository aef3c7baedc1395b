import type { Workspace } from "../../project/workspace.js";
import { without } from "../../states/formula.js";
import { type Body, masks, ranked, type Selector, selectorOf } from "../../states/props-body.js";
import { overlapsOf } from "../../states/props-callers.js";
import type { Ladder } from "../../states/props-ladders.js";
import { areOneFamily, isLinkOrClick, standsAlone, variantNameOf } from "../../states/props-names.js";
import type { PropsOwner } from "../../uses/prop-candidates.js";
import { isOpen } from "../../uses/sites.js";
import type { NoFinding, PlanContext } from "../plan.js";
import { type Caller, callerAt, isDynamic } from "./callers.js";
import { payloadOwnersOf, plainProps } from "./payloads.js";
import { type Survey, surveyOf } from "./survey.js";
import { callersCounted, listed } from "./words.js";

/** A caller that can have two selectors on. */
export interface Overlap {
  caller: Caller;
  winner: string;
  loser: string;
  /** Whether the body shows only the winner there. */
  ordered: boolean;
}

/** A ladder that its callers bear out. */
export interface Settled {
  kind: "settled";
  survey: Survey;
  /** Winners first. */
  order: readonly Selector[];
  callers: readonly Caller[];
  overlaps: readonly Overlap[];
  /** The optionals that join the union, each with the selector of its variant. */
  payloadOwners: ReadonlyMap<string, string | undefined>;
  /** Those that cannot join it, selectors among them. */
  plain: ReadonlySet<string>;
}

export function leftAlone(why: string): NoFinding {
  return { kind: "left-alone", why };
}

/** Drops the selectors that the callers speak against, one at a time, and says whether what is left is worth a union. */
export function settle(owner: PropsOwner, ladder: Ladder, context: PlanContext): Settled | NoFinding {
  for (let selectors = ladder.selectors; ;) {
    const trial = tryOut(context.workspace, owner, selectors, context);
    const misfit = misfitIn(trial, selectors, ladder, context);
    if (!misfit) return (context.requested ? undefined : doubtAbout(trial, ladder, context)) ?? trial;
    selectors = selectors.filter(({ name }) => name !== misfit.name);
    const keepsKind = ladder.kind !== "flags" || selectors.some(({ kind }) => kind === "flag");
    if (selectors.length < 2 || !keepsKind) return leftAlone(misfit.why);
  }
}

function tryOut(
  workspace: Workspace,
  owner: PropsOwner,
  nominated: readonly Selector[],
  { options }: PlanContext,
): Settled {
  const names = nominated.map(({ name }) => name);
  const survey = surveyOf(workspace, owner, names, [...payloadOwnersOf(owner, owner.body, nominated).keys()]);
  const { body } = survey;
  const selectors = names.flatMap((name) => {
    const prop = body.props.find((each) => each.name === name);
    return (prop && selectorOf(body, prop)) ?? [];
  });
  const order = ranked(body, selectors, preferredAmong(selectors, options.prefer));
  const payloadOwners = payloadOwnersOf(owner, body, selectors);
  const defaultsToTrue = body.props.filter(({ fallback }) => fallback === true).map(({ name }) => name);
  const callers = survey.sites
    .filter((site) => !survey.relays.has(site))
    .map((site) => callerAt(site, { workspace, order, defaultsToTrue, payloadOwners }));
  const overlaps = callers.flatMap((caller) => overlapsAt(caller, body, order));
  const plain = plainProps(survey, callers, order, payloadOwners, options.style);
  return { kind: "settled", survey, order, callers, overlaps, payloadOwners, plain };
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

interface Misfit {
  name: string;
  why: string;
}

function misfitIn(
  trial: Settled,
  nominated: readonly Selector[],
  ladder: Ladder,
  context: PlanContext,
): Misfit | undefined {
  const { order, overlaps, plain, callers, survey } = trial;
  const names = nominated.map(({ name }) => name);
  const unusable = names.find((name) => !order.some((selector) => selector.name === name));
  if (unusable)
    return { name: unusable, why: `Another component with these props makes more of \`${unusable}\` than on and off.` };
  const stuck = order.find(({ name, kind }) => kind === "optional" && plain.has(name));
  if (stuck) return { name: stuck.name, why: `Some uses cannot pass \`${stuck.name}\` as part of a union.` };

  const passBoth = (a: string, b: string): string => {
    const count = overlaps.filter(({ winner, loser }) => winner === a && loser === b).length;
    return `${callersCounted(count)} can pass both ${listed([a, b], "and")}, so they do not exclude each other.`;
  };
  const isWeak = (name: string): boolean => !ladder.chained.includes(name) && !areOneFamily(names);
  const preferred = preferredAmong(order, context.options.prefer);
  for (const { winner, loser, ordered } of overlaps) {
    const isMeant =
      areOneFamily([winner, loser]) || areContested(survey.body, winner, loser) || preferred.includes(winner);
    const isDoubtful =
      ladder.kind === "either" ? !(ordered && context.requested) : ordered ? [winner, loser].some(isWeak) : !isMeant;
    if (isDoubtful) return { name: oddOneOf(winner, loser, overlaps, isWeak), why: passBoth(winner, loser) };
  }
  const needsCaller = (name: string): boolean => ladder.kind === "either" || isWeak(name);
  const unused = names.find((name) => needsCaller(name) && !callers.some((caller) => passes(caller, name)));
  return unused && !context.requested
    ? { name: unused, why: `No caller passes \`${unused}\`, so nothing shows that it excludes the others.` }
    : undefined;
}

/** Two chains pick between them, each in its own order. */
function areContested({ chains }: Body, a: string, b: string): boolean {
  const orders = chains
    .filter(({ props }) => props.includes(a) && props.includes(b))
    .map(({ props }) => props.indexOf(a) < props.indexOf(b));
  return new Set(orders).size > 1 && !standsAlone(a) && !standsAlone(b);
}

function oddOneOf(a: string, b: string, overlaps: readonly Overlap[], isWeak: (name: string) => boolean): string {
  const partnersOf = (name: string): number =>
    new Set(overlaps.flatMap(({ winner, loser }) => (winner === name ? [loser] : loser === name ? [winner] : []))).size;
  const oddness = (name: string): number => 100 * Number(isWeak(name)) + partnersOf(name);
  return oddness(a) > oddness(b) ? a : b;
}

function passes({ rows }: Caller, name: string): boolean {
  return rows.on.get(name) !== false;
}

function doubtAbout(
  { order, callers, overlaps, survey }: Settled,
  ladder: Ladder,
  { options }: PlanContext,
): NoFinding | undefined {
  const names = order.map(({ name }) => name);
  const passing = callers.filter((caller) => names.some((name) => passes(caller, name)));
  const overlapping = (some: readonly Overlap[]): number => new Set(some.map(({ caller }) => caller)).size;
  const isOrdered = order.every((selector, index) =>
    names.slice(index + 1).every((loser) => masks(survey.body, selector, loser)),
  );
  const isPreferred = preferredAmong(order, options.prefer).length > 0;

  if (passing.length === 0 && !(isOrdered && without(names, ladder.chained).length === 0)) {
    return leftAlone("The body lets them be on together, and no caller shows that they exclude each other.");
  }
  if (!isPreferred && overlapping(overlaps.filter(({ ordered }) => !ordered)) * 2 > passing.length) {
    return leftAlone("Most callers can pass two of them, and both show.");
  }
  if (!isPreferred && !areOneFamily(names) && overlapping(overlaps) * 2 > passing.length) {
    return leftAlone("Most callers can pass two of them, so a tag would only move the body's chain into the callers.");
  }
  if (ladder.kind !== "either") return undefined;
  if (passing.filter(isDynamic).length * 2 > passing.length)
    return leftAlone("Most callers would need a conditional spread.");
  const passesNeither = callers.some(
    (caller) => !caller.site.isPart && !isOpen(caller.site) && caller.choice.otherwise === undefined,
  );
  const isShown = names.every(isLinkOrClick) || !passesNeither;
  return isShown
    ? undefined
    : leftAlone("Some callers pass none of them, and nothing else shows that they are one choice.");
}
