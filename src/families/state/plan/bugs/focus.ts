import { DEPARTURE } from "../../lower/departures.js";
import type { Machine, Step } from "../../machine/machine.js";
import { type Field, isBusy, isFailure } from "../../machine/rows.js";
import { routinesOf, stepsFrom } from "../../machine/step-facts.js";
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

/**
 * The machine without the changes from outside that may never come. A client or a store that makes the request stays the
 * same. And a handler that clears the error and calls out of the owner may be all that changes what the effects watch.
 */
export function withLikelyChanges(machine: Machine): Machine {
  const clearsAhead = machine.handlers
    .map(({ start }) => stepsFrom(machine, start.at).flatMap((at) => machine.steps[at] ?? []))
    .some(
      (steps) =>
        steps.some((step) => mayWrite(machine, step, isFailure, false)) &&
        steps.some((step) => step.op === "touch" && step.trigger === DEPARTURE) &&
        !steps.some(({ op }) => op === "await"),
    );
  const senders = machine.steps.flatMap((step) => (step.op === "await" ? (step.request.sender ?? []) : []));
  return {
    ...machine,
    outsideTriggers: machine.outsideTriggers.filter((name) => !clearsAhead && !senders.includes(name)),
  };
}

/** The same where there is no flag: one machine for each handler or effect that can fail. */
export function withOneFailing(machine: Machine): Machine[] {
  const fails = (step: Step | undefined): boolean => step !== undefined && mayWrite(machine, step, isFailure, true);
  return routinesOf(machine)
    .filter((routine) => routine.some((at) => fails(machine.steps[at])))
    .map((routine) => avoiding(machine, (step, at) => !routine.includes(at) && fails(step)));
}

/** The machine without the actions that only raise the flag. In a store, their caller may go on to make the request. */
export function withOwnRequests(machine: Machine): Machine {
  const requesting = routinesOf(machine)
    .filter((routine) => routine.some((at) => machine.steps[at]?.op === "await"))
    .flat();
  return avoiding(machine, (step, at) => !requesting.includes(at) && mayWrite(machine, step, isBusy, true));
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
  const { steps, effects, starts, fields } = machine;
  const startsOn = starts.some(({ row }) =>
    row.some((value, at) => fields[at] && isBusy(fields[at]) && truthOf(value)),
  );
  const sets = (routine: readonly number[], truth: boolean): boolean =>
    routine.some((at) => steps[at] && mayWrite(machine, steps[at], isBusy, truth));
  return new Set([
    ...routinesOf(machine)
      .filter((routine) => sets(routine, true))
      .flat(),
    ...effects
      .map(({ start }) => stepsFrom(machine, start.at))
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
