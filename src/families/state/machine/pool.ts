import { type Configuration, NO_HISTORY, sharedKey, Thread } from "./configuration.js";
import type { Machine } from "./machine.js";
import { ANY_TRUTHY } from "./values.js";

/** Whether threads share nothing but the row, plain refs, and boxes that only they hold. A pool forgets what is in those. */
export function canBePooled({ effects, refs, steps }: Machine): boolean {
  const hasBoxes = steps.some(({ op }) => op === "allocate" || op === "store");
  return effects.length === 0 && (refs.length === 0 || !hasBoxes);
}

/**
 * Lets each thread that has ever waited wake in each state that was ever reached. That covers all that
 * can happen, and some more, and grows with the number of threads where their combinations grow with its cube.
 */
export class Pool<Place extends { configuration: Configuration }> {
  private readonly states = new Map<string, Place>();
  private readonly threads = new Map<string, Thread>();

  /** The pairs of a state and at most one thread that are new with this place. */
  add(place: Place): Place[] {
    const pairs: Place[] = [];
    for (const { at, variables } of place.configuration.waiting) {
      const thread = new Thread(at, withoutBoxes(variables), NO_HISTORY);
      if (this.threads.has(thread.key)) continue;
      this.threads.set(thread.key, thread);
      pairs.push(...Array.from(this.states.values(), (state) => withWaiting(state, [thread])));
    }
    const key = sharedKey(place.configuration);
    if (this.states.has(key)) return pairs;
    this.states.set(key, place);
    const woken = Array.from(this.threads.values(), (thread) => withWaiting(place, [thread]));
    return [...pairs, withWaiting(place, []), ...woken];
  }
}

/** Another thread can write to a box while this one waits. */
function withoutBoxes(variables: Thread["variables"]): Thread["variables"] {
  return new Map(Array.from(variables, ([variable, value]) => [variable, value.kind === "box" ? ANY_TRUTHY : value]));
}

function withWaiting<Place extends { configuration: Configuration }>(place: Place, waiting: readonly Thread[]): Place {
  return { ...place, configuration: { ...place.configuration, waiting } };
}
