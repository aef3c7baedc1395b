import { memoized } from "../../../base/collections.js";
import { areAttainable } from "./conditions.js";
import type { Thread } from "./configuration.js";
import type { Path } from "./path.js";
import { indicesOf, isBusy, isFailure, type Row, rowKey, valueIn } from "./rows.js";
import type { Program } from "./run-steps.js";
import { type Cause, cleared, type StepSummary, summarize } from "./step-summary.js";
import { type Bug, type Symptom, symptomsOf, unmendedSymptomsOf } from "./symptoms.js";
import { waitingAfter } from "./waiting.js";

/** How the explored machine departs from the code. */
export interface Relaxations {
  mends: ReadonlySet<Bug>;
  /** Whether the last of two racing requests decides, as the fourth limit of `safe` allows. */
  lastDecides: boolean;
  /** Whether the bugs that no union mends are looked for too. */
  seeksBugs?: boolean;
  /** Whether the steps that no user of today's code can take are left out. */
  onlyAttainable?: boolean;
  /** Whether a machine with too many configurations is explored in a pool, which covers more than can happen. */
  pools?: boolean;
  /** Whether StrictMode's second mount is left out. */
  mountsOnce?: boolean;
  /** Cuts the row that a step ends in down to one variant, given the fields that the step has written. */
  cut?: (row: Row, written: readonly number[]) => Row;
}

export interface SettledStep {
  row: Row;
  waiting: Thread[];
  symptoms: Symptom[];
  /** The row that the flags give, where the last of two racing requests was let decide. */
  raced: Row | undefined;
}

/** Reads a finished path as the end of requests: which raced, and which bugs showed or, if asked, were mended. */
export function settleStep(program: Program, cause: Cause, path: Path, relaxations: Relaxations): SettledStep {
  const { mends } = relaxations;
  const step = summarize(
    program,
    path.failed ? { from: cause.from, woken: cause.woken, kind: "failure" } : cause,
    path,
  );
  const endsRace = step.outcome && step.history.rival && step.history.rival !== step.outcome;

  const decided = relaxations.lastDecides && endsRace && step.canRace ? lastDecides(step) : path.row;
  const symptoms = path.passed.length > 0 && isReplayable(path) ? symptomsOf(step, decided) : [];
  if (relaxations.seeksBugs && isReplayable(path)) symptoms.push(...unmendedSymptomsOf(step, decided));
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
  row = relaxations.cut?.(row, [...step.written]) ?? row;
  const raced = rowKey(decided) === rowKey(path.row) ? undefined : path.row;
  return { row, waiting: waitingAfter(step, row, relaxations.lastDecides), symptoms, raced };
}

const isReplayable = memoized((path: Path): boolean => areAttainable(path.conditions, undefined), new WeakMap());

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
