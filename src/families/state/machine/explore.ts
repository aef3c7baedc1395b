import { memoized } from "../../../base/collections.js";
import { areAttainable, type Condition, conditionInWords } from "./conditions.js";
import { type Configuration, configurationKey, sharedKey } from "./configuration.js";
import { dueAfter, type MachineEvent, machineEventsFor } from "./events.js";
import type { Machine } from "./machine.js";
import { type Path, sitesKey, type WriteEvent } from "./path.js";
import { canBePooled, Pool } from "./pool.js";
import { type Row, rowKey } from "./rows.js";
import { type Program, runTasks } from "./run-steps.js";
import { type Relaxations, settleStep } from "./settle.js";
import { factsOf } from "./step-facts.js";
import { type Cause, requestOf } from "./step-summary.js";
import type { Symptom } from "./symptoms.js";

export const MOST_CONFIGURATIONS = 2_000;
/** Bounds the time where a few configurations have very many paths. */
const WORK_FOR_EACH = 15;
const FORKS_OF_A_SAMPLE = 60;

/** The steps that lead somewhere, last first. */
export interface Trace {
  words: string;
  conditions: readonly Condition[];
  /** What sets its last step off. */
  event?: MachineEvent;
  before: Trace | undefined;
}

/** One settled step from row to row, with the shortest trace that ends in it. */
export interface Move {
  from: Row;
  to: Row;
  passed: readonly WriteEvent[];
  /** What sets it off, without the conditions on its way. */
  words: string;
  kind: Cause["kind"];
  isBatched: boolean;
  /** It goes on after an `await` of something that was there already. */
  hasYielded: boolean;
  symptoms: readonly Symptom[];
  raced: Row | undefined;
  trace: Trace;
}

export interface Exploration {
  rows: readonly Row[];
  /** Shortest trace first. */
  moves: readonly Move[];
  /** Whether it ended before the limit. What an incomplete one has found is still reachable. */
  isComplete: boolean;
}

/** Keeps a search to some events. A configuration is visited once at each stage. */
export interface Guide {
  stageOf(trace: Trace | undefined): number;
  admits(event: MachineEvent, stage: number): boolean;
}

class TooLarge extends Error {}

/** Visits the configurations that the machine can reach, nearest first, up to `limit` of them. */
export function explore(machine: Machine, relaxations: Relaxations, limit: number, guide?: Guide): Exploration {
  const found = new Search(machine, relaxations, limit, guide).explored();
  const goesByHistory = relaxations.lastDecides || relaxations.mends.size > 0;
  if (found.isComplete || !relaxations.pools || goesByHistory || !canBePooled(machine)) return found;

  // The pool's own traces need not be possible, so it may add moves between known rows, but no row and no bug.
  const pooled = new Search(machine, relaxations, limit, undefined, new Pool()).explored();
  const [rows, moves] = [new Set(found.rows.map(rowKey)), new Set(found.moves.map(moveKey))];
  if (!pooled.isComplete || !pooled.rows.every((row) => rows.has(rowKey(row)))) return found;
  const more = pooled.moves.map((move) => ({ ...move, symptoms: [] })).filter((move) => !moves.has(moveKey(move)));
  return { rows: found.rows, moves: [...found.moves, ...more], isComplete: true };
}

/** Whether a user of today's code can take each of its steps. */
export function canBeTaken(trace: Trace | undefined): boolean {
  if (!trace?.event) return true;
  const { from, kind, woken, script } = trace.event;
  const outrunsEffects = kind === "event" && from.due.length > 0;
  return (
    !outrunsEffects &&
    areAttainable(trace.conditions, woken ? undefined : from.row) &&
    script.isOffered?.() !== false &&
    canBeTaken(trace.before)
  );
}

export function wordsAlong(trace: Trace | undefined): string[] {
  if (!trace) return [];
  const conditions = [...new Set(trace.conditions.map(conditionInWords))].join(", ");
  return [
    ...wordsAlong(trace.before),
    ...(trace.words ? [conditions ? `${trace.words} (${conditions})` : trace.words] : []),
  ];
}

interface Place {
  configuration: Configuration;
  trace: Trace | undefined;
}

class Search {
  private readonly program: Program;
  private readonly byCost: Place[][] = [];
  private readonly visited = new Set<string>();
  private readonly rows = new Map<string, Row>();
  private readonly moves = new Map<string, { move: Move; cost: number }>();
  /** The paths from an event do not depend on what else is waiting. */
  private readonly pathsAt = memoized((_shared: string) => new Map<string, Path[]>());
  private work = 0;
  private isCutShort = false;

  constructor(
    machine: Machine,
    private readonly relaxations: Relaxations,
    private readonly limit: number,
    private readonly guide: Guide | undefined,
    private readonly pool?: Pool<Place>,
  ) {
    this.program = { machine, facts: factsOf(machine) };
    for (const { row } of machine.starts) {
      this.rows.set(rowKey(row), row);
      this.reach({ configuration: startingAt(machine, row), trace: undefined }, 0);
    }
  }

  explored(): Exploration {
    try {
      this.run();
      return this.result(true);
    } catch (error) {
      if (error instanceof TooLarge) return this.result(false);
      throw error;
    }
  }

