import { groupBy } from "../../../base/collections.js";
import { mapAtoms, UNKNOWN } from "../../../base/formula.js";
import { commentsWithin } from "../../../edit/comments.js";
import { placeOfNode, type SourcePlace } from "../../../finding/diagnostic.js";
import { hookDependingOn } from "../../../react/hooks.js";
import { constituentsOf } from "../../../semantics/fields.js";
import { isAssigned } from "../../../syntax/assignments.js";
import { ts } from "../../../syntax/compiler.js";
import { contains, descendants, enclosingFunction, isAccess, keyReadBy, unwrapped } from "../../../syntax/nodes.js";
import { isLogical } from "../../../syntax/operators.js";
import { identifiersNamed } from "../../../syntax/scopes.js";
import type { Workspace } from "../../../workspace/workspace.js";
import { type Atom, formulaKey, holdsIn, mayHoldIn, residue, type RowFormula } from "../machine/formula.js";
import { type Refusal, refusal } from "../machine/refusal.js";
import { isPayload, isSet, tagAmong, valueIn } from "../machine/rows.js";
import { countTagTests, partingTest, type TagTest, tagTestFor } from "../machine/tag-tests.js";
import { ANY_VALUE, literal, type Value, valueKey } from "../machine/values.js";
import { nameOf, type StateVariant } from "../machine/variants.js";
import type { Subject } from "../read/state-holders.js";
import { fieldsAt, type ReadSite } from "../read/state-reads.js";
import { deadAround, type Fold, foldOf, holdsLastUse, isCompared } from "./folds.js";
import type { Model } from "./model.js";
import {
  canDeclareFor,
  isInHook,
  isNarrowedWrongly,
  narrowsNeighbours,
  optionalChainFrom,
  standsAlone,
  usesNeighbour,
} from "./read-places.js";

/** What becomes of one read. */
export type Reading = { node: ts.Expression } & (
  | { kind: "test"; test: TagTest; asBoolean: boolean }
  | { kind: "fold"; fold: Fold }
  /** `whole` is the read with a `??` fallback that can no longer be taken. */
  | { kind: "payload"; field: number; whole?: ts.Expression }
  /** A tag that the code has already, and whose tests stay as they are. */
  | { kind: "tag" }
  /** `state.status === "error" ? state.error : null`. `whole` is the read with the `?.` chain that it starts. */
  | { kind: "picked"; whole: ts.Expression; field: number; has: TagTest; otherwise: Value }
  /** `error ?? text` and the like, as a conditional on the tag. `kept` is the left side, where that is no payload. */
  | { kind: "operand"; field: number; binary: ts.BinaryExpression; takesRight: TagTest; kept: Value | undefined }
  | { kind: "derived"; field: number }
);

/** A constant that stands in for a field. A flag's and a tag's have no `otherwise`. */
export interface Derived {
  field: number;
  has: TagTest;
  otherwise: Value | undefined;
}

export interface SubjectPlan {
  subject: Subject;
  readings: readonly Reading[];
  derived: readonly Derived[];
}

/** A plain boolean that is passed on this often reads better with a name. */
const READS_FOR_A_NAME = 3;
const MOST_TAG_TESTS = 2;

interface Setting {
  model: Model;
  variants: readonly StateVariant[];
  /** By field: whether its type still admits `null` or `undefined`. */
  nullable: readonly boolean[];
  workspace: Workspace;
  /** Whether "reads worse" is overruled. */
  requested: boolean;
}

export function planReadings(setting: Setting): SubjectPlan[] | Refusal {
  const plans = [...groupBy(setting.model.sites, ({ subject }) => subject)].map(([subject, sites]) =>
    new Reader(setting, sites).plan(subject),
  );
  return plans.find((plan) => "why" in plan) ?? plans.filter((plan) => "subject" in plan);
}

class Reader {
  private readonly derived = new Set<number>();
  private readonly dead: ts.Node[] = [];
  private keptDeadCode: ts.Node | undefined;

