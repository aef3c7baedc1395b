import { firstFree, spellVariant } from "../../../base/naming.js";
import type { PlanContext } from "../../../finding/family.js";
import { isOpen } from "../read/sites.js";
import { factsWhere, type Selector } from "../table/body.js";
import type { Ladder } from "../table/ladders.js";
import { isHandler, variantNameOf } from "../table/names.js";
import { isDynamic } from "./callers.js";
import type { ConfirmedLadder } from "./confirm-ladder.js";
import type { Variant } from "./design.js";
import { payloadOf } from "./payloads.js";

/** One variant for each selector, in the order of their declarations, and one for none. */
export function variantsOf(confirmed: ConfirmedLadder, ladder: Ladder, { options, names }: PlanContext): Variant[] {
  const { survey, order, callers } = confirmed;
  const owners = payloadsWorthHaving(confirmed);
  const variantOf = (selector: Selector | undefined, name: string, isTagged: boolean): Variant => {
    const chosen = selector?.name;
    const own = [
      ...(selector?.kind === "optional" ? [selector.name] : []),
      ...[...owners.keys()].filter((each) => owners.get(each) === chosen),
    ];
    const facts = factsWhere(order, chosen);
    if (selector && callers.some(({ mayBeFalsy }) => mayBeFalsy === chosen)) {
      facts.set(selector.name, [...selector.on, "falsy"]);
    }
    const spelled = spellVariant(name, options.tagCase, names);
    const payloads = own.map((payload) => payloadOf(survey, callers, payload, chosen));
    return { name: spelled, value: isTagged ? spelled : undefined, selector: chosen, payloads, facts };
  };

  const isLinkOrAction = order.length === 2 && order.some((each) => variantNameOf(each) === "link");
  const nameOf = (selector: Selector): string =>
    isLinkOrAction && isHandler(selector.name) ? "button" : variantNameOf(selector);
  const position = ({ name }: Selector): number => survey.owner.members.get(name)?.pos ?? 0;
  const selected = order
    .toSorted((a, b) => position(a) - position(b))
    .map((each) => variantOf(each, nameOf(each), true));
  const restingName = firstFree(["default", "none"], (name) => !order.some((each) => variantNameOf(each) === name));
  const byDefault = order.find(({ name }) =>
    survey.body.props.some((prop) => prop.name === name && prop.fallback === true),
  );
  const isFlat = options.style !== "nested";
  if (byDefault) {
    const omitted = isFlat ? [variantOf(byDefault, variantNameOf(byDefault), false)] : [];
    return [...omitted, ...selected, variantOf(undefined, restingName, true)];
  }
  return canRest(confirmed, ladder) ? [variantOf(undefined, restingName, !isFlat), ...selected] : selected;
}

/** A branch that the body has stays, whether or not a caller takes it. */
function canRest({ order, callers }: ConfirmedLadder, ladder: Ladder): boolean {
  if (order.every(({ name }) => ladder.chained.includes(name)) || ladder.kind === "flags") return true;
  return callers.some(({ site, choice }) => !isOpen(site) && choice.otherwise === undefined);
}

function payloadsWorthHaving({ payloadOwners, plain, callers }: ConfirmedLadder): Map<string, string | undefined> {
  const owners = new Map([...payloadOwners].filter(([name]) => !plain.has(name)));
  const allSpread =
    callers.length > 0 &&
    callers.every((caller) => isDynamic(caller) && [...owners.keys()].some((name) => caller.site.given.has(name)));
  return allSpread ? new Map() : owners;
}
