import { isProgressName } from "../../../base/flag-words.js";
import {
  allOf,
  isSatisfiable,
  mayHold,
  negated,
  NULLISH,
  shared,
  UNKNOWN,
  type ValueKind,
} from "../../../base/formula.js";
import type { Style } from "../../../base/options.js";
import { derivedTypesOf, isMerged } from "../../../edit/derived-types.js";
import { isOnlyTested } from "../../../react/demand.js";
import { mayVary, type PropEntry } from "../../../react/prop-lists.js";
import { propsUseOf } from "../../../react/prop-reads.js";
import { formulaOf, guardReaderOf, valueFormulaOf } from "../../../semantics/conditions.js";
import { hasEffects } from "../../../semantics/effects.js";
import { canBeDropped, hoistingPlaceOf, isReference } from "../../../semantics/evaluation.js";
import { guardOf } from "../../../semantics/guards.js";
import { mentionsOf } from "../../../semantics/mentions.js";
import { valuesAllowedBy, valuesOf, valuesOfType } from "../../../semantics/value-kinds.js";
import { isVolatile } from "../../../semantics/volatility.js";
import { ts } from "../../../syntax/compiler.js";
import { attributeTextOf } from "../../../syntax/elements.js";
import { enclosingFunction, isDereferenced, isFunctionNode } from "../../../syntax/nodes.js";
import type { PropsOwner } from "../read/candidates.js";
import { atomReaderOf, boundaryOf } from "../read/reads.js";
import { type CallSite, isOpen, ownEntries } from "../read/sites.js";
import { type Body, factsWhere, isLive, readsOf, type Selector } from "../table/body.js";
import { outcomesOf } from "../table/callers.js";
import { isHandler } from "../table/names.js";
import { armOf, atomReaderAt, type Caller, isDynamic, valueWhere } from "./callers.js";
import type { Payload } from "./design.js";
import { escapingProps, injectionsInto, untypedMentions } from "./obstacles.js";
import type { Survey } from "./survey.js";

/** A conditional spread with more tests than this reads worse than a plain prop beside the tag. */
const MOST_TESTS_IN_SPREAD = 2;

/** The optionals that the body reads in one variant only, each with that variant's selector. */
export function payloadOwnersOf(
  owner: PropsOwner,
  body: Body,
  selectors: readonly Selector[],
): Map<string, string | undefined> {
  const names = selectors.map(({ name }) => name);
  const home = owner.members.get(names[0] ?? "")?.parent;
  const rival = new Set(
    owner.ladders
      .filter(({ kind }) => kind !== "together")
      .flatMap((ladder) => ladder.selectors.map(({ name }) => name)),
  );
  const owners = new Map<string, string | undefined>();
  for (const { name, kind } of body.props) {
    if (kind === "flag" || rival.has(name) || owner.members.get(name)?.parent !== home) continue;
    const liveIn = [...names, undefined].filter((chosen) => isLive(body, name, factsWhere(selectors, chosen)));
    const [only] = liveIn;
    const isData = only !== undefined || (names.some(isProgressName) && !isHandler(name));
    if (liveIn.length === 1 && isData) owners.set(name, only);
  }
  return owners;
}

/** The optionals that some use cannot pass, or cannot leave out, as part of a union. They stay as they are. */
export function plainProps(
  survey: Survey,
  callers: readonly Caller[],
  selectors: readonly Selector[],
  payloadOwners: ReadonlyMap<string, string | undefined>,
  style: Style,
): Set<string> {
  const owners = new Map([
    ...payloadOwners,
    ...selectors.filter(({ kind }) => kind === "optional").map(({ name }): [string, string] => [name, name]),
  ]);
  const fields = [...owners.keys()];
  if (
    fields.length === 0 ||
    !takesUnion(survey) ||
    (style !== "nested" &&
      callers.some((caller) => isDynamic(caller) || variesOtherTag(survey, caller)) &&
      standsBesideUnion(survey)) ||
    (style !== "nested" && losesRestingVariant(survey)) ||
    callers.some(({ site }) => mixesSources(site, [...survey.selectors, ...fields]))
  ) {
    return new Set(fields);
  }
  const hasDefault = (name: string): boolean =>
    survey.body.props.some((prop) => prop.name === name && prop.fallback !== undefined);
  const needless = callers.flatMap(({ site, choice }) =>
    ownEntries(site, fields).flatMap(({ name, node }) => (outcomesOf(choice).includes(owners.get(name)) ? [] : [node])),
  );
  const isPlain = (name: string): boolean =>
    isSeenElsewhere(survey, name) ||
    (style === "nested" && (hasDefault(name) || isUsedUnnarrowed(survey, selectors, name, owners.get(name)))) ||
    callers.some((caller) => !canPass(caller, name, owners.get(name), needless)) ||
    (owners.get(name) === undefined && callers.some((caller) => restsWithout(caller, name)));
  return new Set(fields.filter(isPlain));
}

