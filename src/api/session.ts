import type { Run, RunSettings } from "../base/run.js";
import { run } from "../pipeline/pipeline.js";
import { recover } from "../write/recover.js";
import { type CommonOptions, resolveSettings, type Settings } from "./settings.js";

export interface Session extends Settings {
  run(settings: Omit<RunSettings, "onProgress">): Promise<Run>;
}

/** Every command starts here, so that none reads files that a killed write has left half migrated. */
export async function openSession(given: CommonOptions): Promise<Session> {
  const settings = resolveSettings(given);
  const undone = await recover(settings.root);
  if (undone) given.onRecovery?.(undone);
  return { ...settings, run: (how) => run(settings.options, { ...how, onProgress: given.onProgress }) };
}
