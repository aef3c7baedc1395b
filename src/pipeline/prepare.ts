import type { Options } from "../base/options.js";
import type { RunSettings } from "../base/run.js";
import { collectGarbage } from "../base/runtime.js";
import type { Family } from "../finding/family.js";
import type { CompilerLoan } from "../verify/compilers.js";
import { Verifier } from "../verify/verifier.js";
import type { Loaded } from "../workspace/load.js";
import { assertPackagesOnDisk } from "../workspace/location.js";
import { createFormatter } from "./apply.js";
import { chooseFiles, type ChosenFiles } from "./choose-files.js";
import { findDeclarations } from "./declarations.js";
import { rulesOf } from "./families.js";
import { parseSelector } from "./selectors.js";
import type { Session } from "./session.js";
import { assertSharedTypeFile } from "./shared-type-file.js";

/** What a run works on. Where that outlives the run, its owner also lends the compilers. */
export interface Ground {
  loaded: Loaded;
  lendCompilers?: () => Promise<CompilerLoan>;
}

export interface Prepared {
  session: Session;
  loaded: Loaded;
  chosen: ChosenFiles;
  verifier: Verifier | undefined;
}

/** Holds the user's options against the workspace. Throws a `UserError` for those that do not fit it. */
export function prepare(
  { loaded, lendCompilers }: Ground,
  options: Options,
  settings: RunSettings,
  families: readonly Family[],
): Prepared {
  const { workspace, dependencies } = loaded;
  const { location } = loaded.inventory;
  const isLasting = lendCompilers !== undefined;
  const chosen = chooseFiles(loaded, options, isLasting && options.files !== undefined);
  const verifies = settings.kind === "migrate" && settings.verify;
  if (verifies) assertPackagesOnDisk(location);
  const only = options.only.map((text) => parseSelector(text, location));
  const scope = { options, location, families, only, original: workspace, chosen: chosen.paths };
  assertSharedTypeFile(options, workspace);
  for (const family of families) family.assertOptions?.({ workspace, options });
  const session: Session = {
    ...scope,
    settings,
    declarations: findDeclarations(scope),
    rules: rulesOf(families, options.rules),
    bomOf: loaded.bomOf,
    formattedTexts: createFormatter(options),
    isLasting,
    shedTrees: () => {
      if (isLasting) return;
      loaded.forgetTrees();
      collectGarbage();
    },
  };
  const verifier = verifies ? new Verifier(workspace, dependencies, lendCompilers) : undefined;
  return { session, loaded, chosen, verifier };
}
