import type { PlanContext } from "../../../finding/family.js";
import type { Plan } from "../../../finding/plan.js";
import type { NamedStatesCluster } from "../read/clusters.js";
import { planClosedString } from "./closed-string.js";
import type { ClosedString, TwoStates } from "./design.js";
import { planLoneBoolean } from "./lone-boolean.js";

export function planNamedStates(cluster: NamedStatesCluster, context: PlanContext): Plan<TwoStates | ClosedString> {
  switch (cluster.holds) {
    case "boolean":
      return planLoneBoolean(cluster, context);
    case "string":
      return planClosedString(cluster, context);
  }
}
