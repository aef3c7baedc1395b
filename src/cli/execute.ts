import fs from "node:fs";
import { check } from "../api/check.js";
import { explain } from "../api/explain.js";
import { migrate } from "../api/migrate.js";
import { scan } from "../api/scan.js";
import { type CommonOptions, resolveSettings, statesFor } from "../api/settings.js";
import type { ReporterName } from "../base/choices.js";
import { closest } from "../base/closest.js";
import { hasCrashed } from "../base/result.js";
import { UserError } from "../base/user-error.js";
import type { CommandResult } from "../report/report.js";
import { invocationOf } from "./invocation.js";
import { chooseOutput, deliver, showRecovery } from "./output.js";
import { type CliRequest, COMMAND_NAMES } from "./program.js";
import { withProgress } from "./progress.js";
import { REPORTERS } from "./reporters.js";

export async function execute(request: CliRequest): Promise<number> {
  assertNoMisplacedCommand(request.paths);
  const options = commonOptions(request);
  const { patchRoot: root, config, options: resolved } = resolveSettings(options);
  const output = chooseOutput(config.reporter, request.flags.reporterFile);
  const outcome = await outcomeOf(request, options, output.reporter);
  if (!outcome) return 130;
  await deliver({ ...outcome, cwd: resolved.cwd, root, invocation: invocationOf(request) }, output);
  if (outcome.result.findings.some(hasCrashed)) return 2;
  return outcome.command === "check" && !outcome.result.passed ? 1 : 0;
}

/** `undefined` where the user has cancelled. */
async function outcomeOf(
  request: CliRequest,
  options: CommonOptions,
  reporter: ReporterName,
): Promise<CommandResult | undefined> {
  const { write, commit, interactive, updateBaseline } = request.flags;
  if (interactive) {
    const { migrateInteractively } = await import("./interactive.js");
    const result = await migrateInteractively(options, commit);
    return result && { command: "migrate", result };
  }
  const patchPerFinding = REPORTERS[reporter].showsPatches;
  return withProgress(async (onProgress): Promise<CommandResult> => {
    const common = { ...options, onProgress, listFields: reporter === "html" };
    switch (request.command) {
      case "scan":
        return { command: "scan", result: await scan(common) };
      case "migrate":
        return { command: "migrate", result: await migrate({ ...common, write, commit, patchPerFinding }) };
      case "check":
        return { command: "check", result: await check({ ...common, updateBaseline, patchPerFinding }) };
      case "explain":
        return {
          command: "explain",
          owner: request.owner,
          result: await explain(request.owner, { ...common, patchPerFinding }),
        };
    }
  });
}

function commonOptions(request: CliRequest): CommonOptions {
  const { paths, flags } = request;
  const only = request.command === "explain" ? [request.owner] : flags.only;
  const {
    rule,
    states,
    reporterFile: _file,
    verbose: _verbose,
    write: _write,
    commit: _commit,
    interactive: _interactive,
    updateBaseline: _update,
    ...keys
  } = flags;
  return {
    ...keys,
    rules: rule,
    states: states && statesFor(only, states),
    paths: paths.length > 0 ? paths : undefined,
    onRecovery: showRecovery,
  };
}

function assertNoMisplacedCommand([first]: readonly string[]): void {
  const command = first === undefined || fs.existsSync(first) ? undefined : closest(first, COMMAND_NAMES);
  if (command === undefined) return;
  throw new UserError(
    `There is no file or folder "${first}".`,
    command === first ? `The command comes first: unflag ${command} …` : `Did you mean \`unflag ${command}\`?`,
  );
}
