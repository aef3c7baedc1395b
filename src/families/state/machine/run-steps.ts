import { areConsistent, type Condition } from "./conditions.js";
import { type BoxChange, changed, changedThread, type Shared, Thread, valueOfTerm } from "./configuration.js";
import type { Machine, Step, Term } from "./machine.js";
import { forkOf, type Path, pathFrom, pathKey, type Task } from "./path.js";
import type { Field } from "./rows.js";
import type { StepFacts } from "./step-facts.js";
import { ANY_TRUTHY, ANY_VALUE, literal, refined, truthOf, type Value } from "./values.js";

export interface Program {
  machine: Machine;
  facts: StepFacts;
}

/** A loop that passes a write more often than this shows nothing new. */
const MOST_PASSES = 2;
/** Ends a recursion that never waits. */
const MOST_TASKS = 40;

export interface TaskBatch {
  tasks: readonly Task[];
  isReply: boolean;
  ignoredReply: boolean;
  /** It runs the same code twice on the same input, so each condition comes out as before, and nothing throws. */
  repeats: boolean;
  mostForks: number;
}

export function runTasks(program: Program, from: Shared, run: TaskBatch): { paths: Path[]; forks: number } {
  const open = [pathFrom(from, { tasks: run.tasks, silent: run.isReply, ignoredReply: run.ignoredReply })];
  const seen = new Set<string>();
  const finished: Path[] = [];
  for (let path = open.pop(); path; path = open.pop()) {
    const key = pathKey(path);
    if (seen.has(key)) continue;
    if (run.repeats && (path.threw || !areConsistent(path.conditions))) continue;
    if (seen.add(key).size > run.mostForks) break;
    if (path.tasks.length === 0) finished.push(path);
    else open.push(...untilFork(program, path).reverse());
  }
  return { paths: finished, forks: seen.size };
}

/** Takes the path itself further. It stops at a jump back too, so that a loop is seen to come round. */
function untilFork(program: Program, path: Path): Path[] {
  for (;;) {
    const task = path.tasks[0];
    if (!task) return [path];
    path.tasks = path.tasks.slice(1);
    if (task.kind === "cleanup") {
      const cleanup = path.cleanups[task.effect];
      if (!cleanup) continue;
      path.cleanups = path.cleanups.with(task.effect, undefined);
      goOn(path, cleanup);
      continue;
    }
    const thread = throughPlainSteps(program, task.thread, path);
    const step = program.facts.matters[thread.at] ? program.machine.steps[thread.at] : undefined;
    path.silent &&= !program.facts.shares[thread.at];
    const next = step ? perform(program, step, thread, path) : [path];
    if (next.length !== 1 || (step?.op === "jump" && step.to.at <= thread.at)) return next;
  }
}

/** Most steps only compute. They are taken on one copy of the variables. */
function throughPlainSteps(program: Program, start: Thread, path: Path): Thread {
  const { machine, facts } = program;
  let thread = start;
  let variables: Map<number, Value> | undefined;
  for (let { at } = start; ;) {
    const step = facts.matters[at] && !facts.shares[at] ? machine.steps[at] : undefined;
    const truth = step?.op === "branch" ? truthOf(valueOfTerm(step.test, thread, path)) : undefined;
    if (step?.op === "assign") {
      if (facts.live[++at]?.has(step.variable) !== true) continue;
      const value = valueOfTerm(step.value, thread, path);
      variables ??= new Map(start.variables);
      if (value === ANY_VALUE) variables.delete(step.variable);
      else variables.set(step.variable, value);
      thread = new Thread(at, variables);
    } else if (step?.op === "jump" && step.to.at > at) at = step.to.at;
    else if (step?.op === "branch" && truth !== undefined) at = truth ? at + 1 : step.otherwise.at;
    else return at === start.at ? start : moved(program, thread, at);
  }
}

function goOn(path: Path, thread: Thread): Path {
  path.tasks = [{ kind: "thread", thread }, ...path.tasks];
  return path;
}

function assuming(path: Path, condition: Condition): Path {
  path.conditions = [...path.conditions, condition];
  return path;
}

