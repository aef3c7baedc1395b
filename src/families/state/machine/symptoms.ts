import type { Thread } from "./configuration.js";
import type { Term } from "./machine.js";
import { isSet, type Row, valueIn } from "./rows.js";
import type { Program } from "./run-steps.js";
import { routinesOf, stepsFrom } from "./step-facts.js";
import { cleared, mayRace, requestOf, type StepSummary } from "./step-summary.js";
import { truthOf, valueKey } from "./values.js";

export const BUGS = ["stuck-loading", "sticky-error", "error-while-busy", "unguarded-finally"] as const;

export type Bug = (typeof BUGS)[number];

export interface Symptom {
  bug: Bug;
  /** The row that the step would end in without the bug. */
  mended: Row;
  /** Nothing has failed. That is a bug only where the owner is known to stay on the screen. */
  isQuiet?: boolean;
  /** A failure that nothing catches has led to it. */
  isUncaught?: boolean;
}

/** The named bugs that a step shows, each with the row that it would end in without it. */
export function symptomsOf(step: StepSummary, row: Row): Symptom[] {
  const { cause, path, history, program } = step;
  const isOver = !path.started.some((thread) => requestOf(program, thread) || mayLowerFlag(program, thread));
  const wanted = step.others.filter((thread) => requestOf(program, thread) && !thread.history?.cancelled);
  const candidates: Symptom[] = [];

  const couldHaveFailed = cause.woken !== undefined && program.facts.mayFail[cause.woken.at] === true;
  if (step.outcome === "success" && !history.cancelled && isOver && history.inheritedError && couldHaveFailed) {
    candidates.push({ bug: "sticky-error", mended: cleared(step, row, step.failures) });
  }
  const hasFailed =
    step.setError ||
    (cause.kind === "failure" && path.caught !== undefined && path.conditions.every(({ kind }) => kind === "fails"));
  const ownsFlag = step.request ? history.ownsFlag : step.raisedFlag;
  if (hasFailed && ownsFlag && isOver && !history.cancelled && path.touched.length === 0) {
    const others = wanted.filter((thread) => !mayRace(requestOf(program, thread), step.request));
    if (
      !others.some((thread) => thread.history?.ownsFlag) &&
      !step.others.some((thread) => lowersFlagSoon(program, thread))
    ) {
      candidates.push({ bug: "stuck-loading", mended: cleared(step, row, flagsOf(step)) });
    }
  }
  const onlyLoweredFlag = step.written.size > 0 && [...step.written].every((field) => step.busy.includes(field));
  if (history.cancelled && onlyLoweredFlag && wanted.some((thread) => thread.history?.ownsFlag)) {
    candidates.push({ bug: "unguarded-finally", mended: cause.from.row });
  }
  return candidates.filter(({ mended }) =>
    mended.some((value, field) => valueKey(value) !== valueKey(valueIn(row, field))),
  );
}

/** Of several busy flags, those that the step's own handler or effect writes. */
function flagsOf({ program: { machine }, cause, busy, written }: StepSummary): readonly number[] {
  if (busy.length === 1) return busy;
  const { woken } = cause;
  if (!woken) return busy.filter((field) => written.has(field));
  const steps = routinesOf(machine)
    .filter((routine) => routine.includes(woken.at))
    .flatMap((routine) => routine.flatMap((at) => machine.steps[at] ?? []));
  return busy.filter((flag) =>
    steps.some((step) => step.op === "write" && step.fields.some(({ field }) => field === flag)),
  );
}

/** The bugs that a step shows, and that no union mends. */
export function unmendedSymptomsOf(step: StepSummary, row: Row): Symptom[] {
  const { cause, path, history, program, busy, failures } = step;
  const isOn = (field: number): boolean => isSet(valueIn(row, field));
  const isUnderWay = [...path.started, ...step.others].some((thread) => mayLowerFlag(program, thread));
  const startsAttempt = step.raisedFlag && !cause.woken && path.started.some((thread) => requestOf(program, thread));
  const keepsError = failures.some((field) => isOn(field) && !step.written.has(field));
  const ownsFlag = cause.kind === "event" ? step.raisedFlag : cause.kind === "success" && history.ownsFlag;
  const isSmooth = !path.threw && !history.cancelled && !step.isGuarded && path.touched.length === 0;
  if (busy.length === 0) {
    const isRetry = cause.kind === "success" && history.inheritedError && endsAttempt(program, cause.woken);
    return isRetry && isSmooth && keepsError ? [{ bug: "sticky-error", mended: cleared(step, row, failures) }] : [];
  }
  if (!busy.some(isOn)) return [];
  const isUncaught = cause.kind === "failure" && path.caught === undefined && step.request?.isSeenToReject === true;
  if (isUncaught && history.ownsFlag && isSmooth && !isUnderWay && path.conditions.length === 0)
    return [{ bug: "stuck-loading", mended: cleared(step, row, busy), isUncaught }];
  if (startsAttempt && keepsError) return [{ bug: "error-while-busy", mended: cleared(step, row, failures) }];
  return ownsFlag && isSmooth && !isUnderWay && !step.setError
    ? [{ bug: "stuck-loading", mended: cleared(step, row, busy), isQuiet: true }]
    : [];
}

/** With no flag to say when an attempt is over: no further request follows, and nothing that could clear the error. */
function endsAttempt({ machine, facts }: Program, woken: Thread | undefined): boolean {
  if (!woken || !facts.mayFail[woken.at]) return false;
  const ahead = stepsFrom(machine, woken.at + 1);
  return ahead
    .flatMap((at) => machine.steps[at] ?? [])
    .every(
      (step) => step.op !== "await" && !(step.op === "write" && step.fields.some(({ value }) => mayBeFalsy(value))),
    );
}

/** It waits for no request and no listener, only for a timer or a call to return. */
function lowersFlagSoon({ machine, facts }: Program, { at, history }: Thread): boolean {
  const wait = machine.steps[at];
  if (wait?.op !== "wait" || wait.isListener || history?.cancelled) return false;
  return stepsFrom(machine, at)
    .flatMap((next) => machine.steps[next] ?? [])
    .flatMap((step) => (step.op === "write" ? step.fields : []))
    .some(({ field, value }) => facts.busy.includes(field) && mayBeFalsy(value));
}

function mayBeFalsy(term: Term): boolean {
  return term.kind !== "value" || truthOf(term.value) === false;
}

function mayLowerFlag({ facts }: Program, thread: Thread): boolean {
  return facts.matters[thread.at] === true;
}
