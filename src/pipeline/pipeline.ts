import type { Options } from "../base/options.js";
import type { Run, RunSettings } from "../base/run.js";
import { collectGarbage } from "../base/runtime.js";
import { Verifier } from "../verify/verifier.js";
import { loadWorkspace } from "../workspace/load.js";
import { createFormatter } from "./apply.js";
import { chooseFiles } from "./choose-files.js";
import { coverage } from "./coverage.js";
import { plan } from "./families.js";
import { changesOf, findingsOf, patchBase } from "./findings.js";
import { patchOf } from "./patch.js";
import { RULES } from "./registry.js";
import { migrated } from "./rounds.js";
import { parseSelector } from "./selectors.js";
import type { Analysis, Session } from "./session.js";
import { skippedFiles } from "./skipped.js";

/** From the user's options to the findings and the patch. Nothing is written. */
export async function run(
  options: Options,
  settings: RunSettings,
  analysis: Analysis = { rules: RULES, plan },
): Promise<Run> {
  const loaded = loadWorkspace({ ...options, typed: settings.depth === "migrate", overlay: settings.overlay });
  const chosen = chooseFiles(loaded, options);
  const { location } = loaded.inventory;
  const session: Session = {
    options,
    settings,
    location,
    original: loaded.workspace,
    chosen: chosen.paths,
    only: options.only.map((text) => parseSelector(text, location)),
    rules: analysis.rules.filter(({ name }) => options.rules.length === 0 || options.rules.includes(name)),
    plan: analysis.plan,
    formattedTexts: createFormatter(options),
    shedTrees: () => {
      loaded.forgetTrees();
      collectGarbage();
    },
  };

  const verifies = settings.depth === "migrate" && settings.verify;
  const verifier = verifies ? new Verifier(loaded.workspace, loaded.dependencies) : undefined;
  const ledger = await migrated(verifier, session).finally(() => verifier?.close());
  const whyUnverified = verifier?.whyUnverified(chosen.paths);

  const changes = changesOf(ledger.workspace.texts, session.original);
  return {
    result: {
      version: 1,
      verified: verifies && whyUnverified === undefined,
      ...(await findingsOf(ledger, session)),
      skipped: skippedFiles(loaded, chosen),
    },
    root: patchBase(session),
    workspaceRoot: location.root,
    changes,
    patch: patchOf(changes, patchBase(session)),
    whyUnverified,
    covers: coverage(chosen, session),
  };
}
