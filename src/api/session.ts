import type { Run, RunMode, RunSettings } from "../base/run.js";
import { run } from "../pipeline/pipeline.js";
import { recover } from "../write/recover.js";
import { type CommonOptions, resolveSettings, type Settings } from "./settings.js";

export interface ApiSession extends Settings {
  run(settings: RunSettings): Promise<Run>;
}

/** Every command starts here, so that none reads files that a killed write has left half migrated. */
export async function openSession(given: CommonOptions): Promise<ApiSession> {
  const settings = resolveSettings(given);
  const undone = await recover(settings.root);
  if (undone) given.onRecovery?.(undone);
  const { onProgress, listFields: listsFields } = given;
  return { ...settings, run: (how) => run(settings.options, { ...how, onProgress, listsFields }) };
}

/** The mode of a command that shows a patch. */
export function patchMode({ config }: Settings, patchPerFinding = false): RunMode {
  return { kind: "migrate", verify: config.verify ?? true, output: patchPerFinding ? "patch-per-finding" : "patch" };
}
