import { UNKNOWN } from "../../../base/formula.js";
import { holdsIn } from "./formula.js";
import type { Excerpt } from "./machine.js";
import type { Row } from "./rows.js";

/** What had to be so for a path to be taken. */
export type Condition = { about: Excerpt } & (
  { kind: "branch"; taken: boolean } | { kind: "throws" } | { kind: "fails" }
);

/** Whether no unknown condition came out both ways. It could, but no user would meet that. */
export function areConsistent(conditions: readonly Condition[]): boolean {
  const branches = conditions.filter((each) => each.kind === "branch");
  return !branches.some((one) =>
    branches.some((other) => other.taken !== one.taken && other.about.text === one.about.text),
  );
}

/** Whether a user can bring the path about: no guard that is not tracked may forbid it, and no closure need be old. */
export function areAttainable(conditions: readonly Condition[], from: Row | undefined): boolean {
  const isAgainstRow = (each: Condition): boolean =>
    from !== undefined && each.kind === "branch" && holdsIn(each.about.ifFresh ?? UNKNOWN, from) === !each.taken;
  return areConsistent(conditions) && !conditions.some((each) => each.about.isUntracked || isAgainstRow(each));
}

export function conditionInWords(condition: Condition): string {
  if (condition.about.isRare) return condition.about.text;
  return `${condition.about.text} ${condition.kind === "branch" ? `is ${condition.taken}` : condition.kind}`;
}
