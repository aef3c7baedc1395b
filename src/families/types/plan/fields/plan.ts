import type { DeclaredVariant } from "../../../../base/declared-states.js";
import { isProgressName, isSize } from "../../../../base/flag-words.js";
import { without } from "../../../../base/formula.js";
import { firstFree, spellVariant } from "../../../../base/naming.js";
import { isAtLeast } from "../../../../base/versions.js";
import { type DerivedTypes, derivedTypesOf } from "../../../../edit/derived-types.js";
import { placeOfNode } from "../../../../finding/diagnostic.js";
import type { PlanContext } from "../../../../finding/family.js";
import { leftAlone, type NoFinding } from "../../../../finding/left-alone.js";
import { type FindingPlan, findingPlan, type FindingSummary, obligation, type Plan } from "../../../../finding/plan.js";
import { commonDiagnostic } from "../../../../finding/reasons.js";
import { hookDependingOn } from "../../../../react/hooks.js";
import { typeReferences } from "../../../../semantics/references.js";
import { ts } from "../../../../syntax/compiler.js";
import { memberName } from "../../../../syntax/nodes.js";
import { isNameFree } from "../../../../syntax/scopes.js";
import type { Workspace } from "../../../../workspace/workspace.js";
import type { FlagFieldsCluster } from "../../read/clusters.js";
import { type FieldHolder, type FieldSlot, resultFields } from "../../read/fields/holders.js";
import { memberFieldUses, patchAtHome } from "../../read/fields/members.js";
import { type FieldLocal, type FieldUses, parameterFieldUses } from "../../read/fields/uses.js";
import { type FieldCell, type FieldRow, keyOfRow, VariantTable } from "../../table/field-rows.js";
import { isAboutWork, ladderVariants, progressVariants, tiedFields } from "../../table/found-variants.js";
import { unionObstacles, unseenUsers } from "../obstacles.js";
import { typesDiagnostic } from "../reasons.js";
import { departuresOf, widened } from "./departures.js";
import { type Giving, givingOf, obstacleTo } from "./givings.js";
import { type MadeRows, madeRowsOf } from "./made-rows.js";
import { type Readings, readingsOf } from "./readings.js";
import { ReadSites, siteOf } from "./sites.js";

/** Flags that become a tag, in a plain type, in a function's result or among its parameters. */
export interface TaggedFields {
  kind: "tagged-fields";
  holder: FieldHolder;
  slots: readonly FieldSlot[];
  table: VariantTable;
  tag: string;
  /** By variant. */
  values: ReadonlyMap<string, string>;
  /** By payload: the blanks that it is given where a variant lacks it. */
  blanks: ReadonlyMap<string, readonly FieldCell[]>;
  givings: readonly Giving[];
  readings: Readings;
  locals: FieldUses["locals"];
  derivedLocals: readonly FieldLocal[];
  derived: DerivedTypes;
  compilerOptions: ts.CompilerOptions;
}

export function planFlagFields(cluster: FlagFieldsCluster, context: PlanContext): Plan<TaggedFields> {
  const { workspace, requested } = context;
  const { declared } = cluster;
  const patch = requested || declared ? undefined : patchAtHome(cluster.slots, workspace);
  if (patch)
    return leftAlone("not-followed", "A tag meets an obstacle (unfollowed-value).", { place: placeOfNode(patch) });
  const first = lookAt(cluster, cluster.slots, workspace);
  const variants = declared?.variants ?? variantsFound(first);
  if ("why" in variants) return variants;
  const slots = declared
    ? cluster.slots
    : cluster.slots.filter((slot) => tiedFields(variants, cluster.slots).includes(slot));
  if (!declared && (slots.length < 2 || first.uses.isState))
    return leftAlone("set-together", "Its fields do not exclude each other.");

  const look = slots.length === cluster.slots.length ? first : lookAt(cluster, slots, workspace);
  const entries = declared ? variants : variantsFound(look);
  if ("why" in entries) return entries;
  const plan = migration(cluster, look, new VariantTable(entries, slots), context);
  const [reason] = plan.reasons.filter(({ code }) => code !== "published-export");
  if (requested) return plan;
  if (reason)
    return leftAlone("not-followed", `A tag meets an obstacle (${reason.code}).`, { place: reason, table: plan.table });
  const why = plan.kind === "migration" ? whyNotWorthATag(plan.design, plan.states) : undefined;
  return why === undefined ? plan : leftAlone("no-gain", why, { table: plan.table });
}

