import { isProgressName, isSize } from "../../../base/flag-words.js";
import { type Facts, without } from "../../../base/formula.js";
import { wordsOf } from "../../../base/naming.js";
import { type Body, combines, isLive, masks, type Prop, readsOf, type Selector, selectorOf } from "./body.js";
import {
  areOneFamily,
  asksForFeature,
  isHandler,
  isIndependentName,
  isLinkOrClick,
  isNamedAfter,
  mayOwnPayload,
  switchesOff,
  variantNameOf,
} from "./names.js";

/** Props that the body alone suggests are one choice. The callers have yet to agree. */
export interface Ladder {
  /** `together` is for optionals that come all at once or not at all. */
  kind: "flags" | "either" | "together";
  selectors: readonly Selector[];
  /** Those that compete in a chain. The others are there by their names, or because the rest mask them. */
  chained: readonly string[];
  slot: string | undefined;
  /** Flags such as `isDisabled`, which are there only because another has a payload of its own. */
  companions?: readonly string[];
  /** Whether all that speaks for it is a required payload, which callers may have to fill with something. */
  restsOnFiller?: boolean;
}

/** `areSiblings` says whether one type declares both props. */
export function laddersOf(body: Body, areSiblings: (a: string, b: string) => boolean = () => true): Ladder[] {
  const selectors = body.props.flatMap((prop) => selectorOf(body, prop) ?? []);
  const flags = withCompanions(body, flagLadders(body, selectors), selectors, areSiblings);
  const optionals = selectors.filter((each) => each.kind === "optional" && !isIn(flags, each));
  const either = eitherLadders(body, optionals);
  const together = togetherLadders(
    body,
    optionals.filter((each) => !isIn(either, each)),
  );
  return [...flags, ...either, ...together];
}

function isIn(ladders: readonly Ladder[], selector: Selector): boolean {
  return ladders.some(({ selectors }) => selectors.includes(selector));
}

function areOrdered(body: Body, a: Selector, b: Selector): boolean {
  return masks(body, a, b.name) || masks(body, b, a.name);
}

function flagLadders(body: Body, all: readonly Selector[]): Ladder[] {
  const eligible = all.filter(({ kind, name }) => kind === "flag" || variantNameOf({ kind, name }) === "error");
  const ladders = chainLadders(body, eligible, "flags");
  for (const flag of eligible.filter(({ kind }) => kind === "flag")) {
    if (!isIn(ladders, flag)) addByKin(body, ladders, flag, eligible);
  }
  const found = ladders.filter(({ selectors }) => selectors.some(({ kind }) => kind === "flag"));
  const lone = eligible.filter((flag) => !isIn(found, flag) && ownPayloadsOf(body, flag).length > 0);
  return [
    ...found,
    ...lone.map((flag): Ladder => {
      const restsOnFiller = ownPayloadsOf(body, flag).every(({ kind }) => kind === "required");
      return { kind: "flags", selectors: [flag], chained: [], slot: undefined, restsOnFiller };
    }),
  ];
}

/** The `errorText` that is read only under `hasError`. Beside a required flag, a required one can have any name. */
function ownPayloadsOf(body: Body, flag: Selector): Prop[] {
  if (flag.kind !== "flag" || !mayOwnPayload(flag.name)) return [];
  const isOwn = ({ name, kind }: Prop): boolean =>
    kind === "required"
      ? isNamedAfter(name, flag.name) || isRequiredFlag(body, flag.name)
      : kind === "optional" && isNamedAfter(name, flag.name) && isProgressName(flag.name);
  const whenOff: Facts = new Map([[flag.name, ["undefined", "false"]]]);
  return body.props.filter(
    (prop) => isOwn(prop) && isLive(body, prop.name, new Map()) && !isLive(body, prop.name, whenOff),
  );
}

function isRequiredFlag({ props }: Body, flag: string): boolean {
  return props.some(({ name, isRequired }) => name === flag && isRequired);
}

/** A flag with a payload of its own makes a ladder with one such as `isDisabled`, though the body has no chain. */
function withCompanions(
  body: Body,
  ladders: readonly Ladder[],
  all: readonly Selector[],
  areSiblings: (a: string, b: string) => boolean,
): Ladder[] {
  const home = ladders.find(({ selectors }) => selectors.some((each) => ownPayloadsOf(body, each).length > 0));
  if (!home) return [...ladders];
  const fits = (flag: Selector): boolean =>
    flag.kind === "flag" &&
    switchesOff(flag.name) &&
    !isIn(ladders, flag) &&
    (isRequiredFlag(body, flag.name) || (home.selectors.length === 1 && !mirrorsAttribute(body, flag.name))) &&
    home.selectors.every((member) => areSiblings(member.name, flag.name) && !combines(body, member, flag));
  const companions = all.filter(fits);
  const joined = { selectors: [...home.selectors, ...companions], companions: companions.map(({ name }) => name) };
  return ladders.map((ladder) => (ladder === home ? { ...home, ...joined } : ladder));
}

/** Longest chain first. A later one joins the ladder that has two of its props. */
function chainLadders(body: Body, eligible: readonly Selector[], kind: Ladder["kind"]): Ladder[] {
  const ladders: Ladder[] = [];
  for (const chain of body.chains.toSorted((a, b) => b.props.length - a.props.length)) {
    const links = [...new Set(chain.props)].flatMap((name) => eligible.find((each) => each.name === name) ?? []);
    const home = ladders.find(({ selectors }) => links.filter((link) => selectors.includes(link)).length > 1);
    const selectors = compatible(
      body,
      home?.selectors ?? [],
      links.filter((link) => !isIn(ladders, link)),
    );
    const ladder = { kind, selectors, chained: selectors.map(({ name }) => name), slot: home ? home.slot : chain.slot };
    if (home) ladders.splice(ladders.indexOf(home), 1, ladder);
    else if (selectors.length > 1) ladders.push(ladder);
  }
  return ladders;
}

