import { NULLISH, shared, type ValueKind } from "../../../base/formula.js";
import { ts } from "../../../syntax/compiler.js";
import { type CallSite, isOpen } from "../read/sites.js";
import { factsWhere } from "../table/body.js";
import { rowOf, rungOf } from "../table/rungs.js";
import type { ConfirmedLadder } from "./confirm-ladder.js";
import type { Feed, Payload, Variant } from "./design.js";
import { type Fed, fedAt, type Fit, fitAt } from "./fed.js";
import { canBeCertain } from "./payloads.js";

/** The variants of props that take the tags of the state that feeds them. */
export interface Adoption {
  variants: Variant[];
  feeds: ReadonlyMap<CallSite, Feed>;
}

/** Where every caller feeds the flags from a state with this tag, and feeds them alike. */
export function adoptionOf(confirmed: ConfirmedLadder, tag: string): Adoption | undefined {
  const { survey, order } = confirmed;
  const callers = confirmed.callers.filter(({ site }) => !isOpen(site));
  const feds = callers.flatMap((caller) => {
    const fed = fedAt(survey, caller, order);
    return fed && ts.isPropertyAccessExpression(fed.tag) && fed.tag.name.text === tag ? [{ caller, fed }] : [];
  });
  const outcomes = feds[0]?.fed.outcomes;
  const isDefaulted = survey.body.props.some(({ fallback }) => fallback === true);
  if (!outcomes || isDefaulted || feds.length < callers.length || outcomes.has(undefined)) return undefined;
  const spelled = ({ outcomes: each }: Fed): string => JSON.stringify([...each].sort());
  const coversBody = order.every(({ name }) => [...outcomes.values()].includes(name));
  if (!coversBody || new Set(feds.map(({ fed }) => spelled(fed))).size > 1) return undefined;

  const optionals = order.filter(({ kind }) => kind === "optional").map(({ name }) => name);
  const candidates = [
    ...optionals,
    ...[...confirmed.payloadOwners.keys()].filter((name) => !confirmed.plain.has(name)),
  ];
  const fits = feds.flatMap(({ caller, fed }) => fitAt(survey, caller, fed, order, candidates) ?? []);
  const fields = [...(fits[0]?.fields.keys() ?? [])];
  const spreads =
    fields.length > 0 &&
    fits.length === feds.length &&
    fits.every((fit) => [...fit.fields.keys()].join() === fields.join() && !leaks(confirmed, fit)) &&
    feds.every(({ caller }) => caller.site.list !== undefined && ts.isJsxAttributes(caller.site.list));
  if (!optionals.every((name) => spreads && fields.includes(name))) return undefined;

  const variants = [...outcomes].map(([value, selector]) =>
    variantOf(confirmed, value ?? "", selector, spreads ? fits : []),
  );
  const feeds = feds.map(({ caller, fed }, index): [CallSite, Feed] => {
    const union = spreads ? fits[index]?.union : undefined;
    return [caller.site, union ? { kind: "union", value: union } : { kind: "tag", value: fed.tag }];
  });
  return { variants, feeds: new Map(feeds) };
}

function variantOf(
  { order, survey }: ConfirmedLadder,
  value: string,
  selector: string | undefined,
  fits: readonly Fit[],
): Variant {
  const valuesOf = (name: string): ValueKind[] => fits.flatMap(({ fields }) => fields.get(name)?.get(value) ?? []);
  const payloads = [...(fits[0]?.fields.keys() ?? [])]
    .filter((name) => valuesOf(name).length > 0)
    .map((name): Payload => {
      const values = valuesOf(name);
      return {
        name,
        required: !values.includes("undefined"),
        certain: shared(values, NULLISH).length === 0 && canBeCertain(survey, name),
      };
    });
  const on = rowOf(selector);
  const facts = factsWhere(order, on);
  if (selector !== undefined && valuesOf(selector).length > 0) facts.set(selector, valuesOf(selector));
  return { name: value, value, rungs: on.map((name) => rungOf([name])), on, payloads, facts };
}

/** A member that is no payload would override a prop, reach the DOM, or render a memoised component again. */
function leaks({ survey }: ConfirmedLadder, { extras }: Fit): boolean {
  const { readers, owner, typeUses } = survey;
  const takesAll = readers.some(({ use }) => use.spreads.length + use.escapes.length > 0);
  const isMemoised = [...typeUses.components.values()].some(({ memoised }) => memoised);
  return extras.length > 0 && (takesAll || isMemoised || extras.some((name) => owner.declared.members.has(name)));
}
