import path = require("node:path");
import engineOf = require("../base/engine.cjs");
import type { Job, Reply } from "./job.js" with { "resolution-mode": "import" };

// jscodeshift sends all that a transform loads through Babel, the compiler too. A process is out of that hook's reach.
const ask = engineOf<Job, Reply>(path.join(__dirname, "engine.js"));

/** Applies the findings that stay within the file, and reports the others. */
async function transform(
  file: { path: string; source: string },
  api: { report(message: string): void },
  options: Record<string, unknown> = {},
): Promise<string | undefined> {
  const reply = await ask({ path: path.resolve(file.path), source: file.source, options });
  if (reply.kind === "failed") throw new Error(reply.message);
  for (const line of reply.reports) api.report(line);
  return reply.source;
}

export = transform;
