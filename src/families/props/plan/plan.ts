import type { OwnerField } from "../../../base/declared-states.js";
import type { PlanContext } from "../../../finding/family.js";
import { leftAlone } from "../../../finding/left-alone.js";
import type { Plan } from "../../../finding/plan.js";
import type { PropsCluster, PropsOwner } from "../read/candidates.js";
import type { CallSite } from "../read/sites.js";
import type { Selector } from "../table/body.js";
import type { Ladder } from "../table/ladders.js";
import { variantNameOf } from "../table/names.js";
import { adoptionOf } from "./adoption.js";
import { type ConfirmedLadder, confirmLadder } from "./confirm-ladder.js";
import { planDeclared } from "./declared.js";
import { type Feed, newPropOf, type PropsDesign } from "./design.js";
import { conflictsIn } from "./diagnostics.js";
import { refusedPlan } from "./migration.js";
import { propsDiagnostic } from "./reasons.js";
import { planRetirement } from "./retirement.js";
import { type Siblings, tagLayoutOf } from "./tag.js";
import { taggedMigration } from "./tagged.js";
import { planTagless } from "./tagless.js";
import { variantsOf } from "./variants.js";
import { needsOnlySpreads, plainObjectionTo } from "./worth.js";

/** The number of rows, which doubles with each flag, is still exact here. */
const MOST_FLAGS = 50;

export function planProps(cluster: PropsCluster, context: PlanContext): Plan<PropsDesign> {
  switch (cluster.kind) {
    case "ladder": {
      const plan = planLadder(cluster.props, cluster.ladder, context);
      return plan.kind === "left-alone" ? { ...plan, declarable: cluster.ladder.selectors.map(declarableOf) } : plan;
    }
    case "declared":
      return planDeclared(cluster.props, cluster.states, context);
    case "deprecated":
      return planRetirement(cluster.props, cluster.old, context);
  }
}

function declarableOf({ name, kind }: Selector): OwnerField {
  return kind === "flag" ? { name, holder: "prop", kind } : { name, holder: "prop", kind: "value", mayBeAbsent: true };
}

function planLadder(owner: PropsOwner, ladder: Ladder, context: PlanContext): Plan<PropsDesign> {
  const objection = context.requested ? undefined : plainObjectionTo(context.workspace, owner, ladder);
  if (objection) return objection;
  if (isTagless(ladder, context)) return planTagless(owner, ladder, context);
  if (ladder.selectors.length > MOST_FLAGS) return pastLimit(owner, ladder);
  const confirmed = confirmLadder(owner, ladder, context);
  return confirmed.kind === "left-alone" ? confirmed : planTagged(confirmed, ladder, context);
}

function planTagged(confirmed: ConfirmedLadder, ladder: Ladder, context: PlanContext): Plan<PropsDesign> {
  const { survey } = confirmed;
  const hints = { words: survey.selectors, slot: ladder.slot };
  const layout = tagLayoutOf(confirmed, hints, siblingsOf(survey.owner, ladder, context), context);
  const isNested = layout.style === "nested";
  const adoption =
    isNested || context.options.keepOld || context.names.variants !== undefined
      ? undefined
      : adoptionOf(confirmed, layout.tag);
  if (!adoption && !context.requested && needsOnlySpreads(confirmed)) {
    return leftAlone("reads-worse", "Every caller would need a conditional spread.");
  }

  const variants = adoption?.variants ?? variantsOf(confirmed, ladder, context);
  const feeds = adoption?.feeds ?? new Map<CallSite, Feed>();
  return taggedMigration({ confirmed, variants, isNested, feeds }, layout, conflictsIn(confirmed, context), context);
}

/** A tag that only repeats its payload's name says nothing, so among optionals only a link gets one unasked. */
function isTagless({ kind, selectors }: Ladder, { options, names }: PlanContext): boolean {
  if (kind !== "either") return kind === "together";
  const wantsTag = options.style === "nested" || (names.tag ?? options.discriminant) !== undefined;
  return options.style === "presence" || !(wantsTag || selectors.some((each) => variantNameOf(each) === "link"));
}

function pastLimit({ component }: PropsOwner, { selectors }: Ladder): Plan<PropsDesign> {
  const fields = selectors.map(({ name }) => name);
  const message = `${component.name} has a ladder of ${fields.length} flags, and the limit is ${MOST_FLAGS}.`;
  return refusedPlan(fields, [propsDiagnostic("too-many-flags", component.declaration, message)], fields.length + 1);
}

function siblingsOf(owner: PropsOwner, ladder: Ladder, context: PlanContext): Siblings {
  const unasked = { ...context, requested: false, names: {} };
  const tags: string[] = [];
  let exist = (context.earlierTags?.length ?? 0) > 0;
  const others = owner.ladders.filter(
    (each) => each !== ladder && each.kind === "flags" && each.selectors.length <= MOST_FLAGS,
  );
  for (const other of others) {
    const confirmed = confirmLadder(owner, other, unasked);
    if (confirmed.kind === "left-alone") continue;
    exist = true;
    if (owner.ladders.indexOf(other) < owner.ladders.indexOf(ladder)) {
      tags.push(
        newPropOf(
          tagLayoutOf(confirmed, { words: confirmed.survey.selectors, slot: other.slot }, { exist, tags }, unasked),
        ),
      );
    }
  }
  return { exist, tags };
}
