import { memoized } from "../../../../base/collections.js";
import { NULLISH, shared, type ValueKind, without } from "../../../../base/formula.js";
import { commentsWithin } from "../../../../edit/comments.js";
import { type NullGuard, nullGuardsAt } from "../../../../edit/narrowing.js";
import { valuesOfType } from "../../../../semantics/value-kinds.js";
import { ts } from "../../../../syntax/compiler.js";
import { wrapped } from "../../../../syntax/nodes.js";
import { isLogical, withoutBrackets } from "../../../../syntax/operators.js";
import type { Workspace } from "../../../../workspace/workspace.js";
import { type FieldSlot, isSignature } from "../../read/fields/holders.js";
import type { FieldLocal } from "../../read/fields/uses.js";
import { writtenTypeOf } from "../../read/written-type.js";
import { type FieldCell, type FieldRow, isOn, type VariantTable } from "../../table/field-rows.js";
import { isBlindToNull, type Outcome, type ReadSite, type ReadSites } from "./sites.js";

/**
 * What a variant that does not have a payload has in its place: nothing, a `?: undefined` that lets it be read, or
 * the blank value that it is given today.
 */
type Lack = "absent" | "filler" | "kept";

/** A site that becomes a test of the tag. */
export interface TagReading {
  site: ReadSite;
  /** The site, or the `&&` or `||` that it starts, where the tag alone decides that. */
  node: ts.Expression;
  /** Among the variants that the compiler lets get there. */
  holds: readonly string[];
  fails: readonly string[];
}

export interface Readings {
  lacks: ReadonlyMap<string, Lack>;
  tests: readonly TagReading[];
  needlessGuards: readonly NullGuard[];
}

interface Setting {
  table: VariantTable;
  rows: readonly FieldRow[];
  sites: ReadSites;
  slots: readonly FieldSlot[];
  /** The locals of flags that stay, as constants. */
  derived: readonly FieldLocal[];
  /** The payloads that the compiler must find in every variant. */
  named: readonly string[];
  /** Whether a test of one destructured member narrows the others. */
  narrowsPatterns: boolean;
  workspace: Workspace;
}

/** Takes each payload out of the variants that lack it, as far as its reads allow. */
export function readingsOf(setting: Setting): Readings {
  const { table, named } = setting;
  const lacks = new Map(
    table.payloads.map((field): [string, Lack] => [field, named.includes(field) ? "filler" : "absent"]),
  );
  for (;;) {
    const reader = new Reader(setting, lacks);
    const unfit = table.payloads.find((field) => !reader.allows(field));
    if (unfit === undefined) return { lacks, tests: reader.tests(), needlessGuards: reader.needlessGuards() };
    lacks.set(unfit, lacks.get(unfit) === "absent" ? "filler" : "kept");
  }
}

/** Whether a flag counts as on in a variant. */
export function flagCellIn(table: VariantTable, variant: string, flag: string): FieldCell {
  return table.entries.some(({ name, selectors }) => name === variant && selectors.includes(flag)) ? "true" : "false";
}

/** `!isLoading && isError` is one test of the tag. */
function joined(tests: readonly TagReading[]): TagReading[] {
  const at = (node: ts.Expression): TagReading | undefined => tests.find((test) => test.node === withoutBrackets(node));
  for (const left of tests) {
    const { parent } = wrapped(left.node);
    const right =
      (isLogical(parent, "&&") || isLogical(parent, "||")) && at(parent.left) === left ? at(parent.right) : undefined;
    const [first, second] = [left, right].map((test) => test?.site.read);
    if (
      !right ||
      !ts.isExpression(parent) ||
      first?.subject.narrowed !== second?.subject.narrowed ||
      first?.mayLackSubject ||
      commentsWithin(parent).length > 0
    )
      continue;
    const reach = [...left.holds, ...left.fails];
    const holds = isLogical(parent, "&&")
      ? shared(left.holds, right.holds)
      : [...new Set([...left.holds, ...right.holds])];
    return joined([
      ...without(tests, [left, right]),
      { site: left.site, node: parent, holds, fails: without(reach, holds) },
    ]);
  }
  return [...tests];
}

class Reader {
  private readonly reachOf = memoized((site: ReadSite): string[] => {
    const { table, sites } = this.setting;
    return table.names.filter((variant) => sites.isReachedBy(site, (other) => this.narrowing(other, variant)));
  });

  constructor(
    private readonly setting: Setting,
    private readonly lacks: ReadonlyMap<string, Lack>,
  ) {}

