import { memoized } from "../../../base/collections.js";
import type { Condition } from "./conditions.js";
import { type BoxChange, type Shared, sharedKey, type Thread, threadsKey } from "./configuration.js";
import type { Row } from "./rows.js";
import { valueKey } from "./values.js";

export type Task = { kind: "thread"; thread: Thread } | { kind: "cleanup"; effect: number };

export interface WriteEvent {
  site: number;
  fields: readonly number[];
  /** Right after it. */
  row: Row;
}

/** One way through the code, from an event or a reply until everything waits again. */
export interface Path extends Shared {
  tasks: readonly Task[];
  /** The threads that came to wait on this path. */
  started: readonly Thread[];
  passed: readonly WriteEvent[];
  touched: readonly string[];
  /** What it did to boxes, which the threads that were already waiting must follow. */
  boxChanges: readonly BoxChange[];
  /** The origin of the last `catch` that it entered. */
  caught: number | undefined;
  aborted: boolean;
  /** Whether a request failed on it. */
  failed: boolean;
  /** The last request that it waited for has succeeded with a reply that is ignored, and nothing has thrown since. */
  ignoredReply: boolean;
  /** It follows a reply, and has so far neither changed nor looked at anything that others share. */
  silent: boolean;
  conditions: readonly Condition[];
  threw: boolean;
  /** It has gone on after an `await` of something that was there already, and so outside React's own event. */
  yielded: boolean;
}

export function pathFrom(
  { row, refs, cleanups }: Shared,
  start: Pick<Path, "tasks" | "silent" | "ignoredReply">,
): Path {
  const { tasks, silent, ignoredReply } = start;
  return {
    row,
    refs,
    cleanups,
    tasks,
    started: [],
    passed: [],
    touched: [],
    boxChanges: [],
    conditions: [],
    caught: undefined,
    aborted: false,
    failed: false,
    ignoredReply,
    threw: false,
    yielded: false,
    silent,
  };
}

/** A copy to go another way with. It is spelt out, so that all paths have one shape for V8. */
export function forkOf(path: Path): Path {
  const { row, refs, cleanups, tasks, started, passed, touched, boxChanges, conditions } = path;
  const { caught, aborted, failed, ignoredReply, threw, yielded, silent } = path;
  return {
    row,
    refs,
    cleanups,
    tasks,
    started,
    passed,
    touched,
    boxChanges,
    conditions,
    caught,
    aborted,
    failed,
    ignoredReply,
    threw,
    yielded,
    silent,
  };
}

/** For a finished path. */
export const writtenOn = memoized(
  ({ passed }: Path): ReadonlySet<number> => new Set(passed.flatMap(({ fields }) => fields)),
  new WeakMap(),
);

export function tasksKey(tasks: readonly Task[]): string {
  let key = "";
  for (const task of tasks) key += `${task.kind === "thread" ? task.thread.key : task.effect};`;
  return key;
}

export function sitesKey(passed: readonly WriteEvent[]): string {
  let key = "";
  for (const { site } of passed) key += `${site},`;
  return key;
}

export function pathKey(path: Path): string {
  const { touched, caught, aborted, failed, silent } = path;
  let boxes = "";
  for (const change of path.boxChanges)
    boxes += `${change.kind === "aged" ? change.site : valueKey(change.target) + valueKey(change.content)},`;
  const marks = `${touched.join()}|${caught}|${+aborted}${+failed}${+silent}${+path.yielded}${+path.ignoredReply}`;
  return `${sharedKey(path)}|${tasksKey(path.tasks)}|${threadsKey(path.started)}|${sitesKey(path.passed)}|${boxes}|${marks}`;
}
