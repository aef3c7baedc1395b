import { fileURLToPath } from "node:url";
import { expect, test, vi } from "vitest";
import { describeFault, runCampaign } from "./campaign/campaign.js";
import { examine, PROPERTIES } from "./campaign/examine.js";
import { PLAIN_SETUP } from "./campaign/setups.js";
import { programsIn } from "./campaign/written-programs.js";
import { DISGUISES } from "./generator/disguises.js";
import { FAMILY_NAMES } from "./generator/programs.js";

const REGRESSIONS = fileURLToPath(new URL("regressions", import.meta.url));

// Each of these migrates many programs. On a busy machine, that must not count as a hang.
vi.setConfig({ testTimeout: 900_000 });

test("generated programs keep every property, on each React", async () => {
  const campaign = { seed: 1, batches: 3, batchSize: 50, sequences: 8, families: FAMILY_NAMES, properties: PROPERTIES };
  const { tally, failures } = await runCampaign(campaign);
  expect(
    failures
      .map(({ program, fault, examination }) => describeFault(program.sources, fault, examination.setup))
      .join("\n\n"),
  ).toBe("");
  expect(tally["programs"]).toBeGreaterThan(140);
  for (const react of [17, 18, 19]) expect(tally[`migrated as safe, React ${react}`]).toBeGreaterThan(10);
});

test("programs that once showed a fault keep every property", async () => {
  const programs = [...programsIn(REGRESSIONS)];
  // A project on React 17 is run on the newest too.
  for (const react of [17, 19] as const) {
    const setup = { ...PLAIN_SETUP, react };
    const properties = PROPERTIES.filter((property) => property !== "spelling");
    const outcomes = await examine(
      programs.map(([, sources]) => sources),
      { setup, properties, sequences: 24, respellEvery: 1 },
    );
    for (const [index, [name, sources]] of programs.entries()) {
      expect.soft(outcomes[index]?.compiles, `${name} compiles`).toBe(true);
      expect
        .soft(outcomes[index]?.faults.map((fault) => describeFault(sources, fault, setup)).join("\n\n"), name)
        .toBe("");
    }
  }
});

test.each(Object.entries(DISGUISES))("programs behave as before under %s", async (_, disguise) => {
  const programs = [...programsIn(REGRESSIONS).values()]
    .flatMap((sources) => {
      const disguised = disguise(sources);
      return JSON.stringify(disguised) === JSON.stringify(sources) ? [] : [disguised];
    })
    .slice(0, 20);
  const outcomes = await examine(programs, {
    setup: PLAIN_SETUP,
    properties: ["planned", "same"],
    sequences: 12,
    respellEvery: 1,
  });
  expect(outcomes.filter(({ compiles }) => compiles).length).toBeGreaterThan(programs.length / 2);
  expect(
    outcomes.flatMap(({ faults }, index) => faults.map((fault) => describeFault(programs[index], fault, PLAIN_SETUP))),
  ).toEqual([]);
});
