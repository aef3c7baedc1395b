import { shared } from "../../../base/formula.js";
import { isObjectAssign } from "../../../react/component-uses.js";
import type { Component } from "../../../react/components.js";
import { declaredNamesOf } from "../../../react/declared-props.js";
import { originsOf } from "../../../react/origins.js";
import {
  type Entry,
  type PropEntry,
  propertiesOf,
  type PropList,
  type SpreadEntry,
} from "../../../react/prop-lists.js";
import type { WholeUse } from "../../../react/prop-reads.js";
import { callbackPropNames } from "../../../semantics/callback-props.js";
import { memberNamesOf } from "../../../semantics/fields.js";
import { isTrusted } from "../../../semantics/trust.js";
import { ts } from "../../../syntax/compiler.js";
import { unwrapped } from "../../../syntax/nodes.js";
import type { Workspace } from "../../../workspace/workspace.js";
import { ObjectFlow } from "./object-flow.js";

/** What props are given to: a component, or a helper's parameter. */
export type Receiver = Component | ts.ParameterDeclaration;

/** A spread that may bring selectors. */
export type Carrier = { entry: SpreadEntry } & (
  | { kind: "object"; site: CallSite }
  | { kind: "one-of"; sites: readonly CallSite[] }
  /** The props of a component that takes the same type, or a story's args. */
  | { kind: "forwarded"; by: Receiver | undefined }
  /** Such as a value that only some of the selectors reach, or one whose type allows anything. */
  | { kind: "unknown"; why: "untyped" | "foreign" | "split" }
);

/** A place that gives props: a caller, or an object that is spread into one. */
export interface CallSite extends PropList {
  /** What it is known to be for. */
  of: Receiver | undefined;
  isPart: boolean;
  carriers: Carrier[];
  /** The entry that counts for each field, whether it stands here or in a known object. */
  given: Map<string, PropEntry>;
  /** Fields that a spread may bring without the selectors. */
  loose: Set<string>;
}

export interface Wanted {
  selectors: readonly string[];
  /** The selectors, and whatever else may join the union. */
  fields: readonly string[];
  /** Without the checker, a spread of what is not written out is taken to bring nothing. That is enough to say no. */
  asksChecker: boolean;
  /** Where the components that take these props spread them. */
  forwards: ReadonlyMap<ts.Node, { use: WholeUse; by: Receiver | undefined }>;
}

/** Reads prop lists into sites, one for each list however often it is met. */
export class CallSiteReader {
  readonly sites = new Map<ts.Node, CallSite>();
  /** The spread expressions that have been followed. */
  readonly spreads = new Set<ts.Node>();
  /** Those that are known by their type alone. */
  readonly typedSpreads = new Set<ts.Expression>();

  constructor(
    private readonly workspace: Workspace,
    private readonly wanted: Wanted,
  ) {}

  read(list: PropList, of: Receiver | undefined, isPart = false): CallSite {
    const known = this.sites.get(list.node);
    if (known) return known;
    const site: CallSite = { ...list, of, isPart, carriers: [], given: new Map(), loose: new Set() };
    this.sites.set(list.node, site);
    for (const entry of list.entries) this.add(site, entry);
    if (isPart && !this.selects(site)) this.sites.delete(list.node);
    return site;
  }

  private selects({ carriers, given }: CallSite): boolean {
    return carriers.length > 0 || this.wanted.selectors.some((name) => given.has(name));
  }

  private add(site: CallSite, entry: Entry): void {
    if (entry.kind === "prop") {
      if (this.wanted.fields.includes(entry.name)) site.given.set(entry.name, entry);
      return;
    }
    const carrier = this.carrierOf(site, entry);
    if (carrier) site.carriers.push(carrier);
    if (carrier?.kind === "object") for (const [name, given] of carrier.site.given) site.given.set(name, given);
  }

