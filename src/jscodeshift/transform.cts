import path = require("node:path");
import events = require("node:events");
import threads = require("node:worker_threads");
import type { Job, Reply } from "./job.js" with { "resolution-mode": "import" };

// jscodeshift sends all that a transform loads through Babel, the compiler too. A thread is out of that hook's reach.
let engine: threads.Worker | undefined;
let queue: Promise<unknown> = Promise.resolve();

async function ask(job: Job): Promise<Reply> {
  const worker = (engine ??= new threads.Worker(path.join(__dirname, "worker.js")));
  worker.ref();
  worker.postMessage(job);
  try {
    const [reply] = await events.once(worker, "message");
    return reply;
  } catch (error) {
    engine = undefined;
    throw error;
  } finally {
    worker.unref();
  }
}

/** Applies the findings that stay within the file, and reports the others. */
async function transform(
  file: { path: string; source: string },
  api: { report(message: string): void },
  options: Record<string, unknown> = {},
): Promise<string | undefined> {
  // jscodeshift starts many files at once, and the workspace takes one question at a time.
  const turn = queue.then(() => ask({ path: path.resolve(file.path), source: file.source, options }));
  queue = turn.catch(() => undefined);
  const reply = await turn;
  if (reply.kind === "failed") throw new Error(reply.message);
  for (const line of reply.reports) api.report(line);
  return reply.source;
}

export = transform;
