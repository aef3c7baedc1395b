import type { Reason } from "../../../src/base/result.js";
import { besideTrace } from "../../../src/report/remarks.js";
import { OPERATIONS } from "../generator/stores/model.js";
import type { Search } from "../oracle/compare.js";
import type { ReactVersion } from "../oracle/react.js";
import type { Script } from "../oracle/replay.js";

const OPERATION = OPERATIONS.join("|");

/** From a step of a trace to the words of the actions that it may stand for. */
const READINGS: [RegExp, (match: RegExpExecArray) => RegExp][] = [
  [/^click ([A-Z]\w*)/, ([, label]) => new RegExp(`^click ${label}`)],
  [
    new RegExp(`^\`(${OPERATION}|clearError|reset|signOut|cancel|complain|bump)\` is (called|dispatched)`),
    ([, name]) => new RegExp(`^click (${name}|[A-Z])`),
  ],
  [/^(click|submit) /, () => /^click (?!Next|Toggle)/],
  [/^(type|change|edit)\b/, () => /^type/],
  // A reply can succeed and then be refused, which a trace tells as a condition on a success.
  [/\b(fetch\w+|findUser|send|submit)\(\) (succeeds|fails)/, ([, name, how]) => new RegExp(`^${name}\\(.* ${how} `)],
  [new RegExp(`^(${OPERATION}) (succeeds|fails)`), ([, name, how]) => new RegExp(`^\\w+\\(\\W*${name}\\b.* ${how} `)],
  [/`(this\.props\.)?id` changes/, () => /^click Next/],
  [/timer|timeout/i, () => /^timer/],
];

/** Where a step is not understood, any action may stand for it. */
function patternsOf(trace: readonly string[]): RegExp[] {
  return trace
    .filter((words) => !/^it mounts|^<Automatic> fires/.test(words))
    .map((words) => {
      const readings = READINGS.flatMap(([pattern, read]) => {
        const match = pattern.exec(words.replace(/ \(.*/, ""));
        return match ? [read(match)] : [];
      });
      return readings[0] ?? /./;
    });
}

/** A search that takes only the steps of a trace. */
export function along(trace: readonly string[]): Pick<Search, "depth" | "guide"> {
  const patterns = patternsOf(trace);
  return {
    depth: patterns.length,
    guide: (actions, step) => actions.filter(({ words }) => patterns[step - 1]?.test(words)),
  };
}

/** A bug's trace, with the fields that its message says are then on, or off. */
export function scriptOf(bug: Reason, react: ReactVersion): Script {
  const trace = bug.trace ?? [];
  const [today = ""] = besideTrace(bug).split("; after the change");
  const fields = Array.from(today.matchAll(/`(\w+)`/g), ([, name = ""]) => name);
  if (fields.length === 0) throw new Error(`no field is named in: ${bug.message}`);
  const platform = { react, strictMode: trace.some((words) => words.includes("StrictMode")) };
  const isOff = bug.code === "unguarded-finally";
  const [, field, value] = /`(\w+)` (?:stays|is|stops being) "(\w+)"/.exec(today) ?? [];
  return {
    platform,
    phase: field && value ? { field, value } : undefined,
    steps: patternsOf(trace),
    isConditional: trace.some((words) => /` is (true|false)/.test(words)),
    on: isOff ? [] : fields,
    off: isOff ? fields : [],
  };
}

const BUGS = ["sticky-error", "stuck-loading", "unguarded-finally"];

/**
 * A named bug must show. The other reasons say what a child or an effect may notice; and a step of other code, such as
 * a hook's consumer, is one that the program at hand may never take.
 */
export function mustShow({ code, trace = [] }: Reason): boolean {
  return BUGS.includes(code) && !trace.some((words) => /is called|is dispatched|fires `/.test(words));
}
