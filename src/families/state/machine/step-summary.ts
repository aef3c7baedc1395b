import {
  changedThread,
  type Configuration,
  type History,
  NO_HISTORY,
  type RequestOutcome,
  type Thread,
} from "./configuration.js";
import type { AsyncRequest } from "./machine.js";
import { type Path, writtenOn } from "./path.js";
import { isSet, type Row, valueIn } from "./rows.js";
import type { Program } from "./run-steps.js";

export interface Cause {
  from: Configuration;
  /** The thread that a reply or a timer woke. */
  woken?: Thread;
  kind: "event" | "effect" | "success" | "failure" | "timer";
}

export interface StepSummary {
  program: Program;
  cause: Cause;
  path: Path;
  /** The threads that went on waiting. */
  others: readonly Thread[];
  history: History;
  request: AsyncRequest | undefined;
  written: ReadonlySet<number>;
  busy: readonly number[];
  failures: readonly number[];
  raisedFlag: boolean;
  setError: boolean;
  /** It has passed a test that may tell a stale request from the latest, so it takes part in no unguarded race. */
  isGuarded: boolean;
  /** Whether the fourth limit of `safe` covers it. An error that is held back behind another request is not covered. */
  canRace: boolean;
  /** How the woken request ended, if it did and was still wanted. */
  outcome: RequestOutcome | undefined;
}

export function summarize(program: Program, cause: Cause, path: Path): StepSummary {
  const written = writtenOn(path);
  const { busy, failures } = program.facts;
  const wasSet = (field: number): boolean => written.has(field) && isSet(valueIn(path.row, field));
  const past = cause.woken?.history ?? NO_HISTORY;
  const history = path.aborted ? { ...past, cancelled: true } : past;
  const request = cause.woken && requestOf(program, cause.woken);
  const setError = failures.some(wasSet);
  // An abort signal that the code never tests on success is no guard against a reply that still comes.
  const storesResult = !setError && [...written].some((field) => !busy.includes(field) && wasSet(field));
  const ended = request && written.size > 0 && (!history.cancelled || storesResult);
  // A request can also fail before it is sent.
  const threwEarly = !cause.woken && setError && path.caught !== undefined;
  const outcome = threwEarly
    ? "failure"
    : !ended
      ? undefined
      : setError || cause.kind === "failure"
        ? "failure"
        : "success";
  const isGuarded = path.conditions.some(({ about }) => about.mayGuard);
  const { waiting } = cause.from;
  const others =
    path.boxChanges.length > 0 ? waiting.map((thread) => path.boxChanges.reduce(changedThread, thread)) : waiting;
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
    isGuarded,
    canRace: !isGuarded && !(setError && path.ignoredReply),
    raisedFlag: busy.some(wasSet),
  };
}

export function requestOf({ machine }: Program, thread: Thread): AsyncRequest | undefined {
  const step = machine.steps[thread.at];
  return step?.op === "await" ? step.request : undefined;
}

export function mayRace(a: AsyncRequest | undefined, b: AsyncRequest | undefined): boolean {
  return a !== undefined && b !== undefined && (a.origin === b.origin || a.text === b.text);
}

export function cleared({ program }: StepSummary, row: Row, fields: readonly number[]): Row {
  return row.map((value, field) => {
    return fields.includes(field) && isSet(value) ? (program.machine.fields[field]?.cleared ?? value) : value;
  });
}
