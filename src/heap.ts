import v8 from "node:v8";

/**
 * With memory to spare, V8 lets the heap grow to four times what is live before it collects, and most of what we hold
 * is live syntax trees. This is for a process of our own: a library must not change its host's collector.
 */
export function keepHeapTight(): void {
  v8.setFlagsFromString("--heap-growing-percent=20");
}
