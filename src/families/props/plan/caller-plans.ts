import type { Diagnostic } from "../../../finding/diagnostic.js";
import type { Entry, PropEntry } from "../../../react/prop-lists.js";
import { hasEffects } from "../../../semantics/effects.js";
import { isVolatile } from "../../../semantics/volatility.js";
import type { ts } from "../../../syntax/compiler.js";
import type { Workspace } from "../../../workspace/workspace.js";
import { type CallSite, isOpen, ownEntries } from "../read/sites.js";
import type { Outcome } from "../table/rungs.js";
import { armOf, atomReaderAt, type Caller, isDynamic, testsFor, valueWhere } from "./callers.js";
import type { ConfirmedLadder } from "./confirm-ladder.js";
import {
  type Arm,
  armsOf,
  type CallerPlan,
  type Feed,
  flagsOf,
  isPickedBy,
  outcomesPicking,
  payloadsOf,
  testsOf,
  type Variant,
} from "./design.js";
import { evaluationOf } from "./evaluation.js";
import { fedAt } from "./fed.js";
import { canGo } from "./fillers.js";
import { flagBesideForced, forcedFeedAt, overridesAlike } from "./overrides.js";
import { propsDiagnostic } from "./reasons.js";
import { codeSpan, listed } from "./words.js";

export interface Shape {
  confirmed: ConfirmedLadder;
  variants: readonly Variant[];
  isNested: boolean;
  /** What callers give where the props have taken a state's tags. */
  feeds: ReadonlyMap<CallSite, Feed>;
}

/** What each site passes from now on, and why some cannot. */
export function callerPlansOf(
  shape: Shape,
  callers = shape.confirmed.callers,
): { callerPlans: CallerPlan[]; refusals: Diagnostic[] } {
  const { survey } = shape.confirmed;
  const relays = [...survey.relays].flatMap(([site, [read]]) =>
    read ? [placed(site, { kind: "relay", read }, ownEntries(site, survey.selectors))] : [],
  );
  const planned = callers.map((caller) => refusalAt(caller, shape) ?? callerPlanAt(caller, shape));
  // A local may lose its last use only once every site has dropped its own.
  const going = planned.flatMap((result) => ("feed" in result ? result.dropped : []));
  const results = planned.map((result) =>
    "feed" in result ? (refusalToDrop(result, going, survey.workspace) ?? result) : result,
  );
  return {
    callerPlans: [...relays, ...results.filter((result) => "feed" in result)],
    refusals: results.filter((result) => "code" in result),
  };
}

function refusalToDrop(
  { dropped }: CallerPlan,
  going: readonly ts.Node[],
  workspace: Workspace,
): Diagnostic | undefined {
  const needed = dropped.find((node) => !canGo(node, workspace, going));
  return (
    needed &&
    propsDiagnostic("evaluation-order", needed, `${codeSpan(needed)} never has a say here, and cannot be dropped.`)
  );
}

function placed(
  site: CallSite,
  feed: Feed,
  removed: readonly PropEntry[],
  at: PropEntry | undefined = removed[0],
): CallerPlan {
  const lastSpread = site.carriers.findLast(({ entry }) => entry.node.parent === site.list)?.entry.node;
  const mustFollow =
    lastSpread && site.carriers.every(({ kind }) => kind === "object") && (!at || at.node.pos < lastSpread.pos);
  const place: CallerPlan["place"] = mustFollow
    ? { kind: "after", node: lastSpread }
    : at
      ? { kind: "at", entry: at }
      : { kind: "last" };
  return { site, feed, removed, dropped: [], place, evaluation: { kind: "inline" } };
}

function refusalAt(caller: Caller, shape: Shape): Diagnostic | undefined {
  const { site } = caller;
  const { survey, callers } = shape.confirmed;
  const own = ownEntries(site, survey.selectors);
  const [carrier, ...more] = site.carriers;
  if (!carrier || (own.length === 0 && more.length === 0) || site.carriers.some(({ kind }) => kind === "unknown")) {
    return undefined;
  }
  const isKnown = site.carriers.every(
    (each) => each.kind === "object" && !callers.some((other) => other.site === each.site && isDynamic(other)),
  );
  // In the nested style every caller gives the one prop, so it would always override the wrapper's.
  if (site.list && (isKnown || (!shape.isNested && overridesAlike(caller, shape.confirmed)))) return undefined;
  const isForced = forcedFeedAt(caller, shape) !== undefined;
  if (isForced && (shape.confirmed.isDeclared || flagBesideForced(caller, shape.confirmed) === undefined))
    return undefined;
  const names = listed(survey.selectors, "or");
  return propsDiagnostic(
    "overriding-spread",
    carrier.entry.node,
    `${codeSpan(carrier.entry.node)} and the props beside it can both set ${names}.`,
  );
}

