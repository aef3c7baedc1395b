import v8 from "node:v8";
import vm from "node:vm";

let collect: unknown;

/** For a process of our own: a library must not change its host's engine. */
export function tuneRuntime(): void {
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
  paceFullCollections();
}

/** Each full collection sets the heap size at which the next is due, by what it has found to be live. */
function paceFullCollections(): void {
  // The first few hundred megabytes are nearly all syntax trees that stay. The heap is some 4 MB at this point.
  v8.setFlagsFromString("--heap-growing-percent=20000");
  collectOnce();
  // From there on V8 would, with memory to spare, let the heap grow to four times what is live.
  v8.setFlagsFromString("--heap-growing-percent=100");
}

/** For a process that lasts, and whose trees stay beside the type checker's: both collect sooner. */
export function favourMemory(): void {
  v8.setFlagsFromString("--heap-growing-percent=30");
  process.env["GOGC"] ??= "40";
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