/** Adds the candidates that fit. A doubtful name is tried last, so that it cannot keep the others out. */
function compatible(body: Body, members: readonly Selector[], candidates: readonly Selector[]): Selector[] {
  const kept = [...members];
  const doubt = ({ name }: Selector): number => Number(isIndependentName(name));
  for (const candidate of candidates.toSorted((a, b) => doubt(a) - doubt(b))) {
    if (kept.every((member) => mayExclude(body, member, candidate))) kept.push(candidate);
  }
  return [...members, ...candidates].filter((each) => kept.includes(each));
}

function mayExclude(body: Body, a: Selector, b: Selector): boolean {
  const names = [a.name, b.name];
  if (variantNameOf(a) === variantNameOf(b) || combines(body, a, b)) return false;
  if (names.some((name) => mirrorsAttribute(body, name))) return false;
  if (areOneFamily(names)) return true;
  if (names.some(isSize) && names.some(isProgressName)) return false;
  if (names.some(asksForFeature) && names.some(isProgressName)) return false;
  return areOrdered(body, a, b) || !names.some((name) => isIndependentName(name) || setsElementState(body, name));
}

/** A `disabled` that is handed on is the element's own attribute, which callers expect under that name. */
function mirrorsAttribute(body: Body, name: string): boolean {
  return (
    /^(disabled|readOnly|required|checked)$/.test(name) &&
    readsOf(body, name).some(({ handedOnAs }) => handedOnAs !== undefined)
  );
}

/** Whatever its name, it sets a state that an element has beside any other. */
function setsElementState(body: Body, name: string): boolean {
  return readsOf(body, name).some(({ handedOnAs = "" }) =>
    /^(aria-)?(disabled|readonly|required|checked|invalid|selected)$/i.test(handedOnAs),
  );
}

/** A flag in no chain joins its family, or flags that leave it no say and share its slot. */
function addByKin(body: Body, ladders: Ladder[], flag: Selector, eligible: readonly Selector[]): void {
  const fits = (members: readonly Selector[]): boolean =>
    members.every((member) => mayExclude(body, member, flag)) &&
    (areOneFamily([flag, ...members].map(({ name }) => name)) ||
      members.every((member) => giveWay(body, member, flag)));
  const home = ladders.find(({ selectors }) => fits(selectors));
  const partner = eligible.find((other) => other !== flag && !isIn(ladders, other) && fits([other]));
  if (home) ladders.splice(ladders.indexOf(home), 1, { ...home, selectors: [...home.selectors, flag] });
  else if (partner) ladders.push({ kind: "flags", selectors: [flag, partner], chained: [], slot: undefined });
}

function giveWay(body: Body, a: Selector, b: Selector): boolean {
  const onlyBranches = ({ name }: Selector): boolean =>
    !isIndependentName(name) && readsOf(body, name).every(({ demand }) => !demand.truthy);
  return (
    onlyBranches(a) && onlyBranches(b) && isProgressName(a.name) === isProgressName(b.name) && areOrdered(body, a, b)
  );
}

function eitherLadders(body: Body, optionals: readonly Selector[]): Ladder[] {
  const ladders = chainLadders(body, optionals, "either");
  for (const { props, slot } of body.chains) {
    const head = optionals.find(({ name }) => name === props[0]);
    if (!head || isIn(ladders, head)) continue;
    const masked = optionals.filter(
      (other) => other !== head && !isIn(ladders, other) && masks(body, head, other.name),
    );
    const known = optionals.filter(
      (other) => isLinkOrClick(other.name) && !isIn(ladders, other) && variantNameOf(other) !== variantNameOf(head),
    );
    const [other, ...more] = isLinkOrClick(head.name) && known.length > 0 ? known : masked;
    if (other && more.length === 0 && mayExclude(body, head, other)) {
      ladders.push({ kind: "either", selectors: [head, other], chained: [head.name], slot });
    }
  }
  return ladders;
}

/** One is read only where another is given, and either the reverse holds too or it is that one's handler. */
/** `confirmLabel` beside `onConfirm`. */
function isLabelFor(part: Selector, handler: Selector): boolean {
  const about = wordsOf(handler.name).slice(1);
  return !isHandler(part.name) && wordsOf(part.name).some((word) => about.includes(word));
}

function togetherLadders(body: Body, optionals: readonly Selector[]): Ladder[] {
  const needs = (a: Selector, b: Selector): boolean =>
    a !== b && !isLive(body, a.name, new Map([[b.name, ["undefined"]]]));
  const belongs = (part: Selector, head: Selector): boolean =>
    needs(part, head) && (needs(head, part) || (isHandler(head.name) ? isLabelFor(part, head) : isHandler(part.name)));

  const ladders: Ladder[] = [];
  for (const head of optionals) {
    const parts = without(optionals, [head]).filter((part) => !isIn(ladders, part) && belongs(part, head));
    if (parts.length > 0 && !isIn(ladders, head)) {
      ladders.push({ kind: "together", selectors: [head, ...parts], chained: [], slot: undefined });
    }
  }
  return ladders;
}
