import { describe, expect, test } from "vitest";
import { check, scan } from "../../../src/index.js";
import { badge, committedProject, unflag } from "../../support/cli.js";
import { createProject } from "../../support/project.js";

/** A button that runs `body`, a spinner and an error. */
const editor = (body: string, { above = "", beside = "" } = {}) => `import { useEffect, useState } from "react";
declare function store(): Promise<{ ok: boolean }>;
declare function post(ends: { onSuccess(): void; onError(): void }): void;

export function Editor({ title, onSaved }: { title: string; onSaved(): void }) {
  const [isSaving, setIsSaving] = useState(false);
  const [error, setError] = useState("");
  ${above}
  async function save() {
    ${body}
  }
  return (
    <div>
      <button disabled={isSaving} onClick={save}>{title}</button>
      {isSaving && <progress />}
      {error && <p>{error}</p>}
      ${beside}
    </div>
  );
}
`;

const START = `setIsSaving(true); setError("");`;
const FAILS = `catch { setError("Not saved"); setIsSaving(false); }`;
const FORGETS_SUCCESS = editor(`${START} try { await store(); } ${FAILS}`);

async function bugsIn(source: string) {
  const { findings, leftAlone } = await scan({ cwd: createProject({ "src/Editor.tsx": source }) });
  expect(findings.length + leftAlone.length, "the cluster is seen").toBe(1);
  return findings.flatMap(({ reasons }) => reasons.filter(({ bug }) => bug).map(({ code }) => code));
}

describe("a bug is reported", () => {
  test.each([
    ["after a success", "stuck-loading", FORGETS_SUCCESS],
    [
      "after an early return",
      "stuck-loading",
      editor(`${START} if (!title) return; try { await store(); setIsSaving(false); } ${FAILS}`),
    ],
    [
      "after a reply that says no",
      "stuck-loading",
      editor(`${START} try { if (!(await store()).ok) return; setIsSaving(false); } ${FAILS}`),
    ],
    [
      "where only a success clears the error",
      "error-while-busy",
      editor(`setIsSaving(true); try { await store(); setError(""); setIsSaving(false); } ${FAILS}`),
    ],
    [
      "in a pair of callbacks",
      "sticky-error",
      editor(`setIsSaving(true);
        post({ onSuccess: () => setIsSaving(false), onError() { setError("Not saved"); setIsSaving(false); } });`),
    ],
  ])("%s", async (_, code, source) => {
    expect(await bugsIn(source)).toEqual([code]);
  });
});

describe("no bug is reported", () => {
  test.each([
    ["where a prop may take the owner away", editor(`${START} try { await store(); onSaved(); } ${FAILS}`)],
    ["where the page is left", editor(`${START} try { await store(); location.href = "/"; } ${FAILS}`)],
    [
      "where an effect takes over",
      editor(`${START} try { await store(); setStep(step + 1); } ${FAILS}`, {
        above: `const [step, setStep] = useState(0); useEffect(() => { if (step > 0) onSaved(); }, [step]);`,
      }),
    ],
    [
      "where the flag stands for no request",
      editor(`${START} if (!title) return; setIsSaving(false); setError("Taken");`),
    ],
    [
      "where other code ends the wait",
      editor(`${START} try { await store(); } ${FAILS}`, {
        beside: `<button onClick={() => setIsSaving(false)}>Stop</button>`,
      }),
    ],
    [
      "behind a test of the request's number",
      editor(
        `${START} const own = turn + 1; setTurn(own);
        try { await store(); } catch { setError("Not saved"); } finally { if (own >= turn) setIsSaving(false); }`,
        { above: `const [turn, setTurn] = useState(0);` },
      ),
    ],
  ])("%s", async (_, source) => {
    expect(await bugsIn(source)).toEqual([]);
  });
});

test("--fail-on bug fails on bugs alone, which are listed first", async () => {
  const cwd = committedProject({ "src/Alpha.tsx": badge("Alpha"), "src/Editor.tsx": FORGETS_SUCCESS });
  const { status, stdout } = unflag(cwd, ["check", "--fail-on", "bug"]);
  expect(status).toBe(1);
  expect(stdout).toMatch(/blocked +Editor[^]*safe +Alpha[^]*1 holds a bug[^]*fails on 1 finding/);
  expect(await check({ cwd, only: ["Alpha"], failOn: "bug" })).toMatchObject({ passed: true });
  expect(await check({ cwd, only: ["Editor"] })).toMatchObject({ passed: true });

  await check({ cwd, updateBaseline: true });
  expect(await check({ cwd, failOn: "bug" })).toMatchObject({ passed: true, baseline: { known: 2 } });
});
