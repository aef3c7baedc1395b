import type { Call } from "../../../semantics/callees.js";
import type { ts } from "../../../syntax/compiler.js";
import type { Excerpt, Label, Step, Term, Variable } from "../machine/machine.js";
import { ANY_VALUE, truthOf, type Value } from "../machine/values.js";
import type { Obstacle, Write } from "../read/writes.js";

/** Where a setter could be added: last in a block, before a `return`, in a new `else`, or in a new `then`. */
export type SparePlace = ts.Block | ts.ReturnStatement | ts.IfStatement | ts.PropertyAccessExpression;

/** What a `write` step stands for. */
export type WriteSite =
  | { kind: "write"; write: Write; arm: number }
  | { kind: "spare"; node: SparePlace }
  /** The setter of a cell outside the cluster. It is marked only where updates are not batched. */
  | { kind: "neighbour"; node: ts.CallExpression };

const MOST_STEPS = 20_000;

export class TooLong extends Error {}

export const ANY: Term = constant(ANY_VALUE);

export function constant(value: Value): Term {
  return { kind: "value", value };
}

export function variable(id: Variable): Term {
  return { kind: "variable", variable: id };
}

/** Collects the steps of one machine. */
export class Builder {
  readonly steps: Step[] = [];
  readonly sites: WriteSite[] = [];
  readonly obstacles: Obstacle[] = [];
  /** React calls an updater while it renders, so what one throws gets past every `catch` around the setter. */
  readonly throwingUpdaters = new Set<ts.Node>();
  readonly pauses = new Map<Step & { op: "wait" }, ts.Node>();
  /** The calls that are not followed, each with the place of the step behind it. */
  readonly calls: { call: Call; at: number }[] = [];
  /** Where each function starts that code out of sight has been given. */
  readonly listeners: number[] = [];
  /** How many places that may throw have been met. */
  hazards = 0;

  private readonly used = new Set<Label>();
  private readonly numbers = new Map<unknown, Map<unknown, number>>();
  private readonly siteNumbers = new Map<ts.Node, number[]>();
  private readonly routines = new Map<number, Label>();
  private nextNumber: number;
  private lastLabel = 0;

  constructor(fieldCount: number) {
    this.nextNumber = fieldCount;
  }

  emit(step: Step): void {
    if (step.op === "may-throw") this.hazards++;
    const last = this.steps.length > this.lastLabel ? this.steps.at(-1) : undefined;
    if (step.op === "may-throw" && last?.op === "may-throw" && last.onThrow === step.onThrow) return;
    if (this.steps.push(step) > MOST_STEPS) throw new TooLong();
    if (step.op === "jump") this.used.add(step.to);
    if (step.op === "may-throw") this.used.add(step.onThrow);
    if (step.op === "await") this.used.add(step.onFailure);
  }

  /** Ends a step in the middle of code that runs without a break. */
  pause(call: ts.Node, step: Step & { op: "wait" }): void {
    this.pauses.set(step, call);
    this.emit(step);
  }

  label(): Label {
    return { at: -1 };
  }

  place(label: Label = this.label()): Label {
    label.at = this.lastLabel = this.steps.length;
    return label;
  }

  isUsed(label: Label): boolean {
    return this.used.has(label);
  }

  jump(to: Label): void {
    this.emit({ op: "jump", to });
  }

  assign(id: Variable, value: Term): Term {
    this.emit({ op: "assign", variable: id, value });
    return variable(id);
  }

  /** Emits two ways that meet again. */
  choose(test: Term, whenTrue: () => void, whenFalse?: () => void, about?: Excerpt): void {
    const [otherwise, done, start] = [this.label(), this.label(), this.steps.length];
    this.emit({ op: "branch", test, otherwise, about });
    whenTrue();
    this.jump(done);
    this.place(otherwise);
    whenFalse?.();
    this.jump(done);
    this.place(done);
    if (test.kind === "value" && truthOf(test.value) === undefined) this.flatten(start, done);
  }

  /** Goes on in every case, and a trace through here says what had to be so. */
  assume(about: Excerpt): void {
    this.choose(
      ANY,
      () => undefined,
      () => this.emit({ op: "crash" }),
      about,
    );
  }

  /** Keeps a value from changing under the steps that follow. */
  hold(value: Term): Term {
    return value.kind === "value" ? value : this.assign(this.fresh(), value);
  }

  /** Two ways that nothing tells apart, and that only compute unknown values, need no fork. */
  private flatten(start: number, done: Label): void {
    const inner = this.steps.slice(start + 1);
    if (
      !inner.every(
        (step) => (step.op === "assign" && step.value.kind === "value") || (step.op === "jump" && step.to === done),
      )
    )
      return;
    this.steps.length = start;
    for (const id of new Set(inner.flatMap((step) => (step.op === "assign" ? [step.variable] : []))))
      this.assign(id, ANY);
  }

  /** Emits steps that run as a thread of their own. They are given the label at which it ends. */
  spawn(body: (end: Label) => void): void {
    const [resume, end] = [this.label(), this.label()];
    this.emit({ op: "spawn", resume });
    body(end);
    this.place(end);
    this.emit({ op: "end" });
    this.place(resume);
  }

  /** Where the one copy of a function starts. A new one starts here. */
  routine(fn: ts.Node, detail: string): { start: Label; isNew: boolean } {
    const number = this.numberOf(fn, `routine ${detail}`);
    const known = this.routines.get(number);
    const start = known ?? this.place();
    this.routines.set(number, start);
    return { start, isNew: !known };
  }

  fresh(): number {
    return this.nextNumber++;
  }

  /** The same number for the same thing: a variable, a box's site or a request's origin. */
  numberOf(thing: unknown, detail: unknown = ""): number {
    const details = this.numbers.get(thing) ?? new Map<unknown, number>();
    const number = details.get(detail) ?? this.fresh();
    this.numbers.set(thing, details.set(detail, number));
    return number;
  }

  siteOf(site: WriteSite): number {
    const [node, arm] = site.kind === "write" ? [site.write.node, site.arm] : [site.node, 0];
    const numbers = this.siteNumbers.get(node) ?? [];
    this.siteNumbers.set(node, numbers);
    return (numbers[arm] ??= this.sites.push(site) - 1);
  }

  mark(site: WriteSite): void {
    this.emit({ op: "write", site: this.siteOf(site), fields: [] });
  }
}
