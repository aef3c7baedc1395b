import {
  changedThread,
  NO_HISTORY,
  type Configuration,
  evaluate,
  type History,
  type Outcome,
  type Thread,
  threadKey,
} from "./configuration.js";
import type { Request } from "./machine.js";
import { indicesOf, isBusy, isFailure, isSet, type Row, rowKey, valueIn } from "./rows.js";
import { type Path, type Program, isConsistent, writtenOn } from "./run-steps.js";
import { keyOf, truthOf } from "./values.js";

export type Bug = "sticky-error" | "stuck-loading" | "unguarded-finally";

/** How the explored machine departs from the code. */
export interface Leeway {
  mends: ReadonlySet<Bug>;
  /** Whether the last of two racing requests decides, as the fourth limit of `safe` allows. */
  lastDecides: boolean;
}

export interface Symptom {
  bug: Bug;
  /** The row that the step would end in without the bug. */
  mended: Row;
}

export interface Cause {
  from: Configuration;
  /** The thread that a reply or a timer woke. */
  woken?: Thread;
  kind: "event" | "effect" | "success" | "failure" | "timer";
}

export interface Settled {
  row: Row;
  waiting: Thread[];
  symptoms: Symptom[];
  /** The row that the flags give, where the last of two racing requests was let decide. */
  raced: Row | undefined;
}

/** A third request of a kind, or a fourth in all, shows nothing new: the oldest is taken never to settle. */
const MOST_OF_A_KIND = 2;
const MOST_REQUESTS = 3;

/** Reads a finished path as the end of requests: which raced, and which bugs showed or, if asked, were mended. */
export function settle(program: Program, cause: Cause, path: Path, leeway: Leeway): Settled {
  const { mends } = leeway;
  const step = describe(program, path.failed ? { ...cause, kind: "failure" } : cause, path);
  const decided =
    leeway.lastDecides && step.outcome && step.history.rival && step.history.rival !== step.outcome
      ? lastDecides(step)
      : path.row;
  const symptoms = path.passed.length > 0 && isConsistent(path) ? symptomsOf(step, decided) : [];
  let row = decided;
  for (const { bug, mended } of symptoms) {
    if (mends.has(bug))
      row = row.map((value, field) => (mended[field] === decided[field] ? value : valueIn(mended, field)));
  }
  if (mends.has("sticky-error") && step.raisedFlag && path.started.length > 0) {
    row = cleared(
      step,
      row,
      step.failures.filter((field) => !step.written.has(field)),
    );
  }
  const raced = rowKey(decided) === rowKey(path.row) ? undefined : path.row;
  return { row, waiting: waitingAfter(step, row, leeway), symptoms, raced };
}

interface StepSummary {
  program: Program;
  cause: Cause;
  path: Path;
  /** The threads that went on waiting. */
  others: readonly Thread[];
  history: History;
  request: Request | undefined;
  written: ReadonlySet<number>;
  busy: readonly number[];
  failures: readonly number[];
  raisedFlag: boolean;
  setError: boolean;
  /** How the woken request ended, if it did and was still wanted. */
  outcome: Outcome | undefined;
}

function describe(program: Program, cause: Cause, path: Path): StepSummary {
  const written = writtenOn(path);
  const { busy, failures } = program.facts;
  const wasSet = (field: number): boolean => written.has(field) && isSet(valueIn(path.row, field));
  const past = cause.woken?.history ?? NO_HISTORY;
  const history = path.aborted ? { ...past, cancelled: true } : past;
  const request = cause.woken && requestOf(program, cause.woken);
  const setError = failures.some(wasSet);
  const ended = request && written.size > 0 && !history.cancelled;
  // A request can also fail before it is sent.
  const threwEarly = !cause.woken && setError && path.caught !== undefined;
  const outcome = threwEarly
    ? "failure"
    : !ended
      ? undefined
      : setError || cause.kind === "failure"
        ? "failure"
        : "success";
  const others = cause.from.waiting.map((thread) => path.boxChanges.reduce(changedThread, thread));
  return {
    program,
    cause,
    path,
    others,
    history,
    request,
    written,
    busy,
    failures,
    setError,
    outcome,
    raisedFlag: busy.some(wasSet),
  };
}

function requestOf({ machine }: Program, thread: Thread): Request | undefined {
  const step = machine.steps[thread.at];
  return step?.op === "await" ? step.request : undefined;
}

function areKin(a: Request | undefined, b: Request | undefined): boolean {
  return a !== undefined && b !== undefined && (a.origin === b.origin || a.text === b.text);
}

function cleared({ program }: StepSummary, row: Row, fields: readonly number[]): Row {
  return row.map((value, field) => {
    return fields.includes(field) && isSet(value) ? (program.machine.fields[field]?.cleared ?? value) : value;
  });
}

/** The fourth limit of `safe`: what the rival left behind gives way. */
function lastDecides(step: StepSummary): Row {
  if (step.outcome === "failure" && !step.setError) return step.path.row;
  const leftByRival = indicesOf(step.program.machine.fields, (field) => {
    return step.outcome === "success" ? isFailure(field) : !isFailure(field) && !isBusy(field);
  });
  return cleared(
    step,
    step.path.row,
    leftByRival.filter((field) => !step.written.has(field)),
  );
}

