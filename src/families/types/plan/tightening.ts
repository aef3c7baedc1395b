import type { DeclaredPayload, DeclaredStates } from "../../../base/declared-states.js";
import { without } from "../../../base/formula.js";
import { isAtLeast } from "../../../base/versions.js";
import type { NullGuard } from "../../../edit/narrowing.js";
import { entryNamed, type PropEntry } from "../../../react/prop-lists.js";
import { isFiller } from "../../../semantics/fillers.js";
import { isTrusted } from "../../../semantics/trust.js";
import type { ts } from "../../../syntax/compiler.js";
import type { Workspace } from "../../../workspace/workspace.js";
import type { LooseTagCluster } from "../read/clusters.js";
import { isBooleanTag, keysOfType, literalKey, type Tag } from "../read/tags.js";
import { collectTypeUses, type Scope, type TypeUses } from "../read/type-uses.js";
import { holdsBoolean } from "../read/written-type.js";
import {
  declaredShapes,
  hasValue,
  isRequired,
  type Made,
  type PayloadFacts,
  shapesOf,
  type TypeFacts,
} from "../table/tag-shapes.js";
import { documentedVariants } from "./documented.js";
import { canDropEntry, isSpreadWithoutTag, withoutFillers } from "./fillers.js";
import { madeBy, optionalsBeside, type PlacedMade } from "./makers.js";
import { defaultsOf, idleDefaultsOf, type Narrower } from "./narrowing.js";
import { OptionalMember, variantsAmong, type VariantsAt } from "./payloads.js";
import type { MovedPayload } from "./union-members.js";

/** An optional member that depends on the tag. */
interface Moved extends MovedPayload {
  payload: OptionalMember;
  /** The guards that the union makes needless. */
  guards: NullGuard[];
  /** Whether some variant never reads it and is never given it. */
  isConfined: boolean;
  /** Whether a variant that is made in the workspace always has it. */
  isNeeded: boolean;
  /** Whether its doc comment keeps it for some variants, and every caller agrees. */
  isDocumented: boolean;
}

/** How far one tag lets a type be tightened. */
export interface Tightening {
  tag: Tag;
  uses: TypeUses;
  made: readonly PlacedMade[];
  fillers: readonly ts.Node[];
  moved: Moved[];
  /** The first place where a value gets the type unchecked. */
  unchecked: ts.Node | undefined;
  narrower: Omit<Narrower, "view">;
  checker: ts.TypeChecker;
  /** Whether the compiler will narrow by the tag wherever it is destructured. */
  narrows: boolean;
}

interface Reading {
  tag: Tag;
  variantsAt: VariantsAt;
  checker: ts.TypeChecker;
  needsFillers: boolean;
}

const TELLS_OF_FAILURE = /error|reason|problem/i;

export function tightening(
  { type, optionals, filled, declared }: LooseTagCluster,
  tag: Tag,
  workspace: Workspace,
  scope: Scope,
): Tightening {
  const file = tag.member.getSourceFile();
  const checker = workspace.checkerFor(file);
  const { strictNullChecks, typescriptVersion } = workspace.projectOf(file.fileName);
  const members = optionalsBeside(
    [...optionals, ...filled].sort((a, b) => a.pos - b.pos),
    tag,
  );
  const uses = collectTypeUses(workspace, [tag.member, ...members.values()], type, scope);
  const variants = tag.values.map(({ key }) => key);
  const keyOf = (value: ts.Expression): string | undefined => literalKey(value) ?? constantKey(value, workspace);
  const narrower = {
    tag,
    keyOf,
    idleDefaults: idleDefaultsOf(tag, uses, keyOf),
    isOldCompiler: !isAtLeast(typescriptVersion, [4, 6]),
  };
  const variantsAt = variantsAmong(
    variants.map((key) => [key]),
    narrower,
  );
  const variantsOf = (value: ts.Expression): string[] => variantsAt(value, value, "compiler");
  // The literals only show how far the type could tighten at best, and trust is costly to show.
  const trusts = (value: ts.Expression): boolean => scope.depth === "literals" || isTrusted(value, workspace);
  const defaults = defaultsOf(tag, uses);
  let made = withDefaults(
    madeBy(uses, { tag, payloads: members, strictNullChecks, variantsOf, trusts }),
    defaults.flatMap(({ value }) => keyOf(value) ?? []),
  );
  const payloads = [...members].map(([name, member]) => new OptionalMember(name, member, uses));
  const fillers: ts.Node[] = [];
  for (const payload of payloads.filter(({ member }) => filled.includes(member))) {
    const wanted = declared ? variants.filter((key) => declaredPayload(declared, tag, key, payload.name)) : [];
    const canGo = (entry: PropEntry): boolean =>
      canDropEntry(entry, workspace) &&
      !isSpreadWithoutTag(entry, tag.name) &&
      (declared !== undefined || (entry.value !== undefined && isFiller(entry.value)));
    const less = withoutFillers(payload.name, without(payload.unreadIn(variants, variantsAt), wanted), made, canGo);
    made = less.made;
    fillers.push(...less.fillers);
  }
  const unchecked = uses.flows.find(({ kind }) => kind === "unchecked")?.node;
  const facts: TypeFacts = { variants, made, isOpen: unchecked !== undefined, isProps: uses.isProps };
  // Without strictNullChecks, a test does not rule out a member that leaves the tag out.
  const needsFillers = uses.isProps || (!strictNullChecks && variants.includes("undefined"));
  const reading = { tag, variantsAt, checker, needsFillers };
  const moved = payloads.flatMap((payload) =>
    declared ? movedAsDeclared(payload, facts, reading, declared) : (movedIfTied(payload, facts, reading) ?? []),
  );
  return {
    tag,
    uses,
    made,
    fillers: fillers.filter((node) =>
      moved.some(({ payload }) => made.some(({ list }) => list && entryNamed(list, payload.name)?.node === node)),
    ),
    moved,
    unchecked,
    narrower,
    checker,
    narrows: defaults.length === narrower.idleDefaults.length,
  };
}

