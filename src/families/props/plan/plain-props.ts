import { shared } from "../../../base/formula.js";
import { capitalized } from "../../../base/naming.js";
import type { Style } from "../../../base/options.js";
import { derivedTypesOf, isMerged } from "../../../edit/derived-types.js";
import { mayVary, type PropEntry } from "../../../react/prop-lists.js";
import { hasEffects } from "../../../semantics/effects.js";
import { hoistingPlaceOf } from "../../../semantics/evaluation.js";
import { mentionsOf } from "../../../semantics/mentions.js";
import { isVolatile } from "../../../semantics/volatility.js";
import { ts } from "../../../syntax/compiler.js";
import { attributeTextOf } from "../../../syntax/elements.js";
import { type CallSite, isOpen, ownEntries } from "../read/sites.js";
import { outcomesOf } from "../table/callers.js";
import type { Outcome } from "../table/rungs.js";
import { type Caller, isDynamic, needsConstant } from "./callers.js";
import type { Draft } from "./confirm-ladder.js";
import { canGo } from "./fillers.js";
import { readLosingRestingVariant, unnarrowedRead } from "./narrowing.js";
import { escapingProps, injectionsInto, untypedMentions } from "./obstacles.js";
import type { Survey } from "./survey.js";
import { codeSpan } from "./words.js";

/** A conditional spread with more tests than this reads worse than a plain prop beside the tag. */
const MOST_TESTS_IN_SPREAD = 2;

/** What keeps a prop out of a union. `why` is a whole sentence. */
export interface Hindrance {
  at: ts.Node;
  why: string;
}

interface Manner {
  style: Style;
  keepOld: boolean;
  /** Then only what cannot be written counts, and not what reads badly. */
  isDeclared: boolean;
}

/** The props that some use cannot pass, or cannot leave out, as part of a union. They stay as they are. */
export function plainProps(draft: Draft, callers: readonly Caller[], manner: Manner): Map<string, Hindrance> {
  const { survey, order, rungs, payloadOwners } = draft;
  const optionals = order.filter(({ kind }) => kind === "optional").map(({ name }) => name);
  const selectedBy = (name: string): Outcome[] =>
    rungs.filter(({ selectors }) => selectors.includes(name)).map((rung) => rung.name);
  const owners = new Map([...optionals.map((name) => [name, selectedBy(name)] as const), ...payloadOwners]);
  const fields = [...owners.keys()];
  if (fields.length === 0) return new Map();

  const general =
    hindrance(
      manner.keepOld ? survey.home : undefined,
      "With --keep-old a payload stays a plain prop, since an old caller gives it with no tag.",
    ) ??
    hindranceToUnion(survey, fields) ??
    hindranceToFlatUnion(draft, callers, manner);
  const isNeedless = ({ choice }: Caller, name: string): boolean =>
    shared(outcomesOf(choice), owners.get(name) ?? []).length === 0;
  const needless = callers.flatMap((caller) =>
    ownEntries(caller.site, fields).flatMap(({ name, node }) => (isNeedless(caller, name) ? [node] : [])),
  );
  const hindranceAt = (caller: Caller, name: string): Hindrance | undefined => {
    const [entry, again] = ownEntries(caller.site, [name]);
    if (again) return { at: again.node, why: `\`${name}\` is given twice here.` };
    if (!entry)
      return !manner.isDeclared && owners.get(name)?.includes(undefined) ? restsWithout(caller, name) : undefined;
    if (!isNeedless(caller, name)) return hindranceToPairing(caller, entry, manner);
    return canGo(entry.node, survey.workspace, needless)
      ? undefined
      : {
          at: entry.node,
          why: `${codeSpan(entry.node)} is in no variant that this caller gives, and cannot be dropped.`,
        };
  };
  return new Map(
    [...owners].flatMap(([name, outcomes]) => {
      const hindrance =
        general ??
        sightingElsewhere(survey, name) ??
        unnarrowedRead(draft, name, outcomes, manner.style) ??
        firstOf(callers, (caller) => hindranceAt(caller, name));
      return hindrance ? [[name, hindrance]] : [];
    }),
  );
}

function firstOf<Item>(items: Iterable<Item>, find: (item: Item) => Hindrance | undefined): Hindrance | undefined {
  for (const item of items) {
    const found = find(item);
    if (found) return found;
  }
  return undefined;
}

function hindrance(at: ts.Node | undefined, why: string): Hindrance | undefined {
  return at && { at, why };
}

