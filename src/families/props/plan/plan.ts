import type { Plan, PlanContext } from "../../../finding/plan.js";
import type { PropsCluster, PropsOwner } from "../read/candidates.js";
import type { Ladder } from "../table/ladders.js";
import { variantNameOf } from "../table/names.js";
import { adoptionOf } from "./adoption.js";
import { type Design, flagsOf } from "./design.js";
import { flagValuesOf } from "./flag-values.js";
import { migrationOf } from "./migration.js";
import { obstaclesIn } from "./obstacles.js";
import { passingsOf } from "./passings.js";
import { propsRemark } from "./reasons.js";
import { conflictsIn, missingTags, staleComments } from "./remarks.js";
import { freshObjects, skippedRenders } from "./renders.js";
import { leftAlone, settle, type Settled } from "./settle.js";
import { forwardingBy } from "./styled.js";
import { type Siblings, tagNamesOf } from "./tag.js";
import { planTagless } from "./tagless.js";
import { variantsOf } from "./variants.js";
import { needsOnlySpreads, plainObjectionTo } from "./worth.js";

export type PropsNominee = PropsCluster & { rule: "flag-props" | "optional-props" };

/** The number of rows, which doubles with each flag, is still exact here. */
const MOST_FLAGS = 50;

export function planProps({ props: owner, ladder }: PropsNominee, context: PlanContext): Plan {
  const objection = context.requested ? undefined : plainObjectionTo(context.workspace, owner, ladder);
  if (objection !== undefined) return leftAlone(objection);
  if (isTagless(ladder, context)) return planTagless(owner, ladder, context);
  if (ladder.selectors.length > MOST_FLAGS) return pastLimit(owner, ladder);
  const settled = settle(owner, ladder, context);
  return settled.kind === "left-alone" ? settled : planTagged(settled, ladder, context);
}

function planTagged(settled: Settled, ladder: Ladder, context: PlanContext): Plan {
  const { survey, order: selectors } = settled;
  const { namedVariants } = context.options;
  const { tag, holder } = tagNamesOf(settled, ladder.slot, siblingsOf(survey.owner, ladder, context), context);
  const isNested = holder !== undefined;
  const adoption = isNested || context.names.variants !== undefined ? undefined : adoptionOf(settled, tag);
  if (!adoption && !context.requested && needsOnlySpreads(settled)) {
    return leftAlone("Every caller would need a conditional spread.");
  }

  const variants = adoption?.variants ?? variantsOf(settled, ladder, context);
  const { passings, refusals } = passingsOf({ settled, variants, isNested, feeds: adoption?.feeds ?? new Map() });
  const { undefinedWhenOff, differences } = flagValuesOf(survey, flagsOf({ selectors }));
  const design: Design = { survey, tag, holder, selectors, variants, undefinedWhenOff, passings, namedVariants };
  const conflicts = conflictsIn(settled, context);
  // Which flag a caller would drop is not known until the order is.
  const isOrderKnown = conflicts.every(({ gravity }) => gravity !== "blocked");
  return migrationOf(design, [
    ...obstaclesIn(survey, [holder ?? tag]),
    ...[...survey.family.members.keys()].flatMap((member) => forwardingBy(member, survey.selectors)),
    ...refusals.filter(({ code }) => isOrderKnown || code !== "evaluation-order"),
    ...missingTags(design),
    ...conflicts,
    ...differences,
    ...freshObjects(design),
    ...skippedRenders(design, settled),
    ...staleComments(design),
  ]);
}

/** A tag that only repeats its payload's name says nothing, so among optionals only a link gets one unasked. */
function isTagless({ kind, selectors }: Ladder, { options, names }: PlanContext): boolean {
  if (kind !== "either") return kind === "together";
  const wantsTag = options.style === "nested" || (names.tag ?? options.discriminant) !== undefined;
  return options.style === "presence" || !(wantsTag || selectors.some((each) => variantNameOf(each) === "link"));
}

function pastLimit({ component }: PropsOwner, { selectors }: Ladder): Plan {
  const fields = selectors.map(({ name }) => name);
  const message = `${component.name} has a ladder of ${fields.length} flags, and the limit is ${MOST_FLAGS}.`;
  return {
    kind: "migration",
    fields,
    tag: null,
    variants: [],
    states: { before: 2 ** fields.length, after: fields.length + 1 },
    table: { columns: [], rows: [], omittedRows: 0, transitions: [] },
    reasons: [propsRemark("too-many-flags", component.declaration, message)],
    notes: [],
    callers: [],
    rewrite: () => ({ edits: [], declares: [] }),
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
    const settled = settle(owner, other, unasked);
    if (settled.kind === "left-alone") continue;
    exist = true;
    if (owner.ladders.indexOf(other) < owner.ladders.indexOf(ladder)) {
      const { tag, holder } = tagNamesOf(settled, other.slot, { exist, tags }, unasked);
      tags.push(holder ?? tag);
    }
  }
  return { exist, tags };
}
