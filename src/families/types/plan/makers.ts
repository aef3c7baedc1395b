import { type PropEntry, propertiesOf, type PropList } from "../../../react/prop-lists.js";
import { mayHaveAnyMember } from "../../../semantics/fields.js";
import { ts } from "../../../syntax/compiler.js";
import { memberName } from "../../../syntax/nodes.js";
import type { Carriers } from "../read/carriers.js";
import { keysOfType, literalKey, type Optional, type Tag } from "../read/tags.js";
import type { Construction, TypeUses } from "../read/type-uses.js";
import type { Made, Presence } from "../table/tag-shapes.js";

export interface TaggedType {
  tag: Tag;
  payloads: ReadonlyMap<string, Optional>;
  strictNullChecks: boolean;
  /** The variants that a value of the type can be where this expression gives it. */
  variantsOf(value: ts.Expression): string[];
  trusts(value: ts.Expression): boolean;
}

/** A value, part of the way through its properties. */
interface Draft {
  /** Absent until something sets the tag. */
  variants?: readonly string[];
  given: ReadonlyMap<string, readonly Presence[]>;
  carried?: NonNullable<Made["carried"]> & { isRetagged: boolean };
}

export interface PlacedMade extends Made {
  node: ts.Node;
  /** Where it is written out. */
  list?: PropList;
}

const UNKNOWN: readonly Presence[] = ["value", "missing", "unsure"];

/** What each place that makes a value of the type, or patches one, puts in it. */
export function madeBy({ constructions, flows }: TypeUses, cluster: TaggedType): PlacedMade[] {
  const foreign = flows.flatMap((flow) => {
    if (flow.kind !== "foreign") return [];
    const { source, target, carriers } = flow;
    const maker = new Maker(cluster, carriers);
    const literal = source.symbol?.valueDeclaration;
    const drafts =
      literal && ts.isObjectLiteralExpression(literal)
        ? maker.inferred(literal, source)
        : maker.spread(maker.empty, source, undefined);
    return drafts.map((draft) => ({ ...maker.finished(draft, { target }), node: flow.node }));
  });
  const written = constructions.flatMap((construction) => {
    const maker = new Maker(cluster, construction.carriers);
    const { list } = construction;
    return maker.drafts(list).map((draft) => ({ ...maker.finished(draft, construction), node: list.node, list }));
  });
  return [...written, ...foreign];
}

class Maker {
  readonly empty: Draft;
  private readonly all: readonly string[];
  private readonly checker: ts.TypeChecker;

  constructor(
    private readonly cluster: TaggedType,
    private readonly carriers: Carriers,
  ) {
    this.checker = carriers.checker;
    this.all = cluster.tag.values.map(({ key }) => key);
    this.empty = { given: new Map([...cluster.payloads.keys()].map((name) => [name, ["missing"]])) };
  }

  drafts({ entries }: Construction["list"]): Draft[] {
    return entries.reduce<Draft[]>(
      (drafts, entry) =>
        drafts.flatMap((draft) => {
          if (entry.kind === "prop") return [this.withProp(draft, entry)];
          if (!entry.value) return [this.withUnknownKey(draft)];
          return this.spread(draft, this.checker.getTypeAtLocation(entry.value), entry.value);
        }),
      [this.empty],
    );
  }

  /** A literal with no type to go by may have had its tag widened. */
  inferred(literal: ts.ObjectLiteralExpression, type: ts.Type): Draft[] {
    const tag = this.carriers.propertyOf(type, this.cluster.tag.name);
    const isOwn = !tag || this.carriers.holds(type);
    return this.drafts(propertiesOf(literal)).map((draft) =>
      isOwn ? draft : retagged(draft, this.variantsOfType(this.checker.getTypeOfSymbol(tag))),
    );
  }

  spread(draft: Draft, type: ts.Type, value: ts.Expression | undefined): Draft[] {
    if (type.isUnion()) {
      const outcomes = type.types.flatMap((each) => this.spread(draft, each, value));
      return value && this.isFlattened(type) ? [merged(outcomes)] : [...new Set(outcomes)];
    }
    if (mayHaveAnyMember(type) && !this.carriers.holds(type)) {
      return [{ variants: this.all, given: new Map([...draft.given.keys()].map((name) => [name, UNKNOWN])) }];
    }
    const tag = this.carriers.propertyOf(type, this.cluster.tag.name);
    // Where the tag may be left out, an earlier one can end up beside this value's payloads.
    const isWhole =
      tag && this.carriers.holds(type) && !this.carriers.isPartial(type) && (!isOptional(tag) || !draft.variants);
    const own = [...this.cluster.payloads].flatMap(([name, member]) =>
      isWhole && this.carriers.propertyOf(type, name)?.declarations?.includes(member) ? [name] : [],
    );
    let next = draft;
    if (isWhole) {
      const from = value ? this.cluster.variantsOf(value) : this.all;
      const given = [...draft.given].map(([name, was]): [string, readonly Presence[]] => [
        name,
        own.includes(name) ? was.filter((each) => each !== "missing") : was,
      ]);
      next = { variants: from, given: new Map(given), carried: { payloads: own, from, isRetagged: false } };
    } else if (tag) {
      const kept = isOptional(tag) ? (draft.variants ?? ["undefined"]) : [];
      next = retagged(draft, [...kept, ...this.variantsOfType(this.checker.getTypeOfSymbol(tag))]);
    }
    for (const name of this.cluster.payloads.keys()) {
      const property = own.includes(name) ? undefined : this.carriers.propertyOf(type, name);
      if (property) next = this.withProperty(next, name, property);
    }
    return [next];
  }

