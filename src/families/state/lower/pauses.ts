import { closure } from "../../../base/collections.js";
import type { ts } from "../../../syntax/compiler.js";
import type { Step } from "../machine/machine.js";
import { successorsOf } from "../machine/step-facts.js";
import type { Obstacle } from "../read/writes.js";

/** The waits that stand for a call which returns at once, such as `flushSync`, each with its call. */
export type Pauses = ReadonlyMap<Step, ts.Node>;

/** The machine lets a caller go on as soon as its callee waits. At a pause, the real caller waits too. */
export function pausesBeforeSetters(steps: readonly Step[], pauses: Pauses): Obstacle[] {
  const atOnceFrom = (start: number): Step[] =>
    [...closure([start], (at) => nextAtOnce(steps[at], at, pauses))].flatMap((at) => steps[at] ?? []);
  const calls = (pauses.size > 0 ? steps : []).flatMap((step, at) =>
    step.op === "spawn" && atOnceFrom(step.resume.at).some(isSetter)
      ? atOnceFrom(at + 1).flatMap((inner) => pauses.get(inner) ?? [])
      : [],
  );
  return [...new Set(calls)].map((node) => ({
    code: "unsupported-flow",
    node,
    message: "The state can be seen during this call, while a caller or another handler still has setters to run.",
  }));
}

export function nextAtOnce(step: Step | undefined, at: number, pauses: Pauses): number[] {
  if (!step || step.op === "await" || step.op === "yield" || (step.op === "wait" && !pauses.has(step))) return [];
  return step.op === "on-cleanup" ? [at + 1] : successorsOf(step, at);
}

function isSetter(step: Step): boolean {
  return step.op === "write" && step.fields.length > 0;
}
