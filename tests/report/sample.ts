import { createTwoFilesPatch } from "diff";
import type { Report } from "../../src/report/report.js";
import type { Finding, LeftAlone } from "../../src/base/result.js";

const BEFORE = `const [isLoading, setIsLoading] = useState(false);
const [error, setError] = useState<string | null>(null);

return <button disabled={isLoading}>Save</button>;
`;
const AFTER = `const [state, setState] = useState<SaveState>({ status: "idle" });

return <button disabled={state.status === "loading"}>Save</button>;
`;

export function patchOf(file: string, before = BEFORE, after = AFTER): string {
  return createTwoFilesPatch(`a/${file}`, `b/${file}`, before, after).replace(
    /^=+\n/,
    `diff --git a/${file} b/${file}\n`,
  );
}

export function finding(overrides: Partial<Finding> = {}): Finding {
  return {
    id: "aaaaaaaaaa",
    rule: "async-state",
    owner: "Save",
    file: "src/Save.tsx",
    line: 4,
    fields: ["isLoading", "error"],
    tag: "status",
    variants: ["idle", "loading", "error"],
    states: { before: 4, after: 3 },
    verdict: "safe",
    reasons: [],
    notes: [],
    table: {
      columns: ["isLoading", "error"],
      rows: [
        { cells: ["true", "set"], variant: null },
        { cells: ["false", "null"], variant: "idle" },
        { cells: ["true", "null"], variant: "loading" },
        { cells: ["false", "set"], variant: "error" },
      ],
      omittedRows: 0,
      transitions: [
        { from: "idle", to: "loading", label: "save" },
        { from: "loading", to: "idle", label: "save succeeds" },
        { from: "loading", to: "error", label: "save fails" },
        { from: "error", to: "loading", label: "save" },
      ],
    },
    callers: [],
    applied: true,
    patch: patchOf("web/src/Save.tsx"),
    ...overrides,
  };
}

export const SAFE = finding({ callers: [{ file: "../shared/Page.tsx", line: 7 }] });

export const REVIEW = finding({
  id: "bbbbbbbbbb",
  owner: "Upload",
  file: "src/files/Upload.tsx",
  verdict: "review",
  applied: false,
  reasons: [
    {
      code: "sticky-error",
      message: "The error outlives a good retry.",
      hint: "Apply it with --unsafe.",
      trace: ["upload fails", "upload succeeds"],
      file: "src/files/Upload.tsx",
      line: 19,
    },
  ],
});

export const BLOCKED = finding({
  id: "cccccccccc",
  rule: "flag-props",
  owner: "Chip",
  file: "src/Chip.tsx",
  verdict: "blocked",
  applied: false,
  patch: "",
  reasons: [
    { code: "opaque-file", message: "An MDX file uses `Chip`.", hint: "Move it.", file: "docs/chip.mdx", line: 2 },
  ],
});

export function leftAloneCluster(overrides: Partial<LeftAlone> = {}): LeftAlone {
  return {
    id: "dddddddddd",
    rule: "flag-props",
    owner: "Panel",
    file: "src/Panel.tsx",
    line: 3,
    fields: ["isFramed", "isFloating"],
    code: "set-together",
    why: "Its flags are independent.",
    cause: { file: "src/Home.tsx", line: 12 },
    hint: "Declare the states with --states.",
    states: "default | framed | floating",
    ...overrides,
  };
}

/** The run was in `web/`, one folder below the repository's root. */
const PLACE = {
  cwd: "/repo/web",
  root: "/repo",
  invocation: {
    program: ["unflag"],
    args: ["my src"],
    scopeArgs: [],
    checkArgs: [],
    only: [],
    states: [],
    unsafe: false,
    verbose: false,
  },
};

export function migration(findings = [BLOCKED, REVIEW, SAFE]): Report & { command: "migrate" } {
  const applied = findings.filter((each) => each.applied);
  const result = { version: 1, verified: true, findings, leftAlone: [], skipped: [], written: false } as const;
  const changes = { patch: applied.map(({ patch }) => patch).join(""), files: applied.map(({ file }) => file) };
  return { ...PLACE, command: "migrate", result: { ...result, ...changes, leftAlone: [], skipped: [] } };
}

export function failedCheck(findings = [BLOCKED, REVIEW, SAFE]): Report {
  const failures = findings.filter(({ verdict }) => verdict !== "blocked").map(({ id }) => id);
  const baseline = { file: "unflag-baseline.json", known: 0, gone: [], updated: false };
  const { result } = migration(findings);
  return { ...PLACE, command: "check", result: { ...result, passed: false, failOn: "review", failures, baseline } };
}