  constructor(
    private readonly setting: Setting,
    private readonly sites: readonly ReadSite[],
  ) {}

  plan(subject: Subject): SubjectPlan | Refusal {
    const { model, requested } = this.setting;
    const { fields } = model.code;
    for (const site of this.sites) if (hookDependingOn(site.node) && !this.readsOnlyTag(site)) this.derive(site);
    const passed = this.sites.filter((site) => site.kind === "test" && site.isValue).flatMap(fieldsAt);
    for (const [field, uses] of groupBy(passed, (each) => each)) {
      if (uses.length >= READS_FOR_A_NAME && fields[field]?.role === "flag" && canDeclareFor(subject))
        this.derived.add(field);
    }
    let readings: Reading[] = [];
    for (let known = -1; known !== this.derived.size;) {
      known = this.derived.size;
      readings = this.sites.flatMap((site) => this.read(site)).map(withinOperand);
      const picked = groupBy(
        readings.filter((reading) => reading.kind === "picked"),
        ({ field }) => field,
      );
      for (const [field, uses] of picked) if (uses.length > 1 && canDeclareFor(subject)) this.derived.add(field);
    }

    const derived = [...this.derived].sort((a, b) => a - b).map((field) => this.constantFor(field));
    const [lost] = [...this.derived].filter(
      (field) => !canDeclareFor(subject) || !(requested || this.isWorthDeriving(field)),
    );
    const isLong = readings.some((reading) => reading.kind === "test" && countTagTests(reading.test) > MOST_TAG_TESTS);
    const recast = readings.find(
      (reading) =>
        reading.kind === "test" &&
        countTagTests(reading.test) > 1 &&
        descendants(reading.node, ts.isAssertionExpression).length === 1,
    );
    const misread = this.sites.find(isNarrowedWrongly);
    const stranger = this.sites.find(({ node }) => this.lacksEnum(node));
    if (lost !== undefined)
      return refusal(
        "reads-worse",
        `${nameOf(fields, lost)} is read where the tag does not narrow it`,
        this.placeOf(lost),
      );
    if (recast && subject.kind === "object" && /\bas\b/.test(subject.text))
      return refusal("reads-worse", "this test would have to repeat a cast", placeOfNode(recast.node));
    if (misread)
      return refusal(
        "reads-worse",
        "the compiler would keep `this.state` narrowed after it has changed",
        placeOfNode(misread.node),
      );
    if (stranger)
      return refusal(
        "reads-worse",
        "the tag's enum is not in sight where the state is read",
        placeOfNode(stranger.node),
      );
    if (this.keptDeadCode && narrowsNeighbours(subject))
      return refusal("reads-worse", "a branch that can never show would have to stay", placeOfNode(this.keptDeadCode));
    if (isLong && !requested) return refusal("reads-worse", "a condition would need three tests of the tag");
    return (
      derived.find((each) => "why" in each) ?? { subject, readings, derived: derived.filter((each) => "field" in each) }
    );
  }

  /** Data that every variant shows, and that no tag narrows, is better off in its own `useState`. */
  private isWorthDeriving(field: number): boolean {
    const { model, variants } = this.setting;
    const { fields } = model.code;
    if (fields[field]?.role !== "data") return true;
    if (tagAmong(fields)) return false;
    const shown = this.sites.filter(
      (site) => fieldsAt(site).includes(field) && !hookDependingOn(site.node) && !isInHook(site.node),
    );
    const isHiddenSomewhere = variants.some(({ row }) => !shown.some(({ guard }) => mayHoldIn(guard, row)));
    return isHiddenSomewhere && fields.filter(({ role }) => role !== "data").length > 1;
  }

  private placeOf(field: number): SourcePlace {
    return placeOfNode(
      this.sites.find((site) => fieldsAt(site).includes(field))?.node ?? this.setting.model.cluster.anchor,
    );
  }

