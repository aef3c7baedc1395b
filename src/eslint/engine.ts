import { parentPort } from "node:worker_threads";
import type { Question } from "./messages.js";
import { problemsIn } from "./problems.js";

parentPort?.on("message", (question: Question) => {
  void problemsIn(question).then((answer) => parentPort?.postMessage(answer));
});
