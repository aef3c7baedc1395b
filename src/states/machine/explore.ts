import { type Configuration, configurationKey, sharedKey, type Thread } from "./configuration.js";
import { mayHold } from "./formula.js";
import type { Label, Machine } from "./machine.js";
import { type Row, rowKey, valueIn } from "./rows.js";
import { moved, type Passing, type Path, type Program, runTasks, type Task, tasksKey, writtenOn } from "./run-steps.js";
import { type Cause, type Leeway, settle, type Symptom } from "./settle.js";
import { factsOf } from "./step-facts.js";
import { keyOf } from "./values.js";

export const MOST_CONFIGURATIONS = 2_000;
/** Bounds the time where a few configurations have very many paths. */
const WORK_FOR_EACH = 15;

/** The steps that lead somewhere, last first. */
export interface Trail {
  words: string;
  conditions: readonly string[];
  before: Trail | undefined;
}

/** One settled step from row to row, with the shortest trail that ends in it. */
export interface Move {
  from: Row;
  to: Row;
  passed: readonly Passing[];
  /** What sets it off, without the conditions on its way. */
  words: string;
  kind: Cause["kind"];
  symptoms: readonly Symptom[];
  raced: Row | undefined;
  trail: Trail;
}

export interface Exploration {
  rows: readonly Row[];
  /** Shortest trail first. */
  moves: readonly Move[];
  /** Whether it ended before the limit. What an incomplete one has found is still reachable. */
  isComplete: boolean;
}

interface Stimulus extends Cause {
  tasks: Task[];
  words: string;
  /** Traces prefer what a user meets first. */
  cost: number;
  repeats?: boolean;
}

class TooLarge extends Error {}

/** Visits the configurations that the machine can reach, nearest first, up to `limit` of them. */
export function explore(machine: Machine, leeway: Leeway, limit: number): Exploration {
  const search = new Search(machine, leeway, limit);
  try {
    search.run();
    return search.result(true);
  } catch (error) {
    if (error instanceof TooLarge) return search.result(false);
    throw error;
  }
}

export function wordsAlong(trail: Trail | undefined): string[] {
  if (!trail) return [];
  const conditions = [...new Set(trail.conditions)].join(", ");
  return [
    ...wordsAlong(trail.before),
    ...(trail.words ? [conditions ? `${trail.words} (${conditions})` : trail.words] : []),
  ];
}

class Search {
  private readonly program: Program;
  private readonly byCost: { configuration: Configuration; trail: Trail | undefined }[][];
  private readonly visited = new Set<string>();
  private readonly rows = new Map<string, Row>();
  private readonly moves = new Map<string, { move: Move; cost: number }>();
  /** The paths from a stimulus do not depend on what else is waiting. */
  private readonly paths = new Map<string, Path[]>();
  private work = 0;
  private isCutShort = false;

  constructor(
    machine: Machine,
    private readonly leeway: Leeway,
    private readonly limit: number,
  ) {
    this.program = { machine, facts: factsOf(machine) };
    this.byCost = [machine.starts.map(({ row }) => ({ configuration: startingAt(machine, row), trail: undefined }))];
    for (const { row } of machine.starts) this.rows.set(rowKey(row), row);
  }

  run(): void {
    for (let cost = 0; cost < this.byCost.length; cost++) {
      for (const { configuration, trail } of this.byCost[cost] ?? []) {
        const key = configurationKey(configuration);
        if (this.visited.has(key)) continue;
        if (this.visited.add(key).size > this.limit) throw new TooLarge();
        for (const stimulus of stimuliOf(this.program, configuration)) {
          for (const path of this.pathsFrom(stimulus)) this.follow(stimulus, path, trail, cost);
        }
      }
    }
  }

  result(isComplete: boolean): Exploration {
    const moves = [...this.moves.values()].sort((a, b) => a.cost - b.cost).map(({ move }) => move);
    return { rows: [...this.rows.values()], moves, isComplete: isComplete && !this.isCutShort };
  }

  private spend(work = 1): void {
    if ((this.work += work) > this.limit * WORK_FOR_EACH) throw new TooLarge();
  }

  private pathsFrom({ from, tasks, woken, repeats = false }: Stimulus): Path[] {
    const key = `${sharedKey(from)}|${tasksKey(tasks)}`;
    const known = this.paths.get(key);
    if (known) return known;
    const mostForks = this.limit * 2;
    const { paths, forks } = runTasks(this.program, from, { tasks, isReply: woken !== undefined, repeats, mostForks });
    this.paths.set(key, paths);
    this.isCutShort ||= forks > mostForks;
    this.spend(forks);
    return paths;
  }