  private readsOnlyTag(site: ReadSite): boolean {
    return fieldsAt(site).every((field) => this.setting.model.code.fields[field]?.role === "tag");
  }

  private lacksEnum(read: ts.Node): boolean {
    const [name] = tagAmong(this.setting.model.code.fields)?.values[0]?.of?.split(".") ?? [];
    return name !== undefined && identifiersNamed(read.getSourceFile(), name).length === 0;
  }

  private readsWithin({ node }: ReadSite): ts.Expression[] {
    const { code, holders } = this.setting.model;
    return [...new Set([...code.reads, ...holders.reads].map((read) => read.node))].filter((read) =>
      contains(node, read),
    );
  }

  private derive(site: ReadSite): Reading[] {
    for (const field of fieldsAt(site)) this.derived.add(field);
    return [];
  }

  private deriveForDeadCode(site: ReadSite): Reading[] {
    this.keptDeadCode ??= site.node;
    return this.derive(site);
  }

  /** The variants that reach a site, as the compiler sees it: a test of a derived payload narrows nothing. */
  private reachOf({ guard }: ReadSite): number[] {
    const { model, variants } = this.setting;
    const seen = mapAtoms<Atom>(guard, (atom) =>
      this.derived.has(atom.field) && isPayload(model.code.fields[atom.field]) ? UNKNOWN : atom,
    );
    return variants.flatMap(({ row }, index) => (mayHoldIn(seen, row) ? [index] : []));
  }

  private read(site: ReadSite): Reading[] {
    const fields = fieldsAt(site);
    if (fields.some((field) => this.derived.has(field))) return this.readDerived(site);
    const reach = this.reachOf(site);
    if (reach.length === 0) return this.isFoldedAway(site) ? [] : this.deriveForDeadCode(site);
    if (this.readsOnlyTag(site)) return this.readsWithin(site).map((node) => ({ kind: "tag", node }));
    if (site.kind === "test") return this.readTest(site, reach);

    const { node, field } = site;
    const having = reach.filter((index) => this.setting.variants[index]?.payload.includes(field));
    const otherwise = this.commonValue(field, reach);
    if (having.length === reach.length)
      return this.losesNarrowing(site)
        ? this.derive(site)
        : [{ kind: "payload", node, field, whole: this.withDeadFallback(site, reach) }];
    const asOperand = site.kind === "operand" && having.length > 0 ? this.readOperand(site, reach) : undefined;
    if (asOperand) return [asOperand];
    const has = partingTest(
      having,
      reach.filter((index) => !having.includes(index)),
    );
    const isNullish = otherwise?.kind === "literal" && (otherwise.literal ?? null) === null;
    const whole = isNullish ? optionalChainFrom(node) : node;
    const fits = having.length > 0 && otherwise?.kind === "literal" && standsAlone(whole) && !this.losesNarrowing(site);
    return fits
      ? [{ kind: "picked", node, whole, field, has, otherwise: whole === node ? otherwise : literal(undefined) }]
      : this.derive(site);
  }

  private readDerived(site: ReadSite): Reading[] {
    const [field, other] = fieldsAt(site);
    this.keptDeadCode ??= this.deadBehind(site).find((dead) => usesNeighbour(dead, site.subject));
    if (site.kind === "test" && site.parts.length > 0 && other !== undefined)
      return site.parts.flatMap((part) => this.read(part));
    const { reads } = this.setting.model.holders;
    const within = reads.filter(({ node }) => contains(site.node, node));
    return field === undefined ? [] : within.map(({ node }) => ({ kind: "derived", node, field }));
  }

  /** What a test keeps from ever running. */
  private deadBehind(site: ReadSite): readonly ts.Node[] {
    const test = site.kind === "test" ? tagTestFor(site.formula, this.setting.variants, this.reachOf(site)) : undefined;
    return test?.kind === "constant" ? deadAround(site.node, test.value) : [];
  }

