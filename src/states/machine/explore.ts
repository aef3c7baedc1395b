import { type Configuration, configurationKey, type Thread } from "./configuration.js";
import { mayHold } from "./formula.js";
import type { Label, Machine } from "./machine.js";
import { type Row, rowKey, valueIn } from "./rows.js";
import { moved, type Passing, type Path, type Program, runTasks, type Task } from "./run-steps.js";
import { type Bug, type Cause, settle, type Symptom } from "./settle.js";
import { factsOf } from "./step-facts.js";
import { keyOf } from "./values.js";

export const MOST_CONFIGURATIONS = 5_000;
/** The forks followed in all, which bounds the time where a few configurations have very many paths. */
const MOST_FORKS = 100_000;

/** The steps that lead somewhere, last first. */
export interface Trail {
  words: string;
  before: Trail | undefined;
}

/** One settled step from row to row, with the shortest trail that ends in it. */
export interface Move {
  from: Row;
  to: Row;
  passed: readonly Passing[];
  /** What sets it off, without the conditions on its way. */
  words: string;
  kind: "event" | "effect" | "success" | "failure" | "timer";
  symptoms: readonly Symptom[];
  raced: Row | undefined;
  trail: Trail;
}

export interface Exploration {
  rows: readonly Row[];
  /** Shortest trail first. */
  moves: readonly Move[];
  configurations: number;
}

interface Stimulus extends Cause {
  tasks: Task[];
  words: string;
  kind: Move["kind"];
  /** Traces prefer what a user meets first. */
  cost: number;
  /** It runs the same code twice on the same input. */
  repeats?: boolean;
}

class TooLarge extends Error {}

/** Visits every configuration that the machine can reach; `undefined` where there are too many. */
export function explore(machine: Machine, mends: ReadonlySet<Bug> = new Set()): Exploration | undefined {
  let forks = 0;
  const spend = (): void => {
    if (++forks > MOST_FORKS) throw new TooLarge();
  };
  try {
    return search({ machine, facts: factsOf(machine), spend }, mends);
  } catch (error) {
    if (error instanceof TooLarge) return undefined;
    throw error;
  }
}

export function wordsAlong(trail: Trail | undefined): string[] {
  return trail ? [...wordsAlong(trail.before), trail.words].filter(Boolean) : [];
}

function search(program: Program, mends: ReadonlySet<Bug>): Exploration {
  const { machine } = program;
  const byCost: { configuration: Configuration; trail: Trail | undefined }[][] = [
    machine.starts.map(({ row }) => ({ configuration: startingAt(machine, row), trail: undefined })),
  ];
  const visited = new Set<string>();
  const rows = new Map<string, Row>();
  const moves = new Map<string, { move: Move; cost: number }>();

  for (let cost = 0; cost < byCost.length; cost++) {
    for (const { configuration, trail: before } of byCost[cost] ?? []) {
      const key = configurationKey(configuration);
      if (visited.has(key)) continue;
      if (visited.add(key).size > MOST_CONFIGURATIONS) throw new TooLarge();
      rows.set(rowKey(configuration.row), configuration.row);

      for (const stimulus of stimuliOf(program, configuration)) {
        for (const path of runTasks(program, stimulus.from, stimulus.tasks)) {
          if (stimulus.repeats && !isConsistent(path)) continue;
          const { row, waiting, symptoms, raced } = settle(program, stimulus, path, mends);
          const trail = { words: inWords(stimulus, path), before };
          const total = cost + stimulus.cost + (path.threw ? 3 : 0);
          const { words, kind } = stimulus;
          const move = { from: configuration.row, to: row, passed: path.passed, words, kind, symptoms, raced, trail };
          const id = moveKey(move);
          if (total < (moves.get(id)?.cost ?? Infinity)) moves.set(id, { move, cost: total });
          for (const due of dueAfter(machine, stimulus, path, row)) {
            const next = { row, refs: path.refs, waiting, cleanups: path.cleanups, due, mounted: isMounted(stimulus) };
            (byCost[total] ??= []).push({ configuration: next, trail });
          }
        }
      }
    }
  }
  const sorted = [...moves.values()].sort((a, b) => a.cost - b.cost).map(({ move }) => move);
  return { rows: [...rows.values()], moves: sorted, configurations: visited.size };
}

function isConsistent({ threw, conditions }: Path): boolean {
  return (
    !threw &&
    !conditions.some((said) => conditions.includes(said.replace(/ is true$/, " is false")) && said.endsWith(" is true"))
  );
}

function moveKey({ from, to, passed, words, symptoms, raced }: Move): string {
  const sites = passed.map(({ site }) => site);
  return [rowKey(from), rowKey(to), sites, words, symptoms.map(({ bug }) => bug), raced && rowKey(raced)].join("|");
}

function startingAt({ refs, effects }: Machine, row: Row): Configuration {
  const due = effects.map((_, index) => index);
  return { row, refs, waiting: [], cleanups: effects.map(() => undefined), due, mounted: effects.length === 0 };
}

function isMounted({ from, kind }: Stimulus): boolean {
  return from.mounted || kind === "effect";
}

function inWords({ words }: Stimulus, { conditions }: Path): string {
  const distinct = [...new Set(conditions)];
  return words && distinct.length > 0 ? `${words} (${distinct.join(", ")})` : words;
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
  const base = { from, failed: false, cost: 1 };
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
  const base = { from, woken, failed: false, cost: 1, tasks: resume(woken.at + 1) };
  if (step?.op === "wait") return [{ ...base, kind: "timer", words: step.words }];
  if (step?.op !== "await") return [];
  const name = `${woken.history?.cancelled ? "the cancelled " : ""}${step.request.name}`;
  return [
    { ...base, kind: "success", words: `${name} succeeds` },
    { ...base, kind: "failure", words: `${name} fails`, failed: true, tasks: resume(step.onFailure.at) },
  ];
}

function effectsOn({ effects }: Machine, triggers: readonly string[]): number[] {
  return effects.flatMap((effect, index) => (effect.triggers.some((name) => triggers.includes(name)) ? [index] : []));
}

/** The sets of effects that may be due. A payload that is written again may or may not be the same value. */
function dueAfter(machine: Machine, { from }: Stimulus, path: Path, row: Row): number[][] {
  const written = new Set(path.passed.flatMap((passing) => passing.fields));
  const differs = (field: number): boolean => keyOf(valueIn(from.row, field)) !== keyOf(valueIn(row, field));
  const isRewritten = (field: number): boolean => written.has(field) && valueIn(row, field).kind !== "literal";
  const pending = [...from.due, ...effectsOn(machine, path.touched)];
  const dueIf = (changed: (field: number) => boolean): number[] =>
    machine.effects.flatMap(({ watches }, index) => (pending.includes(index) || watches.some(changed) ? [index] : []));
  const [surely, possibly] = [dueIf(differs), dueIf((field) => differs(field) || isRewritten(field))];
  return surely.length === possibly.length ? [surely] : [surely, possibly];
}