  private follow(stimulus: Stimulus, path: Path, before: Trail | undefined, costSoFar: number): void {
    if (stimulus.kind === "event" && leadsNowhere(stimulus, path)) return;
    this.spend();
    const { row, waiting, symptoms, raced } = settle(this.program, stimulus, path, this.leeway);
    const trail = { words: stimulus.words, conditions: path.conditions, before };
    const cost = costSoFar + stimulus.cost + (path.threw ? 3 : 0) + Number(path.failed);
    const kind = path.failed ? "failure" : stimulus.kind;
    const move = {
      from: stimulus.from.row,
      to: row,
      passed: path.passed,
      words: stimulus.words,
      kind,
      symptoms,
      raced,
      trail,
    };
    const id = moveKey(move);
    if (cost < (this.moves.get(id)?.cost ?? Infinity)) this.moves.set(id, { move, cost });
    this.rows.set(rowKey(row), row);
    for (const due of dueAfter(this.program.machine, stimulus, path, row)) {
      const configuration = {
        row,
        refs: path.refs,
        cleanups: path.cleanups,
        waiting,
        due,
        mounted: isMounted(stimulus),
      };
      (this.byCost[cost] ??= []).push({ configuration, trail });
    }
  }
}

function leadsNowhere({ from }: Stimulus, path: Path): boolean {
  const steps = path.passed.length + path.started.length + path.touched.length + path.boxChanges.length;
  return steps === 0 && rowKey(path.refs) === rowKey(from.refs);
}

function moveKey({ from, to, passed, words, kind, symptoms, raced }: Move): string {
  const sites = passed.map(({ site }) => site);
  return [rowKey(from), rowKey(to), sites, words, kind, symptoms.map(({ bug }) => bug), raced && rowKey(raced)].join(
    "|",
  );
}

function startingAt({ refs, effects }: Machine, row: Row): Configuration {
  const due = effects.map((_, index) => index);
  return { row, refs, waiting: [], cleanups: effects.map(() => undefined), due, mounted: effects.length === 0 };
}

function isMounted({ from, kind }: Stimulus): boolean {
  return from.mounted || kind === "effect";
}

function stimuliOf(program: Program, from: Configuration): Stimulus[] {
  const { machine } = program;
  const begin = (start: Label): Task => {
    const thread = moved(program, { at: start.at, variables: new Map(from.row.entries()) }, start.at);
    return { kind: "thread", thread };
  };
  const rerun = (effects: readonly number[]): Task[] => [
    ...effects.map((effect): Task => ({ kind: "cleanup", effect })),
    ...machine.effects.flatMap(({ start }, index) => (effects.includes(index) ? [begin(start)] : [])),
  ];
  const base = { from, cost: 1 };
  const events = machine.handlers
    .filter(({ enabled, escaped }) => (escaped || from.due.length === 0) && mayHold(enabled, from.row))
    .map(({ start, words }): Stimulus => ({ ...base, kind: "event", words, tasks: [begin(start)] }));

  if (from.due.length > 0) {
    const effects = { ...base, from: { ...from, due: [] }, kind: "effect" as const, tasks: rerun(from.due) };
    const early = events.map((event) => ({ ...event, cost: 4 }));
    if (from.mounted) return [{ ...effects, words: "" }, ...early];
    const twice = {
      ...effects,
      words: "it mounts in StrictMode",
      cost: 4,
      repeats: true,
      tasks: [...effects.tasks, ...effects.tasks],
    };
    return [{ ...effects, words: "it mounts" }, twice, ...early];
  }
  const changes = machine.outsideTriggers.map((trigger): Stimulus => {
    return { ...base, kind: "effect", words: `\`${trigger}\` changes`, tasks: rerun(effectsOn(machine, [trigger])) };
  });
  return [...from.waiting.flatMap((thread) => wakings(program, from, thread)), ...events, ...changes];
}

function wakings(program: Program, configuration: Configuration, woken: Thread): Stimulus[] {
  const step = program.machine.steps[woken.at];
  const from = { ...configuration, waiting: configuration.waiting.filter((thread) => thread !== woken) };
  const resume = (at: number): Task[] => [{ kind: "thread", thread: moved(program, woken, at) }];
  const base = { from, woken, cost: 1, tasks: resume(woken.at + 1) };
  if (step?.op === "wait") return [{ ...base, kind: "timer", words: step.words }];
  if (step?.op !== "await") return [];
  const name = `${woken.history?.cancelled ? "the cancelled " : ""}${step.request.name}`;
  return [
    { ...base, kind: "success", words: `${name} succeeds` },
    { ...base, kind: "failure", words: `${name} fails`, tasks: resume(step.onFailure.at) },
  ];
}

function effectsOn({ effects }: Machine, triggers: readonly string[]): number[] {
  return effects.flatMap((effect, index) => (effect.triggers.some((name) => triggers.includes(name)) ? [index] : []));
}

/** The sets of effects that may be due. A payload that is written again may or may not be the same value. */
function dueAfter(machine: Machine, { from }: Stimulus, path: Path, row: Row): number[][] {
  if (machine.effects.length === 0) return [[]];
  const written = writtenOn(path);
  const differs = (field: number): boolean => keyOf(valueIn(from.row, field)) !== keyOf(valueIn(row, field));
  const isRewritten = (field: number): boolean => written.has(field) && valueIn(row, field).kind !== "literal";
  const pending = [...from.due, ...effectsOn(machine, path.touched)];
  const dueIf = (changed: (field: number) => boolean): number[] =>
    machine.effects.flatMap(({ watches }, index) => (pending.includes(index) || watches.some(changed) ? [index] : []));
  const [surely, possibly] = [dueIf(differs), dueIf((field) => differs(field) || isRewritten(field))];
  return surely.length === possibly.length ? [surely] : [surely, possibly];
}