  allows(field: string): boolean {
    const { table, rows, sites, workspace } = this.setting;
    const lack = this.lacks.get(field);
    const own = sites.all.filter(({ read }) => read.field === field);
    if (lack === "absent")
      return own.every(
        (site) => this.becomesTest(site) || this.reachOf(site).every((variant) => table.payloadIn(variant, field)),
      );
    const lacking = rows.filter((row) => !table.payloadIn(table.variantOf(row), field));
    const minds = (site: ReadSite, row: FieldRow): boolean => {
      const cell = row.get(field);
      const isBlind =
        cell === "null"
          ? isBlindToNull(site, workspace) && !site.read.local?.initializer
          : site.isTest && site.outcomeFor(cell) === site.outcomeFor("undefined");
      // A value that the declaration leaves out is reported as such.
      return cell !== "undefined" && !table.isSet(row, field) && !isBlind && sites.runsIn(site, row);
    };
    const wouldNotCompile = (site: ReadSite): boolean =>
      !site.isTest &&
      !isBlindToNull(site, workspace) &&
      this.slotOf(field)?.mayBeLeftOut !== true &&
      !this.reachOf(site).every((variant) => table.payloadIn(variant, field));
    const isNeverNullish = this.slotOf(field)?.mayBeAbsent === false;
    return (
      lack === "kept" ||
      (!isNeverNullish && !own.some((site) => wouldNotCompile(site) || lacking.some((row) => minds(site, row))))
    );
  }

  tests(): TagReading[] {
    const single = this.setting.sites.all
      .filter((site) => this.becomesTest(site))
      .map((site) => {
        const reach = this.reachOf(site);
        const holds = reach.filter((variant) => this.planned(site, variant));
        return { site, node: site.node, holds, fails: without(reach, holds) };
      });
    return joined(single);
  }

  needlessGuards(): NullGuard[] {
    const { table, rows, sites } = this.setting;
    return sites.all.flatMap((site) => {
      const { field, node, mayLackSubject, local } = site.read;
      const member = this.slotOf(field)?.node;
      const reach = site.isTest || mayLackSubject || local?.initializer ? [] : this.reachOf(site);
      if (
        !member ||
        reach.length === 0 ||
        !reach.every((variant) => table.payloadIn(variant, field)?.optional === false)
      )
        return [];
      const isSure = site.read.subject.isFixed && !rows.some((row) => row.get(field) === "doubtful");
      return nullGuardsAt(node, isSignature(member) ? writtenTypeOf(member).value : undefined).filter(
        ({ kind }) => isSure || kind === "assertion",
      );
    });
  }

  private slotOf(field: string): FieldSlot | undefined {
    return this.setting.slots.find(({ name }) => name === field);
  }

  private becomesTest(site: ReadSite): boolean {
    const { table, derived } = this.setting;
    const { field, local } = site.read;
    if (table.flags.includes(field)) return !local || !derived.includes(local);
    if (!site.isTest || this.lacks.get(field) !== "absent") return false;
    const outcomes = new Set(table.names.map((variant) => this.planned(site, variant)));
    return outcomes.size === 2 && !outcomes.has(undefined);
  }

  /** What a test comes to in a variant, if that is the same for all its values. */
  private planned(site: ReadSite, variant: string): boolean | undefined {
    const { table, rows } = this.setting;
    const { field } = site.read;
    if (table.flags.includes(field)) return site.outcomeFor(flagCellIn(table, variant, field)) === true;
    const isHeld = table.payloadIn(variant, field) !== undefined;
    const own = rows.filter((row) => table.variantOf(row) === variant && (isHeld || !table.isSet(row, field)));
    const [outcome, ...others] = new Set(
      (own.length > 0 ? own : [table.typicalRow(variant)]).map((row) => site.outcomeFor(row.get(field))),
    );
    return typeof outcome === "boolean" && others.length === 0 ? outcome : undefined;
  }

  /** What the compiler makes of a site, for a variant. */
  private narrowing(site: ReadSite, variant: string): Outcome {
    const { table, narrowsPatterns, workspace } = this.setting;
    const { field, local } = site.read;
    if (local && ts.isBindingElement(local) && !narrowsPatterns && !table.flags.includes(field)) return undefined;
    if (table.flags.includes(field) || this.becomesTest(site)) return this.planned(site, variant);
    const slot = this.slotOf(field);
    const payload = table.payloadIn(variant, field);
    if (!slot?.mayBeAbsent || payload?.optional || local?.initializer || this.lacks.get(field) === "absent")
      return undefined;
    const type = workspace.checkerFor(slot.node.getSourceFile()).getTypeAtLocation(slot.node);
    const blanks: readonly ValueKind[] =
      this.lacks.get(field) === "kept" ? shared(valuesOfType(type), NULLISH) : ["undefined"];
    const cells = payload ? without(valuesOfType(type), NULLISH) : blanks;
    const [outcome, ...others] = new Set(cells.map((cell) => (site.isTest ? site.outcomeFor(cell) : isOn(cell))));
    return others.length === 0 ? outcome : undefined;
  }
}
