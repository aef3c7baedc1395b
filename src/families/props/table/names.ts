import { isProgressName, isSize, OUTCOMES, SETTLED, SIZES, UNDER_WAY, wordSet } from "../../../base/flag-words.js";
import { shared } from "../../../base/formula.js";
import { camelCase, firstFree, stateNameOf, wordsOf } from "../../../base/naming.js";
import type { Selector } from "./body.js";

const LOOKS = wordSet("primary secondary tertiary danger destructive ghost neutral");

/** Names that are alternatives to each other wherever they are used together. */
const FAMILIES: readonly ReadonlySet<string>[] = [
  new Set([...LOOKS, ...wordSet("success warning error info critical positive negative")]),
  new Set([...UNDER_WAY, ...SETTLED, ...OUTCOMES]),
  SIZES,
  wordSet("light dark"),
  wordSet("horizontal vertical"),
  wordSet("solid filled outline outlined ghost"),
  wordSet("red orange amber yellow green teal blue purple pink gray grey"),
];

/** Facts about a thing that hold beside any other, though one may outrank another in some place. */
const STANDS_ALONE =
  wordSet(`disabled readOnly readonly required selected active focused focus hovered hover open opened
  checked expanded collapsed visible hidden dragging compact dense inline fullWidth fullHeight fullScreen fullscreen
  bordered rounded nowrap mobile animated interactive clickable editable sticky`);
const ASKS_FOR_FEATURE =
  /^(show|hide|with|without|no|can|allow|enable|disable|should|use|include|exclude|skip|auto|force|omit)$/;

const COMPLAINTS = wordSet("invalid warning");
const UNUSABLE = wordSet("disabled readOnly readonly locked");

const LINKS = wordSet("href to url link");
const CLICKS = wordSet("onClick onPress");
/** A variable whose name ends in one of these says nothing about what the flags choose. */
const VAGUE_SLOT = wordSet(
  "class classes name names cls style styles content children result value element node text label type key ref",
);

export function areOneFamily(names: readonly string[]): boolean {
  // Two pieces of work can be under way at once.
  if (names.filter((name) => UNDER_WAY.has(stateNameOf(name))).length > 1) return false;
  return FAMILIES.some((family) => names.every((name) => family.has(stateNameOf(name))));
}

export function isIndependentName(name: string): boolean {
  return STANDS_ALONE.has(stateNameOf(name)) || asksForFeature(name);
}

export function asksForFeature(name: string): boolean {
  const [first = "", second] = wordsOf(name);
  return second !== undefined && ASKS_FOR_FEATURE.test(first);
}

/** A state that tends to come with a message or a figure of its own. */
export function mayOwnPayload(flag: string): boolean {
  return isProgressName(flag) || COMPLAINTS.has(stateNameOf(flag));
}

/** A control that cannot be used has no error to show, and no work under way. */
export function switchesOff(flag: string): boolean {
  return UNUSABLE.has(stateNameOf(flag));
}

/** `errorText` is named after `hasError`. */
export function isNamedAfter(payload: string, flag: string): boolean {
  return shared(wordsOf(payload), wordsOf(stateNameOf(flag))).length > 0;
}

export function isLinkOrClick(name: string): boolean {
  return LINKS.has(name) || CLICKS.has(name);
}

export function isHandler(name: string): boolean {
  return /^(on|set)\p{Lu}/u.test(name);
}

export function variantNameOf({ name, kind }: Pick<Selector, "name" | "kind">): string {
  if (kind === "flag") return stateNameOf(name);
  if (LINKS.has(name)) return "link";
  if (CLICKS.has(name)) return "button";
  if (/^error(Message|Text)?$/.test(name)) return "error";
  return camelCase(wordsOf(name.replace(/^(on|render)(?=\p{Lu})/u, "")));
}

export interface TagNaming {
  selectors: readonly string[];
  /** The variable that the flags feed. */
  slot: string | undefined;
  severalLadders: boolean;
  isFree: (name: string) => boolean;
}

export function tagNameOf({ selectors, slot, severalLadders, isFree }: TagNaming): string {
  const isLook = selectors.some((name) => LOOKS.has(stateNameOf(name)));
  const areSizes = selectors.filter(isSize).length > selectors.length / 2;
  const usual = areSizes ? ["size"] : selectors.some(isProgressName) && !isLook ? ["status"] : [];
  const fed = slot !== undefined && !VAGUE_SLOT.has(wordsOf(slot).at(-1) ?? "") && /^\p{Ll}/u.test(slot) ? [slot] : [];
  const general = severalLadders ? [...fed, "variant"] : ["variant", ...fed];
  return firstFree([...usual, ...general, "kind", "mode"], isFree);
}
