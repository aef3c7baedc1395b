import { groupBy } from "../../../base/collections.js";
import type { DeclaredStates } from "../../../base/declared-states.js";
import { derivedTypesOf, genericOf } from "../../../edit/derived-types.js";
import type { SwitchableTag } from "../../../edit/exhaustive/switches.js";
import type { Diagnostic } from "../../../finding/diagnostic.js";
import type { PlanContext } from "../../../finding/family.js";
import { leftAlone, type NoFinding } from "../../../finding/left-alone.js";
import { type FindingPlan, findingPlan, type FindingSummary, obligation, type Plan } from "../../../finding/plan.js";
import { commonDiagnostic } from "../../../finding/reasons.js";
import { mayVary } from "../../../react/prop-lists.js";
import { typeReferences } from "../../../semantics/references.js";
import { ts } from "../../../syntax/compiler.js";
import type { Workspace } from "../../../workspace/workspace.js";
import type { LooseTagCluster } from "../read/clusters.js";
import { isBooleanTag, type Tag, type TagValue } from "../read/tags.js";
import type { Scope } from "../read/type-uses.js";
import { hasValue, isRequired, type Made, type Presence, tableOf } from "../table/tag-shapes.js";
import type { TightenedType } from "./design.js";
import { Evidence } from "./evidence.js";
import { optionalsBeside } from "./makers.js";
import {
  changesInPlace,
  deadBranches,
  isNeverCheck,
  readsPastEveryVariant,
  unionObstacles,
  unseenUsers,
} from "./obstacles.js";
import { variantsAmong } from "./payloads.js";
import { typesDiagnostic } from "./reasons.js";
import { valuesRead } from "./subjects.js";
import { declaredPayload, type Tightening, tightening, whyNotWorthIt } from "./tightening.js";
import { alikeValues } from "./union-members.js";

/** With more values than this, those that have the same payloads share a member. */
const MOST_MEMBERS_APART = 4;
/** The compiler's own limit. */
const MOST_COMBINATIONS = 25;

export function planLooseTag(cluster: LooseTagCluster, context: PlanContext): Plan<TightenedType> {
  const { workspace, requested } = context;
  const { strictNullChecks } = workspace.projectOf(cluster.anchor.getSourceFile().fileName);
  const evidence = new Evidence(cluster.type, workspace);
  let first: NoFinding | undefined;
  // Without strictNullChecks, a boolean does not narrow a union.
  for (const tag of cluster.tags.filter((each) => strictNullChecks || !isBooleanTag(each))) {
    const isFilled = cluster.filled.length > 0;
    const payloads = [...optionalsBeside(cluster.optionals, tag)];
    if (!requested && !isFilled && !payloads.some(([name, member]) => evidence.ties(tag, name, member))) continue;
    const files = evidence.filesAbout(
      tag,
      payloads.map(([name]) => name),
    );
    const glances: Scope[] = [{ depth: "literals", files }, { depth: "literals" }];
    // Unchecked values mostly arrive in code with no markup, and props hardly ever do.
    if (cluster.type.components.length === 0) glances.push({ depth: "inflows", skimsMarkup: true });
    // A value can go only where every way out has been seen.
    const whole: Scope = { depth: isFilled ? "all" : "inflows" };
    const found = closestLook(cluster, tag, requested ? [] : glances, whole, workspace);
    const idle = whyNotWorthIt(found, requested);
    const why = idle ?? whyTooWide(cluster, found) ?? (strictNullChecks ? undefined : whyTagIsLost(found));
    if (why === undefined) return unlessIdle(migration(cluster, found, context), found, requested);
    first ??= leftAlone(idle === undefined ? "reads-worse" : "no-gain", why);
  }
  const tags = cluster.tags.map(({ name }) => `\`${name}\``).join(" or ");
  return (
    first ??
    leftAlone("not-shown", `No optional member is both read and needed under only some values of ${tags}.`, {
      unlisted: true,
    })
  );
}

/** Each look costs more than the one before, and can only loosen the type. Most show early that a union would not pay. */
function closestLook(
  cluster: LooseTagCluster,
  tag: Tag,
  glances: readonly Scope[],
  whole: Scope,
  workspace: Workspace,
): Tightening {
  for (const scope of glances) {
    const atBest = tightening(cluster, tag, workspace, scope);
    const hasMissedMakers = scope.skimsMarkup && !atBest.unchecked;
    if (!hasMissedMakers && whyNotWorthIt(atBest, false) !== undefined) return atBest;
  }
  return tightening(cluster, tag, workspace, whole);
}

