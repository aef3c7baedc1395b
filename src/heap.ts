import v8 from "node:v8";
import vm from "node:vm";

let collect: unknown;

/**
 * With memory to spare, V8 lets the heap grow to four times what is live before it collects, and most of what we hold
 * is live syntax trees. This is for a process of our own: a library must not change its host's collector.
 */
export function keepHeapTight(): void {
  v8.setFlagsFromString("--heap-growing-percent=50");
  v8.setFlagsFromString("--expose-gc");
  collect = vm.runInNewContext("gc");
}

/** Makes room for another process. It does nothing unless the heap is ours. */
export function collectGarbage(): void {
  if (typeof collect === "function") Reflect.apply(collect, undefined, []);
}