  private readTest(site: ReadSite & { kind: "test" }, reach: readonly number[]): Reading[] {
    const { variants, model } = this.setting;
    const { node, formula, asBoolean } = site;
    const test = tagTestFor(formula, variants, reach);
    if (test.kind !== "constant") return [{ kind: "test", node, test, asBoolean }];
    const fold = foldOf(node, test.value, [...model.code.writes.keys()]);
    if (fold?.dead.length === 0) return [{ kind: "fold", node, fold }];
    // The author's defence against a missing payload stays, though the types say that it is never needed.
    const doubting = variants.map((variant) => ({
      ...variant,
      row: variant.row.map((value, field) => (variant.payload.includes(field) ? ANY_VALUE : value)),
    }));
    const cautious = tagTestFor(formula, doubting, reach);
    if (cautious.kind !== "constant" && !isCompared(node)) return [{ kind: "test", node, test: cautious, asBoolean }];
    if (fold) this.dead.push(...fold.dead);
    return fold ? [{ kind: "fold", node, fold }] : this.deriveForDeadCode(site);
  }

  private isFoldedAway({ node }: ReadSite): boolean {
    return this.dead.some((each) => contains(each, node));
  }

  private withDeadFallback(site: ReadSite, reach: readonly number[]): ts.Expression | undefined {
    const { variants, nullable, model } = this.setting;
    if (site.kind !== "operand" || !isLogical(site.binary, "??") || nullable[site.field]) return undefined;
    const { right } = site.binary;
    const isDead = reach.every((index) => holdsIn(site.takesRight, variants[index]?.row ?? []) === false);
    const holdsMore =
      commentsWithin(site.binary).length > 0 ||
      holdsLastUse(right, [right]) ||
      [...model.sites, ...model.code.writes.values()].some(({ node }) => contains(right, node));
    return isDead && !holdsMore ? site.binary : undefined;
  }

  private readOperand(site: ReadSite & { kind: "operand" }, reach: readonly number[]): Reading | undefined {
    const { variants } = this.setting;
    const { node, field, binary } = site;
    const where = (outcome: boolean): number[] =>
      reach.filter((index) => holdsIn(site.takesRight, variants[index]?.row ?? []) === outcome);
    const [right, left] = [where(true), where(false)];
    const keepsPayload = left.every((index) => variants[index]?.payload.includes(field));
    const kept = keepsPayload ? undefined : this.commonValue(field, left);
    const isClear = right.length > 0 && left.length > 0 && right.length + left.length === reach.length;
    const keepsOneThing =
      keepsPayload || (kept?.kind === "literal" && !left.some((index) => variants[index]?.payload.includes(field)));
    return isClear && keepsOneThing
      ? { kind: "operand", node, field, binary, takesRight: partingTest(right, left, keepsPayload), kept }
      : undefined;
  }

  /** The one literal that a field has in those of the variants that lack it as a payload. */
  private commonValue(field: number, among: readonly number[]): Value | undefined {
    const lacking = this.setting.variants.filter(
      ({ payload }, index) => among.includes(index) && !payload.includes(field),
    );
    const values = lacking.map(({ row }) => valueIn(row, field));
    // A list that starts empty is never nullish, and the code that reads it counts on that.
    const isList = this.setting.model.code.fields[field]?.cleared.kind === "empty";
    if (isList && values.some((value) => value.kind === "literal" && value.literal === undefined)) return undefined;
    return new Set(values.map(valueKey)).size === 1 ? values[0] : undefined;
  }

