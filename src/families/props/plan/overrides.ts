import { without } from "../../../base/formula.js";
import type { PropEntry } from "../../../react/prop-lists.js";
import { literalKindOf } from "../../../semantics/conditions.js";
import { isReference } from "../../../semantics/evaluation.js";
import { type CallSite, isOpen, ownEntries } from "../read/sites.js";
import { masks, type Selector } from "../table/body.js";
import type { Outcome } from "../table/rungs.js";
import type { Shape } from "./caller-plans.js";
import { type Caller, isDynamic, passes } from "./callers.js";
import type { ConfirmedLadder } from "./confirm-ladder.js";
import { type Feed, isPickedBy, payloadsOf, type Variant } from "./design.js";
import type { Survey } from "./survey.js";
import { defaultRowOf } from "./variants.js";

/** `<Action {...props} isPrimary />`: the flag that the wrapper forces gives way only to a stronger one. */
export function forcedFeedAt(
  { site, choice }: Caller,
  { confirmed, variants, isNested }: Shape,
): (Feed & { kind: "forced" }) | undefined {
  const { survey, rungs } = confirmed;
  const [carrier, another] = site.carriers;
  const own = ownEntries(site, survey.selectors);
  const props = carrier?.kind === "forwarded" && !another ? carrier.entry.value : undefined;
  const isPlain =
    !isNested && payloadsOf({ variants }).length === 0 && rungs.every(({ selectors }) => selectors.length === 1);
  const isOn = ({ node, value }: PropEntry): boolean =>
    node.pos > (props?.pos ?? 0) && (!value || literalKindOf(value) === "true");
  if (
    !props ||
    !site.list ||
    !isPlain ||
    !isReference(props) ||
    own.length === 0 ||
    !own.every(isOn) ||
    defaultRowOf(survey.body).length > 0
  )
    return undefined;

  const variantOf = (outcome: Outcome): Variant[] => variants.filter((each) => isPickedBy(each, outcome));
  const [variant] = variantOf(choice.otherwise);
  const stronger = rungs
    .slice(
      0,
      rungs.findIndex(({ name }) => name === choice.otherwise),
    )
    .flatMap(({ name }) => variantOf(name));
  return variant && { kind: "forced", props, variant, stronger: without([...new Set(stronger)], [variant]) };
}

/** The flag that a wrapper's callers can add to the one that it forces, where both show. */
export function flagBesideForced({ site, choice }: Caller, { survey, order }: ConfirmedLadder): string | undefined {
  const forced = order.find(({ name }) => name === choice.otherwise);
  const outers = outerSitesOf(site, survey);
  const canArrive = (name: string): boolean =>
    !outers || outers.some(({ given, carriers }) => given.has(name) || carriers.some(({ kind }) => kind !== "object"));
  const bothShow = (other: Selector): boolean =>
    forced !== undefined &&
    (order.indexOf(other) < order.indexOf(forced)
      ? !masks(survey.body, other, forced.name)
      : !masks(survey.body, forced, other.name));
  return order.find((other) => !site.given.has(other.name) && canArrive(other.name) && bothShow(other))?.name;
}

/** `<Text {...defaults} muted {...props} />`: each of the wrapper's callers sets no flag, or one that wins today as well. */
export function overridesAlike({ site, choice }: Caller, { survey, order, callers }: ConfirmedLadder): boolean {
  const [carrier, another] = site.carriers.filter(({ kind }) => kind !== "object");
  const objects = site.carriers.flatMap((each) => (each.kind === "object" ? [each] : []));
  if (carrier?.kind !== "forwarded" || another) return false;
  if (objects.some((object) => callers.some((other) => other.site === object.site && isDynamic(other)))) return false;
  const comesLast = [...ownEntries(site, survey.selectors), ...objects.map(({ entry }) => entry)].every(
    ({ node }) => node.pos < carrier.entry.node.pos,
  );
  const setsNothing =
    choice.tests.length === 0 && choice.otherwise === undefined && defaultRowOf(survey.body).length === 0;
  if (comesLast && setsNothing) return true;

  const wins = (outer: Caller): boolean => {
    const winner = order.find(({ name }) => name === outer.choice.otherwise);
    const own = order.filter(({ name }) => site.given.has(name) && name !== winner?.name);
    const givesWay = ({ name }: Selector): boolean =>
      (winner !== undefined && masks(survey.body, winner, name)) ||
      outer.site.given.has(name) ||
      !callers.some((each) => each.site === site && passes(each, name));
    // For the variant that a default picks, a caller leaves the tag out, and that overrides nothing.
    const isSpelled = winner !== undefined && !defaultRowOf(survey.body).includes(winner.name);
    return comesLast && !isDynamic(outer) && isSpelled && own.every(givesWay);
  };
  const isSilent = ({ given, carriers }: CallSite): boolean =>
    carriers.length === 0 && !survey.selectors.some((name) => given.has(name));
  const outers = outerSitesOf(site, survey);
  return (
    outers !== undefined &&
    (comesLast || (choice.tests.length === 0 && objects.length === 0)) &&
    outers.every(
      (outer) => isSilent(outer) || (!isOpen(outer) && callers.some((each) => each.site === outer && wins(each))),
    )
  );
}

/** The places that give the props which this site passes on; `undefined` where a story's controls can too. */
function outerSitesOf({ carriers }: CallSite, { sites, typeUses }: Survey): CallSite[] | undefined {
  const [by] = carriers.flatMap((carrier) => (carrier.kind === "forwarded" ? [carrier.by] : []));
  const isShown = !by || ("propsTypes" in by && typeUses.components.get(by)?.stories.length !== 0);
  return isShown ? undefined : sites.filter(({ of }) => of === by);
}
