import { memoized } from "../../project/collections.js";
import type { Term, Variable } from "./machine.js";
import { type Row, rowKey, valueIn } from "./rows.js";
import { areEqual, fromTruth, isNullish, joined, keyOf, truthOf, UNKNOWN, type Value } from "./values.js";

export type Outcome = "success" | "failure";

/** What a thread remembers of how it began and of what has happened around it. */
export interface History {
  /** It raised a busy flag, or an effect began it while one was on. */
  ownsFlag: boolean;
  /** The error that is set was already there when it began. */
  inheritedError: boolean;
  /** A guard that it will test has been tripped. */
  cancelled: boolean;
  /** How a request that it races with has ended. */
  rival: Outcome | undefined;
}

export interface Thread {
  at: number;
  variables: ReadonlyMap<Variable, Value>;
  /** Absent until it first waits. */
  history?: History;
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

export const threadKey = memoized(({ at, variables, history }: Thread): string => {
  const values = [...variables].map(([variable, value]) => `${variable}=${keyOf(value)}`).sort();
  const past = history ? [+history.ownsFlag, +history.inheritedError, +history.cancelled, history.rival].join("") : "";
  return `${at}:${values.join()}:${past}`;
}, new WeakMap());

export function sharedKey({ row, refs, cleanups }: Shared): string {
  return `${rowKey(row)}|${rowKey(refs)}|${cleanups.map((cleanup) => (cleanup ? threadKey(cleanup) : "")).join()}`;
}

export function configurationKey(configuration: Configuration): string {
  const { waiting, due, mounted } = configuration;
  return `${sharedKey(configuration)}|${waiting.map(threadKey).sort().join()}|${due.join()}|${mounted}`;
}

export function evaluate(term: Term, thread: Thread, world: Shared): Value {
  switch (term.kind) {
    case "value":
      return term.value;
    case "variable":
      return thread.variables.get(term.variable) ?? UNKNOWN;
    case "current":
      return valueIn(world.row, term.field);
    case "ref":
      return world.refs[term.ref] ?? UNKNOWN;
    case "content": {
      const box = evaluate(term.box, thread, world);
      return (box.kind === "box" ? box.content : undefined) ?? UNKNOWN;
    }
    case "not": {
      const truth = truthOf(evaluate(term.operand, thread, world));
      return fromTruth(truth === undefined ? undefined : !truth);
    }
    case "nullish":
      return fromTruth(isNullish(evaluate(term.operand, thread, world)));
    case "equals":
      return fromTruth(areEqual(evaluate(term.left, thread, world), evaluate(term.right, thread, world)));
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
  return keyOf(next) === keyOf(box.content) ? box : { ...box, content: next };
}

export function changedThread(thread: Thread, change: BoxChange): Thread {
  const entries = [...thread.variables].map(([variable, value]) => [variable, changed(value, change)] as const);
  if (entries.every(([variable, value]) => thread.variables.get(variable) === value)) return thread;
  const history = change.cancels ? { ...(thread.history ?? NO_HISTORY), cancelled: true } : thread.history;
  return { at: thread.at, variables: new Map(entries), history };
}
