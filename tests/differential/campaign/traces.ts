import type { Reason } from "../../../src/base/result.js";
import type { Search } from "../oracle/compare.js";

/** From a step of a trace to the words of the actions that it may stand for. */
const READINGS: [RegExp, (match: RegExpExecArray) => RegExp][] = [
  [/^click ([A-Z]\w*)/, ([, label]) => new RegExp(`^click ${label}`)],
  [/^(click|submit)\b/, () => /^click (?!Next|Toggle)/],
  [/^(type|change|edit)\b/, () => /^type/],
  // A reply can succeed and then be refused, which a trace tells as a condition on a success.
  [/\b(fetch\w+|findUser|send|submit)\(\) (succeeds|fails)/, ([, name, how]) => new RegExp(`^${name}\\(.* ${how} `)],
  [/`(this\.props\.)?id` changes/, () => /^click Next/],
  [/timer|timeout/i, () => /^timer/],
];

/** A search that takes only the steps of a trace. Where one is not understood, any action may stand for it. */
export function along(trace: readonly string[]): Pick<Search, "depth" | "guide"> {
  const steps = trace.filter((words) => !words.startsWith("it mounts"));
  const patterns = steps.map((words) => {
    const readings = READINGS.flatMap(([pattern, read]) => {
      const match = pattern.exec(words);
      return match ? [read(match)] : [];
    });
    return readings[0] ?? /./;
  });
  return {
    depth: steps.length,
    guide: (actions, step) => actions.filter(({ words }) => patterns[step - 1]?.test(words)),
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
