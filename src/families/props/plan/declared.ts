import { addTo, groupBy } from "../../../base/collections.js";
import type { DeclaredStates } from "../../../base/declared-states.js";
import { shared, without } from "../../../base/formula.js";
import { stateNameOf } from "../../../base/naming.js";
import type { PlanContext } from "../../../finding/family.js";
import type { Plan } from "../../../finding/plan.js";
import { commonDiagnostic } from "../../../finding/reasons.js";
import { isAssigned } from "../../../syntax/assignments.js";
import { ts } from "../../../syntax/compiler.js";
import type { PropsOwner } from "../read/candidates.js";
import { type CallSite, isOpen } from "../read/sites.js";
import { asSelector, propNamed, readsOf, type Selector, tellsOnFromOff } from "../table/body.js";
import { type Outcome, reachableOrder, type Rung, rungOf } from "../table/rungs.js";
import type { PayloadOwners } from "./callers.js";
import { type ConfirmedLadder, type Draft, withCallers } from "./confirm-ladder.js";
import { planByPresence } from "./declared-presence.js";
import { type Feed, outcomesPicking, payloadsOf, type PropsDesign } from "./design.js";
import { refusedPlan } from "./migration.js";
import { readPastEveryVariant } from "./narrowing.js";
import type { Hindrance } from "./plain-props.js";
import { readsIn, type Survey, surveyOf } from "./survey.js";
import { tagLayoutOf } from "./tag.js";
import { taggedMigration } from "./tagged.js";
import { undeclaredStates } from "./undeclared.js";
import { restingNameBeside, type Sketch, variantsFrom } from "./variants.js";
import { codeSpan } from "./words.js";

/** Plans the union that the user has declared. It is never left alone: what stands in the way is named. */
export function planDeclared(owner: PropsOwner, states: DeclaredStates, context: PlanContext): Plan<PropsDesign> {
  const sketches = sketchesOf(states).map((sketch) => (context.options.keepOld ? { ...sketch, payloads: [] } : sketch));
  const draft = draftOf(owner, states, sketches, context);
  if (Array.isArray(draft)) return refusedBy(draft, states);
  const { survey, order } = draft;
  const names = survey.selectors;
  if (isToldByPresence(order, sketches, context) && !context.options.keepOld) {
    const plan = planByPresence(survey, order, sketches, context.options);
    return Array.isArray(plan) ? refusedBy(plan, states) : plan;
  }

  const confirmed = withCallers(draft, context.options, true);
  if (confirmed.plain.size > 0) return refusedBy([...confirmed.plain.values()], states);
  const variants = variantsFrom(confirmed, withResting(sketches, confirmed), context);
  const isClosedUnion = variants.every(({ rungs }) => rungs.length > 0) && payloadsOf({ variants }).length > 0;
  const stranded = isClosedUnion && context.options.style !== "nested" ? readPastEveryVariant(draft) : undefined;
  if (stranded) {
    const why = "This is read where none of the variants holds, so it needs a resting variant.";
    return refusedBy([{ at: stranded, why }], states);
  }
  const words = sketches.filter((sketch) => sketch.rungs.length > 0).map(({ name }) => name);
  const slot = survey.body.chains.find(({ props }) => shared(props, names).length > 1)?.slot;
  const siblings = { exist: (context.earlierTags?.length ?? 0) > 0, tags: [] };
  const layout = tagLayoutOf(confirmed, { words, slot }, siblings, context);
  const shape = { confirmed, variants, isNested: layout.style === "nested", feeds: new Map<CallSite, Feed>() };
  return taggedMigration(shape, layout, undeclaredStates(confirmed, variants, sketches), context);
}

export function refusedBy(hindrances: readonly Hindrance[], states: DeclaredStates): Plan<PropsDesign> {
  const distinct = new Map(hindrances.map(({ at, why }) => [at, commonDiagnostic("cannot-declare", at, why)]));
  return refusedPlan(states.fields, [...distinct.values()], sketchesOf(states).length);
}

