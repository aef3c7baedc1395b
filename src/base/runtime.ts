import v8 from "node:v8";
import vm from "node:vm";

/** When full collections are due. V8's own pace would, with memory to spare, let the heap grow to four times what is live. */
interface Pace {
  /** The first few hundred megabytes are nearly all syntax trees that stay. */
  firstMegabytes: number;
  growthPercent: number;
}

const FOR_ONE_RUN: Pace = { firstMegabytes: 800, growthPercent: 100 };
const FOR_SERVING: Pace = { firstMegabytes: 500, growthPercent: 10 };

let collect: unknown;

/** For a process of our own: a library must not change its host's engine. */
export function tuneRuntime(pace = FOR_ONE_RUN): void {
  // The compiler is so large, and a run so short, that inlining costs the optimizer more time than it ever saves.
  v8.setFlagsFromString("--no-turbo-inlining");
  // For the same reason, only what is very hot is worth optimizing. Later versions of V8 have a cheaper tier for that.
  if (process.versions.node.startsWith("20.")) v8.setFlagsFromString("--interrupt-budget=500000");
  // Most new objects are nodes and types that stay. Threads that share their copying mostly wait for each other.
  v8.setFlagsFromString("--no-parallel-scavenge");
  // The parser's code would be thrown away during a long stretch of planning, and compiled again.
  v8.setFlagsFromString("--no-flush-bytecode");
  v8.setFlagsFromString("--expose-gc");
  collect = vm.runInNewContext("gc");
  paceFullCollections(pace);
}

/** For a process that lasts, and whose trees stay beside the type checker's: both collect sooner. */
export function tuneRuntimeForServing(): void {
  tuneRuntime(FOR_SERVING);
  process.env["GOGC"] ??= "25";
}

/** Each full collection sets the heap size at which the next is due, by what it has found to be live. */
function paceFullCollections({ firstMegabytes, growthPercent }: Pace): void {
  collectOnce();
  const live = v8.getHeapStatistics().used_heap_size / 1e6;
  v8.setFlagsFromString(`--heap-growing-percent=${Math.round((100 * firstMegabytes) / live)}`);
  collectOnce();
  v8.setFlagsFromString(`--heap-growing-percent=${growthPercent}`);
}

/** Makes room for another process. It does nothing unless the runtime is ours. */
export function collectGarbage(): void {
  // The first pass empties the weak maps, and the second gives the pages back.
  collectOnce();
  collectOnce();
}

function collectOnce(): void {
  if (typeof collect === "function") Reflect.apply(collect, undefined, []);
}
