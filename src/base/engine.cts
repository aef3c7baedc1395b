import processes = require("node:child_process");

/**
 * Asks one question at a time of a process that runs `script`, and that keeps no parent alive. A process of our own
 * can be tuned, and its death, as of lack of memory, is an error to report. The next question starts another.
 */
function engineOf<Question extends object, Answer>(script: string): (question: Question) => Promise<Answer> {
  let engine: processes.ChildProcess | undefined;
  let queue: Promise<unknown> = Promise.resolve();

  const ask = async (question: Question): Promise<Answer> => {
    if (!engine?.connected)
      engine = processes.fork(script, { execArgv: [], stdio: ["ignore", "ignore", "ignore", "ipc"] });
    const child = engine;
    child.ref();
    child.channel?.ref();
    try {
      return await new Promise<Answer>((resolve, reject) => {
        child.on("message", (answer: Answer) => resolve(answer)).on("error", reject);
        child.on("exit", (code, signal) =>
          reject(new Error(`unflag's process ended with ${signal ?? `code ${code}`}`)),
        );
        child.send(question);
      });
    } finally {
      for (const event of ["message", "error", "exit"]) child.removeAllListeners(event);
      child.unref();
      child.channel?.unref();
    }
  };
  return (question) => {
    const turn = queue.then(() => ask(question));
    queue = turn.catch(() => undefined);
    return turn;
  };
}

export = engineOf;
