import { execFileSync } from "node:child_process";
import { stripVTControlCharacters } from "node:util";
import pc from "picocolors";
import { expect, test } from "vitest";
import { shellWord } from "../../src/report/invocation.js";
import { paintPatch } from "../../src/report/terminal/patch.js";
import { PLAIN } from "../../src/report/terminal/screen.js";
import { summary } from "../../src/report/terminal/summary.js";
import { tableLines } from "../../src/report/terminal/table.js";
import { BLOCKED, finding, leftAloneCluster, migration, patchOf, REVIEW } from "./sample.js";

const COLORED = { colors: pc.createColors(true), width: Infinity };

test("the summary says what was found, what was left and why, and what to type", () => {
  expect(summary(migration(), PLAIN)).toMatchInlineSnapshot(`
    "safe     Save  src/Save.tsx:4  async-state  aaaaaaaaaa
             isLoading, error → status: idle | loading | error  (4 states → 3)

    review   Upload  src/files/Upload.tsx:4  async-state  bbbbbbbbbb
             isLoading, error → status: idle | loading | error  (4 states → 3)
             sticky-error  src/files/Upload.tsx:19
               The error outlives a good retry.
                 1. upload fails
                 2. upload succeeds
               → Apply it with --unsafe.

    blocked  Chip  src/Chip.tsx:4  flag-props
             isLoading, error → status: idle | loading | error  (4 states → 3)
             opaque-file  docs/chip.mdx:2
               An MDX file uses \`Chip\`.
               → Move it.

    3 findings: 1 safe, 1 review, 1 blocked.
    Dry run: the patch migrates 1 finding in 1 file. It adds no type error.

      Apply the patch:              unflag 'my src' --write
      See the review findings too:  unflag 'my src' --unsafe
      Ask why:                      unflag explain Upload 'my src'
    "
  `);
});

test("explain draws the table, the transitions and the verdict", () => {
  expect(summary({ ...migration([REVIEW]), command: "explain", owner: "Upload" }, PLAIN)).toMatchInlineSnapshot(`
    "review   Upload  src/files/Upload.tsx:4  async-state  bbbbbbbbbb
             isLoading, error → status: idle | loading | error  (4 states → 3)

             ╭──────────────────┬──────────────╮
             │ isLoading  error │ variant      │
             ├──────────────────┼──────────────┤
             │ false      null  │ ● idle       │
             │ true       null  │ ● loading    │
             │ false      set   │ ● error      │
             ├──────────────────┼──────────────┤
             │ true       set   │ ✗ impossible │
             ╰──────────────────┴──────────────╯

             Transitions
             idle    ──▶ loading  save
             loading ──▶ idle     save succeeds
                     ──▶ error    save fails
             error   ──▶ loading  save

             Verdict: review
             The union differs from the flags in these ways, so it is applied only with --unsafe.

             sticky-error  src/files/Upload.tsx:19
               The error outlives a good retry.
                 1. upload fails
                 2. upload succeeds
               → Apply it with --unsafe.

             See the diff:  unflag 'my src' --only bbbbbbbbbb --unsafe
    "
  `);
});

test("a reason that holds in several places is said once", () => {
  const at = (file: string, line: number) => ({ ...BLOCKED.reasons[0], file, line });
  const reasons = [at("a.mdx", 1), at("b.mdx", 2), at("a.mdx", 3), at("c.mdx", 4), at("d.mdx", 5)];
  expect(summary(migration([finding({ ...BLOCKED, reasons })]), PLAIN)).toMatch(
    /opaque-file {2}a.mdx:1, 3\n +b.mdx:2\n +c.mdx:4\n +and 1 more file\n +An MDX file uses `Chip`.\n +→ Move it.\n\n/,
  );
});

test("a trace that the message spells out is told once", () => {
  const reasons = [{ ...REVIEW.reasons[0], message: "Upload fails, upload succeeds: today the error still shows." }];
  expect(summary(migration([finding({ ...REVIEW, reasons })]), PLAIN)).toMatch(
    /\n +After these steps, today the error still shows.\n +1. upload fails\n/,
  );
});

