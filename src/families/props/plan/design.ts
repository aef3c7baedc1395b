import type { Facts } from "../../../base/formula.js";
import type { Entry, PropEntry } from "../../../react/prop-lists.js";
import type { PropRead } from "../../../react/prop-reads.js";
import type { HoistingPlace } from "../../../semantics/evaluation.js";
import type { ts } from "../../../syntax/compiler.js";
import type { OldProps } from "../read/old-props.js";
import type { CallSite } from "../read/sites.js";
import type { Selector } from "../table/body.js";
import type { Outcome, Row, Rung } from "../table/rungs.js";
import type { Test } from "./callers.js";
import type { Survey } from "./survey.js";

export interface Payload {
  name: string;
  required: boolean;
  /** Whether every caller's value there is neither `null` nor `undefined`. */
  certain: boolean;
}

export interface Variant {
  name: string;
  /** The tag's value; `undefined` where the tag is left out. */
  value: string | undefined;
  /** What picked it before. There are none for the resting variant, and several where a declared name stands twice. */
  rungs: readonly Rung[];
  /** The selectors that the body finds on in it. */
  on: Row;
  payloads: readonly Payload[];
  /** What the old selectors are in it. */
  facts: Facts;
}

/** In the nested style one prop, the `holder`, has the tag and the payloads. */
export type TagLayout = { style: "flat"; tag: string } | { style: "nested"; tag: string; holder: string };

export type TaggedDesign = DesignBase &
  TagLayout & {
    /** Flags whose own value is seen, and is `undefined` whenever they are off. */
    undefinedWhenOff: readonly string[];
    callerPlans: readonly CallerPlan[];
    old: OldFlags;
  };

/** The flags go at once; or they stay, deprecated, and the tag falls back on them; or they have done so, and now go. */
export type OldFlags =
  | { kind: "removed" }
  | { kind: "kept"; rungs: readonly Rung[] }
  | { kind: "retired"; fallbacks: OldProps["fallbacks"] };

/** What a cluster of props becomes. Where presence tells the variants apart, no caller changes. */
export type PropsDesign = TaggedDesign | (DesignBase & { style: "presence" });

interface DesignBase {
  survey: Survey;
  selectors: readonly Selector[];
  variants: readonly Variant[];
  namedVariants: boolean;
}

/** The variant that a caller gives, with the values of its payloads. */
export interface Arm {
  variant: Variant;
  payloads: readonly { entry: PropEntry; value: ts.Expression | undefined }[];
}

/** An arm that is taken where all its tests hold, and no earlier step's do. */
interface Step {
  tests: readonly Test[];
  arm: Arm;
}

/** How a caller comes by the tag. */
export type Feed =
  | { kind: "choice"; steps: readonly Step[]; otherwise: Arm }
  /** Something that already has the tag's values. */
  | { kind: "tag"; value: ts.Expression }
  /** A union that already has the tag and the payloads. */
  | { kind: "union"; value: ts.Expression }
  /** A wrapper's own variant, unless the props that it passes on have a stronger one. */
  | { kind: "forced"; props: ts.Expression; variant: Variant; stronger: readonly Variant[] }
  /** The caller's own tag. */
  | { kind: "relay"; read: PropRead }
  /** The tag is left out, or comes with a spread. */
  | { kind: "nothing" };

export interface CallerPlan {
  site: CallSite;
  feed: Feed;
  /** The site's own entries that go. */
  removed: readonly PropEntry[];
  /** Those of them whose values go too. */
  dropped: readonly ts.Node[];
  /** The entry that the new one replaces, or stands before if it stays; or the spread that it must follow. */
  place: { kind: "at"; entry: PropEntry } | { kind: "after"; node: ts.Node } | { kind: "last" };
  evaluation: Evaluation;
}

/** How each call is kept in its order and count. */
export type Evaluation =
  | { kind: "inline" }
  | { kind: "constants"; entries: readonly Entry[]; place: HoistingPlace }
  /** The other props in `carried` go through the helper too, since their calls stand between those of the flags. */
  | { kind: "helper"; carried: readonly PropEntry[] };

export function flagsOf({ selectors }: Pick<PropsDesign, "selectors">): string[] {
  return selectors.filter(({ kind }) => kind === "flag").map(({ name }) => name);
}

export function payloadsOf({ variants }: Pick<PropsDesign, "variants">): string[] {
  return [...new Set(variants.flatMap(({ payloads }) => payloads.map(({ name }) => name)))];
}

export function isPickedBy({ rungs }: Pick<Variant, "rungs">, outcome: Outcome): boolean {
  return outcome === undefined ? rungs.length === 0 : rungs.some(({ name }) => name === outcome);
}

export function outcomesPicking({ rungs }: Pick<Variant, "rungs">): Outcome[] {
  return rungs.length === 0 ? [undefined] : rungs.map(({ name }) => name);
}

export function hasPayload({ payloads }: Variant, name: string): boolean {
  return payloads.some((payload) => payload.name === name);
}

/** The variant that a flag's comment goes on: its own, or else the first that it has a part in. */
export function variantFor({ variants }: Pick<PropsDesign, "variants">, flag: string): Variant | undefined {
  const tagged = variants.filter(({ value }) => value !== undefined);
  return (
    tagged.find((variant) => isPickedBy(variant, flag)) ??
    tagged.find(({ rungs }) => rungs.some(({ selectors }) => selectors.includes(flag)))
  );
}

export function testsOf(feed: Feed): Test[] {
  return feed.kind === "choice" ? feed.steps.flatMap(({ tests }) => tests) : [];
}

export function armsOf(feed: Feed): Arm[] {
  return feed.kind === "choice" ? [...feed.steps.map(({ arm }) => arm), feed.otherwise] : [];
}

export function carriedBy({ evaluation }: CallerPlan): readonly PropEntry[] {
  return evaluation.kind === "helper" ? evaluation.carried : [];
}

/** The prop that callers pass from now on. */
export function newPropOf(layout: TagLayout): string {
  return layout.style === "nested" ? layout.holder : layout.tag;
}

/** The props that callers pass no longer. */
export function removedPropsOf(design: PropsDesign): string[] {
  return [...flagsOf(design), ...(design.style === "nested" ? payloadsOf(design) : [])];
}