interface Look {
  slots: readonly FieldSlot[];
  uses: FieldUses;
  made: readonly MadeRows[];
  rows: readonly FieldRow[];
  sites: ReadSites;
}

function lookAt({ holder }: FlagFieldsCluster, slots: readonly FieldSlot[], workspace: Workspace): Look {
  const names = slots.map(({ name }) => name);
  const returned =
    holder.kind === "result"
      ? resultFields(holder.fn, workspace).filter(({ field }) => names.includes(field.name))
      : undefined;
  const members = returned?.flatMap(({ nodes }) => nodes) ?? slots.map(({ node }) => node);
  const uses =
    holder.kind === "parameters"
      ? parameterFieldUses(holder.fn, slots, workspace)
      : memberFieldUses(slots, members, workspace);
  const made = madeRowsOf(uses.makers, slots, workspace);
  const isFlag = (field: string): boolean => slots.some((slot) => slot.name === field && slot.isFlag);
  const sites = new ReadSites(uses.reads.map((read) => siteOf(read, isFlag(read.field), workspace)));
  return {
    slots,
    uses,
    made,
    sites,
    rows: [...new Map(made.flatMap(({ rows }) => rows).map((row) => [keyOfRow(row), row])).values()],
  };
}

/** The variants that the makers of some work show, or the ladder that the reads make of options. */
function variantsFound({ slots, rows, sites }: Look): readonly DeclaredVariant[] | NoFinding {
  if (slots.some(({ name, isFlag }) => isFlag && isAboutWork(name))) {
    const variants = progressVariants(slots, rows);
    return new Set(variants.map(({ name }) => name)).size < variants.length
      ? leftAlone("not-exact", "Two of its states would have one name.")
      : variants;
  }
  const order: FieldSlot[] = [];
  const hidesRest = (flag: FieldSlot): boolean => {
    const row = new Map(
      slots.map((slot): [string, FieldCell] => [
        slot.name,
        slot === flag ? "true" : order.includes(slot) ? "false" : "doubtful",
      ]),
    );
    return sites.all.every((site) => row.get(site.read.field) !== "doubtful" || !sites.runsIn(site, row));
  };
  while (order.length < slots.length) {
    const next = without(slots, order).find(hidesRest);
    if (!next) return leftAlone("set-together", "Its flags are read independently of each other.");
    order.push(next);
  }
  return ladderVariants(order);
}

function whyNotWorthATag(
  { table, givings, readings }: TaggedFields,
  { before, after }: FindingSummary["states"],
): string | undefined {
  if (table.names.length < 3 || after >= before) return "A union would rule out too little.";
  if (readings.tests.length === 0) return "Nothing tests its flags, so no reader would gain.";
  if (readings.tests.some(({ holds, fails }) => holds.length === 0 || fails.length === 0))
    return "A test of it could never fail, or never hold.";
  if ([...readings.lacks.values()].includes("kept")) return "Its payloads are read as they are in every state.";
  if (givings.filter(({ arms }) => arms.length > 1).length * 2 > givings.length)
    return "Most places that make it would need a conditional.";
  return givings.some(({ arms }) => arms.length > 3) ? "A place that makes it would need three tests." : undefined;
}

