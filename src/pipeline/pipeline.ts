import type { Options } from "../base/options.js";
import type { Run, RunSettings, Step } from "../base/run.js";
import type { Family } from "../finding/family.js";
import { loadWorkspace } from "../workspace/load.js";
import { coverage, currentIds } from "./coverage.js";
import { FAMILIES } from "./families.js";
import { changesOf, findingsOf, patchBase } from "./findings.js";
import { describedOwners } from "./owners.js";
import { patchOf } from "./patch.js";
import { type Prepared, prepare } from "./prepare.js";
import { migrated } from "./rounds.js";
import type { RunState } from "./run-state.js";
import { withSharedTypeFile } from "./shared-type-file.js";
import { skippedFiles } from "./skipped.js";
import { stepsOf } from "./steps.js";

/** One run, on a workspace that is loaded for it. Nothing is written. */
export async function run(
  options: Options,
  settings: RunSettings,
  families: readonly Family[] = FAMILIES,
): Promise<Run> {
  const overlay = withSharedTypeFile(settings.overlay, options);
  const loaded = loadWorkspace({ ...options, typed: settings.kind === "migrate", overlay });
  return runPrepared(prepare({ loaded }, options, settings, families));
}

/** From the chosen files to the findings and the patch. */
export async function runPrepared({ session, loaded, chosen, verifier }: Prepared): Promise<Run> {
  const work = async (): Promise<[RunState, Step[]]> => {
    const runState = await migrated(verifier, session);
    return [runState, session.settings.inSteps ? await stepsOf(runState.rounds, verifier, session) : []];
  };
  const [runState, steps] = await work().finally(() => verifier?.close());
  const whyUnverified = verifier?.whyUnverified(chosen.paths);

  const changes = changesOf(runState.workspace.texts, session.original, session);
  const found = await findingsOf(runState, session);
  const owners = describedOwners(found, session);
  return {
    result: {
      version: 1,
      verified: verifier !== undefined && whyUnverified === undefined,
      ...found,
      skipped: skippedFiles(loaded, chosen),
      ...(owners.length > 0 && { owners }),
    },
    root: patchBase(session),
    workspaceRoot: session.location.root,
    changes,
    steps,
    patch: patchOf(changes, patchBase(session)),
    whyUnverified,
    covers: coverage(chosen, session),
    currentId: currentIds([...runState.applied, ...runState.findings]),
  };
}