  /** A variable stays narrowed inside a callback and through a named condition. A property does not. */
  private losesNarrowing({ node, field }: ReadSite & { field: number }): boolean {
    const { model, nullable, workspace } = this.setting;
    const declared = model.declaredTypes[field];
    if (!declared || !ts.isIdentifier(node)) return false;
    const others = this.sites.filter(
      (other) => other.node !== node && other.node.pos < node.pos && fieldsAt(other).includes(field),
    );
    const isFarFromTest = others.some(
      (other) => enclosingFunction(other.node) !== enclosingFunction(node) || (other.kind === "test" && other.isValue),
    );
    if (!isFarFromTest) return false;
    const checker = workspace.checkerFor(node.getSourceFile());
    const whole = model.code.types.checker.getTypeFromTypeNode(declared);
    const payload = nullable[field] ? whole : whole.getNonNullableType();
    const here = checker.getTypeAtLocation(node);
    const isVague = (type: ts.Type): boolean => (type.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown)) !== 0;
    return isVague(whole) ? !isVague(here) : constituentsOf(here).length < constituentsOf(payload).length;
  }

  private constantFor(field: number): Derived | Refusal {
    const { model, variants } = this.setting;
    if (model.code.fields[field]?.role === "tag")
      return { field, has: { kind: "constant", value: true }, otherwise: undefined };
    const all = [...variants.keys()];
    const isFlag = model.code.fields[field]?.role === "flag";
    const having = all.filter((index) =>
      isFlag ? isSet(valueIn(variants[index]?.row ?? [], field)) : variants[index]?.payload.includes(field),
    );
    const has = partingTest(
      having,
      all.filter((index) => !having.includes(index)),
    );
    const own = this.sites.filter((site) => fieldsAt(site).includes(field));
    const shown = own
      .filter(({ kind }) => kind !== "test")
      .flatMap(({ guard }) => all.filter((index) => mayHoldIn(guard, variants[index]?.row ?? [])));
    const isShownBlank = shown.some((index) => !having.includes(index));
    const blank = isFlag
      ? model.code.fields[field]?.cleared
      : isShownBlank
        ? this.commonValue(field, shown)
        : (this.commonValue(field, all) ?? model.code.fields[field]?.cleared);
    const agrees = (formula: RowFormula): boolean =>
      variants.every(
        ({ row }, index) =>
          having.includes(index) ||
          formulaKey(residue(formula, row)) === formulaKey(residue(formula, row.with(field, blank ?? ANY_VALUE))),
      );
    const isExact =
      (blank?.kind === "literal" || (blank?.kind === "empty" && this.canShareList(field, own))) &&
      own.every((site) => (site.kind === "test" ? agrees(site.formula) : !isFlag));
    const isPointless = has.kind === "constant" && !(has.value && !isFlag && model.cluster.declared);
    if (!isExact || isPointless)
      return refusal(
        "reads-worse",
        `${nameOf(model.code.fields, field)} is read in a way that no constant can stand in for`,
        this.placeOf(field),
      );
    return { field, has, otherwise: isFlag ? undefined : blank };
  }

  /** One constant can stand in for an empty list that nothing adds to in place. It is worth that only to a declaration. */
  private canShareList(field: number, sites: readonly ReadSite[]): boolean {
    const { cluster, members } = this.setting.model;
    const start = members[field]?.initial;
    const addsTo = ({ node: { parent } }: ReadSite): boolean =>
      isAccess(parent) && (isAssigned(parent) || ["push", "unshift", "splice"].includes(keyReadBy(parent) ?? ""));
    return (
      cluster.declared !== undefined &&
      start !== undefined &&
      ts.isArrayLiteralExpression(unwrapped(start)) &&
      !sites.some(addsTo)
    );
  }
}

/** An operand's reading writes its whole expression anew, so a fold of the other side must stay inside it. */
function withinOperand(reading: Reading, _index: number, all: readonly Reading[]): Reading {
  if (reading.kind !== "fold") return reading;
  const { node, fold } = reading;
  const rival = all.find((other) => other.kind === "operand" && other.binary === fold.whole);
  if (rival?.kind !== "operand") return reading;
  const value = rival.binary.operatorToken.kind === ts.SyntaxKind.AmpersandAmpersandToken;
  return { kind: "fold", node, fold: { kind: "constant", whole: rival.binary.right, value, dead: fold.dead } };
}