function constantKey(value: ts.Expression, workspace: Workspace): string | undefined {
  const checker = workspace.checkerFor(value.getSourceFile());
  const [only, ...more] = keysOfType(checker.getTypeAtLocation(value), checker) ?? [];
  return more.length === 0 ? only : undefined;
}

/** To leave the tag out is to give its default, so what goes with the one goes with the other. */
function withDefaults(made: readonly PlacedMade[], defaults: readonly string[]): PlacedMade[] {
  const same = ["undefined", ...defaults];
  return made.map((each) =>
    each.variants.some((key) => same.includes(key))
      ? { ...each, variants: [...new Set([...each.variants, ...same])] }
      : each,
  );
}

function movedIfTied(
  payload: OptionalMember,
  type: TypeFacts,
  { tag, variantsAt, checker, needsFillers }: Reading,
): Moved | undefined {
  const { variants, made } = type;
  const seen = payload.facts(variantsAt, needsFillers || payload.isNamedLoosely() ? variants : [], checker);
  const documented = documentedVariants(payload.member, tag);
  const isDocumented = type.isProps && documented.length > 0 && isGivenOnlyWith(documented, payload.name, made);
  const facts = isDocumented ? readOnlyIn(documented, seen) : seen;
  const shapes = shapesOf(facts, { ...type, made: [...made, ...payload.writes(variantsAt, facts.declared)] });
  const guards = payload.needlessGuards(shapes, variantsAt, checker);
  const lacking = variants.filter((variant) => !hasValue(shapes.get(variant)));
  const required = variants.filter((variant) => isRequired(shapes.get(variant)));
  const isUnread = (variant: string): boolean => facts.reads.every(({ reaches }) => !reaches.includes(variant));
  const isConfined = facts.reads.length > 0 && lacking.some(isUnread);
  const isNeeded = made.some((each) => each.variants.some((variant) => required.includes(variant)));
  const goesAlong = isNeeded && lacking.length > 0 && isNoCoincidence(facts, type);
  const isTied = required.length < variants.length && (guards.length > 0 || isConfined || goesAlong);
  return isTied
    ? { payload, member: payload.member, shapes, namedIn: facts.namedIn, guards, isConfined, isNeeded, isDocumented }
    : undefined;
}

function movedAsDeclared(
  payload: OptionalMember,
  type: TypeFacts,
  { tag, variantsAt, checker, needsFillers }: Reading,
  declared: DeclaredStates,
): Moved {
  const facts = payload.facts(variantsAt, needsFillers || payload.isNamedLoosely() ? type.variants : [], checker);
  const made = [...type.made, ...payload.writes(variantsAt, facts.declared)];
  const shapes = declaredShapes(facts, { ...type, made }, (key) => declaredPayload(declared, tag, key, payload.name));
  const guards = payload.needlessGuards(shapes, variantsAt, checker);
  return {
    payload,
    member: payload.member,
    shapes,
    namedIn: facts.namedIn,
    guards,
    isConfined: true,
    isNeeded: true,
    isDocumented: false,
  };
}

export function declaredPayload(
  { variants }: DeclaredStates,
  tag: Tag,
  key: string,
  field: string,
): DeclaredPayload | undefined {
  const name = tag.values.find((value) => value.key === key)?.name;
  return variants.find((variant) => variant.name === name)?.payloads.find((payload) => payload.field === field);
}

function isGivenOnlyWith(keys: readonly string[], name: string, made: readonly Made[]): boolean {
  const givers = giversOf(name, made);
  return givers.length > 0 && givers.every(({ variants }) => variants.every((key) => keys.includes(key)));
}

/** Elsewhere the body reads a prop that is not there, as it does today. */
function readOnlyIn(keys: readonly string[], facts: PayloadFacts): PayloadFacts {
  const reads = facts.reads.map((read) => ({ ...read, reaches: read.reaches.filter((key) => keys.includes(key)) }));
  return { ...facts, reads };
}

/** Where the reads say nothing, that one place gives a member with one variant does not show that it belongs there. */
function isNoCoincidence({ name }: PayloadFacts, { made, isProps }: TypeFacts): boolean {
  const givers = giversOf(name, made);
  return !isProps && (TELLS_OF_FAILURE.test(name) || givers.length > 1);
}

function giversOf(name: string, made: readonly Made[]): Made[] {
  return made.filter(({ given }) => given.get(name)?.includes("value"));
}

/** A union pays where it removes a guard, or stops a mistake that the type lets through today. */
export function whyNotWorthIt({ tag, moved, unchecked, narrows }: Tightening, requested: boolean): string | undefined {
  if (moved.length === 0) return `Every value of \`${tag.name}\` can come with the same members.`;
  if (requested || moved.some(({ guards }) => guards.length > 0)) return undefined;
  if (unchecked) return "Its values arrive unchecked, and the code asserts nothing about them that a union could say.";
  if (!narrows) return `The default of \`${tag.name}\` would keep the compiler from narrowing a union.`;
  // To leave a flag out is to say no, so that every caller happens to pass it means nothing.
  const needed = moved.filter(
    ({ isConfined, isNeeded, isDocumented, member }) =>
      isConfined && (isNeeded || isDocumented) && !holdsBoolean(member),
  );
  const pays = needed.length > (isBooleanTag(tag) ? 1 : 0);
  return pays ? undefined : "A union would remove no guard, and rule out too little to be worth its length.";
}
