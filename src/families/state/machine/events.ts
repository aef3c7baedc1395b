import { memoized } from "../../../base/collections.js";
import { type Configuration, Thread } from "./configuration.js";
import { mayHoldIn } from "./formula.js";
import type { Label, Machine } from "./machine.js";
import { type Path, type Task, tasksKey, writtenOn } from "./path.js";
import { type Row, rowKey, valueIn } from "./rows.js";
import { moved, type Program } from "./run-steps.js";
import type { Cause } from "./step-summary.js";
import { valueKey } from "./values.js";

/** Something that can happen next: an event, a reply, a timer or an effect. */
export interface MachineEvent extends Cause {
  script: Script;
  /** Traces prefer what a user meets first. */
  cost: number;
}

/** What an event runs, whatever else is waiting. */
interface Script {
  tasks: readonly Task[];
  key: string;
  words: string;
  repeats: boolean;
  /** React itself runs it, and so batches its setters in every version. */
  isBatched: boolean;
  isOffered?: () => boolean;
}

export function machineEventsFor(program: Program): (from: Configuration) => MachineEvent[] {
  const byRow = new Map<string, RowScripts>();
  return (from) => {
    const scripts = byRow.get(rowKey(from.row)) ?? new RowScripts(program, from.row);
    byRow.set(rowKey(from.row), scripts);
    const { events, changes } = scripts;
    if (from.due.length === 0) {
      return [
        ...from.waiting.flatMap((thread) => wakings(program, from, thread)),
        ...events.map((script) => machineEvent("event", from, script, 1)),
        ...changes.map((script) => machineEvent("effect", from, script, 1)),
      ];
    }
    const { row, refs, waiting, cleanups, due, mounted } = from;
    const served = { row, refs, cleanups, waiting, due: [], mounted };
    const effects = (mounted ? [scripts.rerun(due, "")] : scripts.mounts(due)).map((script) =>
      machineEvent("effect", served, script, script.repeats ? 4 : 1),
    );
    // What only code can call is not batched, and need not wait for the effects.
    const early = events.filter(({ isBatched }) => !isBatched).map((script) => machineEvent("event", from, script, 4));
    return [...effects, ...early];
  };
}

function machineEvent(
  kind: Cause["kind"],
  from: Configuration,
  script: Script,
  cost: number,
  woken?: Thread,
): MachineEvent {
  return { from, woken, kind, script, cost };
}

function scriptOf(tasks: readonly Task[], words: string, isBatched: boolean, repeats = false): Script {
  return { tasks, key: tasksKey(tasks), words, repeats, isBatched };
}

/** The handlers and effects as a render with one row makes them. */
class RowScripts {
  readonly events: readonly Script[];
  readonly changes: readonly Script[];
  private readonly begin = memoized(({ at }: Label): Task => ({
    kind: "thread",
    thread: moved(this.program, new Thread(at, new Map(this.row.entries())), at),
  }));

  constructor(
    private readonly program: Program,
    private readonly row: Row,
  ) {
    const { machine } = program;
    this.events = machine.handlers
      .filter(({ enabled }) => mayHoldIn(enabled, row))
      .map((handler) => ({
        ...scriptOf([this.begin(handler.start)], handler.words, !handler.escaped),
        isOffered: () => mayHoldIn(handler.offered?.() ?? true, row),
      }));
    this.changes = machine.outsideTriggers.map((trigger) => ({
      ...this.rerun(effectsOn(machine, [trigger]), `\`${trigger}\` changes`),
      isOffered: () => !machine.siblingTriggers?.includes(trigger),
    }));
  }

  rerun(effects: readonly number[], words: string): Script {
    const tasks = this.phasesOf(effects).flatMap(({ cleanups, runs }) => [...cleanups, ...runs]);
    return scriptOf(tasks, words, true);
  }

  mounts(effects: readonly number[]): Script[] {
    const [once, phases] = [this.rerun(effects, "it mounts"), this.phasesOf(effects)];
    const again = [...phases.flatMap(({ cleanups }) => cleanups), ...phases.flatMap(({ runs }) => runs)];
    return [once, scriptOf([...once.tasks, ...again], "it mounts in StrictMode", true, true)];
  }

  private phasesOf(effects: readonly number[]): { cleanups: Task[]; runs: Task[] }[] {
    return [true, false].map((layout) => {
      const due = [...this.program.machine.effects.entries()].filter(
        ([effect, { isLayout }]) => isLayout === layout && effects.includes(effect),
      );
      return {
        cleanups: due.map(([effect]): Task => ({ kind: "cleanup", effect })),
        runs: due.map(([, { start }]) => this.begin(start)),
      };
    });
  }
}

function wakings(program: Program, configuration: Configuration, woken: Thread): MachineEvent[] {
  const step = program.machine.steps[woken.at];
  const { row, refs, cleanups, waiting, due, mounted } = configuration;
  const from = { row, refs, cleanups, waiting: waiting.filter((thread) => thread !== woken), due, mounted };
  const resume = (kind: Cause["kind"], at: number, words: string): MachineEvent =>
    machineEvent(kind, from, scriptOf([{ kind: "thread", thread: moved(program, woken, at) }], words, false), 1, woken);
  if (step?.op === "wait") {
    const event = resume("timer", woken.at + 1, step.words);
    return [step.hidesWrites ? { ...event, script: { ...event.script, isOffered: () => false } } : event];
  }
  if (step?.op !== "await") return [];
  const name = `${woken.history?.cancelled ? "the cancelled " : ""}${step.request.name.text}`;
  return [resume("success", woken.at + 1, `${name} succeeds`), resume("failure", step.onFailure.at, `${name} fails`)];
}

function effectsOn({ effects }: Machine, triggers: readonly string[]): number[] {
  return effects.flatMap((effect, index) => (effect.triggers.some((name) => triggers.includes(name)) ? [index] : []));
}

/** The sets of effects that may be due. A payload that is written again may or may not be the same value. */
export function dueAfter({ effects }: Machine, { from }: MachineEvent, path: Path, row: Row): number[][] {
  const written = writtenOn(path);
  const differs = (field: number): boolean => valueKey(valueIn(from.row, field)) !== valueKey(valueIn(row, field));
  const isRewritten = (field: number): boolean => written.has(field) && valueIn(row, field).kind !== "literal";
  const isTouched = (trigger: string): boolean => path.touched.includes(trigger);
  const surely: number[] = [];
  const possibly: number[] = [];
  effects.forEach(({ watches, triggers }, index) => {
    const isSure = from.due.includes(index) || triggers.some(isTouched) || watches.some(differs);
    if (isSure) surely.push(index);
    if (isSure || watches.some(isRewritten)) possibly.push(index);
  });
  return surely.length === possibly.length ? [surely] : [surely, possibly];
}
