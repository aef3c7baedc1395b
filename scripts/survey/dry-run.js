// One dry migration, in a process of its own so that it can be measured. JSON comes in, and JSON goes out.
import { text } from "node:stream/consumers";
import { tuneRuntime } from "../../dist/base/runtime.js";
import { DEFAULT_OPTIONS } from "../../dist/base/options.js";
import { run } from "../../dist/pipeline/pipeline.js";
import { UserError } from "../../dist/base/user-error.js";

tuneRuntime();
const { options, overlay = [] } = JSON.parse(await text(process.stdin));
const settings = { kind: "migrate", verify: true, output: "patch", overlay: { texts: new Map(overlay) } };
try {
  const { result, patch, changes, whyUnverified } = await run({ ...DEFAULT_OPTIONS, ...options }, settings);
  const texts = changes.map(({ path, after }) => [path, after]);
  process.stdout.write(JSON.stringify({ result, patch, texts, whyUnverified }));
} catch (error) {
  if (!(error instanceof UserError)) throw error;
  console.error(error.message);
  process.exitCode = 2;
}
