import { describe, expect, test } from "vitest";
import { github } from "../../src/report/github.js";
import { gitlab } from "../../src/report/gitlab.js";
import { markdown } from "../../src/report/markdown.js";
import { sarif } from "../../src/report/sarif.js";
import { BLOCKED, failedCheck, finding, migration, patchOf, REVIEW, SAFE } from "./sample.js";

const saying = (message: string, overrides = {}) =>
  finding({ ...REVIEW, reasons: [{ ...REVIEW.reasons[0], message }], ...overrides });

describe("github", () => {
  test("makes errors of what fails a check, with paths from the root", () => {
    expect(github(failedCheck()).match(/^::.*?::/gm)).toEqual([
      "::error title=unflag async-state (review),file=web/src/files/Upload.tsx,line=4::",
      "::error title=unflag async-state (safe),file=web/src/Save.tsx,line=4::",
      "::notice title=unflag flag-props (blocked),file=web/src/Chip.tsx,line=4::",
    ]);
    expect(github(migration([SAFE]))).toMatch(/^::warning /);
  });

  test("says how many findings GitHub will not show", () => {
    const lastLine = (errors: number) =>
      github(failedCheck([BLOCKED, ...Array.from({ length: errors }, (_, at) => finding({ id: `id${at}` }))]))
        .trimEnd()
        .split("\n")
        .at(-1);
    expect(lastLine(10)).toMatch(/^::notice /);
    expect(lastLine(13)).toBe("GitHub shows 10 annotations of each level. 3 more findings are in the job summary.");
  });

  test("keeps a message and a path inside their annotation", () => {
    const lines = github(migration([saying("100%\r\n::error::b, c", { file: "a,b:c%.tsx" })])).split("\n");
    expect(lines).toHaveLength(2);
    expect(lines[0]).toContain("file=web/a%2Cb%3Ac%25.tsx,line=4::");
    expect(lines[0]).toContain("100%25%0D%0A::error::b, c%0A  1. upload fails");
  });
});

test("gitlab gives the five properties that Code Quality requires", () => {
  const issues = JSON.parse(gitlab(failedCheck()));
  expect(issues.map(({ severity }) => severity)).toEqual(["info", "major", "major"]);
  expect(issues[2]).toEqual({
    description:
      "Save: isLoading, error can be status: idle | loading | error (4 states → 3). Safe: unflag --write applies it.",
    check_name: "unflag/async-state",
    fingerprint: SAFE.id,
    severity: "major",
    location: { path: "web/src/Save.tsx", lines: { begin: 4 } },
  });
  expect(JSON.parse(gitlab(migration([])))).toEqual([]);
});

describe("sarif", () => {
  const runOf = (report) => JSON.parse(sarif(report)).runs[0];

  test("ties each result to its rule, its fingerprint and its callers", () => {
    const { tool, results } = runOf(failedCheck());
    expect(results.map(({ ruleIndex }) => tool.driver.rules[ruleIndex].id)).toEqual([
      "flag-props",
      "async-state",
      "async-state",
    ]);
    expect(results.map(({ level }) => level)).toEqual(["note", "error", "error"]);
    expect(results[2]).toMatchObject({
      partialFingerprints: { "findingId/v1": SAFE.id },
      locations: [{ physicalLocation: { artifactLocation: { uri: "web/src/Save.tsx" }, region: { startLine: 4 } } }],
      relatedLocations: [
        { id: 1, physicalLocation: { artifactLocation: { uri: "shared/Page.tsx" }, region: { startLine: 7 } } },
      ],
    });
  });

  test("encodes paths as URIs, and keeps braces and links in messages as text", () => {
    const [result] = runOf(migration([saying("{0} and [a](1)", { file: "[id] ü#.tsx" })])).results;
    expect(result.locations[0].physicalLocation.artifactLocation.uri).toBe("web/%5Bid%5D%20%C3%BC%23.tsx");
    expect(result.message.text).toContain("{{0}} and [a] (1)");
  });

  test("says that a run with an internal error did not succeed", () => {
    const crashed = finding({ ...BLOCKED, reasons: [{ ...BLOCKED.reasons[0], code: "internal-error" }] });
    expect(
      [[crashed], [BLOCKED]].map((findings) => runOf(migration(findings)).invocations[0].executionSuccessful),
    ).toEqual([false, true]);
  });
});

describe("markdown", () => {
  test("has a row for each finding, then reasons, traces and diffs", () => {
    const text = markdown(failedCheck());
    expect(text).toContain("### unflag: 3 findings (1 safe, 1 review, 1 blocked)\n\nThe check **fails**.");
    expect(text).toContain(
      "| 🟢 safe | `Save`<br>`web/src/Save.tsx:4` | `isLoading, error` | `status: idle \\| loading \\| error` | 4 states → 3 |",
    );
    expect(text).toContain("\n  1. upload fails\n  2. upload succeeds\n\n```diff\ndiff --git");
    expect(text).toContain("```sh\nunflag 'my src' --write\n```");
  });

  test("keeps source text as text", () => {
    const text = markdown(
      migration([saying("<img src=x> [a](b) @team `<kept>`", { patch: patchOf("a.ts", "", "```\n") })]),
    );
    expect(text).toContain("&#60;img src=x&#62; &#91;a&#93;(b) &#64;&#8203;team `<kept>`");
    expect(text).toMatch(/\n````diff\n[^]*\n\+```\n````\n/);
  });

  test("fits into a comment, and says what it left out", () => {
    const text = markdown(migration(Array.from({ length: 500 }, () => REVIEW)));
    expect(text.length).toBeLessThan(65_536);
    expect(text).toMatch(/Left out for length: \d+ findings, and the details of \d+\./);
  });
});