/** The ways on from one step. The path that is given becomes one of them. */
function perform(program: Program, step: Step, thread: Thread, path: Path): Path[] {
  const value = (term: Term): Value => valueOfTerm(term, thread, path);
  const at = (position: number, from: Thread = thread): Thread => moved(program, from, position);
  const following = thread.at + 1;
  switch (step.op) {
    case "assign":
      return [goOn(path, at(following, assigned(thread, step.variable, value(step.value))))];
    case "allocate": {
      const change: BoxChange = { kind: "aged", site: step.site, cancels: !step.content };
      const box: Value = { kind: "box", site: step.site, latest: true, content: step.content && value(step.content) };
      const next = assigned(changedThread(thread, change), step.variable, box);
      return [goOn(changeEverywhere(path, change), at(following, next))];
    }
    case "store": {
      const change: BoxChange = { kind: "stored", target: value(step.box), content: value(step.value), cancels: true };
      goOn(path, at(following));
      return [change.target.kind === "box" ? changeEverywhere(path, change) : path];
    }
    case "set-ref":
      path.refs = path.refs.with(step.ref, value(step.value));
      break;
    case "branch": {
      const truth = truthOf(value(step.test));
      const take = (way: Path, taken: boolean): Path => {
        const next = at(taken ? following : step.otherwise.at, knowing(thread, step.test, taken));
        if (truth === undefined && step.about && (taken || !step.about.isRare))
          assuming(way, { kind: "branch", about: step.about, taken });
        return goOn(way, throughPlainSteps(program, next, way));
      };
      return truth === undefined ? [take(forkOf(path), true), take(path, false)] : [take(path, truth)];
    }
    case "jump":
      return [goOn(path, at(step.to.at))];
    case "write": {
      if (path.passed.filter(({ site }) => site === step.site).length >= MOST_PASSES) return [];
      const row = [...path.row];
      for (const write of step.fields)
        row[write.field] = inRow(program.machine.fields[write.field], value(write.value));
      path.row = row;
      path.passed = [...path.passed, { site: step.site, fields: step.fields.map(({ field }) => field), row }];
      break;
    }
    case "touch":
      if (!path.touched.includes(step.trigger)) path.touched = [...path.touched, step.trigger];
      break;
    case "may-throw": {
      const throwing = assuming(forkOf(path), { kind: "throws", about: step.about });
      throwing.threw = true;
      throwing.ignoredReply = false;
      return [goOn(path, at(following)), goOn(throwing, at(step.onThrow.at))];
    }
    case "await":
    case "wait": {
      // Nobody can tell when a silent step was taken, so it and the next reply count as one.
      if (step.op === "await" && path.silent && path.tasks.length === 0 && path.started.length === 0) {
        const failing = assuming(forkOf(path), { kind: "fails", about: step.request.name });
        failing.failed = true;
        failing.ignoredReply = false;
        path.ignoredReply = step.request.isReplyIgnored;
        return [goOn(path, at(following)), goOn(failing, at(step.onFailure.at))];
      }
      const repeats = path.started.filter((other) => other.at === thread.at).length;
      if (repeats < MOST_PASSES) path.started = [...path.started, thread];
      return [path];
    }
    case "yield":
      path.yielded = true;
      path.tasks = [...path.tasks, { kind: "thread", thread: at(following) }];
      return [path];
    case "spawn":
      return path.tasks.length > MOST_TASKS ? [] : [goOn(goOn(path, at(step.resume.at)), at(following))];
    case "on-cleanup": {
      const cleanup = program.facts.matters[step.cleanup.at] ? at(step.cleanup.at) : undefined;
      path.cleanups = path.cleanups.with(step.effect, cleanup);
      break;
    }
    case "caught":
      path.caught = step.origin;
      break;
    case "aborted":
      path.aborted = true;
      break;
    case "crash":
      return [];
    case "end":
      return [path];
  }
  return [goOn(path, at(following))];
}

/** A thread that runs has no history: `settle` gives it one when it waits again. */
export function moved({ facts }: Program, { variables }: Thread, at: number): Thread {
  const live = facts.live[at];
  let kept: Map<number, Value> | undefined;
  for (const variable of variables.keys()) if (!live?.has(variable)) (kept ??= new Map(variables)).delete(variable);
  return new Thread(at, kept ?? variables);
}

function assigned(thread: Thread, variable: number, value: Value): Thread {
  const variables = new Map(thread.variables);
  if (value === ANY_VALUE) variables.delete(variable);
  else variables.set(variable, value);
  return new Thread(thread.at, variables, thread.history);
}

function knowing(thread: Thread, test: Term, truth: boolean): Thread {
  if (test.kind === "not") return knowing(thread, test.operand, !truth);
  if (test.kind !== "variable") return thread;
  return assigned(thread, test.variable, refined(thread.variables.get(test.variable) ?? ANY_VALUE, truth));
}

/** Rows do not tell one error text from another. */
function inRow(field: Field | undefined, value: Value): Value {
  const truth = truthOf(value);
  if (field?.role === "tag") return value;
  if (field?.role === "flag") return truth === undefined || value.kind === "literal" ? value : literal(truth);
  return value.kind === "box" || (value.kind === "literal" && truth) ? ANY_TRUTHY : value;
}

function changeEverywhere(path: Path, change: BoxChange): Path {
  const quiet = { ...change, cancels: false };
  path.refs = path.refs.map((value) => changed(value, change));
  path.started = path.started.map((thread) => changedThread(thread, change));
  path.cleanups = path.cleanups.map((cleanup) => cleanup && changedThread(cleanup, quiet));
  path.tasks = path.tasks.map((task) =>
    task.kind === "thread" ? { kind: "thread", thread: changedThread(task.thread, quiet) } : task,
  );
  if (path.boxChanges.length < MOST_TASKS) path.boxChanges = [...path.boxChanges, change];
  return path;
}