/** A value whose tag is computed fits a union only if the compiler can try each combination of its discriminants. */
function whyTooWide({ type }: LooseTagCluster, { tag, made, moved, uses, checker }: Tightening): string | undefined {
  const computed = made.filter(({ variants }) => variants.filter((key) => key !== "undefined").length > 1);
  const combinations = ({ variants, given }: Made): number =>
    moved.reduce(
      (count, { payload }) =>
        count * new Set(given.get(payload.name)?.filter((each) => each !== "missing" && each !== "unsure")).size ||
        count,
      variants.length,
    );
  const { parent } = type.node;
  const parts = ts.isIntersectionTypeNode(parent) ? parent.types : [];
  const others = parts.map((part) => checker.getTypeFromTypeNode(part)).filter((part) => part.isUnion());
  const inOthers = others.flatMap(({ types }) => types.flatMap((each) => each.getProperties().map(({ name }) => name)));
  if (
    others.length > 0 &&
    uses.constructions.some(({ list }) => list.entries.some((entry) => mayVary(entry, inOthers)))
  ) {
    return "A tag of the union beside it varies, and the compiler could not match that to two unions.";
  }
  const isTooWide =
    others.length > 0
      ? made.some(({ variants }) => variants.length > 1)
      : computed.some((each) => combinations(each) > MOST_COMBINATIONS);
  return isTooWide ? `\`${tag.name}\` is computed where the compiler could not match it to a union.` : undefined;
}

/** Without strictNullChecks, the compiler cannot take "given or left out" apart to try each on a union. */
function whyTagIsLost({ tag, made, uses }: Tightening): string | undefined {
  const spreads = uses.constructions.some(({ list }) => list.entries.some(({ kind }) => kind === "spread"));
  const isUnsure = made.some(({ variants }) => variants.length > 1 && variants.includes("undefined"));
  return spreads && isUnsure
    ? `A spread may or may not bring \`${tag.name}\`, which the compiler could not match to a union.`
    : undefined;
}

/** A union that cannot be had is worth a word only where it would have removed a guard. */
function unlessIdle(plan: FindingPlan<TightenedType>, { moved }: Tightening, requested: boolean): Plan<TightenedType> {
  const obstacle = plan.reasons.find(({ severity }) => severity === "blocked");
  if (!obstacle || requested || moved.some(({ guards }) => guards.length > 0)) return plan;
  return leftAlone("not-followed", `A union would remove no guard, and meets an obstacle (${obstacle.code}).`, {
    place: obstacle,
    table: plan.table,
  });
}

function migration(
  { type, owner, anchor, declared }: LooseTagCluster,
  found: Tightening,
  { workspace, options }: PlanContext,
): FindingPlan<TightenedType> {
  const { tag, uses, moved, narrower, unchecked } = found;
  const path = anchor.getSourceFile().fileName;
  const { strictNullChecks } = workspace.projectOf(path);
  const propsOfOwner = uses.typeQueries
    .map(({ parent }) => parent)
    .filter((node) => genericOf(node)?.name.text.startsWith("ComponentProps"));
  const naming = [...(type.named ? typeReferences(workspace, type.named).references : []), ...propsOfOwner];
  const derived = derivedTypesOf(workspace, naming, [tag.name]);
  const groups = membersOf(found, options.namedVariants, declared !== undefined);
  const summary: FindingSummary = {
    fields: [tag.name, ...moved.map(({ payload }) => payload.name)],
    tag: tag.name,
    variants: tag.values.map(({ name }) => name),
    ...tableOf(
      tag.name,
      tag.values,
      moved.map(({ payload, shapes }) => ({ name: payload.name, shapes })),
    ),
    reasons: [
      ...changesInPlace(tag, uses),
      ...unionObstacles(type, tag, derived),
      ...deadBranches(uses, moved, keysOf(groups), { ...narrower, view: "compiler" }),
      ...readsPastEveryVariant(uses, keysOf(groups), { ...narrower, view: "compiler" }, strictNullChecks),
      ...unseenUsers(owner, anchor, uses),
      ...(declared ? readsOfWhatIsLeftOut(found, groups) : []),
      // With every payload in every variant, there is no union left to apply.
      ...(declared ? undeclaredShapes(declared, found, anchor) : []).map((reason): Diagnostic =>
        groups.length > 1 ? reason : { ...reason, severity: "blocked" },
      ),
    ],
    notes: unchecked
      ? [typesDiagnostic("unchecked-source", unchecked, "Nothing checks that the value here has the type.")]
      : [],
    callers: uses.constructions.map(({ list }) => list.node),
    obligations: [
      obligation(
        anchor,
        "move members into variants",
        `Each of the ${uses.constructions.length} places that make such a value fits one of them.`,
      ),
      ...moved
        .flatMap(({ guards }) => guards)
        .map(({ read }) =>
          obligation(read, "drop a guard", "Every value with this tag has the member, from an origin that is trusted."),
        ),
    ],
  };
  const tagReads = uses.fields.filter(({ name }) => name === tag.name).map(({ node }) => node);
  return findingPlan(summary, {
    kind: "tightened-type",
    type,
    tag,
    groups,
    moved,
    derived,
    needlessGuards: moved.flatMap(({ guards }) => guards),
    fillers: found.fillers,
    idleDefaults: narrower.idleDefaults,
    constructions: uses.constructions,
    neverChecks: tagReads.filter(isNeverCheck),
    switchable: unchecked || isBooleanTag(tag) ? [] : [switchable(tag, tagReads.flatMap(valuesRead))],
  });
}

