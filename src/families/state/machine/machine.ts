import type { RowFormula } from "./formula.js";
import type { Field, Row } from "./rows.js";
import type { Value } from "./values.js";

/** Variables `0 … fields.length - 1` hold the row that a closure captured. */
export type Variable = number;

export type Term =
  | { kind: "value"; value: Value }
  | { kind: "variable"; variable: Variable }
  /** A field as an updater or a reducer sees it. */
  | { kind: "current"; field: number }
  | { kind: "ref"; ref: number }
  | { kind: "content"; box: Term }
  | { kind: "not"; operand: Term }
  | { kind: "nullish"; operand: Term }
  | { kind: "equals"; left: Term; right: Term };

/** A place in the list of steps, which a jump may name before it is known. */
export interface Label {
  at: number;
}

interface FieldWrite {
  field: number;
  value: Term;
}

/** A piece of the source, as a trace names it. */
export interface Excerpt {
  text: string;
  /** It reads a ref or an instance, whose value the machine does not know, so it may never come out this way. */
  isUntracked: boolean;
  /** It seldom holds. A trace avoids it, and names it only where it does hold. */
  isRare?: boolean;
  /** As a test, it may be how the code tells a stale request from the latest. */
  mayGuard?: boolean;
  /** As a test in a closure that may be old: what it asks of the row, where the closure is new after all. */
  ifFresh?: RowFormula;
}

/** What a request is, for telling whether two of them race. */
export interface AsyncRequest {
  name: Excerpt;
  /** The call as it is written. */
  text: string;
  /** The name that the call starts with: `client`, in `client.get(url)`. */
  sender?: string;
  /** The handler or helper that makes it; or within one, the chain that goes on by itself. */
  origin: number;
  /** Its reply is dropped or only stored, so an error that is set once it has succeeded is not its own. */
  isReplyIgnored: boolean;
  /** It is known to fail at times, though the code may not expect that. Only the search for bugs asks. */
  isSeenToReject?: boolean;
}

export type Step =
  | { op: "assign"; variable: Variable; value: Term }
  | { op: "allocate"; variable: Variable; site: number; content: Term | undefined }
  | { op: "store"; box: Term; value: Term }
  | { op: "set-ref"; ref: number; value: Term }
  /** Goes on where the test holds. `about` says what it tests, where a trace should mention that. */
  | { op: "branch"; test: Term; otherwise: Label; about?: Excerpt }
  | { op: "jump"; to: Label }
  /** A write with no fields marks a place where a setter could be put. */
  | { op: "write"; site: number; fields: readonly FieldWrite[] }
  /** Changes something outside the cluster that effects depend on. */
  | { op: "touch"; trigger: string }
  | { op: "may-throw"; onThrow: Label; about: Excerpt }
  | { op: "await"; onFailure: Label; request: AsyncRequest }
  /** Waits for a timer, or for unknown code to call back. */
  | {
      op: "wait";
      words: string;
      cancelled?: Term;
      /** It waits again after each call, so one such thread stands for many. */
      isListener?: boolean;
      /** What runs meanwhile may well mend a bug, so no trace of one goes on from here. */
      hidesWrites?: boolean;
    }
  /** Lets the callers finish first, as an `await` of something that is already there does. */
  | { op: "yield" }
  /** The following steps run as a thread of their own, and then this one goes on at `resume`. */
  | { op: "spawn"; resume: Label }
  | { op: "on-cleanup"; effect: number; cleanup: Label }
  | { op: "caught"; origin: number }
  /** The code has found that its request was aborted. */
  | { op: "aborted" }
  /** A throw that gets to React, which takes the owner off the page with its state. */
  | { op: "crash" }
  | { op: "end" };

export interface Handler {
  start: Label;
  words: string;
  /** When it can be called. */
  enabled: RowFormula;
  /** Whether code, and not only a user, can call it: then it need not wait for effects. */
  escaped: boolean;
  /** When the code that is in sight does call it. That is costly to find out, and matters only to a bug's trace. */
  offered?(): RowFormula;
}

export interface Effect {
  start: Label;
  /** Layout effects are cleaned up and run before the others are. */
  isLayout: boolean;
  /** The fields among its dependencies. */
  watches: readonly number[];
  /** Its other dependencies that can change. */
  triggers: readonly string[];
}

interface Start {
  row: Row;
  site: number;
}

/** An owner's handlers and effects as plain steps. */
export interface Machine {
  fields: readonly Field[];
  starts: readonly Start[];
  refs: readonly Value[];
  steps: readonly Step[];
  handlers: readonly Handler[];
  effects: readonly Effect[];
  /** The triggers that can change at any time, such as props. The others change at a `touch`. */
  outsideTriggers: readonly string[];
  /** Those of them that stand beside the fields in one object. No user changes one without that object's setter. */
  siblingTriggers?: readonly string[];
}
