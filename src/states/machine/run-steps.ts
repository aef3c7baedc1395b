import {
  aged,
  type Configuration,
  configurationKey,
  evaluate,
  stored,
  type Thread,
  threadKey,
} from "./configuration.js";
import type { Machine, Step, Term } from "./machine.js";
import type { Field } from "./rows.js";
import type { StepFacts } from "./step-facts.js";
import { keyOf, literal, refined, TRUTHY, truthOf, UNKNOWN, type Value } from "./values.js";

export type Task = { kind: "thread"; thread: Thread } | { kind: "cleanup"; effect: number };

export interface Passing {
  site: number;
  fields: readonly number[];
}

/** One way through the code, from an event or a reply until everything waits again. */
export interface Path extends Configuration {
  tasks: readonly Task[];
  /** The threads that came to wait on this path. */
  started: readonly Thread[];
  passed: readonly Passing[];
  touched: readonly string[];
  /** The origin of the last `catch` that it entered. */
  caught: number | undefined;
  aborted: boolean;
  /** What had to be so for this path to be taken. */
  conditions: readonly string[];
  threw: boolean;
}

export interface Program {
  machine: Machine;
  facts: StepFacts;
  /** Counts work, and throws past the limit. */
  spend(): void;
}

/** A loop that passes a write more often than this shows nothing new. */
const MOST_PASSES = 2;

export function runTasks(program: Program, from: Configuration, tasks: readonly Task[]): Path[] {
  const blank = {
    started: [],
    passed: [],
    touched: [],
    caught: undefined,
    aborted: false,
    conditions: [],
    threw: false,
  };
  const open: Path[] = [{ ...from, ...blank, tasks }];
  const seen = new Set<string>();
  const finished: Path[] = [];
  for (let path = open.pop(); path; path = open.pop()) {
    const key = pathKey(path);
    if (seen.has(key)) continue;
    seen.add(key);
    program.spend();
    if (path.tasks.length === 0) finished.push(path);
    else open.push(...untilFork(program, path).reverse());
  }
  return finished;
}

function pathKey(path: Path): string {
  const tasks = path.tasks.map((task) => (task.kind === "thread" ? threadKey(task.thread) : task.effect));
  const passed = path.passed.map(({ site }) => site);
  const marks = [path.touched, path.caught, path.aborted];
  return [configurationKey(path), tasks, path.started.map(threadKey), passed, ...marks].join("|");
}

/** Stops at a jump too, which is where loops come round and branches meet. */
function untilFork(program: Program, start: Path): Path[] {
  for (let path = start; ;) {
    const [task, ...later] = path.tasks;
    if (!task) return [path];
    if (task.kind === "cleanup") {
      path = { ...path, tasks: [...asTasks(path.cleanups[task.effect]), ...later] };
      path = { ...path, cleanups: path.cleanups.with(task.effect, undefined) };
      continue;
    }
    const step = program.facts.matters[task.thread.at] ? program.machine.steps[task.thread.at] : undefined;
    const next = step ? perform(program, step, task.thread, { ...path, tasks: later }) : [{ ...path, tasks: later }];
    const [only] = next;
    if (!only || next.length > 1 || step?.op === "jump") return next;
    path = only;
  }
}

function asTasks(thread: Thread | undefined): Task[] {
  return thread ? [{ kind: "thread", thread }] : [];
}

function perform(program: Program, step: Step, thread: Thread, path: Path): Path[] {
  const value = (term: Term): Value => evaluate(term, thread, path);
  const at = (position: number, from: Thread = thread): Thread => moved(program, from, position);
  const goOn = (next: Thread, base: Path = path): Path => ({ ...base, tasks: [...asTasks(next), ...base.tasks] });
  const following = thread.at + 1;
  switch (step.op) {
    case "assign":
      return [goOn(at(following, assigned(thread, step.variable, value(step.value))))];
    case "allocate": {
      const age = aged(step.site);
      const box: Value = { kind: "box", site: step.site, latest: true, content: step.content && value(step.content) };
      const next = assigned(changedThread(thread, age, false), step.variable, box);
      return [goOn(at(following, next), changedEverywhere(path, age, !step.content))];
    }
    case "store":
      return [changedEverywhere(goOn(at(following)), stored(value(step.box), value(step.value)), true)];
    case "set-ref":
      return [goOn(at(following), { ...path, refs: path.refs.with(step.ref, value(step.value)) })];
    case "branch": {
      const truth = truthOf(value(step.test));
      return (truth === undefined ? [true, false] : [truth]).map((taken) => {
        const said = truth === undefined && step.words ? [`${step.words} is ${taken}`] : [];
        const next = at(taken ? following : step.otherwise.at, knowing(thread, step.test, taken));
        return goOn(next, { ...path, conditions: [...path.conditions, ...said] });
      });
    }
    case "jump":
      return [goOn(at(step.to.at))];
    case "write": {
      if (path.passed.filter(({ site }) => site === step.site).length >= MOST_PASSES) return [];
      const row = [...path.row];
      for (const write of step.fields)
        row[write.field] = inRow(program.machine.fields[write.field], value(write.value));
      const passing = { site: step.site, fields: step.fields.map(({ field }) => field) };
      return [goOn(at(following), { ...path, row, passed: [...path.passed, passing] })];
    }
    case "touch":
      return [goOn(at(following), { ...path, touched: [...new Set([...path.touched, step.trigger])] })];
    case "may-throw": {
      const thrown = { ...path, threw: true, conditions: [...path.conditions, `${step.words} throws`] };
      return [goOn(at(following)), goOn(at(step.onThrow.at), thrown)];
    }
    case "await":
    case "wait": {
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

/** Ends a recursion that never waits. */
const MOST_TASKS = 40;

export function moved({ facts }: Program, thread: Thread, at: number): Thread {
  const live = facts.live[at];
  const kept = [...thread.variables].filter(([variable]) => live?.has(variable));
  return { ...thread, at, variables: kept.length === thread.variables.size ? thread.variables : new Map(kept) };
}

function assigned(thread: Thread, variable: number, value: Value): Thread {
  return { ...thread, variables: new Map(thread.variables).set(variable, value) };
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

function changedThread(thread: Thread, change: (value: Value) => Value, cancels: boolean): Thread {
  const variables = new Map([...thread.variables].map(([variable, value]) => [variable, change(value)]));
  const differs = [...thread.variables].some(([variable, value]) => {
    return keyOf(value) !== keyOf(variables.get(variable) ?? value);
  });
  const history = thread.history && differs && cancels ? { ...thread.history, cancelled: true } : thread.history;
  return { ...thread, variables, history };
}

function changedEverywhere(path: Path, change: (value: Value) => Value, cancels: boolean): Path {
  const quietly = (thread: Thread): Thread => changedThread(thread, change, false);
  const waitingOne = (thread: Thread): Thread =>
    changedThread({ ...thread, history: thread.history ?? NO_HISTORY }, change, cancels);
  return {
    ...path,
    refs: path.refs.map(change),
    waiting: path.waiting.map(waitingOne),
    started: path.started.map(waitingOne),
    cleanups: path.cleanups.map((cleanup) => cleanup && quietly(cleanup)),
    tasks: path.tasks.map((task) => (task.kind === "thread" ? { ...task, thread: quietly(task.thread) } : task)),
  };
}

export const NO_HISTORY = { ownsFlag: false, inheritedError: false, cancelled: false, rival: undefined };
