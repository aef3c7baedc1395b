import { closure, memoized } from "../../../base/collections.js";
import type { Machine, Step, Term, Variable } from "./machine.js";
import { indicesOf, isBusy, isFailure } from "./rows.js";
import { truthOf } from "./values.js";

/** What can still happen from each step on. */
export interface StepFacts {
  /** The variables that may be read. The rest are dropped, so that equal threads compare equal. */
  live: readonly ReadonlySet<Variable>[];
  /** Whether anything may be written. A thread that can write nothing is over. */
  matters: readonly boolean[];
  mayFail: readonly boolean[];
  /** The busy flags, and the fields that report a failure. */
  busy: readonly number[];
  failures: readonly number[];
  /** Whether the step itself changes or reads something that threads share. */
  shares: readonly boolean[];
}

export const factsOf = memoized(computeFacts, new WeakMap());

function computeFacts({ steps, fields }: Machine): StepFacts {
  const live = steps.map((step) => new Set(termsOf(step).flatMap(variablesOf)));
  const matters = steps.map(hasEffect);
  const mayFail = steps.map(
    (step) =>
      step.op === "write" &&
      step.fields.some(({ field, value }) => {
        const written = fields[field];
        return (
          written !== undefined && isFailure(written) && (value.kind !== "value" || truthOf(value.value) !== false)
        );
      }),
  );
  for (let changed = true; changed;) {
    changed = false;
    for (let at = steps.length - 1; at >= 0; at--) {
      const [step, here] = [steps[at], live[at]];
      if (!step || !here) continue;
      const weight = (): number => here.size + Number(matters[at]) + Number(mayFail[at]);
      const before = weight();
      const defined = step.op === "assign" || step.op === "allocate" ? step.variable : undefined;
      for (const next of successorsOf(step, at)) {
        for (const variable of live[next] ?? []) if (variable !== defined) here.add(variable);
        matters[at] ||= matters[next] ?? false;
        mayFail[at] ||= mayFail[next] ?? false;
      }
      changed ||= weight() !== before;
    }
  }
  return {
    live,
    matters,
    mayFail,
    busy: indicesOf(fields, isBusy),
    failures: indicesOf(fields, isFailure),
    shares: steps.map((step) => hasEffect(step) || step.op === "allocate" || termsOf(step).some(readsShared)),
  };
}

function hasEffect(step: Step): boolean {
  return (
    step.op === "write" ||
    step.op === "store" ||
    step.op === "set-ref" ||
    step.op === "touch" ||
    step.op === "aborted" ||
    step.op === "crash"
  );
}

function readsShared(term: Term): boolean {
  if (term.kind === "not" || term.kind === "nullish") return readsShared(term.operand);
  if (term.kind === "equals") return readsShared(term.left) || readsShared(term.right);
  return term.kind === "ref" || term.kind === "content" || term.kind === "current";
}

export function stepsFrom({ steps }: Machine, start: number): number[] {
  return [...closure([start], (at) => (steps[at] ? successorsOf(steps[at], at) : []))];
}

/** The steps of each handler and effect. */
export const routinesOf = memoized(
  (machine: Machine) => [...machine.handlers, ...machine.effects].map(({ start }) => stepsFrom(machine, start.at)),
  new WeakMap(),
);

export function successorsOf(step: Step, at: number): number[] {
  switch (step.op) {
    case "crash":
    case "end":
      return [];
    case "jump":
      return [step.to.at];
    case "branch":
      return [at + 1, step.otherwise.at];
    case "may-throw":
      return [at + 1, step.onThrow.at];
    case "await":
      return [at + 1, step.onFailure.at];
    case "spawn":
      return [at + 1, step.resume.at];
    case "on-cleanup":
      return [at + 1, step.cleanup.at];
    default:
      return [at + 1];
  }
}

function termsOf(step: Step): Term[] {
  switch (step.op) {
    case "assign":
    case "set-ref":
      return [step.value];
    case "allocate":
      return step.content ? [step.content] : [];
    case "store":
      return [step.box, step.value];
    case "branch":
      return [step.test];
    case "write":
      return step.fields.map(({ value }) => value);
    case "wait":
      return step.cancelled ? [step.cancelled] : [];
    default:
      return [];
  }
}

function variablesOf(term: Term): Variable[] {
  switch (term.kind) {
    case "variable":
      return [term.variable];
    case "content":
      return variablesOf(term.box);
    case "not":
    case "nullish":
      return variablesOf(term.operand);
    case "equals":
      return [...variablesOf(term.left), ...variablesOf(term.right)];
    case "value":
    case "current":
    case "ref":
      return [];
  }
}
