import { evaluate, type History, NO_HISTORY, type Outcome, type Thread, threadKey } from "./configuration.js";
import { isSet, type Row, valueIn } from "./rows.js";
import type { Program } from "./run-steps.js";
import { areKin, requestOf, type StepSummary } from "./step-summary.js";
import { truthOf } from "./values.js";

/** Past these, the oldest request is taken never to settle. */
const MOST_OF_A_KIND = 2;
const MOST_REQUESTS = 3;

/** The threads that wait after a step, each with its history brought up to date. */
export function waitingAfter(step: StepSummary, row: Row, tracksRivals: boolean): Thread[] {
  const { program, path, failures, written } = step;
  const errorKept =
    failures.some((field) => isSet(valueIn(row, field))) && !failures.some((field) => written.has(field));
  const older = step.others.map((thread) => {
    const history = thread.history ?? NO_HISTORY;
    const rival = tracksRivals ? rivalOf(step, thread, errorKept) : undefined;
    return withHistory(program, thread, { ...history, rival, inheritedError: history.inheritedError && errorKept });
  });
  const newer = path.started.map((thread) =>
    withHistory(program, thread, {
      ownsFlag: handsOnFlag(step, row) && !isAside(step, thread),
      inheritedError: errorKept && (!step.request || step.history.inheritedError),
      cancelled: thread.history?.cancelled === true || (step.request !== undefined && step.history.cancelled),
      rival: written.size > 0 ? undefined : step.history.rival,
    }),
  );
  const isOn = (thread: Thread): boolean => !isCalledOff(step, thread);
  return bounded(program, older.filter(isOn), newer.filter(isOn));
}

/** A rival's outcome counts for as long as what it left behind stands. */
function rivalOf(step: StepSummary, thread: Thread, errorKept: boolean): Outcome | undefined {
  const { program, cause, path, outcome } = step;
  const known = thread.history?.rival;
  if (known === "failure" && errorKept) return known;
  const request = requestOf(program, thread);
  const races = step.request ? areKin(request, step.request) : request?.origin === path.caught;
  if (outcome && races) return outcome;
  const isOverwritten = known === "failure" || (step.written.size > 0 && !cause.woken && !step.raisedFlag);
  return isOverwritten ? undefined : known;
}

function handsOnFlag({ history, busy, written, raisedFlag, cause }: StepSummary, row: Row): boolean {
  const stillOwns = history.ownsFlag && !busy.some((field) => written.has(field));
  return raisedFlag || stillOwns || (cause.kind === "effect" && busy.some((field) => isSet(valueIn(row, field))));
}

/** Of requests that a routine makes side by side, the last is the one that waits for the others. */
function isAside({ program, path }: StepSummary, thread: Thread): boolean {
  const origin = requestOf(program, thread)?.origin;
  return path.started.findLast((each) => requestOf(program, each)?.origin === origin)?.at !== thread.at;
}

/** Configurations are told apart only by as much history as can matter. */
function withHistory(program: Program, thread: Thread, history: History): Thread {
  const { cancelled } = history;
  const isRequest = requestOf(program, thread) !== undefined;
  const kept =
    isRequest && !cancelled ? history : { ...NO_HISTORY, cancelled, rival: isRequest ? history.rival : undefined };
  const past = thread.history;
  const isSame =
    past?.cancelled === cancelled &&
    past.ownsFlag === kept.ownsFlag &&
    past.inheritedError === kept.inheritedError &&
    past.rival === kept.rival;
  return isSame ? thread : { ...thread, history: kept };
}

function isCalledOff({ program, path }: StepSummary, thread: Thread): boolean {
  const step = program.machine.steps[thread.at];
  const cancelled = step?.op === "wait" ? step.cancelled : undefined;
  return cancelled !== undefined && truthOf(evaluate(cancelled, thread, path)) === true;
}

/** All that one step starts gets to settle, however much that is, with room for one older request beside it. */
function bounded(program: Program, older: readonly Thread[], newer: readonly Thread[]): Thread[] {
  if (newer.length === 0) return [...older];
  const originOf = (thread: Thread): number | undefined => requestOf(program, thread)?.origin;
  const requestsAmong = (threads: readonly Thread[]): Thread[] =>
    threads.filter((each) => originOf(each) !== undefined);
  const places = (threads: readonly Thread[]): number => new Set(threads.map(({ at }) => at)).size;
  const mostRequests = Math.max(MOST_REQUESTS, places(requestsAmong(newer)) + 1, places(requestsAmong(older)));

  const kept: Thread[] = [];
  for (const thread of [...older, ...newer].reverse()) {
    const twins = kept.filter(({ at }) => at === thread.at);
    const ofOrigin = (threads: readonly Thread[]): Thread[] =>
      threads.filter((each) => originOf(each) === originOf(thread));
    const mostOfOrigin = Math.max(MOST_OF_A_KIND, places(ofOrigin(newer)) + 1, places(ofOrigin(older)));
    const hasRoom = requestOf(program, thread)
      ? requestsAmong(kept).length < mostRequests && ofOrigin(kept).length < mostOfOrigin
      : !twins.some((twin) => isListener(program, twin) && threadKey(twin) === threadKey(thread));
    const isFirstOfNew = twins.length === 0 && newer.includes(thread);
    if (isFirstOfNew || (hasRoom && twins.length < MOST_OF_A_KIND)) kept.unshift(thread);
  }
  return kept;
}

function isListener({ machine }: Program, { at }: Thread): boolean {
  const step = machine.steps[at];
  return step?.op === "wait" && !step.cancelled;
}