function symptomsOf(step: StepSummary, row: Row): Symptom[] {
  const { cause, path, history, program } = step;
  const isOver = !path.started.some((thread) => requestOf(program, thread) || mayLowerFlag(program, thread));
  const wanted = step.others.filter((thread) => requestOf(program, thread) && !thread.history?.cancelled);
  const candidates: Symptom[] = [];

  const couldHaveFailed = cause.woken !== undefined && program.facts.mayFail[cause.woken.at] === true;
  if (step.outcome === "success" && isOver && history.inheritedError && couldHaveFailed) {
    candidates.push({ bug: "sticky-error", mended: cleared(step, row, step.failures) });
  }
  const hasFailed =
    step.setError ||
    (cause.kind === "failure" && path.caught !== undefined && path.conditions.every((said) => said.endsWith(" fails")));
  const ownsFlag = step.request ? history.ownsFlag : step.raisedFlag;
  if (hasFailed && ownsFlag && isOver && !history.cancelled && path.touched.length === 0) {
    const others = wanted.filter((thread) => !areKin(requestOf(program, thread), step.request));
    if (!others.some((thread) => thread.history?.ownsFlag)) {
      candidates.push({ bug: "stuck-loading", mended: cleared(step, row, step.busy) });
    }
  }
  const onlyLoweredFlag = step.written.size > 0 && [...step.written].every((field) => step.busy.includes(field));
  if (history.cancelled && onlyLoweredFlag && wanted.some((thread) => thread.history?.ownsFlag)) {
    candidates.push({ bug: "unguarded-finally", mended: cause.from.row });
  }
  return candidates.filter(({ mended }) => mended.some((value, field) => keyOf(value) !== keyOf(valueIn(row, field))));
}

function mayLowerFlag({ facts }: Program, thread: Thread): boolean {
  return facts.matters[thread.at] === true;
}

function waitingAfter(step: StepSummary, row: Row, leeway: Leeway): Thread[] {
  const { program, cause, path } = step;
  const errorStands = step.failures.some((field) => isSet(valueIn(row, field)));
  const errorKept = errorStands && !step.failures.some((field) => step.written.has(field));
  const withHistory = (thread: Thread, history: History): Thread => {
    const kept =
      requestOf(program, thread) && !history.cancelled ? history : { ...NO_HISTORY, cancelled: history.cancelled };
    const past = thread.history;
    const isSame =
      past?.ownsFlag === kept.ownsFlag &&
      past.inheritedError === kept.inheritedError &&
      past.cancelled === kept.cancelled &&
      past.rival === kept.rival;
    return isSame ? thread : { ...thread, history: kept };
  };

  const older = step.others.map((thread) => {
    const history = thread.history ?? NO_HISTORY;
    const request = requestOf(program, thread);
    const races =
      leeway.lastDecides &&
      step.outcome !== undefined &&
      (areKin(request, step.request) || (!step.request && request?.origin === path.caught));
    const overwritten =
      history.rival === "failure" ? !errorKept : step.written.size > 0 && !cause.woken && !step.raisedFlag;
    const rival =
      races && !(errorKept && history.rival === "failure") ? step.outcome : overwritten ? undefined : history.rival;
    return withHistory(thread, { ...history, rival, inheritedError: history.inheritedError && errorKept });
  });
  // Of requests that are made side by side, the last is the one that waits for the others.
  const isWaiting = step.busy.some((field) => isSet(valueIn(row, field)));
  const last = path.started.flatMap((thread) => requestOf(program, thread) ?? []).at(-1);
  const isAside = (request: Request | undefined): boolean =>
    request?.origin === last?.origin && request?.name !== last?.name;
  const newer = path.started.map((thread) =>
    withHistory(thread, {
      ownsFlag:
        ((step.history.ownsFlag && !step.busy.some((field) => step.written.has(field))) ||
          step.raisedFlag ||
          (cause.kind === "effect" && isWaiting)) &&
        !isAside(requestOf(program, thread)),
      inheritedError: errorKept && (step.request ? step.history.inheritedError : true),
      cancelled: thread.history?.cancelled === true || (step.request !== undefined && step.history.cancelled),
      rival: step.written.size > 0 ? undefined : step.history.rival,
    }),
  );
  const waiting = [...older, ...newer].filter((thread) => !isCalledOff(program, thread, path));
  if (waiting.length < 2 || newer.length === 0) return waiting;
  // What one step starts must all get to settle, and what was already there is never cut down further.
  const count = (threads: readonly Thread[]): number =>
    new Set(threads.flatMap((thread) => requestOf(program, thread)?.name ?? [])).size;
  return bounded(program, waiting, Math.max(MOST_REQUESTS, count(newer) + 1, count(older)));
}

function isCalledOff({ machine }: Program, thread: Thread, path: Path): boolean {
  const step = machine.steps[thread.at];
  return (
    step?.op === "wait" && step.cancelled !== undefined && truthOf(evaluate(step.cancelled, thread, path)) === true
  );
}

function bounded(program: Program, threads: readonly Thread[], mostRequests: number): Thread[] {
  const kept: Thread[] = [];
  for (const thread of threads.toReversed()) {
    const request = requestOf(program, thread);
    const requests = kept.flatMap((other) => requestOf(program, other) ?? []);
    const isSpare = request
      ? requests.length >= mostRequests ||
        requests.filter(({ origin }) => origin === request.origin).length >=
          MOST_OF_A_KIND + extraFor(program, kept, thread)
      : kept.filter((other) => other.at === thread.at).length >= MOST_OF_A_KIND ||
        isRepeatedListener(program, kept, thread);
    if (!isSpare) kept.unshift(thread);
  }
  return kept;
}

/** One handler may make different requests side by side, and each of those must get to settle. */
function extraFor(program: Program, kept: readonly Thread[], thread: Thread): number {
  const name = requestOf(program, thread)?.name;
  return kept.some((other) => requestOf(program, other)?.name === name) ? 0 : 1;
}

function isRepeatedListener({ machine }: Program, kept: readonly Thread[], thread: Thread): boolean {
  const step = machine.steps[thread.at];
  return step?.op === "wait" && !step.cancelled && kept.some((other) => threadKey(other) === threadKey(thread));
}