  finished(
    { variants, given, carried }: Draft,
    { target, isPartial }: Pick<Construction, "target" | "isPartial">,
  ): Made {
    const { tag } = this.cluster;
    const targets = target?.isUnion() ? target.types : target ? [target] : [];
    const propertyOf = (name: string): ts.Symbol | undefined =>
      targets.map((each) => this.carriers.propertyOf(each, name)).find(Boolean);
    const isPatch = isPartial === true || (target !== undefined && this.carriers.isPartial(target));
    const entries = [...given].flatMap(([name, presences]): [string, readonly Presence[]][] => {
      const said = isPatch ? presences.map((each) => (each === "missing" ? "unsure" : each)) : presences;
      return said.length > 0 && (!target || propertyOf(name)) ? [[name, said]] : [];
    });
    return {
      variants: variants ?? (tag.member.questionToken && !isPatch ? ["undefined"] : this.all),
      given: new Map(entries),
      carried: carried?.isRetagged ? carried : undefined,
    };
  }

  /** The compiler spreads `cond && { a, b }` as `{ a?, b? }`, and forgets that they come together. */
  private isFlattened({ types }: ts.UnionType): boolean {
    const gives = (property: ts.Symbol): boolean =>
      !(this.checker.getTypeOfSymbol(property).flags & ts.TypeFlags.Undefined);
    const [filled, ...more] = types.filter(
      (each) => each.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection) && each.getProperties().some(gives),
    );
    return filled !== undefined && more.length === 0 && !this.carriers.holds(filled);
  }

  private withProp(draft: Draft, { name, node, value }: PropEntry): Draft {
    if (name === this.cluster.tag.name) {
      const key = value ? literalKey(value) : ts.isJsxAttribute(node) ? "true" : undefined;
      return retagged(
        draft,
        key ? [key] : value ? this.variantsOfType(this.checker.getTypeAtLocation(value)) : this.all,
      );
    }
    if (!this.cluster.payloads.has(name)) return draft;
    if (!value || ts.isStringLiteral(value)) return withPayload(draft, name, ["value"]);
    const doubt: Presence[] = this.cluster.trusts(value) ? [] : ["unsure"];
    return withPayload(draft, name, [...this.presencesOf(this.checker.getTypeAtLocation(value)), ...doubt]);
  }

  private withProperty(draft: Draft, name: string, property: ts.Symbol): Draft {
    const presences = this.presencesOf(this.checker.getTypeOfSymbol(property));
    if (!isOptional(property)) return withPayload(draft, name, presences);
    return { ...draft, given: new Map(draft.given).set(name, [...(draft.given.get(name) ?? []), ...presences]) };
  }

  /** The compiler takes no notice of a computed key, though it can be any member's. */
  private withUnknownKey(draft: Draft): Draft {
    return {
      ...draft,
      variants: draft.variants ?? this.all,
      given: new Map([...draft.given].map(([name, was]) => [name, [...was, "unsure"]])),
    };
  }

  private variantsOfType(type: ts.Type): readonly string[] {
    return keysOfType(type, this.checker)?.filter((key) => this.all.includes(key)) ?? this.all;
  }

  private presencesOf(type: ts.Type): Presence[] {
    const { strictNullChecks } = this.cluster;
    if (type.isUnion()) return type.types.flatMap((each) => this.presencesOf(each));
    if (type.flags & ts.TypeFlags.Null) return [strictNullChecks ? "null" : "undefined"];
    if (type.flags & (ts.TypeFlags.Undefined | ts.TypeFlags.Void)) return ["undefined"];
    return type.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown) || !strictNullChecks
      ? ["value", "unsure"]
      : ["value"];
  }
}

function isOptional({ flags }: ts.Symbol): boolean {
  return (flags & ts.SymbolFlags.Optional) !== 0;
}

function merged(drafts: readonly Draft[]): Draft {
  const given = new Map<string, Presence[]>();
  for (const [name, presences] of drafts.flatMap((draft) => [...draft.given]))
    given.set(name, [...(given.get(name) ?? []), ...presences]);
  const isTagged = drafts.some(({ variants }) => variants);
  const variants = isTagged ? [...new Set(drafts.flatMap((draft) => draft.variants ?? ["undefined"]))] : undefined;
  return { variants, given, carried: drafts.find(({ carried }) => carried)?.carried };
}

function retagged(draft: Draft, variants: readonly string[]): Draft {
  return { ...draft, variants, carried: draft.carried && { ...draft.carried, isRetagged: true } };
}

function withPayload({ variants, given, carried }: Draft, name: string, presences: readonly Presence[]): Draft {
  const payloads = carried?.payloads.filter((each) => each !== name) ?? [];
  return { variants, given: new Map(given).set(name, presences), carried: carried && { ...carried, payloads } };
}

export function optionalsBeside(optionals: readonly Optional[], tag: Tag): Map<string, Optional> {
  return new Map(
    optionals.filter((member) => member !== tag.member).map((member) => [memberName(member.name) ?? "", member]),
  );
}