test("a few clusters that are left alone are listed with why, and many only on request", () => {
  const summaryOf = (length: number, verbose: boolean) => {
    const report = migration([]);
    const leftAlone = Array.from({ length }, () => leftAloneCluster());
    return summary(
      { ...report, result: { ...report.result, leftAlone }, invocation: { ...report.invocation, verbose } },
      PLAIN,
    );
  };
  expect(summaryOf(3, false).match(/Left alone: Its flags are independent/g)).toHaveLength(3);
  expect(summaryOf(4, false)).toMatch(/^No findings. 4 clusters left alone.\n[^]*unflag 'my src' --verbose\n$/);
  expect(summaryOf(4, true).match(/Left alone: /g)).toHaveLength(4);
});

test("many findings take one screen: the bugs in words, and the others by id and owner", () => {
  const safe = Array.from({ length: 200 }, (_, at) => finding({ id: `${1e9 + at}`, owner: `SomeLongishForm${at}` }));
  const buggy = finding({ ...REVIEW, reasons: [{ ...REVIEW.reasons[0], bug: true }] });
  const report = migration([...safe, BLOCKED, buggy]);
  const lines = summary(report, { ...PLAIN, width: 100 }).split("\n");
  expect(lines.slice(0, 4)).toEqual([
    "bug      Upload  src/files/Upload.tsx:19  review  bbbbbbbbbb",
    "         The error outlives a good retry.",
    "",
    "safe     1000000000 SomeLongishForm0   1000000001 SomeLongishForm1   1000000002 SomeLongishForm2",
  ]);
  expect(lines.slice(18, 20)).toEqual(["         and 155 more findings", "blocked  cccccccccc Chip (opaque-file)"]);
  expect(lines.length).toBeLessThan(32);
  const verbose = summary({ ...report, invocation: { ...report.invocation, verbose: true } }, PLAIN);
  expect(verbose.match(/^safe .* \d{10}$/gm)).toHaveLength(200);
});

test("colour changes no text", () => {
  const colored = summary({ ...migration(), command: "explain", owner: "Upload" }, COLORED);
  expect(colored).toContain("\x1b[33m");
  expect(stripVTControlCharacters(colored)).toBe(
    summary({ ...migration(), command: "explain", owner: "Upload" }, PLAIN),
  );
});

test("a ladder too wide for the screen names the flags that are set", () => {
  const columns = Array.from({ length: 30 }, (_, index) => `flag${index}`);
  const rows = columns.map((name) => ({ cells: columns.map((other) => String(other === name)), variant: name }));
  const lines = tableLines({ columns, rows, omittedRows: 2 ** 30 - 31, transitions: [] }, columns, {
    ...PLAIN,
    width: 80,
  });
  expect(lines[3]).toBe("│ flag0               │ ● flag0  │");
  expect(lines.at(-1)).toBe("and 1,073,741,793 more impossible rows");
});

test("long reasons wrap to the screen", () => {
  const wordy = finding({ ...REVIEW, reasons: [{ ...REVIEW.reasons[0], message: "word ".repeat(50).trim() }] });
  const lines = summary(migration([wordy]), { ...PLAIN, width: 60 }).split("\n");
  expect(lines.filter((line) => line.includes("word")).map(({ length }) => length)).toEqual([60, 60, 60, 60, 60]);
});

test("source text cannot drive the terminal", () => {
  expect(summary(migration([finding({ file: "a\x1b[2Jb.tsx" })]), PLAIN)).toContain("a\uFFFD[2Jb.tsx");
  expect(paintPatch(patchOf("a.ts", "", "\x1b[2J\n"), COLORED)).toContain("+\uFFFD[2J");
});

test("a removed line that looks like a file header is still a removed line", () => {
  expect(paintPatch(patchOf("a.ts", "-- a\n", ""), COLORED)).toContain(COLORED.colors.red("--- a"));
});

test("a shell reads a quoted word back as it was", () => {
  const words = ["plain", "two words", "it's", "$(echo x)", "Card#size", "app/[id]/*", "~", "=a", ""];
  const echoed = execFileSync("sh", ["-c", `printf '%s\\n' ${words.map(shellWord).join(" ")}`], { encoding: "utf8" });
  expect(echoed).toBe(`${words.join("\n")}\n`);
});
