import type { Plan, PlanContext } from "./plan.js";
import { planProps, type PropsNominee } from "./props/plan.js";

export type Nominee = PropsNominee;

export function plan(nominee: Nominee, context: PlanContext): Plan {
  switch (nominee.rule) {
    case "flag-props":
    case "optional-props":
      return planProps(nominee, context);
  }
}
