import { without } from "../../../base/formula.js";
import { type Diagnostic, placeOfNode } from "../../../finding/diagnostic.js";
import type { PlanContext } from "../../../finding/family.js";
import type { Plan } from "../../../finding/plan.js";
import { callerPlansOf, type Shape } from "./caller-plans.js";
import { flagsOf, newPropOf, type OldFlags, type PropsDesign, type TaggedDesign, type TagLayout } from "./design.js";
import { missingTags, staleComments } from "./diagnostics.js";
import { flagValuesOf } from "./flag-values.js";
import { callersToRewrite, changesForOldCallers, stillStands } from "./keep-old.js";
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
  old: OldFlags = options.keepOld ? { kind: "kept", rungs: shape.confirmed.rungs } : { kind: "removed" },
): Plan<PropsDesign> {
  const { confirmed, variants } = shape;
  const { survey, order: selectors } = confirmed;
  const { namedVariants } = options;
  const { callerPlans, refusals } = callerPlansOf(
    shape,
    old.kind === "kept" ? callersToRewrite(shape) : confirmed.callers,
  );
  const { undefinedWhenOff, differences } = flagValuesOf(survey, flagsOf({ selectors }));
  const design: TaggedDesign = {
    ...layout,
    survey,
    selectors,
    variants,
    undefinedWhenOff,
    callerPlans,
    namedVariants,
    old,
  };
  // Which flag a caller would drop is not known until the order is.
  const isOrderKnown = conflicts.every(({ severity }) => severity !== "blocked");
  const obstacles = obstaclesIn(survey, [newPropOf(layout)]);
  const lifted = old.kind === "kept" ? obstacles.filter((each) => !stillStands(each)) : [];
  const isLeft = callerPlans.length < survey.sites.length;
  return migrationOf(design, [
    ...without(obstacles, lifted),
    ...(old.kind === "kept"
      ? changesForOldCallers(confirmed, variants, lifted[0] ?? (isLeft ? placeOfNode(survey.home) : undefined))
      : []),
    ...[...survey.typeUses.components.keys()].flatMap((member) =>
      forwardingBy(member, survey.selectors, survey.workspace),
    ),
    ...refusals.filter(({ code }) => isOrderKnown || code !== "evaluation-order"),
    ...(old.kind === "kept" ? [] : [...missingTags(design), ...staleComments(design)]),
    ...conflicts,
    ...differences,
    ...freshObjects(design),
    ...skippedRenders(design, confirmed),
  ]);
}
