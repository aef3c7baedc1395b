import { closure } from "../../../base/collections.js";
import { CallReach } from "../../../semantics/call-reach.js";
import type { Call } from "../../../semantics/callees.js";
import type { Workspace } from "../../../workspace/workspace.js";
import type { Handler, Step, Term } from "../machine/machine.js";
import { truthOf } from "../machine/values.js";
import type { Builder } from "./builder.js";
import { nextAtOnce } from "./pauses.js";

type Setter = Step & { op: "write" };

/**
 * The calls between two setters in which a function that has got out can run, and change what they come to.
 * One that only clears what the setters before it leave clear could as well have run first, and that is explored.
 */
export function callbacksBetweenSetters(builder: Builder, handlers: readonly Handler[], workspace: Workspace): Call[] {
  const { steps, pauses, calls, listeners } = builder;
  const next = (at: number, throws: boolean): number[] => {
    const step = steps[at];
    if (step?.op === "may-throw" && !throws) return [at + 1];
    // A listener that is called as it is added might as well be called later.
    const callsListener = step?.op === "branch" && step.about?.isRare && !step.about.isUntracked;
    return callsListener ? [step.otherwise.at] : nextAtOnce(step, at, pauses);
  };
  const reached = (starts: readonly number[], throws = true): number[] => [
    ...closure(starts, (at) => next(at, throws)),
  ];
  const settersAt = (places: readonly number[]): Setter[] =>
    places.flatMap((at) => steps[at] ?? []).filter((step) => step.op === "write");

  const escaped = settersAt(
    reached([...listeners, ...handlers.filter((each) => each.escaped).map(({ start }) => start.at)]),
  );
  const onlyClears = escaped.every(({ fields }) => fields.every(({ value }) => isClearing(value)));
  const cleared = escaped.flatMap(({ fields }) => fields.map(({ field }) => field));
  const mayBeUndone = ({ fields }: Setter): boolean =>
    fields.some(({ field, value }) => !onlyClears || (cleared.includes(field) && !isClearing(value)));
  const behindSetter = new Set(
    reached([...steps.keys()].filter((at) => settersAt([at]).some(mayBeUndone)).map((at) => at + 1)),
  );
  const leadsToSetter = (at: number): boolean => {
    const usual = reached([at], false);
    // To throw before a request is to fail with it.
    const ahead = usual.some((each) => steps[each]?.op === "await") ? usual : reached([at]);
    return settersAt(ahead).some(({ fields }) => fields.length > 0);
  };
  const reach = new CallReach(workspace);
  const between = calls.filter(({ at }) => behindSetter.has(at) && leadsToSetter(at)).map(({ call }) => call);
  return [...new Set(between)].filter((call) => reach.mayRunCallback(call));
}

function isClearing(term: Term): boolean {
  return term.kind === "value" && truthOf(term.value) === false;
}
