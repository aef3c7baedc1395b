import type { StateOwner } from "../../../react/cells.js";
import { routineAround } from "../../../react/setter-uses.js";
import type { Call } from "../../../semantics/callees.js";
import { ts } from "../../../syntax/compiler.js";
import { contains, type FunctionNode } from "../../../syntax/nodes.js";
import type { Types } from "../../../workspace/types.js";
import type { Label, Variable } from "../machine/machine.js";
import type { Field } from "../machine/rows.js";
import type { StoreTraits } from "../read/cluster.js";
import type { FieldRead } from "../read/state-holders.js";
import type { Write } from "../read/writes.js";
import type { Builder } from "./builder.js";
import type { Relevance } from "./relevance.js";

/** A cluster as it stands in its owner's code. */
export interface StateCode {
  owner: StateOwner;
  traits: StoreTraits;
  fields: readonly Field[];
  types: Types;
  initial: Write;
  /** By node. */
  writes: ReadonlyMap<ts.Node, Write>;
  /** The calls that are given the next state as a whole, or an updater for it. */
  setterCalls: ReadonlySet<ts.Node>;
  /** Each use of a `dispatch`, with the reducer that it runs. */
  dispatches: ReadonlyMap<ts.Node, FunctionNode>;
  reads: readonly FieldRead[];
  /** Which row a read sees. */
  sees(read: FieldRead): "captured" | "current" | "unknown";
  /** Whether React renders after each setter that follows an `await`. */
  unbatched: boolean;
  /** The machine is for finding bugs, and no rewrite will rest on it. */
  seeksBugs?: boolean;
  /** Present where the state lives outside React, and no render shows where its writers go. */
  store?: StoreCode;
}

export interface StoreCode {
  /** The calls that subscribe a function which hears of each write. */
  listeners: readonly ts.Node[];
  /** The calls of hooks that render again when one of the fields changes. */
  consumers: readonly ts.Node[];
  /** The tests' stand-ins for the store, where code that uses a field runs on them. */
  mocks: readonly ts.Node[];
  /** Each can run at any time. */
  entries: readonly StoreEntry[];
  /** The functions that hold the writes, wherever they stand. */
  homes: readonly FunctionNode[];
  /** Those that write to a draft. */
  recipes: ReadonlySet<ts.Node>;
  /** Whether a call can read or write the store before it returns. */
  mayReenter(call: Call): boolean;
  /** Where code has taken the state that this reads from. A subscription gives none. */
  takenAt(read: FieldRead): ts.Node | undefined;
}

export type StoreEntry = { words: string } &
  /** `helpers` set the store on its behalf. */
  (
    | { kind: "function"; fn: FunctionNode; helpers: readonly FunctionNode[] }
    /** Code outside the store puts its first state back. */
    | { kind: "reset" }
    /** One phase of a thunk can come by itself, but no user brings that about. */
    | { kind: "action"; reducers: readonly FunctionNode[]; isLonePhase: boolean }
    /** `reducers` run as the request starts. */
    | {
        kind: "thunk";
        name: string;
        hasCondition: boolean;
        reducers: readonly FunctionNode[];
        fulfilled: readonly FunctionNode[];
        rejected: readonly FunctionNode[];
      }
  );

export function functionsOf(entry: StoreEntry): readonly FunctionNode[] {
  if (entry.kind === "reset") return [];
  if (entry.kind === "function") return [entry.fn, ...entry.helpers];
  return entry.kind === "action" ? entry.reducers : [...entry.reducers, ...entry.fulfilled, ...entry.rejected];
}

/** Whether a write is a step by itself, as a cell's setter and an assignment to a draft are, and no object that is handed to one. */
export function standsAlone(write: ts.Node, { traits }: StateCode): boolean {
  return traits.update === "one-field" || ts.isBinaryExpression(write);
}

/** The handler, effect or action that holds a node. */
export function routineOf(node: ts.Node, { owner, store }: StateCode): FunctionNode | undefined {
  return store ? store.homes.find((home) => contains(home, node)) : routineAround(node, owner.node);
}

export interface Exits {
  throw: Label;
  return: Label;
  break?: Label;
  continue?: Label;
}

/** What a `return` does with its value. */
export type Returns =
  | { kind: "value"; result: Variable; awaited: boolean }
  /** It is the next state. */
  | { kind: "state" }
  | { kind: "cleanup"; effect: number };

export interface Context {
  builder: Builder;
  code: StateCode;
  relevance: Relevance;
  readAt(node: ts.Node): FieldRead | undefined;
  /** The handlers that a call such as `input.click()` can run before it returns. */
  handlersFiredBy(call: ts.CallExpression): readonly FunctionNode[];
  exits: Exits;
  returns: Returns;
  /** Whether the author has written down what happens on a throw here. */
  inTry: boolean;
  inlining: ReadonlySet<FunctionNode>;
  /** The fields whose captured values may come from an older render. */
  stale: ReadonlySet<number>;
  /** In an effect that depends on nothing else: the memoised function that this very render has made. */
  fresh?: FunctionNode;
  /** Paths that have been read through on every way here, and so are not nullish. */
  checked: Set<string>;
}

/** For code that runs only on some ways. */
export function inBranch(context: Context): Context {
  return { ...context, checked: new Set(context.checked) };
}

/** For code that runs as a thread of its own. */
export function detached(context: Context, end: Label): Context {
  return { ...inBranch(context), exits: { throw: end, return: end }, inTry: false };
}
