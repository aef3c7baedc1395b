import type { Term, Variable } from "./machine.js";
import { type Row, rowKey, valueIn } from "./rows.js";
import { areEqual, type Box, fromTruth, isNullish, joined, keyOf, truthOf, UNKNOWN, type Value } from "./values.js";

export type Outcome = "success" | "failure";

/** What a thread remembers of how it began and of what has happened around it. */
export interface History {
  /** It raised a busy flag, or began on mount. */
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

/** A row, and all that is under way. */
export interface Configuration {
  row: Row;
  refs: readonly Value[];
  /** Oldest first. */
  waiting: readonly Thread[];
  /** By effect. */
  cleanups: readonly (Thread | undefined)[];
  /** The effects that must run before anything else happens. */
  due: readonly number[];
  mounted: boolean;
}

export function threadKey({ at, variables, history }: Thread): string {
  const values = [...variables].map(([variable, value]) => `${variable}=${keyOf(value)}`).sort();
  const past = history ? [+history.ownsFlag, +history.inheritedError, +history.cancelled, history.rival].join("") : "";
  return `${at}:${values.join()}:${past}`;
}

export function configurationKey({ row, refs, waiting, cleanups, due, mounted }: Configuration): string {
  const cleanupKeys = cleanups.map((cleanup) => (cleanup ? threadKey(cleanup) : ""));
  return [rowKey(row), rowKey(refs), waiting.map(threadKey).sort(), cleanupKeys, due, mounted].join("|");
}

export function evaluate(term: Term, thread: Thread, world: Pick<Configuration, "row" | "refs">): Value {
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

/** How every copy of a box changes when a newer one is made at its site. */
export function aged(site: number): (value: Value) => Value {
  return deeply((box) => (box.site === site && box.latest ? { ...box, latest: false } : box));
}

/** How every copy of a box changes when something is stored in it. Older boxes may or may not be the one meant. */
export function stored(target: Value, content: Value): (value: Value) => Value {
  return deeply((box) => {
    if (target.kind !== "box" || box.site !== target.site || box.latest !== target.latest || !box.content) return box;
    return { ...box, content: box.latest ? content : joined(box.content, content) };
  });
}

function deeply(change: (box: Box) => Box): (value: Value) => Value {
  const visit = (value: Value): Value => {
    if (value.kind !== "box") return value;
    const content = value.content && visit(value.content);
    return change(content === value.content ? value : { ...value, content });
  };
  return visit;
}
