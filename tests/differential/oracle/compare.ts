import { compile, type Linker, type Sources } from "./modules.js";
import { hashed, weighted } from "./random.js";
import { type Observation, type Platform, Session } from "./session.js";
import { type Action, World } from "./world.js";

interface Step {
  words: string;
  luck: number;
}

export interface Difference {
  platform: Platform;
  steps: Step[];
  before: Observation;
  after: Observation;
}

export interface Search {
  platforms: readonly Platform[];
  seed: number;
  sequences: number;
  depth: number;
  /** Limit 3: no request fails with an empty message. */
  excuseEmptyErrors: boolean;
  /** Limit 4: a sequence ends, uncompared, where racing requests of one kind have ended differently. */
  excuseRaces: boolean;
  /** A consumer may render in a step in which the old store did not change. */
  excuseRepeatedWrites?: boolean;
  /** Narrows what may happen at a step, which counts from 1 after the mount. */
  guide?: (actions: Action[], step: number) => Action[];
}

export interface Comparison {
  difference: Difference | undefined;
  /** How many settled steps were compared. */
  steps: number;
  /** Whether the original crashed in some sequence, which then went no further. */
  crashed: boolean;
}

interface Recording {
  steps: Step[];
  seen: Observation[];
}

let latest: Promise<unknown> = Promise.resolve();

/** Sessions share a page, so they take turns. */
export function inTurn<T>(work: () => Promise<T>): Promise<T> {
  const result = latest.then(work);
  latest = result.catch(() => {});
  return result;
}

/** Drives `before` through seeded sequences, and `after` through the same ones. The first difference is made short. */
export function compare(before: Sources, after: Sources, search: Search): Promise<Comparison> {
  return inTurn(() => compareNow(before, after, search));
}

async function compareNow(before: Sources, after: Sources, search: Search): Promise<Comparison> {
  const [original, migrated] = [await compile(before), await compile(after)];
  const visits = new Map<string, number>();
  let steps = 0;
  let crashed = false;
  for (let sequence = 0; sequence < search.sequences; sequence++) {
    const platform = search.platforms[sequence % search.platforms.length];
    if (!platform) throw new Error("a search needs a platform");
    const attempt = async (choose: Chooser) => {
      const recording = await play(original, platform, choose, search);
      steps += recording.steps.length;
      crashed ||= recording.seen.some(({ html }) => html.startsWith("("));
      const replay = await play(migrated, platform, following(recording.steps), { ...search, excuseRaces: false });
      return firstDifference(platform, recording, replay, search);
    };
    const difference = await attempt(exploring(search, sequence, visits));
    if (difference) return { difference: await shortened(difference, attempt), steps, crashed };
  }
  return { difference: undefined, steps, crashed };
}

type Chooser = (actions: Action[], step: number, situation: string) => { action: Action; luck: number } | undefined;

/** Prefers what has not been tried yet in a situation like the present one. */
function exploring({ seed, depth, guide }: Search, sequence: number, visits: Map<string, number>): Chooser {
  return (actions, step, situation) => {
    if (step > depth) return undefined;
    const tried = ({ gist }: Action) => visits.get(situation + gist) ?? 0;
    const offered = guide && step > 0 ? guide(actions, step) : actions;
    const action = weighted(offered, (each) => each.weight / (1 + 3 * tried(each)), hashed(seed, sequence, step));
    if (!action) return undefined;
    visits.set(situation + action.gist, tried(action) + 1);
    return { action, luck: hashed(seed, sequence, step, "luck") };
  };
}

function following(steps: readonly Step[]): Chooser {
  return (actions, step) => {
    const action = actions.find(({ words }) => words === steps[step]?.words);
    return action && { action, luck: steps[step]?.luck ?? 0 };
  };
}

