import { explore, type Guide, type Trace } from "../../machine/explore.js";
import type { Machine } from "../../machine/machine.js";
import type { Relaxations } from "../../machine/settle.js";

/**
 * Whether the steps of a trace from a part of a cluster may be taken in a machine with more of its fields. That one
 * can have replies and effects between them, which the part does not notice.
 */
export function mayRetrace(trace: Trace, machine: Machine, relaxations: Relaxations, limit: number): boolean {
  const wanted = stepsOf(trace);
  // To a part, a field that it lacks changes from outside.
  const changes = machine.outsideTriggers.map((name) => `\`${name}\` changes`);
  if (wanted.some((words) => words.endsWith("` changes") && !changes.includes(words))) return true;

  let furthest = 0;
  const stageOf = (taken: Trace | undefined): number =>
    stepsOf(taken).reduce((stage, words) => stage + Number(words === wanted[stage]), 0);
  const guide: Guide = {
    stageOf: (taken) => {
      const stage = stageOf(taken);
      furthest = Math.max(furthest, stage);
      return stage;
    },
    admits: ({ woken, from, script }, stage) =>
      furthest < wanted.length &&
      (script.words === wanted[stage] ||
        woken !== undefined ||
        (from.due.length > 0 && script.isBatched && !script.repeats)),
  };
  return !explore(machine, relaxations, limit, guide).isComplete || furthest === wanted.length;
}

/** Whether a request counts as cancelled can depend on the fields. */
function stepsOf(trace: Trace | undefined): string[] {
  return trace ? [...stepsOf(trace.before), ...(trace.words ? [trace.words.replace(/^the cancelled /, "")] : [])] : [];
}
