// Dry migrations of checkouts that the caller supplies. Nothing is fetched, built or written there.
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { Command } from "commander";
import { measureNode } from "./measure.js";
import { changesSince, faultsOf, listOf, summaryOf } from "./survey/summary.js";

const DRY_RUN = fileURLToPath(new URL("survey/dry-run.js", import.meta.url));
const given = (name) => path.resolve(process.env.INIT_CWD ?? ".", name);

const command = new Command("npm run survey --")
  .description("Counts what unflag finds in real code. Exits with 1 where it shows a fault of unflag's.")
  .argument("<folders...>")
  .option("--rule <name>", "only this rule; repeatable", (name, names) => [...names, name], [])
  .option("--unsafe", "apply review findings too")
  .option("--twice", "check that a second run, on the result, is empty")
  .option("--list", "list every cluster")
  .option("--patch", "print the patch")
  .option("--save <file>", "record this run, as JSON")
  .option("--against <file>", "show what has changed since a recorded run")
  .parse();
const flags = command.opts();

async function dryRun(cwd, overlay) {
  const options = { cwd, rules: flags.rule, unsafe: flags.unsafe === true };
  const { status, stdout, stderr, ...cost } = await measureNode([DRY_RUN], {
    input: JSON.stringify({ options, overlay }),
  });
  if (status !== 0) throw new Error(stderr.trim() || "the run was killed");
  return { ...JSON.parse(stdout), ...cost };
}

async function surveyOf(folder) {
  const { texts, ...first } = await dryRun(folder);
  return { folder, ...first, secondPatch: flags.twice ? (await dryRun(folder, texts)).patch : undefined };
}

function readSaved(file) {
  try {
    return new Map(JSON.parse(fs.readFileSync(given(file), "utf8")).map((survey) => [survey.folder, survey]));
  } catch (error) {
    return command.error(`${file} is not a run recorded with --save: ${error.message}`, { exitCode: 2 });
  }
}

const saved = flags.against && readSaved(flags.against);
const surveys = [];
for (const folder of command.args.map(given)) {
  try {
    const survey = await surveyOf(folder);
    surveys.push(survey);
    const more = [
      saved && changesSince(saved.get(folder), survey),
      flags.list && listOf(survey),
      flags.patch && survey.patch,
    ];
    console.log(`${[summaryOf(survey), ...more.filter(Boolean)].join("\n\n")}\n`);
    if (faultsOf(survey).length > 0) process.exitCode = 1;
  } catch (error) {
    console.log(`## ${folder}\n\nfailed: ${error.message}\n`);
    process.exitCode = 1;
  }
}
if (flags.save) fs.writeFileSync(given(flags.save), JSON.stringify(surveys));
