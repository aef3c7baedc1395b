import { Command, InvalidArgumentError, Option } from "commander";
import { describeFault, type Report, runCampaign } from "../tests/differential/campaign/campaign.js";
import { examine, PROPERTIES, type Property } from "../tests/differential/campaign/examine.js";
import { PLAIN_SETUP } from "../tests/differential/campaign/setups.js";
import { type Failure, shrink } from "../tests/differential/campaign/shrink.js";
import { programsIn } from "../tests/differential/campaign/written-programs.js";
import { type Family, FAMILY_NAMES } from "../tests/differential/generator/programs.js";
import { REACT_VERSIONS } from "../tests/differential/oracle/react.js";

interface Flags {
  seed: number;
  batches: number;
  firstBatch: number;
  batchSize: number;
  sequences: number;
  examples: number;
  shrink: boolean;
  families: Family[];
  properties: Property[];
  folder?: string;
  react: string[];
}

function wholeNumber(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError("It must be a whole number.");
  return Number(text);
}

const flags = new Command("npm run fuzz --")
  .description("Migrates generated programs, and checks that each behaves as it did.")
  .option("--seed <n>", "the same seed gives the same programs and steps", wholeNumber, 1)
  .option("--batches <n>", "how many projects to migrate", wholeNumber, 68)
  .option("--first-batch <n>", "start at this batch", wholeNumber, 0)
  .option("--batch-size <n>", "programs in each project", wholeNumber, 150)
  .option("--sequences <n>", "sequences of steps for each migrated program", wholeNumber, 12)
  .option("--examples <n>", "failures to show of each kind", wholeNumber, 1)
  .option("--no-shrink", "show failures as they were generated")
  .addOption(new Option("--families <names...>", "kinds of program").choices(FAMILY_NAMES).default(FAMILY_NAMES))
  .addOption(new Option("--properties <names...>", "what to check").choices(PROPERTIES).default(PROPERTIES))
  .option("--folder <path>", "examine the programs in a folder, in place of generated ones")
  .addOption(
    new Option("--react <versions...>", "for --folder").choices(REACT_VERSIONS.map(String)).default(["17", "19"]),
  )
  .parse()
  .opts<Flags>();

async function examineFolder(folder: string): Promise<number> {
  const programs = [...programsIn(folder)];
  let faults = 0;
  for (const react of REACT_VERSIONS.filter((version) => flags.react.includes(String(version)))) {
    const setup = { ...PLAIN_SETUP, react };
    const outcomes = await examine(
      programs.map(([, sources]) => sources),
      { ...flags, setup, respellEvery: 1 },
    );
    for (const [index, { compiles, findings, faults: found }] of outcomes.entries()) {
      const [name, sources = {}] = programs[index] ?? [];
      const verdicts = findings.map(({ verdict, reasons }) => [verdict, ...reasons.map(({ code }) => code)].join(" "));
      console.log(`${name}, React ${react}: ${compiles ? verdicts.join("; ") || "no finding" : "does not compile"}`);
      for (const fault of found) console.log(`${describeFault(sources, fault, setup)}\n`);
      faults += found.length + Number(!compiles);
    }
  }
  return faults;
}

async function showFailure(failure: Failure): Promise<void> {
  const { program, fault, examination } = flags.shrink ? await shrink(failure) : failure;
  console.log(`${describeFault(program.sources, fault, examination.setup)}\n`);
}

async function examineGenerated(): Promise<number> {
  const kinds = new Map<string, number>();
  let seen = 0;

  async function afterBatch({ tally, failures }: Report, batch: number): Promise<void> {
    const counts = `${tally["programs"]} programs, ${tally["migrated as safe"] ?? 0} migrated`;
    console.error(`batch ${batch}: ${counts}, ${failures.length} failures`);
    for (const failure of failures.slice(seen)) {
      const count = (kinds.get(failure.fault.summary) ?? 0) + 1;
      kinds.set(failure.fault.summary, count);
      if (count <= flags.examples) await showFailure(failure);
    }
    seen = failures.length;
  }

  const { tally, failures } = await runCampaign(flags, afterBatch);
  for (const name of Object.keys(tally).sort()) console.log(`${String(tally[name]).padStart(9)}  ${name}`);
  console.log(`${String(failures.length).padStart(9)}  failures`);
  for (const [summary, count] of kinds) console.log(`${String(count).padStart(9)}    ${summary}`);
  return failures.length;
}

const faults = await (flags.folder === undefined ? examineGenerated() : examineFolder(flags.folder));
process.exitCode = faults > 0 ? 1 : 0;
