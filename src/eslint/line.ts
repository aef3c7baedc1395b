import { MessageChannel, type MessagePort, receiveMessageOnPort, Worker } from "node:worker_threads";
import { once } from "../base/collections.js";
import type { Answer, Question } from "./messages.js";

/** One end of the way between two threads. `bell` turns to 1 when an answer is there. */
export interface Line {
  port: MessagePort;
  bell: Int32Array;
}

const line = once((): Line => {
  const { port1, port2 } = new MessageChannel();
  const bell = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
  const workerData: Line = { port: port2, bell };
  // Flags of the host, such as --input-type, can keep a thread from starting.
  new Worker(new URL("relay.js", import.meta.url), { workerData, transferList: [port2], execArgv: [] }).unref();
  return { port: port1, bell };
});

/** A rule cannot await, and the formatter must. So the work is done elsewhere, while this thread sleeps. */
export function ask(question: Question): Answer {
  const { port, bell } = line();
  Atomics.store(bell, 0, 0);
  port.postMessage(question);
  Atomics.wait(bell, 0, 0);
  return receiveMessageOnPort(port)?.message;
}