/** What stands in the way of any union in the props' type, with or without a tag. */
export function hindranceToUnion(survey: Survey, fields: readonly string[]): Hindrance | undefined {
  const { workspace, typeUses, home, relays, copies, sites } = survey;
  const [flattener] = [...typeUses.components].flatMap(([component, { styledBy, intermediaries }]) => [
    ...(component.kind === "styled" ? [component.node] : styledBy.map(({ styled }) => styled.node)),
    ...intermediaries.filter((node) => /\b(Omit|Pick)</.test(node.getText())),
  ]);
  const [relay] = relays.keys();
  const plainly =
    hindrance(flattener, "This wrapper's type would flatten a union.") ??
    hindrance(typeUses.loosenedBy, "This makes every prop optional, so a payload could come without its tag.") ??
    hindrance(
      relay?.node,
      "The flags are passed on one by one here, and the compiler could not pair the tag with a payload.",
    ) ??
    hindrance(copies[0], "This type declares the flags again.") ??
    hindrance(
      ts.isInterfaceDeclaration(home) && isMerged(home) ? home : undefined,
      "This interface is declared twice, and a union cannot merge.",
    ) ??
    hindrance(
      sites.find((site) => mixesSources(site, [...survey.selectors, ...fields]))?.node,
      "These props come from several places, and the compiler cannot pair a tag from one with a payload from another.",
    );
  const [obstacle] = plainly ? [] : derivedTypesOf(workspace, typeUses.references, []).obstacles;
  return plainly ?? (obstacle && { at: obstacle.node, why: `${capitalized(obstacle.why)}.` });
}

function hindranceToFlatUnion(draft: Draft, callers: readonly Caller[], { style }: Manner): Hindrance | undefined {
  const { survey } = draft;
  if (style === "nested") return undefined;
  const varying = callers.find((caller) => isDynamic(caller) || variesOtherTag(survey, caller));
  return (
    hindrance(
      varying && standsBesideUnion(survey) ? varying.site.node : undefined,
      "The props hold a union already, and the compiler cannot match a tag that varies against two.",
    ) ??
    hindrance(
      readLosingRestingVariant(draft),
      "Without `strictNullChecks`, ruling out each tag would leave the props as `never` here.",
    )
  );
}

/** The compiler tries each value of a tag that varies, but gives up where another union's tag is left out. */
function standsBesideUnion({ workspace, home: { parent } }: Survey): boolean {
  return (
    ts.isIntersectionTypeNode(parent) &&
    workspace.checkerFor(parent.getSourceFile()).getTypeFromTypeNode(parent).isUnion()
  );
}

function variesOtherTag({ owner }: Survey, { site }: Caller): boolean {
  return site.entries.some((entry) => mayVary(entry, [...owner.declared.inUnions]));
}

function mixesSources(site: CallSite, fields: readonly string[]): boolean {
  const sources = site.carriers.length + Math.min(ownEntries(site, fields).length, 1);
  return sources > 1 || site.carriers.some(({ kind }) => kind === "one-of");
}

/** Where a prop is given, typed or read apart from the selectors. */
export function sightingElsewhere(survey: Survey, name: string): Hindrance | undefined {
  const { typeUses, sites, defaults, selectors } = survey;
  const apart =
    typeUses.separations.find(({ parts }) => parts(name))?.node ??
    sites.find(({ loose }) => loose.has(name))?.node ??
    defaults.find((object) => mentionsOf(object, [name]).length > 0);
  if (apart) return { at: apart, why: `\`${name}\` is parted from the other fields here.` };
  if (selectors.includes(name)) return undefined;
  const unseen =
    escapingProps(survey).find(({ without }) => !without.has(name))?.node ??
    untypedMentions(survey, [name])[0] ??
    injectionsInto(survey, [name])[0];
  return hindrance(unseen, `Code that unflag cannot rewrite may see \`${name}\` here.`);
}

/** A caller that picks its variant at run time has to give the tag and the payload in one conditional spread. */
function hindranceToPairing(caller: Caller, entry: PropEntry, { isDeclared }: Manner): Hindrance | undefined {
  const { site, workspace } = caller;
  if (!isDynamic(caller)) return undefined;
  const unpaired = {
    at: entry.node,
    why: `${codeSpan(entry.node)} cannot move into a conditional spread with its tag.`,
  };
  if (!site.list || !ts.isJsxAttributes(site.list) || !entry.value) return unpaired;
  // `&nbsp;` reads better in its attribute than the character would in an object.
  const hasEntity = ts.isStringLiteral(entry.value) && attributeTextOf(entry.value) !== entry.value.text;
  if (!isDeclared && (hasEntity || caller.choice.tests.length > MOST_TESTS_IN_SPREAD)) return unpaired;

  const moving = ownEntries(site, [entry.name, ...caller.tests.keys()]);
  const mayReorder =
    site.entries.some(({ node }) => hasEffects(node, workspace)) &&
    moving.some(({ node }) => hasEffects(node, workspace) || isVolatile(node, workspace));
  const needsPlace = mayReorder || needsConstant(caller, entry);
  return needsPlace && !hoistingPlaceOf(site.node, workspace) ? unpaired : undefined;
}

/** What shows once the work is done joins the union only if it is always there. */
function restsWithout({ site, choice }: Caller, name: string): Hindrance | undefined {
  const lacksIt = !site.isPart && !isOpen(site) && choice.otherwise === undefined && !site.given.has(name);
  return lacksIt ? { at: site.node, why: `This caller passes no flag, and no \`${name}\`.` } : undefined;
}
