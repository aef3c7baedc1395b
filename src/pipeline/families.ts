import { planProps, type PropsNominee } from "../families/props/plan/plan.js";
import { planState } from "../families/state/plan/plan-state.js";
import type { StateNominee } from "../families/state/read/nominee.js";
import { planLooseTag } from "../families/types/plan/loose-tag.js";
import { planNamedStates } from "../families/types/plan/named-states.js";
import type { LooseTagNominee, NamedStatesNominee } from "../families/types/plan/nominees.js";
import type { Plan, PlanContext } from "../finding/plan.js";

export type Nominee = LooseTagNominee | NamedStatesNominee | PropsNominee | StateNominee;

export function plan(nominee: Nominee, context: PlanContext): Plan {
  switch (nominee.rule) {
    case "flag-props":
    case "optional-props":
      return planProps(nominee, context);
    case "loose-tag":
      return planLooseTag(nominee, context);
    case "named-states":
      return planNamedStates(nominee, context);
    case "async-state":
    case "state-object":
    case "mode-state":
      return planState(nominee, context);
  }
}
