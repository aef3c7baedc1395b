import type { Diagnostic } from "../../../finding/diagnostic.js";
import type { PlanContext } from "../../../finding/family.js";
import type { Plan } from "../../../finding/plan.js";
import { callerPlansOf, type Shape } from "./caller-plans.js";
import { flagsOf, newPropOf, type PropsDesign, type TaggedDesign, type TagLayout } from "./design.js";
import { missingTags, staleComments } from "./diagnostics.js";
import { flagValuesOf } from "./flag-values.js";
import { migrationOf } from "./migration.js";
import { obstaclesIn } from "./obstacles.js";
import { freshObjects, skippedRenders } from "./renders.js";
import { forwardingBy } from "./styled.js";

/** Plans the callers of a union with a tag. `conflicts` are what its variants leave out of what callers pass. */
export function taggedMigration(
  shape: Shape,
  layout: TagLayout,
  conflicts: readonly Diagnostic[],
  { options }: PlanContext,
): Plan<PropsDesign> {
  const { confirmed, variants } = shape;
  const { survey, order: selectors } = confirmed;
  const { namedVariants } = options;
  const { callerPlans, refusals } = callerPlansOf(shape);
  const { undefinedWhenOff, differences } = flagValuesOf(survey, flagsOf({ selectors }));
  const design: TaggedDesign = { ...layout, survey, selectors, variants, undefinedWhenOff, callerPlans, namedVariants };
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
