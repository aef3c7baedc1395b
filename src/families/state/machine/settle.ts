import { memoized } from "../../../base/collections.js";
import type { Thread } from "./configuration.js";
import { isConsistent, type Path } from "./path.js";
import { indicesOf, isBusy, isFailure, type Row, rowKey, valueIn } from "./rows.js";
import type { Program } from "./run-steps.js";
import { type Cause, cleared, describe, type StepSummary } from "./step-summary.js";
import { type Bug, type Symptom, symptomsOf } from "./symptoms.js";
import { waitingAfter } from "./waiting.js";

/** How the explored machine departs from the code. */
export interface Leeway {
  mends: ReadonlySet<Bug>;
  /** Whether the last of two racing requests decides, as the fourth limit of `safe` allows. */
  lastDecides: boolean;
}

export interface Settled {
  row: Row;
  waiting: Thread[];
  symptoms: Symptom[];
  /** The row that the flags give, where the last of two racing requests was let decide. */
  raced: Row | undefined;
}

/** Reads a finished path as the end of requests: which raced, and which bugs showed or, if asked, were mended. */
export function settle(program: Program, cause: Cause, path: Path, leeway: Leeway): Settled {
  const { mends } = leeway;
  const step = describe(program, path.failed ? { from: cause.from, woken: cause.woken, kind: "failure" } : cause, path);
  const decided =
    leeway.lastDecides && step.outcome && step.history.rival && step.history.rival !== step.outcome
      ? lastDecides(step)
      : path.row;
  const symptoms = path.passed.length > 0 && isReplayable(path) ? symptomsOf(step, decided) : [];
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
  return { row, waiting: waitingAfter(step, row, leeway.lastDecides), symptoms, raced };
}

/** A bug is reported only on a path that a user can bring about, which a guard that is not tracked may forbid. */
const isReplayable = memoized(
  (path: Path): boolean =>
    isConsistent(path) && !path.conditions.some((said) => /\bthis\.(?!props)|\.current\b/.test(said)),
  new WeakMap(),
);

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
