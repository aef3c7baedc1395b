import type { Family } from "../../finding/family.js";
import type { TypesDesign } from "./plan/design.js";
import { planLooseTag } from "./plan/loose-tag.js";
import { planNamedStates } from "./plan/named-states.js";
import { TYPES_REASONS } from "./plan/reasons.js";
import type { LooseTagCluster, NamedStatesCluster } from "./read/clusters.js";
import { nameStrings } from "./rewrite/named-strings.js";
import { rewriteTightenedType } from "./rewrite/tightened-type.js";
import { rewriteTwoStates } from "./rewrite/two-states.js";
import { looseTag } from "./rules/loose-tag.js";
import { namedStates } from "./rules/named-states.js";

/** Finds which member of a type is present under which tag. */
export const typesFamily: Family<LooseTagCluster | NamedStatesCluster, TypesDesign> = {
  rules: [looseTag, namedStates],
  reasons: TYPES_REASONS,
  plan: (cluster, context) =>
    cluster.rule === "loose-tag" ? planLooseTag(cluster, context) : planNamedStates(cluster, context),
  rewrite(design, context) {
    switch (design.kind) {
      case "tightened-type":
        return rewriteTightenedType(design, context);
      case "two-states":
        return rewriteTwoStates(design, context.workspace);
      case "closed-string":
        return nameStrings(design, context.workspace);
    }
  },
};
