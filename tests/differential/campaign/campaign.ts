import { createPatch } from "diff";
import fc from "fast-check";
import { type Family, programs } from "../generator/programs.js";
import { UNTOUCHED } from "../generator/text.js";
import type { Sources } from "../oracle/modules.js";
import { examine, type Fault, type Outcome, type Property } from "./examine.js";
import { type Setup, setupOf } from "./setups.js";
import type { Failure } from "./shrink.js";

export interface Campaign {
  seed: number;
  batches: number;
  /** Batches do not depend on each other, so one can be run again alone. */
  firstBatch?: number;
  batchSize: number;
  families: readonly Family[];
  properties: readonly Property[];
  sequences: number;
}

/** How many of each thing there were, by name. */
type Tally = Record<string, number>;

export interface Report {
  tally: Tally;
  failures: Failure[];
}

const RESPELL_EVERY = 25;

export async function runCampaign(
  campaign: Campaign,
  onBatch: (report: Report, batch: number) => Promise<void> | void = () => {},
): Promise<Report> {
  const { seed, firstBatch = 0, batchSize, families, properties, sequences } = campaign;
  const report: Report = { tally: {}, failures: [] };
  for (let batch = firstBatch; batch < firstBatch + campaign.batches; batch++) {
    const generated = fc.sample(programs(families), { seed: seed * 1000 + batch, numRuns: batchSize });
    const examination = { setup: setupOf(seed, batch), properties, sequences, respellEvery: RESPELL_EVERY };
    const outcomes = await examine(
      generated.map(({ sources }) => sources),
      examination,
    );
    for (const [index, outcome] of outcomes.entries()) {
      const program = generated[index];
      if (program) report.failures.push(...outcome.faults.map((fault) => ({ program, fault, examination })));
      for (const [name, count] of countsOf(outcome, examination.setup))
        report.tally[name] = (report.tally[name] ?? 0) + count;
    }
    await onBatch(report, batch);
  }
  return report;
}

function countsOf(
  { compiles, findings, isMigrated, steps, replays, review }: Outcome,
  { react }: Setup,
): [string, number][] {
  if (!compiles) return [["discarded, since they did not compile", 1]];
  const names = [
    "programs",
    ...(isMigrated ? ["migrated as safe", `migrated as safe, React ${react}`] : []),
    ...findings.map(({ rule, verdict, declared }) => `findings: ${declared ? "declared " : ""}${rule} ${verdict}`),
    ...replays.map((outcome) => `bugs: the replay ${outcome}`),
    ...(review ? [`review: its difference is ${review}`] : []),
  ];
  return [...names.map((name): [string, number] => [name, 1]), ["steps compared", steps]];
}

/** All that it takes to see a fault again, as Markdown. */
export function describeFault(sources: Sources, { summary, detail, after }: Fault, setup: Setup): string {
  const files = Object.entries(sources).flatMap(([name, text]) => {
    const diff = createPatch(name, text, after[name] ?? text, "", "", { context: 1 })
      .split("\n")
      .slice(4)
      .join("\n");
    const program = `\`\`\`tsx\n// ${name}\n${text.replace(`\n${UNTOUCHED}\n`, "")}\`\`\``;
    return diff ? [program, `\`\`\`diff\n${diff}\`\`\``] : [program];
  });
  return [`### ${summary}`, JSON.stringify(setup), ...(detail ? [`\`\`\`\n${detail}\n\`\`\``] : []), ...files].join(
    "\n",
  );
}
