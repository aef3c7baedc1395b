import { expect, test } from "vitest";
import { createProject } from "../support/project.js";
import { owning, runScripts } from "../support/scripted.js";

const USE = `export const one = [1][0]; // why one
export const url = "https://example.com";
export const view = <p>see //here {/* inline */}</p>;
export const old = one as number;
`;

async function complaintsAbout(from: string, to: string, file = "src/use.tsx") {
  const cwd = createProject({
    "src/A.ts": owning("A", "isA"),
    [file]: USE.replace(file.endsWith("jsx") ? " as number" : "", ""),
  });
  const { result } = await runScripts(cwd, [
    {
      owner: "A",
      flag: "isA",
      edits: [
        ["src/A.ts", "isA", "a"],
        [file, from, to],
      ],
    },
  ]);
  return result.findings[0].reasons.map(({ code, line, message }) => `${code} ${line} ${message}`);
}

test.each([
  ["[1][0]", "[1][0]!", "1 The rewrite would add a `!`."],
  ["[1][0]", "[1][0] as 1", "1 The rewrite would add a cast."],
  ["const url", "const url: any", "2 The rewrite would add an `any`."],
  ["export const url", "// @ts-ignore\nexport const url", "2 The rewrite would add `@ts-ignore`."],
  [" // why one", "", '1 The rewrite would lose the comment "why one".'],
  ["{/* inline */}", "", '3 The rewrite would lose the comment "inline".'],
  ["[1][0]", "[1][0", "1 After the rewrite it does not parse: ']' expected (line 1)."],
])("%s → %s is blocked", async (from, to, complaint) => {
  expect(await complaintsAbout(from, to)).toEqual([`unfaithful-rewrite ${complaint}`]);
});

test.each([
  ["[1][0]", "[1] as const"],
  ["one as number", "(one + 1) as number"],
  ["// why one", "/** Still: why\n * one */"],
  ["https://example.com", "elsewhere"],
  ["see //here", "gone"],
])("%s → %s is fine", async (from, to) => {
  expect(await complaintsAbout(from, to)).toEqual([]);
});

test("a JavaScript file gets no TypeScript", async () => {
  expect(await complaintsAbout("[1][0]", "[1] as const", "legacy/use.jsx")).toEqual([
    expect.stringMatching(/TypeScript's syntax/),
  ]);
  expect(await complaintsAbout("[1][0]", "[2][0]", "legacy/use.jsx")).toEqual([]);
});

test("a finding that is not applied, or that must wait for another, is held to them too", async () => {
  const cwd = createProject({
    "src/A.ts": "export interface A {\n  one: boolean;\n  two: boolean;\n  three: boolean;\n}\n",
  });
  const { result } = await runScripts(cwd, [
    { owner: "A", flag: "one" },
    { owner: "A", flag: "two", edits: [["src/A.ts", "two: boolean", "b: any"]] },
    { owner: "A", flag: "three", edits: [["src/A.ts", "three: boolean", "c: any"]], verdict: () => "review" },
  ]);
  expect(result.findings.map(({ verdict, reasons }) => [verdict, reasons[0]?.code])).toEqual([
    ["safe", undefined],
    ["blocked", "unfaithful-rewrite"],
    ["blocked", "unfaithful-rewrite"],
  ]);
});
