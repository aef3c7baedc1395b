// ESLint's thread sleeps until it has an answer, and would not hear that the engine has died, as of lack of memory.
import { once } from "node:events";
import { Worker, workerData } from "node:worker_threads";
import type { Line } from "./line.js";
import type { Answer, Question } from "./messages.js";

const { port, bell }: Line = workerData;
let engine: Worker | undefined;

async function answerTo(question: Question): Promise<Answer> {
  try {
    engine ??= new Worker(new URL("engine.js", import.meta.url));
    engine.postMessage(question);
    const [answer] = await once(engine, "message");
    return answer;
  } catch (error) {
    engine = undefined;
    return { kind: "failed", why: String(error) };
  }
}

port.on("message", (question: Question) => {
  void answerTo(question).then((answer) => {
    port.postMessage(answer);
    Atomics.store(bell, 0, 1);
    Atomics.notify(bell, 0);
  });
});
