import { collectGarbage } from "./runtime.js";
import type { Options } from "./options.js";
import { createFormatter } from "./pipeline/apply.js";
import { chooseFiles } from "./pipeline/choose-files.js";
import { coverage } from "./pipeline/coverage.js";
import { changesOf, findingsOf, patchBase } from "./pipeline/findings.js";
import { patchOf } from "./pipeline/patch.js";
import { migrated } from "./pipeline/rounds.js";
import { parseSelector } from "./pipeline/selectors.js";
import type { Analysis, Session } from "./pipeline/session.js";
import { skippedFiles } from "./pipeline/skipped.js";
import { plan } from "./plan/planners.js";
import { loadWorkspace } from "./project/load.js";
import { RULES } from "./rules/registry.js";
import type { Run, RunSettings } from "./run.js";
import { Verifier } from "./verify/verifier.js";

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
