import { memoized } from "../../../base/collections.js";
import type { Term, Variable } from "./machine.js";
import { type Row, rowKey, valueIn } from "./rows.js";
import { areEqual, fromTruth, isNullish, joined, valueKey, truthOf, ANY_VALUE, type Value } from "./values.js";

export type RequestOutcome = "success" | "failure";

/** What a thread remembers of how it began and of what has happened around it. */
export interface History {
  /** It raised a busy flag, or an effect began it while one was on. */
  ownsFlag: boolean;
  /** The error that is set was already there when it began. */
  inheritedError: boolean;
  /** A guard that it will test has been tripped. */
  cancelled: boolean;
  /** How a request that it races with has ended. */
  rival: RequestOutcome | undefined;
}

export class Thread {
  #key: string | undefined;

  constructor(
    readonly at: number,
    readonly variables: ReadonlyMap<Variable, Value>,
    /** Absent until it first waits. */
    readonly history?: History,
  ) {}

  /** The same for equal threads. */
  get key(): string {
    return (this.#key ??= `${this.at}:${variablesKey(this.variables)}:${historyKey(this.history)}`);
  }
}

function variablesKey(variables: Thread["variables"]): string {
  const values: string[] = [];
  variables.forEach((value, variable) => values.push(`${variable}=${valueKey(value)}`));
  return values.sort().join();
}

function historyKey(past: History | undefined): string {
  return past ? `${+past.ownsFlag}${+past.inheritedError}${+past.cancelled}${past.rival ?? ""}` : "";
}

/** The same for the same threads in any order. */
export function threadsKey(threads: readonly Thread[]): string {
  return threads
    .map(({ key }) => key)
    .sort()
    .join();
}

export const NO_HISTORY: History = { ownsFlag: false, inheritedError: false, cancelled: false, rival: undefined };

/** What all threads of an owner share. */
export interface Shared {
  row: Row;
  refs: readonly Value[];
  /** By effect. */
  cleanups: readonly (Thread | undefined)[];
}

/** A row, and all that is under way. */
export interface Configuration extends Shared {
  /** Oldest first. */
  waiting: readonly Thread[];
  /** The effects that must run before anything else happens. */
  due: readonly number[];
  mounted: boolean;
}

/** Every thread has its own copy of a box, and each copy follows these. `cancels` says that it trips a guard. */
export type BoxChange = { cancels: boolean } & (
  { kind: "aged"; site: number } | { kind: "stored"; target: Value; content: Value }
);

export function sharedKey({ row, refs, cleanups }: Shared): string {
  return `${rowKey(row)}|${rowKey(refs)}|${cleanupsKey(cleanups)}`;
}

const cleanupsKey = memoized(
  (cleanups: Shared["cleanups"]): string => cleanups.map((cleanup) => cleanup?.key ?? "").join(),
  new WeakMap(),
);

export function configurationKey(configuration: Configuration): string {
  const { waiting, due, mounted } = configuration;
  return `${sharedKey(configuration)}|${threadsKey(waiting)}|${due.join()}|${mounted}`;
}

export function valueOfTerm(term: Term, thread: Thread, world: Shared): Value {
  switch (term.kind) {
    case "value":
      return term.value;
    case "variable":
      return thread.variables.get(term.variable) ?? ANY_VALUE;
    case "current":
      return valueIn(world.row, term.field);
    case "ref":
      return world.refs[term.ref] ?? ANY_VALUE;
    case "content": {
      const box = valueOfTerm(term.box, thread, world);
      return (box.kind === "box" ? box.content : undefined) ?? ANY_VALUE;
    }
    case "not": {
      const truth = truthOf(valueOfTerm(term.operand, thread, world));
      return fromTruth(truth === undefined ? undefined : !truth);
    }
    case "nullish":
      return fromTruth(isNullish(valueOfTerm(term.operand, thread, world)));
    case "equals":
      return fromTruth(areEqual(valueOfTerm(term.left, thread, world), valueOfTerm(term.right, thread, world)));
  }
}

/** A box that is not the latest may or may not be the one that something is stored in. */
export function changed(value: Value, change: BoxChange): Value {
  if (value.kind !== "box") return value;
  const inner = value.content && changed(value.content, change);
  const box = inner === value.content ? value : { ...value, content: inner };
  if (change.kind === "aged") return box.site === change.site && box.latest ? { ...box, latest: false } : box;
  const { target, content } = change;
  if (target.kind !== "box" || box.site !== target.site || box.latest !== target.latest || !box.content) return box;
  const next = box.latest ? content : joined(box.content, content);
  return valueKey(next) === valueKey(box.content) ? box : { ...box, content: next };
}

export function changedThread(thread: Thread, change: BoxChange): Thread {
  let variables: Map<Variable, Value> | undefined;
  thread.variables.forEach((value, variable) => {
    const next = changed(value, change);
    if (next !== value) (variables ??= new Map(thread.variables)).set(variable, next);
  });
  if (!variables) return thread;
  const history = change.cancels ? { ...(thread.history ?? NO_HISTORY), cancelled: true } : thread.history;
  return new Thread(thread.at, variables, history);
}
