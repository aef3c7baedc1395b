import type { Plan, PlanContext } from "../../../finding/plan.js";
import { planClosedString } from "./closed-string.js";
import { planLoneBoolean } from "./lone-boolean.js";
import type { NamedStatesNominee } from "./nominees.js";

export function planNamedStates(nominee: NamedStatesNominee, context: PlanContext): Plan {
  switch (nominee.holds) {
    case "boolean":
      return planLoneBoolean(nominee, context);
    case "string":
      return planClosedString(nominee, context);
  }
}
