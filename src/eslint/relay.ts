// ESLint's thread sleeps until it has an answer, so this one listens to the engine.
import { fileURLToPath } from "node:url";
import { workerData } from "node:worker_threads";
import engineOf from "../base/engine.cjs";
import type { Line } from "./line.js";
import type { Answer, Question } from "./messages.js";

const { port, bell }: Line = workerData;
const ask = engineOf<Question, Answer>(fileURLToPath(new URL("engine.js", import.meta.url)));

port.on("message", (question: Question) => {
  void ask(question)
    .catch((error: unknown): Answer => ({ kind: "failed", why: String(error) }))
    .then((answer) => {
      port.postMessage(answer);
      Atomics.store(bell, 0, 1);
      Atomics.notify(bell, 0);
    });
});