export async function play(
  link: Linker,
  platform: Platform,
  choose: Chooser,
  search: Pick<Search, "excuseEmptyErrors" | "excuseRaces">,
): Promise<Recording> {
  const session = new Session(link, platform, new World(!search.excuseEmptyErrors));
  const recording: Recording = { steps: [], seen: [] };
  const restore = hearRejections((error) => session.report("unhandled rejection", error));
  // React's development build takes a stack trace for every element.
  const { stackTraceLimit } = Error;
  Error.stackTraceLimit = 0;
  try {
    for (let next = choose([session.mounting], 0, ""); next;) {
      const seen = await session.step(next.action, next.luck);
      if (search.excuseRaces && session.world.hasMixedRace) break;
      recording.steps.push({ words: next.action.words, luck: next.luck });
      recording.seen.push(seen);
      const situation = `${seen.html.replace(/\d+/g, "")} ${session.world.pending.map(({ kind }) => kind)}`;
      next = choose(session.actions(), recording.steps.length, situation);
    }
    await session.end();
  } finally {
    restore();
    Error.stackTraceLimit = stackTraceLimit;
  }
  return recording;
}

/** A program's unhandled rejection is behaviour to compare, and no failure of the process that runs it. */
function hearRejections(listener: (error: unknown) => void): () => void {
  const others = process.listeners("unhandledRejection");
  process.removeAllListeners("unhandledRejection").on("unhandledRejection", listener);
  return () => {
    process.off("unhandledRejection", listener);
    for (const other of others) process.on("unhandledRejection", other);
  };
}

function firstDifference(
  platform: Platform,
  original: Recording,
  migrated: Recording,
  search: Search,
): Difference | undefined {
  for (const [index, before] of original.seen.entries()) {
    const after = migrated.seen[index] ?? { html: "(this step cannot be taken)", log: [], renders: [] };
    const isSame = before.html === after.html && callsOf(before, platform) === callsOf(after, platform);
    const isExcused = search.excuseRepeatedWrites && before.renders.length === 0;
    if (isSame && (isExcused || !rendersMore(before, after))) continue;
    return { platform, steps: original.steps.slice(0, index + 1), before, after };
  }
  return undefined;
}

export function rendersMore(before: Observation, after: Observation): boolean {
  const count = ({ renders }: Observation, name: string) => renders.filter((each) => each === name).length;
  return after.renders.some((name) => count(after, name) > count(before, name));
}

/** Limit 1: React 17 renders at each setter, so a child's mount effect has no fixed place among a step's other calls. */
function callsOf({ log }: Observation, { react }: Platform): string {
  const floats = (call: string) => Number(react === 17 && /^track\("(un)?mounted"/.test(call));
  return log.toSorted((a, b) => floats(a) - floats(b)).join("\n");
}

/** Leaves out steps, one or two at a time, for as long as a difference remains. */
async function shortened(
  difference: Difference,
  attempt: (choose: Chooser) => Promise<Difference | undefined>,
): Promise<Difference> {
  const { steps } = difference;
  for (let first = steps.length - 2; first > 0; first--) {
    for (let second = first; second < steps.length - 1; second++) {
      const rest = steps.filter((_, index) => index !== first && index !== second);
      const shorter = (await attempt(loosely(rest, 0))) ?? (await attempt(loosely(rest, -1)));
      if (shorter) return shortened(shorter, attempt);
    }
  }
  return difference;
}

/** With a step left out, requests and controls get other numbers: this takes the oldest or the newest that fits. */
function loosely(steps: readonly Step[], which: 0 | -1): Chooser {
  const unnumbered = (words = "") => words.replace(/[1-9]\d*/g, "");
  return (actions, step) => {
    const fitting = actions.filter(({ words }) => unnumbered(words) === unnumbered(steps[step]?.words));
    const action = fitting.find(({ words }) => words === steps[step]?.words) ?? fitting.at(which);
    return action && { action, luck: steps[step]?.luck ?? 0 };
  };
}

export function describeDifference({ platform, steps, before, after }: Difference): string {
  const shown = (name: string, { html, log, renders }: Observation) => [
    `${name}: ${html}`,
    ...[...log, ...renders.map((each) => `${each} renders`)].map((line) => `    ${line}`),
  ];
  return [
    `React ${platform.react}${platform.strictMode ? ", StrictMode" : ""}`,
    ...steps.map(({ words }, index) => `${index + 1}. ${words}`),
    ...shown("before", before),
    ...shown("after ", after),
  ].join("\n");
}