/**
 * Where the compiler does not know the variant, as in a callback, a nested payload is picked anew at each read. A test
 * of one read then does not cover the next.
 */
function isUsedUnnarrowed(
  { readers, workspace }: Survey,
  selectors: readonly Selector[],
  name: string,
  owner: string | undefined,
): boolean {
  const names = selectors.map((selector) => selector.name);
  const elsewhere = [...names, undefined].filter((each) => each !== owner).map((each) => factsWhere(selectors, each));
  return readers.some(({ use: { reads } }) => {
    const tests = reads.filter(
      ({ prop, node }) => (prop === name ? isOnlyTested(node, workspace) : true) && names.includes(prop),
    );
    return reads.some(({ prop, node, moment, through }) => {
      if (prop !== name || !isDereferenced(node)) return false;
      if (!ts.isBindingElement(through) && enclosingFunction(node) !== ts.findAncestor(moment, isFunctionNode))
        return true;
      const guard = guardOf(node, guardReaderOf(atomReaderOf(tests, moment, false), boundaryOf(moment)));
      return elsewhere.some((facts) => mayHold(guard, facts));
    });
  });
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

/** Without `strictNullChecks`, ruling out each tag leaves `props` as `never`, though the tag may be left out. */
function losesRestingVariant({ workspace, home, typeUses, selectors }: Survey): boolean {
  const readsThroughObject = [...typeUses.components.keys()].some((member) =>
    propsUseOf(member).reads.some(({ prop, through }) => selectors.includes(prop) && !ts.isBindingElement(through)),
  );
  return readsThroughObject && !workspace.projectOf(home.getSourceFile().fileName).strictNullChecks;
}

export function takesUnion({ workspace, typeUses, home, relays, copies }: Survey): boolean {
  const flattens = [...typeUses.components].some(
    ([{ kind }, { styledBy, intermediaries }]) =>
      kind === "styled" || styledBy.length > 0 || intermediaries.some((node) => /\b(Omit|Pick)</.test(node.getText())),
  );
  if (
    flattens ||
    typeUses.loosened ||
    relays.size + copies.length > 0 ||
    (ts.isInterfaceDeclaration(home) && isMerged(home))
  ) {
    return false;
  }
  return derivedTypesOf(workspace, typeUses.references, []).obstacles.length === 0;
}

/** The compiler cannot pair a tag from one place with a payload from another. */
export function mixesSources(site: CallSite, fields: readonly string[]): boolean {
  const sources = site.carriers.length + Math.min(ownEntries(site, fields).length, 1);
  return sources > 1 || site.carriers.some(({ kind }) => kind === "one-of");
}

export function isSeenElsewhere(survey: Survey, name: string): boolean {
  const isSelector = survey.selectors.includes(name);
  return (
    survey.typeUses.separates.some((separates) => separates(name)) ||
    survey.sites.some(({ loose }) => loose.has(name)) ||
    survey.defaults.some((defaults) => mentionsOf(defaults, [name]).length > 0) ||
    (!isSelector && escapingProps(survey).some(({ without }) => !without.has(name))) ||
    (!isSelector && untypedMentions(survey, [name]).length + injectionsInto(survey, [name]).length > 0)
  );
}

function canPass(caller: Caller, name: string, owner: string | undefined, needless: readonly ts.Node[]): boolean {
  const { site, workspace } = caller;
  const [entry, ...again] = ownEntries(site, [name]);
  if (!entry) return true;
  if (again.length > 0) return false;
  if (!outcomesOf(caller.choice).includes(owner)) return canBeDropped(entry.node, workspace, needless);
  if (!isDynamic(caller)) return true;
  if (!site.list || !ts.isJsxAttributes(site.list) || !entry.value) return false;
  if (caller.choice.tests.length > MOST_TESTS_IN_SPREAD) return false;

  // `&nbsp;` reads better in its attribute than the character would in an object.
  if (ts.isStringLiteral(entry.value) && attributeTextOf(entry.value) !== entry.value.text) return false;
  const moving = ownEntries(site, [name, ...caller.tests.keys()]);
  const mayReorder =
    site.entries.some(({ node }) => hasEffects(node, workspace)) &&
    moving.some(({ node }) => hasEffects(node, workspace) || isVolatile(node, workspace));
  return !(mayReorder || needsConstant(caller, entry)) || hoistingPlaceOf(site.node, workspace) !== undefined;
}

/** A value with effects must not move under a condition, and one that is tested and passed must be named to narrow. */
export function needsConstant(caller: Caller, entry: PropEntry): boolean {
  const test = caller.tests.get(entry.name);
  const isReadTwice = test !== undefined && test.expression === entry.value && caller.choice.tests.includes(entry.name);
  return (
    entry.value !== undefined &&
    (hasEffects(entry.value, caller.workspace) || (isReadTwice && !isReference(entry.value)))
  );
}

/** What shows once the work is done joins the union only if it is always there. */
function restsWithout({ site, choice }: Caller, name: string): boolean {
  return !site.isPart && !isOpen(site) && choice.otherwise === undefined && !site.given.has(name);
}

/** A payload is required only if every caller passes it there, and the body has no default for it. */
export function payloadOf(
  survey: Survey,
  callers: readonly Caller[],
  name: string,
  owner: string | undefined,
): Payload {
  const { workspace, body } = survey;
  const there = callers.filter((caller) => !isOpen(caller.site) && outcomesOf(caller.choice).includes(owner));
  const passed = there.map((caller) => valuesPassed(survey, caller, name, owner));
  const isExpected = name === owner || there.length > 0 || readsOf(body, name).every(({ demand }) => demand.truthy);
  const hasDefault = body.props.some((prop) => prop.name === name && prop.fallback !== undefined);
  const { strictNullChecks } = workspace.projectOf(survey.home.getSourceFile().fileName);
  const isAlwaysThere =
    there.every(({ site }) => site.given.has(name)) && !(strictNullChecks && passed.flat().includes("undefined"));
  const required = name === owner || (isExpected && !hasDefault && isAlwaysThere);
  return {
    name,
    required,
    certain: required && shared(passed.flat(), NULLISH).length === 0 && canBeCertain(survey, name),
  };
}

/** Whether the compiler rules out `null` and `undefined` once the prop's own `| null` and `?` are gone. */
export function canBeCertain({ workspace, owner, home }: Survey, name: string): boolean {
  const file = home.getSourceFile();
  const member = owner.members.get(name);
  if (!workspace.projectOf(file.fileName).strictNullChecks || !member) return false;
  if (ts.isMethodSignature(member) || !member.type) return ts.isMethodSignature(member);
  const hidesNullish = (type: ts.TypeNode): boolean =>
    shared(valuesAllowedBy(type), NULLISH).length > 0 &&
    shared(valuesOfType(workspace.checkerFor(file).getTypeFromTypeNode(type)), NULLISH).length > 0;
  const parts = ts.isUnionTypeNode(member.type) ? member.type.types : [member.type];
  return !parts.some((part) => !/^(null|undefined)$/.test(part.getText()) && hidesNullish(part));
}

/** What the value can be in that variant, as far as the compiler will see. */
function valuesPassed({ workspace }: Survey, caller: Caller, name: string, owner: string | undefined): ValueKind[] {
  const entry = caller.site.given.get(name);
  if (!entry?.value) return [entry ? "truthy" : "undefined"];
  const value = valueWhere(entry.value, armOf(caller, owner), atomReaderAt(caller.site, workspace));
  const values = valuesOf(workspace, value);
  const direct = atomReaderAt(caller.site, workspace, false);
  const tested = new Map(
    [...caller.tests].map(([selector, { expression, asks }]) => {
      const isDefined = negated(valueFormulaOf(expression, ["undefined"], direct));
      return [selector, asks === "truthy" ? formulaOf(expression, direct) : asks === "defined" ? isDefined : UNKNOWN];
    }),
  );
  const isNamed = name === owner && needsConstant(caller, entry);
  if (!isReference(value) && !isNamed) return values;
  if (isNamed) {
    return values.filter(
      (kind) => kind !== "undefined" && (kind !== "null" || caller.tests.get(name)?.asks === "defined"),
    );
  }
  return values.filter((kind) =>
    isSatisfiable(allOf(armOf(caller, owner, tested), valueFormulaOf(value, [kind], direct))),
  );
}
