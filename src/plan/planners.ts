import type { Plan, PlanContext } from "./plan.js";
import { planProps, type PropsNominee } from "./props/plan.js";
import type { StateNominee } from "./state/nominee.js";
import { planState } from "./state/plan-state.js";
import { planLooseTag } from "./types/loose-tag.js";
import { planNamedStates } from "./types/named-states.js";
import type { LooseTagNominee, NamedStatesNominee } from "./types/nominees.js";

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
