import type { PlanContext } from "../../../finding/family.js";
import { leftAlone, type Plan } from "../../../finding/plan.js";
import type { PropsCluster, PropsOwner } from "../read/candidates.js";
import type { Ladder } from "../table/ladders.js";
import { variantNameOf } from "../table/names.js";
import { adoptionOf } from "./adoption.js";
import { callerPlansOf } from "./caller-plans.js";
import { type ConfirmedLadder, confirmLadder } from "./confirm-ladder.js";
import { flagsOf, newPropOf, type PropsDesign, type TaggedDesign } from "./design.js";
import { conflictsIn, missingTags, staleComments } from "./diagnostics.js";
import { flagValuesOf } from "./flag-values.js";
import { migrationOf } from "./migration.js";
import { obstaclesIn } from "./obstacles.js";
import { propsDiagnostic } from "./reasons.js";
import { freshObjects, skippedRenders } from "./renders.js";
import { forwardingBy } from "./styled.js";
import { type Siblings, tagLayoutOf } from "./tag.js";
import { planTagless } from "./tagless.js";
import { variantsOf } from "./variants.js";
import { needsOnlySpreads, plainObjectionTo } from "./worth.js";

/** The number of rows, which doubles with each flag, is still exact here. */
const MOST_FLAGS = 50;

export function planProps({ props: owner, ladder }: PropsCluster, context: PlanContext): Plan<PropsDesign> {
  const objection = context.requested ? undefined : plainObjectionTo(context.workspace, owner, ladder);
  if (objection !== undefined) return leftAlone(objection);
  if (isTagless(ladder, context)) return planTagless(owner, ladder, context);
  if (ladder.selectors.length > MOST_FLAGS) return pastLimit(owner, ladder);
  const confirmed = confirmLadder(owner, ladder, context);
  return confirmed.kind === "left-alone" ? confirmed : planTagged(confirmed, ladder, context);
}

function planTagged(confirmed: ConfirmedLadder, ladder: Ladder, context: PlanContext): Plan<PropsDesign> {
  const { survey, order: selectors } = confirmed;
  const { namedVariants } = context.options;
  const layout = tagLayoutOf(confirmed, ladder.slot, siblingsOf(survey.owner, ladder, context), context);
  const isNested = layout.style === "nested";
  const adoption = isNested || context.names.variants !== undefined ? undefined : adoptionOf(confirmed, layout.tag);
  if (!adoption && !context.requested && needsOnlySpreads(confirmed)) {
    return leftAlone("Every caller would need a conditional spread.");
  }

  const variants = adoption?.variants ?? variantsOf(confirmed, ladder, context);
  const { callerPlans, refusals } = callerPlansOf({
    confirmed,
    variants,
    isNested,
    feeds: adoption?.feeds ?? new Map(),
  });
  const { undefinedWhenOff, differences } = flagValuesOf(survey, flagsOf({ selectors }));
  const design: TaggedDesign = { ...layout, survey, selectors, variants, undefinedWhenOff, callerPlans, namedVariants };
  const conflicts = conflictsIn(confirmed, context);
  // Which flag a caller would drop is not known until the order is.
  const isOrderKnown = conflicts.every(({ severity }) => severity !== "blocked");
  return migrationOf(design, [
    ...obstaclesIn(survey, [newPropOf(layout)]),
    ...[...survey.typeUses.components.keys()].flatMap((member) =>
      forwardingBy(member, survey.selectors, survey.workspace),
    ),
    ...refusals.filter(({ code }) => isOrderKnown || code !== "evaluation-order"),
    ...missingTags(design),
    ...conflicts,
    ...differences,
    ...freshObjects(design),
    ...skippedRenders(design, confirmed),
    ...staleComments(design),
  ]);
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
  return {
    kind: "blocked",
    fields,
    tag: null,
    variants: [],
    states: { before: 2 ** fields.length, after: fields.length + 1 },
    table: { columns: [], rows: [], omittedRows: 0, transitions: [] },
    reasons: [propsDiagnostic("too-many-flags", component.declaration, message)],
    notes: [],
    callers: [],
  };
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
      tags.push(newPropOf(tagLayoutOf(confirmed, other.slot, { exist, tags }, unasked)));
    }
  }
  return { exist, tags };
}
