import type { Configuration, Thread } from "./configuration.js";
import { mayHold } from "./formula.js";
import type { Label, Machine } from "./machine.js";
import { type Row, valueIn } from "./rows.js";
import { moved, type Path, type Program, type Task, writtenOn } from "./run-steps.js";
import type { Cause } from "./step-summary.js";
import { keyOf } from "./values.js";

/** Something that can happen next: an event, a reply, a timer or an effect. */
export interface Stimulus extends Cause {
  tasks: Task[];
  words: string;
  /** Traces prefer what a user meets first. */
  cost: number;
  repeats?: boolean;
  /** React itself runs it, and so batches its setters in every version. */
  isBatched: boolean;
}

export function stimuliOf(program: Program, from: Configuration): Stimulus[] {
  const { machine } = program;
  const begin = (start: Label): Task => {
    const thread = moved(program, { at: start.at, variables: new Map(from.row.entries()) }, start.at);
    return { kind: "thread", thread };
  };
  const phasesOf = (effects: readonly number[]): { cleanups: Task[]; runs: Task[] }[] =>
    [true, false].map((layout) => {
      const due = [...machine.effects.entries()].filter(
        ([effect, { isLayout }]) => isLayout === layout && effects.includes(effect),
      );
      return {
        cleanups: due.map(([effect]): Task => ({ kind: "cleanup", effect })),
        runs: due.map(([, { start }]) => begin(start)),
      };
    });
  const rerun = (effects: readonly number[]): Task[] =>
    phasesOf(effects).flatMap(({ cleanups, runs }) => [...cleanups, ...runs]);
  const base = { from, cost: 1, isBatched: true };
  const events = machine.handlers
    .filter(({ enabled, escaped }) => (escaped || from.due.length === 0) && mayHold(enabled, from.row))
    .map(({ start, words, escaped }): Stimulus => {
      return { ...base, kind: "event", words, tasks: [begin(start)], isBatched: !escaped };
    });

  if (from.due.length > 0) {
    const effects = { ...base, from: { ...from, due: [] }, kind: "effect" as const, tasks: rerun(from.due) };
    const early = events.map((event) => ({ ...event, cost: 4 }));
    if (from.mounted) return [{ ...effects, words: "" }, ...early];
    const phases = phasesOf(from.due);
    const twice = {
      ...effects,
      words: "it mounts in StrictMode",
      cost: 4,
      repeats: true,
      tasks: [...effects.tasks, ...phases.flatMap(({ cleanups }) => cleanups), ...phases.flatMap(({ runs }) => runs)],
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
  const base = { from, woken, cost: 1, isBatched: false, tasks: resume(woken.at + 1) };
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
export function dueAfter(machine: Machine, { from }: Stimulus, path: Path, row: Row): number[][] {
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
