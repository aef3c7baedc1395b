import v8 from "node:v8";
import vm from "node:vm";

let collect: unknown;

/** For a process of our own: a library must not change its host's engine. */
export function tuneRuntime(): void {
  // With memory to spare, V8 lets the heap grow to four times what is live, and most of ours is live syntax trees.
  v8.setFlagsFromString("--heap-growing-percent=100");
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
}

/** Makes room for another process. It does nothing unless the runtime is ours. */
export function collectGarbage(): void {
  if (typeof collect !== "function") return;
  // The first pass empties the weak maps, and the second gives the pages back.
  for (let pass = 0; pass < 2; pass++) Reflect.apply(collect, undefined, []);
}