function migration(
  cluster: FlagFieldsCluster,
  look: Look,
  given: VariantTable,
  context: PlanContext,
): FindingPlan<TaggedFields> {
  const { workspace, options, names } = context;
  const { holder, owner, anchor } = cluster;
  const { slots, uses, made, rows, sites } = look;
  const table = widened(given, rows);
  const isInDependencies = (local: FieldLocal): boolean =>
    uses.reads.some((read) => read.local === local && hookDependingOn(read.node));
  const derivedLocals = uses.locals
    .filter(
      ({ field, local }) =>
        table.flags.includes(field) && ts.isVariableDeclaration(local.parent.parent) && isInDependencies(local),
    )
    .map(({ local }) => local);
  const { typescriptVersion, compilerOptions } = workspace.projectOf(anchor.getSourceFile().fileName);
  const named = holder.kind === "result" ? table.payloads : uses.locals.map(({ field }) => field);
  const readings = readingsOf({
    table,
    rows,
    sites,
    slots,
    derived: derivedLocals,
    named,
    narrowsPatterns: isAtLeast(typescriptVersion, [4, 6]),
    workspace,
  });
  const givings = made.filter((each) => each.rows.length > 0).map((each) => givingOf(each, table, readings.lacks));
  const tag = tagFor(look, table, context);
  const type = holder.kind === "type" && table.payloads.length > 0 ? holder.type : undefined;
  const derived = derivedTypesOf(workspace, type?.named ? typeReferences(workspace, type.named).references : [], [tag]);
  const values = new Map(table.names.map((name) => [name, spellVariant(name, options.tagCase, names)]));

  const obstacles = [
    ...uses.obstacles,
    ...givings.flatMap((giving) => obstacleTo(giving, table, readings.lacks, workspace) ?? []),
  ];
  const summary: FindingSummary = {
    fields: slots.map(({ name }) => name),
    tag,
    variants: [...values.values()],
    ...table.report(rows),
    reasons: [
      ...obstacles.map(({ code, node, message }) =>
        code === "cannot-declare" ? commonDiagnostic(code, node, message) : typesDiagnostic(code, node, message),
      ),
      ...(type ? unionObstacles(type, { name: tag }, derived) : []),
      ...unseenUsers(owner, anchor, uses),
      ...departuresOf(given, table, made, sites),
      ...uses.mocked
        .slice(0, 1)
        .map((node) =>
          typesDiagnostic("untyped-mock", node, "This may stand in for such a value, and keeps the old fields."),
        ),
    ],
    notes: [],
    callers: uses.makers.map(({ node }) => node),
    obligations: [
      obligation(
        anchor,
        "replace flags by a tag",
        `Each of the ${uses.makers.length} places that give the fields is rewritten, and no value leaves its type.`,
      ),
      ...readings.needlessGuards.map(({ read }) =>
        obligation(
          read,
          "drop a guard",
          "Every value of these variants has the member, from an origin that is trusted.",
        ),
      ),
    ],
  };
  const blanksOf = (field: string): FieldCell[] => [
    ...new Set(
      rows.filter((row) => !table.payloadIn(table.variantOf(row), field)).flatMap((row) => row.get(field) ?? []),
    ),
  ];
  const blanks = new Map(table.payloads.map((field) => [field, blanksOf(field)]));
  return findingPlan(summary, {
    kind: "tagged-fields",
    holder,
    slots,
    table,
    tag,
    values,
    blanks,
    givings,
    readings,
    locals: uses.locals,
    derivedLocals,
    derived,
    compilerOptions,
  });
}

function tagFor({ slots, uses }: Look, table: VariantTable, { names, options }: PlanContext): string {
  const members = slots.flatMap(({ node: { parent } }) =>
    ts.isInterfaceDeclaration(parent) || ts.isTypeLiteralNode(parent) ? [...parent.members] : [],
  );
  const taken = new Set([...uses.neighbours, ...members.map(({ name }) => memberName(name))]);
  const functions = slots.flatMap(({ node }) => (ts.isParameter(node) ? [node.parent] : []));
  const isWork = table.payloads.length > 0 || table.flags.some(isProgressName) || table.names.some(isProgressName);
  const usual = [
    ...(table.flags.every(isSize) && table.flags.length > 0 ? ["size"] : isWork ? ["status"] : []),
    "variant",
    "kind",
    "mode",
  ];
  const chosen = names.tag ?? options.discriminant;
  const isFree = (name: string): boolean =>
    (!taken.has(name) || table.flags.includes(name)) && functions.every((fn) => isNameFree(name, fn));
  return firstFree(chosen === undefined ? usual : [chosen, ...usual], isFree);
}