/** One reason for each variant in which a payload cannot be as it is declared. */
function undeclaredShapes(declared: DeclaredStates, { tag, moved, made }: Tightening, anchor: ts.Node): Diagnostic[] {
  const found = moved.flatMap(({ payload: { name }, shapes }) =>
    tag.values.flatMap((value) => {
      const wanted = declaredPayload(declared, tag, value.key, name);
      const shape = shapes.get(value.key);
      if (wanted ? wanted.optional || isRequired(shape) : !hasValue(shape)) return [];
      const departs = (presence: Presence): boolean =>
        presence !== "unsure" && (presence === "value") !== Boolean(wanted);
      const own = made.filter(({ variants }) => variants.includes(value.key));
      const place =
        own.find(({ given }) => given.get(name)?.some(departs)) ??
        own.find(({ carried }) => carried?.payloads.includes(name));
      return [{ node: place?.node ?? anchor, name, lacks: wanted !== undefined, value: value.name }];
    }),
  );
  return [...groupBy(found, ({ node, name, lacks }) => `${node.pos} ${name} ${lacks}`).values()].flatMap((same) =>
    same.slice(0, 1).map(({ node, name, lacks }) => {
      const values = same.map(({ value }) => `"${value}"`).join(" or ");
      const message = `Here \`${tag.name}\` can be ${values} ${lacks ? "without" : "with"} \`${name}\`, so the union still allows that.`;
      return commonDiagnostic("undeclared-state", node, message, {
        hint: `Mend that place, or write \`${name}?\` in that variant.`,
      });
    }),
  );
}

function readsOfWhatIsLeftOut({ moved, narrower }: Tightening, groups: readonly TagValue[][]): Diagnostic[] {
  const variantsAt = variantsAmong(keysOf(groups), narrower);
  return moved.flatMap(({ payload, shapes }) =>
    payload.readsIntoNothing(shapes, variantsAt).map((read) =>
      commonDiagnostic(
        "cannot-declare",
        read,
        `\`${payload.name}\` is read here, in a variant that does not have it.`,
        {
          hint: `Remove the read, or write \`${payload.name}?\` in that variant.`,
        },
      ),
    ),
  );
}

function keysOf(groups: readonly (readonly TagValue[])[]): string[][] {
  return groups.map((values) => values.map(({ key }) => key));
}

/** The compiler rules out a shared member only by one test of all its values, so sharing must cost no narrowing. */
function membersOf(
  { tag, moved, narrower, checker }: Tightening,
  namedVariants: boolean,
  isDeclared: boolean,
): TagValue[][] {
  const apart = tag.values.map((value) => [value]);
  const hasDefault = tag.member.questionToken !== undefined;
  if (namedVariants || (apart.length <= MOST_MEMBERS_APART && !hasDefault && !isDeclared)) return apart;
  const shared = alikeValues(tag, moved);
  const variantsAt = variantsAmong(keysOf(shared), narrower);
  const narrowsAsWell = moved.every(
    ({ payload, shapes, guards, namedIn }) =>
      payload.needlessGuards(shapes, variantsAt, checker).length === guards.length &&
      payload.facts(variantsAt, namedIn, checker).namedIn.length === namedIn.length,
  );
  return narrowsAsWell ? shared : apart;
}

function switchable({ name, values }: Tag, reads: readonly ts.Node[]): SwitchableTag {
  const places = reads.map((read) => ({ path: read.getSourceFile().fileName, start: read.getStart() }));
  return { name, values: values.map(({ code }) => code), discriminates: true, reads: places };
}
