import type { Nomination, Plan, PlanContext } from "./plan.js";

export type Nominee = Nomination;

export function plan(nominee: Nominee, context: PlanContext): Plan {
  throw new Error(`no planner takes ${nominee.rule} in ${context.workspace.root}`);
}
