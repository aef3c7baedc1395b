import { describe, expect, test, vi } from "vitest";
import type { RunSettings } from "../src/base/run.js";
import { CATALOGUE } from "../src/pipeline/families.js";
import { run } from "../src/pipeline/pipeline.js";
import { allFixtures, codesShownBy, filesOf, optionsOf, snapshotOf } from "./support/fixtures.js";
import { createProject, writeFiles } from "./support/project.js";
import { typeErrors } from "./support/type-errors.js";

const SETTINGS: RunSettings = { kind: "migrate", verify: true, output: "patch" };

/** These mean a fault of ours, so no fixture may show them. The pipeline's tests plant such faults. */
const OUR_FAULTS = ["type-error", "internal-error", "unfaithful-rewrite"];

/** An old error may be reworded by a migration, so errors are told apart by file and code. */
function errorsBeyond(before: string[], after: string[]): string[] {
  const kindOf = (error: string) => /^.*?: TS\d+/.exec(error)?.[0];
  const count = (errors: string[], error: string) => errors.filter((each) => kindOf(each) === kindOf(error)).length;
  return after.filter((error) => count(after, error) > count(before, error));
}

describe("fixtures", () => {
  for (const fixture of allFixtures()) {
    test(`${fixture.group}/${fixture.name}`, async () => {
      const files = filesOf(fixture);
      const cwd = createProject(files);
      const options = optionsOf(fixture, cwd);
      const first = await run(options, SETTINGS);
      await expect.soft(snapshotOf(first)).toMatchFileSnapshot(fixture.snapshotPath);

      expect(first.whyUnverified).toBeUndefined();
      const reasons = first.result.findings.flatMap((finding) => finding.reasons);
      expect(reasons.filter(({ code }) => OUR_FAULTS.includes(code))).toEqual([]);
      // What is applied is compiled by TypeScript 6 below. What is not applied gets its second opinion here.
      if (first.result.findings.some(({ verdict, applied }) => verdict !== "blocked" && !applied)) {
        vi.stubEnv("UNFLAG_COMPILER", "6");
        const second = await run(options, SETTINGS).finally(() => vi.unstubAllEnvs());
        expect(second.result, "verified by TypeScript 6").toEqual(first.result);
      }
      if (first.changes.length === 0) return;

      writeFiles(cwd, Object.fromEntries(first.changes.map(({ path, after }) => [path, after])));
      const errors = typeErrors(cwd);
      if (errors.length > 0) expect(errorsBeyond(typeErrors(createProject(files)), errors)).toEqual([]);

      // The field that `Owner#field` asked for is gone by now.
      const only = options.only.map((selector) => selector.replace(/#.*/, ""));
      expect((await run({ ...options, only }, SETTINGS)).patch, "a second run").toBe("");
    });
  }
});

test("every reason code is shown by a fixture", () => {
  const shown = new Set(allFixtures().flatMap(codesShownBy));
  expect(Object.keys(CATALOGUE).filter((code) => !shown.has(code) && !OUR_FAULTS.includes(code))).toEqual([]);
});
