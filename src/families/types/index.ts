import type { Family } from "../../finding/family.js";
import type { TypesDesign } from "./plan/design.js";
import { planFlagFields } from "./plan/fields/plan.js";
import { planLooseTag } from "./plan/loose-tag.js";
import { planNamedStates } from "./plan/named-states.js";
import { TYPES_REASONS } from "./plan/reasons.js";
import type { TypesCluster } from "./read/clusters.js";
import { nameStrings } from "./rewrite/named-strings.js";
import { rewriteTaggedFields } from "./rewrite/tagged-fields.js";
import { rewriteTightenedType } from "./rewrite/tightened-type.js";
import { rewriteTwoStates } from "./rewrite/two-states.js";
import { declareType, typeFieldsOf } from "./rules/declared.js";
import { flagFields } from "./rules/flag-fields.js";
import { looseTag } from "./rules/loose-tag.js";
import { namedStates } from "./rules/named-states.js";

/** Finds which member of a type is present under which tag. */
export const typesFamily: Family<TypesCluster, TypesDesign> = {
  rules: [looseTag, flagFields, namedStates],
  reasons: TYPES_REASONS,
  fieldsOf: typeFieldsOf,
  declare: declareType,
  plan(cluster, context) {
    switch (cluster.rule) {
      case "loose-tag":
        return planLooseTag(cluster, context);
      case "flag-fields":
        return planFlagFields(cluster, context);
      case "named-states":
        return planNamedStates(cluster, context);
    }
  },
  rewrite(design, context) {
    switch (design.kind) {
      case "tightened-type":
        return rewriteTightenedType(design, context);
      case "tagged-fields":
        return rewriteTaggedFields(design, context);
      case "two-states":
        return rewriteTwoStates(design, context.workspace);
      case "closed-string":
        return nameStrings(design, context.workspace);
    }
  },
};
