import { tuneRuntimeForServing } from "../base/runtime.js";

/** Makes this process the engine of a door: it answers its parent's questions, and ends with it. */
export function serve<Question, Answer extends object>(answerTo: (question: Question) => Promise<Answer>): void {
  tuneRuntimeForServing();
  process.on("message", (question: Question) => void answerTo(question).then((answer) => process.send?.(answer)));
  process.on("disconnect", () => process.exit());
}