  private reach(place: Place, cost: number): void {
    const places = (this.byCost[cost] ??= []);
    if (this.pool) places.push(...this.pool.add(place));
    else places.push(place);
  }

  private run(): void {
    const machineEventsOf = machineEventsFor(this.program);
    for (let cost = 0; cost < this.byCost.length; cost++) {
      for (const { configuration, trace } of this.byCost[cost] ?? []) {
        const stage = this.guide?.stageOf(trace) ?? 0;
        const key = `${stage}|${configurationKey(configuration)}`;
        if (this.visited.has(key)) continue;
        if (this.visited.add(key).size > this.limit) throw new TooLarge();
        const known = this.pathsAt(sharedKey(configuration));
        for (const machineEvent of machineEventsOf(configuration)) {
          if (this.guide?.admits(machineEvent, stage) === false) continue;
          if (this.pool && machineEvent.from.waiting.length > 0) continue;
          if (machineEvent.script.repeats && this.relaxations.mountsOnce) continue;
          if (this.relaxations.seeksBugs && this.crowds(machineEvent)) continue;
          for (const path of this.pathsFrom(machineEvent, known)) this.follow(machineEvent, path, trace, cost);
        }
      }
    }
  }

  private result(isComplete: boolean): Exploration {
    const moves = [...this.moves.values()].sort((a, b) => a.cost - b.cost).map(({ move }) => move);
    return { rows: [...this.rows.values()], moves, isComplete: isComplete && !this.isCutShort };
  }

  /** Among many requests the oldest is taken never to settle, which would pass for a flag that sticks. */
  private crowds({ kind, from, woken, script }: MachineEvent): boolean {
    const requests = from.waiting.filter((thread) => requestOf(this.program, thread)).length;
    return !woken && script.words !== "" && requests > (kind === "event" ? 0 : 1);
  }

  private spend(work = 1): void {
    if ((this.work += work) > this.limit * WORK_FOR_EACH) throw new TooLarge();
  }

  private pathsFrom(
    { from, woken, kind, script: { tasks, key, repeats } }: MachineEvent,
    byTasks: Map<string, Path[]>,
  ): Path[] {
    const known = byTasks.get(key);
    if (known) return known;
    // Once it cannot be complete, all that is left to find is a row that makes no union, and breadth finds that sooner.
    const mostForks = this.isCutShort ? FORKS_OF_A_SAMPLE : this.limit * 2;
    const isReply = woken !== undefined;
    const ignoredReply = isReply && kind === "success" && requestOf(this.program, woken)?.isReplyIgnored === true;
    const { paths, forks } = runTasks(this.program, from, { tasks, isReply, ignoredReply, repeats, mostForks });
    byTasks.set(key, paths);
    this.isCutShort ||= forks > mostForks;
    this.spend(forks);
    return paths;
  }

  private follow(machineEvent: MachineEvent, path: Path, before: Trace | undefined, costSoFar: number): void {
    if (machineEvent.kind === "event" && leadsNowhere(machineEvent, path)) return;
    const { words, isBatched } = machineEvent.script;
    const trace = { words, conditions: path.conditions, event: machineEvent, before };
    if (this.relaxations.onlyAttainable && !canBeTaken({ ...trace, before: undefined })) return;
    this.spend();
    const { row, waiting, symptoms, raced } = settleStep(this.program, machineEvent, path, this.relaxations);
    const isRare = path.threw || path.conditions.some(({ about }) => about.isRare);
    const cost = costSoFar + machineEvent.cost + (isRare ? 3 : 0) + Number(path.failed);
    const kind = path.failed ? "failure" : machineEvent.kind;
    const move = {
      from: machineEvent.from.row,
      to: row,
      passed: path.passed,
      words,
      kind,
      isBatched: isBatched && !path.failed && !path.yielded,
      hasYielded: path.yielded,
      symptoms,
      raced,
      trace,
    };
    const id = moveKey(move);
    if (cost < (this.moves.get(id)?.cost ?? Infinity)) this.moves.set(id, { move, cost });
    this.rows.set(rowKey(row), row);
    for (const due of dueAfter(this.program.machine, machineEvent, path, row)) {
      const configuration = {
        row,
        refs: path.refs,
        cleanups: path.cleanups,
        waiting,
        due,
        mounted: isMounted(machineEvent),
      };
      this.reach({ configuration, trace }, cost);
    }
  }
}

function leadsNowhere({ from }: MachineEvent, path: Path): boolean {
  const steps = path.passed.length + path.started.length + path.touched.length + path.boxChanges.length;
  return steps === 0 && rowKey(path.refs) === rowKey(from.refs);
}

function moveKey({ from, to, passed, words, kind, isBatched, symptoms, raced }: Move): string {
  const bugs = symptoms.map(({ bug }) => bug).join();
  return `${rowKey(from)}|${rowKey(to)}|${sitesKey(passed)}|${words}|${kind}|${isBatched}|${bugs}|${raced && rowKey(raced)}`;
}

function startingAt({ refs, effects }: Machine, row: Row): Configuration {
  const due = effects.map((_, index) => index);
  return { row, refs, cleanups: effects.map(() => undefined), waiting: [], due, mounted: effects.length === 0 };
}

function isMounted({ from, kind }: MachineEvent): boolean {
  return from.mounted || kind === "effect";
}
