import { memoized } from "../../project/collections.js";
import {
  type BoxChange,
  changed,
  changedThread,
  evaluate,
  type Shared,
  sharedKey,
  type Thread,
  threadKey,
} from "./configuration.js";
import type { Machine, Step, Term } from "./machine.js";
import type { Field, Row } from "./rows.js";
import type { StepFacts } from "./step-facts.js";
import { keyOf, literal, refined, truthOf, TRUTHY, UNKNOWN, type Value } from "./values.js";

export type Task = { kind: "thread"; thread: Thread } | { kind: "cleanup"; effect: number };

export interface Passing {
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
  passed: readonly Passing[];
  touched: readonly string[];
  /** What it did to boxes, which the threads that were already waiting must follow. */
  boxChanges: readonly BoxChange[];
  /** The origin of the last `catch` that it entered. */
  caught: number | undefined;
  aborted: boolean;
  /** Whether a request failed on it. */
  failed: boolean;
  /** It follows a reply, and has so far neither changed nor looked at anything that others share. */
  silent: boolean;
  /** What had to be so for this path to be taken. */
  conditions: readonly string[];
  threw: boolean;
}

export interface Program {
  machine: Machine;
  facts: StepFacts;
}

/** A loop that passes a write more often than this shows nothing new. */
const MOST_PASSES = 2;
/** Ends a recursion that never waits. */
const MOST_TASKS = 40;

const BLANK = {
  started: [],
  passed: [],
  touched: [],
  boxChanges: [],
  conditions: [],
  caught: undefined,
  aborted: false,
  failed: false,
  threw: false,
};

export interface Run {
  tasks: readonly Task[];
  isReply: boolean;
  /** It runs the same code twice on the same input, so each condition comes out as before, and nothing throws. */
  repeats: boolean;
  mostForks: number;
}

export function runTasks(
  program: Program,
  { row, refs, cleanups }: Shared,
  run: Run,
): { paths: Path[]; forks: number } {
  const open: Path[] = [{ ...BLANK, row, refs, cleanups, tasks: run.tasks, silent: run.isReply }];
  const seen = new Set<string>();
  const finished: Path[] = [];
  for (let path = open.pop(); path; path = open.pop()) {
    const key = pathKey(path);
    if (seen.has(key)) continue;
    if (run.repeats && (path.threw || !isConsistent(path))) continue;
    if (seen.add(key).size > run.mostForks) break;
    if (path.tasks.length === 0) finished.push(path);
    else open.push(...untilFork(program, path).reverse());
  }
  return { paths: finished, forks: seen.size };
}

export const writtenOn = memoized(
  ({ passed }: Path): ReadonlySet<number> => new Set(passed.flatMap(({ fields }) => fields)),
  new WeakMap(),
);

/** Whether no unknown condition came out both ways on it. It could, but no user would meet that. */
export const isConsistent = memoized(
  ({ conditions }: Path): boolean =>
    !conditions.some((said) => said.endsWith(" is true") && conditions.includes(said.replace(/true$/, "false"))),
  new WeakMap(),
);

export function tasksKey(tasks: readonly Task[]): string {
  return tasks.map((task) => (task.kind === "thread" ? threadKey(task.thread) : task.effect)).join(";");
}

function pathKey(path: Path): string {
  const passed = path.passed.map(({ site }) => site);
  const boxes = path.boxChanges.map((change) =>
    change.kind === "aged" ? change.site : keyOf(change.target) + keyOf(change.content),
  );
  const marks = [path.touched, path.caught, path.aborted, path.failed, path.silent];
  return [sharedKey(path), tasksKey(path.tasks), path.started.map(threadKey).sort(), passed, boxes, ...marks].join("|");
}

/** Stops at a jump back too, so that a loop is seen to come round. */
function untilFork(program: Program, start: Path): Path[] {
  for (let path = start; ;) {
    const [task, ...later] = path.tasks;
    if (!task) return [path];
    if (task.kind === "cleanup") {
      const tasks = [...asTasks(path.cleanups[task.effect]), ...later];
      path = { ...path, tasks, cleanups: path.cleanups.with(task.effect, undefined) };
      continue;
    }
    const thread = throughPlainSteps(program, task.thread, path);
    const step = program.facts.matters[thread.at] ? program.machine.steps[thread.at] : undefined;
    const rest = { ...path, tasks: later, silent: path.silent && !program.facts.shares[thread.at] };
    const next = step ? perform(program, step, thread, rest) : [rest];
    const [only] = next;
    if (!only || next.length > 1 || (step?.op === "jump" && step.to.at <= thread.at)) return next;
    path = only;
  }
}

/** Most steps only compute. They are taken on one copy of the variables. */
function throughPlainSteps(program: Program, start: Thread, path: Path): Thread {
  const { machine, facts } = program;
  let thread = start;
  let variables: Map<number, Value> | undefined;
  for (let { at } = start; ;) {
    const step = facts.matters[at] && !facts.shares[at] ? machine.steps[at] : undefined;
    const truth = step?.op === "branch" ? truthOf(evaluate(step.test, thread, path)) : undefined;
    if (step?.op === "assign") {
      if (facts.live[++at]?.has(step.variable) !== true) continue;
      const value = evaluate(step.value, thread, path);
      variables ??= new Map(start.variables);
      if (value === UNKNOWN) variables.delete(step.variable);
      else variables.set(step.variable, value);
      thread = { at, variables };
    } else if (step?.op === "jump" && step.to.at > at) at = step.to.at;
    else if (step?.op === "branch" && truth !== undefined) at = truth ? at + 1 : step.otherwise.at;
    else return at === start.at ? start : moved(program, thread, at);
  }
}

function asTasks(thread: Thread | undefined): Task[] {
  return thread ? [{ kind: "thread", thread }] : [];
}

