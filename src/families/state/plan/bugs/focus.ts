import { closure } from "../../../../base/collections.js";
import type { Machine, Step } from "../../machine/machine.js";
import { type Field, isBusy, isFailure } from "../../machine/rows.js";
import { successorsOf } from "../../machine/step-facts.js";
import { truthOf } from "../../machine/values.js";

/** The machine without the paths that lead through these steps. */
export function avoiding(machine: Machine, isAvoided: (step: Step, at: number) => boolean): Machine {
  return { ...machine, steps: machine.steps.map((step, at) => (isAvoided(step, at) ? { op: "crash" } : step)) };
}

/** The machine in which only the flag's own work fails, so that an error in a trace is that of an earlier attempt. */
export function withOwnFailures(machine: Machine): Machine {
  const own = workOf(machine);
  return avoiding(machine, (step, at) => !own.has(at) && mayWrite(machine, step, isFailure, true));
}

export function canFail(machine: Machine): boolean {
  return machine.steps.some((step) => mayWrite(machine, step, isFailure, true));
}

/** Whether the flag stands for a request, and only the code that raises it lowers it. Otherwise a message, a poll or a button may end the wait. */
export function isSelfContained(machine: Machine): boolean {
  const own = workOf(machine);
  const lowering = stepsThat(machine, (step) => mayWrite(machine, step, isBusy, false));
  const waits = stepsThat(machine, ({ op }) => op === "await").some((at) => own.has(at));
  return waits && lowering.length > 0 && lowering.every((at) => own.has(at));
}

/** The steps of the handlers and effects that raise the flag, or that lower one which starts out on. */
function workOf(machine: Machine): Set<number> {
  const { steps, handlers, effects, starts, fields } = machine;
  const startsOn = starts.some(({ row }) =>
    row.some((value, at) => fields[at] && isBusy(fields[at]) && truthOf(value)),
  );
  const routineAt = ({ start }: { start: { at: number } }): number[] => [
    ...closure([start.at], (at) => (steps[at] ? successorsOf(steps[at], at) : [])),
  ];
  const sets = (routine: readonly number[], truth: boolean): boolean =>
    routine.some((at) => steps[at] && mayWrite(machine, steps[at], isBusy, truth));
  return new Set([
    ...[...handlers, ...effects]
      .map(routineAt)
      .filter((routine) => sets(routine, true))
      .flat(),
    ...effects
      .map(routineAt)
      .filter((routine) => startsOn && sets(routine, false))
      .flat(),
  ]);
}

function stepsThat({ steps }: Machine, test: (step: Step) => boolean): number[] {
  return steps.flatMap((step, at) => (test(step) ? [at] : []));
}

function mayWrite({ fields }: Machine, step: Step, isMeant: (field: Field) => boolean, truth: boolean): boolean {
  return (
    step.op === "write" &&
    step.fields.some(({ field, value }) => {
      const written = fields[field];
      return written && isMeant(written) && (value.kind !== "value" || truthOf(value.value) !== !truth);
    })
  );
}
