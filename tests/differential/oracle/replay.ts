import { inTurn, play } from "./compare.js";
import { compile, type Sources } from "./modules.js";
import { hashed, weighted } from "./random.js";
import type { Platform } from "./session.js";
import type { Action } from "./world.js";

/** The steps of a trace, and the state that they are said to end in. */
export interface Script {
  platform: Platform;
  /** Each matches the words of the actions that a step may stand for. */
  steps: readonly RegExp[];
  /** Its steps name conditions, which other steps may have to bring about. */
  isConditional: boolean;
  on: readonly string[];
  off: readonly string[];
  /** For a status: the value that counts as on. */
  phase?: { field: string; value: string };
}

/** A program whose render throws on the way has no state to end in. */
export type Replay = "ends so" | "crashes" | "never ends so";

const ATTEMPTS = 2000;
/** A trace leaves out a reply that changes nothing, and a timer by which a child puts a click off. */
const SILENT_STEPS = 4;

/** Whether some way of taking the steps ends in that state. A trace does not say which reply comes, or how a coin falls. */
export function replay(sources: Sources, { platform, steps, isConditional, on, off, phase }: Script): Promise<Replay> {
  return inTurn(async () => {
    // A trace may start from either value, where a prop decides the first one. This program's prop is fixed.
    const otherStart = Object.fromEntries(
      Object.entries(sources).map(([name, text]) => [name, text.replace(/\bid > 0 \?/g, "id <= 0 ?")]),
    );
    const [link, otherLink] = [await compile(probed(sources, phase)), await compile(probed(otherStart, phase))];
    let crashes = false;
    for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
      let [taken, silent, lastTaken] = [0, 0, 0];
      const choose = (actions: Action[], step: number) => {
        const luck = hashed(attempt, step, "luck");
        if (step === 0) return actions[0] && { action: actions[0], luck };
        const named = actions.filter(({ words }) => steps[taken]?.test(words));
        const isSilent = named.length === 0 || (attempt % 2 === 1 && hashed(attempt, step, "silent") < 0.3);
        const replies = actions.filter(({ words }) => isConditional || /#\d+ (succeeds|fails|fires)/.test(words));
        if (isSilent && silent++ >= SILENT_STEPS) return undefined;
        const action = weighted(isSilent ? replies : named, () => 1, hashed(attempt, step));
        if (action && !isSilent) [taken, lastTaken] = [taken + 1, step];
        return action && { action, luck };
      };
      const { seen } = await play(attempt % 4 === 3 ? otherLink : link, platform, choose, {
        excuseEmptyErrors: true,
        excuseRaces: false,
      });
      const logs = seen.map(({ log }) => log);
      const endsSo = (_: unknown, step: number) =>
        step >= lastTaken &&
        on.every((field) => valuesOf(field, logs.slice(0, step + 1)).includes(true)) &&
        off.every((field) => valuesOf(field, logs.slice(0, step + 1)).includes(false));
      if (taken === steps.length && logs.some(endsSo)) return "ends so";
      crashes ||= seen.some(({ html }) => html.startsWith("("));
    }
    return crashes ? "crashes" : "never ends so";
  });
}

/** Whether the field was set in the renders of the last step that had any. An owner can be mounted several times. */
function valuesOf(field: string, logs: readonly string[][]): boolean[] {
  const prefix = `track("probe", "${field}", `;
  const lines = logs.map((log) => log.filter((line) => line.startsWith(prefix))).findLast(({ length }) => length > 0);
  return (lines ?? []).map((line) => line.endsWith("true)"));
}

/** The program, telling of each field of its state whenever that is rendered. */
function probed(sources: Sources, phase: Script["phase"]): Sources {
  const prelude = `import { track as __track } from "../api";
const __isOn = (name: string, value: unknown) => name === "${phase?.field}" ? value === "${phase?.value}" : Boolean(value);
function __probe(name: string, value: unknown) {
  __track("probe", name, __isOn(name, value));
  for (const [key, each] of Object.entries(typeof value === "object" ? (value ?? {}) : {})) __track("probe", key, __isOn(key, each));
}
`;
  // Immer tells nobody of a write that changes nothing, so the first state counts too.
  const watching = (store: string, key: string) =>
    `{ const look = () => __probe("state", ${store}.getState()${key}); look(); ${store}.subscribe(look); }`;
  const withProbes = (text: string) =>
    text
      .replace(/const \[(\w+), \w+\] = use(?:State|Reducer)\b.*\);/g, '$& __probe("$1", $1);')
      .replace(/\brender\(\) \{/g, '$& __probe("state", this.state);')
      .replace(/^export const useStore = [^]*?\);\n\n/m, `$&${watching("useStore", "")}\n`)
      .replace(/^export const store = .*/m, `$& ${watching("store", ".main")}`);
  return Object.fromEntries(Object.entries(sources).map(([name, text]) => [name, prelude + withProbes(text)]));
}
