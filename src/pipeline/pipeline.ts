import type { Options } from "../base/options.js";
import type { Run, RunSettings } from "../base/run.js";
import { collectGarbage } from "../base/runtime.js";
import type { Family } from "../finding/family.js";
import { Verifier } from "../verify/verifier.js";
import { loadWorkspace } from "../workspace/load.js";
import { assertPackagesOnDisk } from "../workspace/location.js";
import { createFormatter } from "./apply.js";
import { chooseFiles } from "./choose-files.js";
import { coverage, currentIds } from "./coverage.js";
import { findDeclarations } from "./declarations.js";
import { FAMILIES, rulesOf } from "./families.js";
import { changesOf, findingsOf, patchBase } from "./findings.js";
import { describedOwners } from "./owners.js";
import { patchOf } from "./patch.js";
import { migrated } from "./rounds.js";
import { parseSelector } from "./selectors.js";
import type { Session } from "./session.js";
import { assertSharedTypeFile, withSharedTypeFile } from "./shared-type-file.js";
import { skippedFiles } from "./skipped.js";

/** From the user's options to the findings and the patch. Nothing is written. */
export async function run(
  options: Options,
  settings: RunSettings,
  families: readonly Family[] = FAMILIES,
): Promise<Run> {
  const overlay = withSharedTypeFile(settings.overlay, options);
  const loaded = loadWorkspace({ ...options, typed: settings.kind === "migrate", overlay });
  const chosen = chooseFiles(loaded, options);
  if (settings.kind === "migrate" && settings.verify) assertPackagesOnDisk(loaded.inventory.location);
  const { location } = loaded.inventory;
  const only = options.only.map((text) => parseSelector(text, location));
  const scope = { options, location, families, only, original: loaded.workspace, chosen: chosen.paths };
  assertSharedTypeFile(options, loaded.workspace);
  for (const family of families) family.assertOptions?.({ workspace: loaded.workspace, options });
  const session: Session = {
    ...scope,
    settings,
    declarations: findDeclarations(scope),
    rules: rulesOf(families, options.rules),
    bomOf: loaded.bomOf,
    formattedTexts: createFormatter(options),
    shedTrees: () => {
      loaded.forgetTrees();
      collectGarbage();
    },
  };

  const verifies = settings.kind === "migrate" && settings.verify;
  const verifier = verifies ? new Verifier(loaded.workspace, loaded.dependencies) : undefined;
  const runState = await migrated(verifier, session).finally(() => verifier?.close());
  const whyUnverified = verifier?.whyUnverified(chosen.paths);

  const changes = changesOf(runState.workspace.texts, session.original, session);
  const found = await findingsOf(runState, session);
  const owners = describedOwners(found, session);
  return {
    result: {
      version: 1,
      verified: verifies && whyUnverified === undefined,
      ...found,
      skipped: skippedFiles(loaded, chosen),
      ...(owners.length > 0 && { owners }),
    },
    root: patchBase(session),
    workspaceRoot: location.root,
    changes,
    patch: patchOf(changes, patchBase(session)),
    whyUnverified,
    covers: coverage(chosen, session),
    currentId: currentIds([...runState.applied, ...runState.findings]),
  };
}
