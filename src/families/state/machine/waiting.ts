import { valueOfTerm, type History, NO_HISTORY, type RequestOutcome, Thread } from "./configuration.js";
import { isSet, type Row, valueIn } from "./rows.js";
import type { Program } from "./run-steps.js";
import { mayRace, requestOf, type StepSummary } from "./step-summary.js";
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
    const { ownsFlag, inheritedError, cancelled } = history;
    return withHistory(program, thread, { ownsFlag, inheritedError: inheritedError && errorKept, cancelled, rival });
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
function rivalOf(step: StepSummary, thread: Thread, errorKept: boolean): RequestOutcome | undefined {
  const { program, cause, path, outcome } = step;
  const known = thread.history?.rival;
  if (known === "failure" && errorKept) return known;
  const request = requestOf(program, thread);
  const races = step.request ? mayRace(request, step.request) : request?.origin === path.caught;
  if (outcome && races) return step.canRace ? outcome : undefined;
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
  const rival = isRequest ? history.rival : undefined;
  const kept = isRequest && !cancelled ? history : { ownsFlag: false, inheritedError: false, cancelled, rival };
  const past = thread.history;
  const isSame =
    past?.cancelled === cancelled &&
    past.ownsFlag === kept.ownsFlag &&
    past.inheritedError === kept.inheritedError &&
    past.rival === kept.rival;
  return isSame ? thread : new Thread(thread.at, thread.variables, kept);
}

function isCalledOff({ program, path }: StepSummary, thread: Thread): boolean {
  const step = program.machine.steps[thread.at];
  const cancelled = step?.op === "wait" ? step.cancelled : undefined;
  return cancelled !== undefined && truthOf(valueOfTerm(cancelled, thread, path)) === true;
}

/** All that one step starts gets to settle, however much that is, with room for one older request beside it. */
function bounded(program: Program, older: readonly Thread[], newer: readonly Thread[]): Thread[] {
  if (newer.length === 0) return [...older];
  const kept: Thread[] = [];
  const hasRoomAmong = (usual: number, isAlike: (thread: Thread) => boolean): boolean => {
    const taken = kept.filter(isAlike).length;
    const places = (threads: readonly Thread[]): number => new Set(threads.filter(isAlike).map(({ at }) => at)).size;
    return taken < usual || taken <= places(newer) || taken < places(older);
  };
  const hasRoom = (thread: Thread, twins: readonly Thread[]): boolean => {
    const request = requestOf(program, thread);
    return request
      ? hasRoomAmong(MOST_REQUESTS, (each) => requestOf(program, each) !== undefined) &&
          hasRoomAmong(MOST_OF_A_KIND, (each) => requestOf(program, each)?.origin === request.origin)
      : !twins.some((twin) => isListener(program, twin) && twin.key === thread.key);
  };

  for (const thread of [...older, ...newer].reverse()) {
    const twins = kept.filter(({ at }) => at === thread.at);
    const isFirstOfNew = twins.length === 0 && newer.includes(thread);
    if (isFirstOfNew || (twins.length < MOST_OF_A_KIND && hasRoom(thread, twins))) kept.unshift(thread);
  }
  return kept;
}

function isListener({ machine }: Program, { at }: Thread): boolean {
  const step = machine.steps[at];
  return step?.op === "wait" && step.isListener === true;
}