export function draftOf(
  owner: PropsOwner,
  states: DeclaredStates,
  sketches: readonly Sketch[],
  { workspace }: PlanContext,
): Draft | Hindrance[] {
  const rungs = reachableOrder(
    states.variants.filter(({ selectors }) => selectors.length > 0).map(({ selectors }) => rungOf(selectors)),
  );
  const names = [...new Set(rungs.flatMap(({ selectors }) => selectors))];
  const survey = surveyOf(workspace, owner, names, without(states.fields, names));
  const unfit = states.fields.flatMap((name) => unfitness(survey, name, sketches) ?? []);
  if (unfit.length > 0) return unfit;
  const order = survey.body.props
    .filter(({ name }) => names.includes(name))
    .flatMap((prop) => asSelector(survey.body, prop) ?? [])
    .sort((a, b) => names.indexOf(a.name) - names.indexOf(b.name));
  return { survey, order, rungs, payloadOwners: ownersIn(sketches) };
}

/** Where a name stands twice, the body goes on as it did for the field of that name, or else for the first. */
export function sketchesOf({ variants }: DeclaredStates): Sketch[] {
  return [...groupBy(variants, ({ name }) => name)].map(([name, own]): Sketch => {
    const isNamesake = ({ selectors }: Rung): number =>
      Number(selectors.length === 1 && stateNameOf(selectors.join()) === stateNameOf(name));
    const rungs = own.filter(({ selectors }) => selectors.length > 0).map(({ selectors }) => rungOf(selectors));
    return {
      name,
      rungs: rungs.sort((a, b) => isNamesake(b) - isNamesake(a)),
      payloads: (own[0]?.payloads ?? []).map(({ field, optional }) => ({
        name: field,
        wanted: optional ? "optional" : "required",
      })),
    };
  });
}

function ownersIn(sketches: readonly Sketch[]): PayloadOwners {
  const owners = new Map<string, Outcome[]>();
  for (const sketch of sketches) {
    for (const { name } of sketch.payloads) for (const outcome of outcomesPicking(sketch)) addTo(owners, name, outcome);
  }
  return owners;
}

/** A caller that selects nothing needs a variant, though the declaration has none for it. */
function withResting(sketches: readonly Sketch[], { callers }: ConfirmedLadder): readonly Sketch[] {
  const isNeeded =
    sketches.every(({ rungs }) => rungs.length > 0) &&
    callers.some(({ site, choice }) => !isOpen(site) && choice.otherwise === undefined);
  return isNeeded ? [{ name: restingNameBeside(sketches), rungs: [], payloads: [] }, ...sketches] : sketches;
}

/** Optionals that come together or not at all get no tag unasked. */
function isToldByPresence(
  order: readonly Selector[],
  sketches: readonly Sketch[],
  { options, names }: PlanContext,
): boolean {
  if (order.some(({ kind }) => kind === "flag")) return false;
  const [only, ...more] = sketches.flatMap(({ rungs }) => rungs);
  const wantsTag = options.style === "nested" || (names.tag ?? options.discriminant) !== undefined;
  return options.style === "presence" || (!wantsTag && more.length === 0 && (only?.selectors.length ?? 0) > 1);
}

/** What the body does with a field that a union could not keep. */
function unfitness(survey: Survey, name: string, sketches: readonly Sketch[]): Hindrance | undefined {
  const { body, readers, selectors, owner } = survey;
  const prop = propNamed(body, name);
  const member = owner.members.get(name) ?? survey.home;
  const bindings = readers.flatMap(({ use }) => use.bindings).filter((each) => each.prop === name);
  const reads = readsIn(survey, name);
  if (!prop) {
    const at =
      reads.find(({ node }) => isAssigned(node))?.node ??
      bindings.find(({ element }) => !ts.isIdentifier(element.name))?.element;
    return { at: at ?? reads[0]?.node ?? member, why: `\`${name}\` is assigned to, cast or taken apart here.` };
  }
  if (!selectors.includes(name)) return undefined;
  if (prop.kind === "flag" && sketches.some(({ payloads }) => payloads.some((each) => each.name === name))) {
    return { at: member, why: `\`${name}\` selects a variant and goes, so it cannot be a payload too.` };
  }
  if (prop.fallback === "other") {
    const at = bindings.find(({ element }) => element.initializer)?.element ?? survey.defaults[0] ?? member;
    return {
      at,
      why: `\`${name}\` has a default that is no plain boolean, or that not every read sees, so it cannot select a variant.`,
    };
  }
  const index = prop.kind === "flag" ? readsOf(body, name).findIndex((read) => !tellsOnFromOff(prop, read)) : -1;
  const at = reads[index]?.node;
  return (
    at && {
      at,
      why: `${codeSpan(at.parent)} tells \`false\` from a \`${name}\` that is left out, and a tag would not.`,
    }
  );
}