function callerPlanAt(caller: Caller, shape: Shape): CallerPlan | Diagnostic {
  const { site } = caller;
  const flags = flagsOf({ selectors: shape.confirmed.order });
  const { workspace } = shape.confirmed.survey;
  const acts = ({ node }: Entry): boolean => hasEffects(node, workspace);
  const own = ownEntries(site, [...flags, ...payloadsOf(shape)]);
  const feed = shape.feeds.get(site) ?? forcedFeedAt(caller, shape) ?? feedAt(caller, shape);
  const staying =
    feed.kind === "choice" && feed.steps.length === 0 && !shape.isNested
      ? feed.otherwise.payloads.map(({ entry }) => entry)
      : [];
  const isSilent =
    feed.kind === "choice" && feed.steps.length === 0 && isImplied(caller, feed.otherwise.variant, shape);
  const removed = own.filter((entry) => !staying.includes(entry));
  const first = own.find(({ name }) => shape.confirmed.survey.selectors.includes(name)) ?? own[0];
  const callerPlan = placed(
    site,
    isSilent ? { kind: "nothing" } : feed,
    removed,
    removed.find((entry) => acts(entry) || (isVolatile(entry.node, workspace) && site.entries.some(acts))) ?? first,
  );
  if (!site.list && callerPlan.feed.kind !== "nothing") {
    return propsDiagnostic("required-tag", site.node, `${codeSpan(site.node)} has no object to put the new prop into.`);
  }
  if (feed.kind !== "choice") return callerPlan;

  const used = [
    ...testsOf(feed).map(({ entry }) => entry),
    ...armsOf(feed).flatMap(({ payloads }) => payloads.map(({ entry }) => entry)),
  ];
  const dropped = removed.filter((entry) => !used.includes(entry)).map(({ node }) => node);
  const evaluation = evaluationOf(caller, callerPlan, testsOf(feed), used);
  return evaluation
    ? { ...callerPlan, dropped, evaluation }
    : propsDiagnostic("evaluation-order", site.node, `The calls in ${codeSpan(site.node)} cannot keep their order.`);
}

function feedAt(caller: Caller, { confirmed, variants, isNested }: Shape): Feed {
  const { site, choice } = caller;
  const isAllSpread = site.carriers.length === 1 && ownEntries(site, confirmed.survey.selectors).length === 0;
  if (
    (isAllSpread && isDynamic(caller)) ||
    (isOpen(site) && ownEntries(site, confirmed.survey.selectors).length === 0)
  ) {
    return { kind: "nothing" };
  }
  const armFor = (outcome: string | undefined): Arm[] => {
    const variant = variants.findLast((each) => isPickedBy(each, outcome));
    const entries = ownEntries(site, variant?.payloads.map(({ name }) => name) ?? []);
    const valueOf = ({ value }: PropEntry): ts.Expression | undefined =>
      value && !hasEffects(value, caller.workspace)
        ? valueWhere(value, armOf(caller, outcome), atomReaderAt(site, caller.workspace))
        : value;
    return variant ? [{ variant, payloads: entries.map((entry) => ({ entry, value: valueOf(entry) })) }] : [];
  };
  const [otherwise] = armFor(choice.otherwise);
  if (!otherwise) return { kind: "nothing" };
  const steps = choice.tests.flatMap((name) => armFor(name).map((arm) => ({ tests: testsFor(caller, name), arm })));
  const hasPayloads = [otherwise, ...steps.map(({ arm }) => arm)].some(({ payloads }) => payloads.length > 0);
  const fed =
    steps.length > 0 && !hasPayloads && !isNested && choice.tests.length + Number(choice.otherwise !== undefined) > 1
      ? fedAt(confirmed.survey, caller, confirmed.order)
      : undefined;
  const isSame =
    fed &&
    [...fed.outcomes].every(([value, outcome]) =>
      variants.some((each) => each.value === value && isPickedBy(each, outcome)),
    );
  return isSame ? { kind: "tag", value: fed.tag } : { kind: "choice", steps, otherwise };
}

/** Whether the site gets this variant with no tag of its own: from an object that it spreads, or by leaving the tag out. */
function isImplied({ site }: Caller, variant: Variant, shape: Shape): boolean {
  const { callers, survey } = shape.confirmed;
  const isOmitted = (outcome: Outcome): boolean =>
    shape.variants.some((each) => each.value === undefined && isPickedBy(each, outcome));
  const tagged = site.carriers
    .flatMap((carrier) => (carrier.kind === "object" ? callers.filter((other) => other.site === carrier.site) : []))
    .findLast((part) => isDynamic(part) || !isOmitted(part.choice.otherwise));
  if (!tagged) return outcomesPicking(variant).some(isOmitted);
  return (
    ownEntries(site, survey.selectors).length + site.carriers.length === 1 ||
    isPickedBy(variant, tagged.choice.otherwise)
  );
}