  private carrierOf(site: CallSite, entry: SpreadEntry): Carrier | undefined {
    const { selectors } = this.wanted;
    if (!entry.value) return { kind: "unknown", why: "untyped", entry };
    this.spreads.add(entry.value).add(unwrapped(entry.value));
    const forward = this.wanted.forwards.get(unwrapped(entry.value));
    if (forward) {
      const taken = shared(selectors, [...forward.use.without]);
      const isWhole = taken.length === 0;
      for (const field of this.wanted.fields) if (forward.use.without.has(field) === isWhole) site.loose.add(field);
      if (taken.length === selectors.length) return undefined;
      return isWhole ? { kind: "forwarded", by: forward.by, entry } : { kind: "unknown", why: "split", entry };
    }

    const origins = originsOf(this.workspace, entry.value);
    if (!origins) return this.carrierByType(site, entry, entry.value);
    const parts = origins.flatMap((origin) =>
      origin && ts.isObjectLiteralExpression(origin) ? [this.read(propertiesOf(origin), undefined, true)] : [],
    );
    for (const part of parts) {
      const isWhole = origins.length === 1 && this.selects(part);
      for (const field of [...part.loose, ...(isWhole ? [] : part.given.keys())]) site.loose.add(field);
    }
    const [first, ...more] = parts.filter((part) => this.selects(part));
    if (!first) return this.carrierByChange(site, entry, entry.value, parts);
    const isPlain = origins.length === 1 && first.carriers.every(({ kind }) => kind === "object");
    return isPlain ? { kind: "object", site: first, entry } : { kind: "one-of", sites: [first, ...more], entry };
  }

  /** An object that is written without the selectors may be given them later. */
  private carrierByChange(
    site: CallSite,
    entry: SpreadEntry,
    value: ts.Expression,
    parts: readonly CallSite[],
  ): Carrier | undefined {
    const flow = new ObjectFlow(
      this.workspace,
      this.wanted.fields,
      ({ parent }) => ts.isJsxSpreadAttribute(parent) || ts.isSpreadAssignment(parent),
    );
    for (const { node } of parts) flow.follow(node);
    if (flow.strays.some(({ parent }) => isObjectAssign(parent))) return { kind: "unknown", why: "untyped", entry };
    return flow.strays.length > 0 ? this.carrierByType(site, entry, value) : undefined;
  }

  private carrierByType(site: CallSite, entry: SpreadEntry, value: ts.Expression): Carrier | undefined {
    const { asksChecker } = this.wanted;
    const names = asksChecker ? namesSpreadBy(this.workspace, value) : [];
    if (!names || (asksChecker && this.workspace.typed && !isTrusted(value, this.workspace)))
      return { kind: "unknown", why: "untyped", entry };
    this.typedSpreads.add(unwrapped(value));
    for (const field of shared(this.wanted.fields, names)) site.loose.add(field);
    return shared(this.wanted.selectors, names).length > 0 ? { kind: "unknown", why: "foreign", entry } : undefined;
  }
}

/** The members that a value's type gives it; `undefined` where it may have any. */
export function namesSpreadBy(workspace: Workspace, value: ts.Expression): string[] | undefined {
  const file = value.getSourceFile();
  const declared = declaredNamesOf(workspace, unwrapped(value));
  if (declared) return declared;
  const given = callbackPropNames(unwrapped(value), workspace);
  return given
    ? given.names
    : memberNamesOf(workspace.checkerFor(file).getTypeAtLocation(unwrapped(value)), file, workspace);
}

/** The site's own entries for these props, in source order. */
export function ownEntries({ entries }: PropList, names: readonly string[]): PropEntry[] {
  return entries.filter((entry): entry is PropEntry => entry.kind === "prop" && names.includes(entry.name));
}

/** Whether what the site gives is decided elsewhere. */
export function isOpen({ carriers }: CallSite): boolean {
  return carriers.some(({ kind }) => kind !== "object");
}