function perform(program: Program, step: Step, thread: Thread, path: Path): Path[] {
  const value = (term: Term): Value => evaluate(term, thread, path);
  const at = (position: number, from: Thread = thread): Thread => moved(program, from, position);
  const goOn = (next: Thread, base: Path = path): Path => ({ ...base, tasks: [...asTasks(next), ...base.tasks] });
  const saying = (words: string, more: Partial<Path> = {}): Path => ({
    ...path,
    ...more,
    conditions: [...path.conditions, words],
  });
  const following = thread.at + 1;
  switch (step.op) {
    case "assign":
      return [goOn(at(following, assigned(thread, step.variable, value(step.value))))];
    case "allocate": {
      const change: BoxChange = { kind: "aged", site: step.site, cancels: !step.content };
      const box: Value = { kind: "box", site: step.site, latest: true, content: step.content && value(step.content) };
      const next = assigned(changedThread(thread, change), step.variable, box);
      return [goOn(at(following, next), changedEverywhere(path, change))];
    }
    case "store": {
      const change: BoxChange = { kind: "stored", target: value(step.box), content: value(step.value), cancels: true };
      return [change.target.kind === "box" ? changedEverywhere(goOn(at(following)), change) : goOn(at(following))];
    }
    case "set-ref":
      return [goOn(at(following), { ...path, refs: path.refs.with(step.ref, value(step.value)) })];
    case "branch": {
      const truth = truthOf(value(step.test));
      return (truth === undefined ? [true, false] : [truth]).map((taken) => {
        const next = throughPlainSteps(
          program,
          at(taken ? following : step.otherwise.at, knowing(thread, step.test, taken)),
          path,
        );
        return goOn(next, truth === undefined && step.words ? saying(`${step.words} is ${taken}`) : path);
      });
    }
    case "jump":
      return [goOn(at(step.to.at))];
    case "write": {
      if (path.passed.filter(({ site }) => site === step.site).length >= MOST_PASSES) return [];
      const row = [...path.row];
      for (const write of step.fields)
        row[write.field] = inRow(program.machine.fields[write.field], value(write.value));
      const passing = { site: step.site, fields: step.fields.map(({ field }) => field), row };
      return [goOn(at(following), { ...path, row, passed: [...path.passed, passing] })];
    }
    case "touch":
      return [goOn(at(following), { ...path, touched: [...new Set([...path.touched, step.trigger])] })];
    case "may-throw":
      return [goOn(at(following)), goOn(at(step.onThrow.at), saying(`${step.words} throws`, { threw: true }))];
    case "await":
    case "wait": {
      // Nobody can tell when a silent step was taken, so it and the next reply count as one.
      if (step.op === "await" && path.silent && path.tasks.length === 0 && path.started.length === 0) {
        return [
          goOn(at(following)),
          goOn(at(step.onFailure.at), saying(`${step.request.name} fails`, { failed: true })),
        ];
      }
      const repeats = path.started.filter((other) => other.at === thread.at).length;
      return [repeats >= MOST_PASSES ? path : { ...path, started: [...path.started, thread] }];
    }
    case "yield":
      return [{ ...path, tasks: [...path.tasks, ...asTasks(at(following))] }];
    case "spawn":
      return path.tasks.length > MOST_TASKS ? [] : [goOn(at(following), goOn(at(step.resume.at)))];
    case "on-cleanup": {
      const cleanup = program.facts.matters[step.cleanup.at] ? at(step.cleanup.at) : undefined;
      return [goOn(at(following), { ...path, cleanups: path.cleanups.with(step.effect, cleanup) })];
    }
    case "caught":
      return [goOn(at(following), { ...path, caught: step.origin })];
    case "aborted":
      return [goOn(at(following), { ...path, aborted: true })];
    case "end":
      return [path];
  }
}

/** A thread that runs has no history: `settle` gives it one when it waits again. */
export function moved({ facts }: Program, { variables }: Thread, at: number): Thread {
  const live = facts.live[at];
  for (const variable of variables.keys()) {
    if (!live?.has(variable)) return { at, variables: new Map([...variables].filter(([each]) => live?.has(each))) };
  }
  return { at, variables };
}

function assigned(thread: Thread, variable: number, value: Value): Thread {
  const variables = new Map(thread.variables);
  if (value === UNKNOWN) variables.delete(variable);
  else variables.set(variable, value);
  return { ...thread, variables };
}

function knowing(thread: Thread, test: Term, truth: boolean): Thread {
  if (test.kind === "not") return knowing(thread, test.operand, !truth);
  if (test.kind !== "variable") return thread;
  return assigned(thread, test.variable, refined(thread.variables.get(test.variable) ?? UNKNOWN, truth));
}

/** Rows do not tell one error text from another. */
function inRow(field: Field | undefined, value: Value): Value {
  const truth = truthOf(value);
  if (field?.role === "flag") return truth === undefined || value.kind === "literal" ? value : literal(truth);
  return value.kind === "box" || (value.kind === "literal" && truth) ? TRUTHY : value;
}

function changedEverywhere(path: Path, change: BoxChange): Path {
  const quietly = (thread: Thread): Thread => changedThread(thread, { ...change, cancels: false });
  return {
    ...path,
    refs: path.refs.map((value) => changed(value, change)),
    started: path.started.map((thread) => changedThread(thread, change)),
    cleanups: path.cleanups.map((cleanup) => cleanup && quietly(cleanup)),
    tasks: path.tasks.map((task) => (task.kind === "thread" ? { ...task, thread: quietly(task.thread) } : task)),
    boxChanges: path.boxChanges.length < MOST_TASKS ? [...path.boxChanges, change] : path.boxChanges,
  };
}
