import type { Excerpt } from "./machine.js";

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

export function conditionInWords(condition: Condition): string {
  return `${condition.about.text} ${condition.kind === "branch" ? `is ${condition.taken}` : condition.kind}`;
}
