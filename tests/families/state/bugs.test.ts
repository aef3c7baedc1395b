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
const KEEPS_ERROR = `setIsSaving(true); try { await store(); setIsSaving(false); } ${FAILS}`;

async function bugsIn(source: string) {
  const { findings, leftAlone } = await scan({ cwd: createProject({ "src/Editor.tsx": source }) });
  expect(findings.length + leftAlone.length, "the cluster is seen").toBe(1);
  return findings.flatMap(({ reasons, notes }) =>
    [...reasons, ...notes].filter(({ bug }) => bug).map(({ code }) => code),
  );
}

describe("a bug is reported", () => {
  test.each([
    ["after a success", "stuck-loading", FORGETS_SUCCESS],
    ["after a retry", "sticky-error", editor(KEEPS_ERROR)],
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
      "where the click goes on to a handler that clears the error",
      editor(KEEPS_ERROR).replace("<div>", `<div onClick={() => setError("")}>`),
    ],
    [
      "where the click that submits the form has cleared the error",
      editor(KEEPS_ERROR).replace(
        /<button.*/,
        `<form onSubmit={save}><button type="submit" onClick={() => setError("")} /></form>`,
      ),
    ],
    [
      "through a memo that may keep an old handler",
      editor(KEEPS_ERROR).replace(/<button.*/, "<Frozen onClick={save} />") +
        `import { memo } from "react";
        const Frozen = memo(({ onClick }: { onClick(): void }) => <button onClick={onClick} />, () => true);`,
    ],
    [
      "where a parent keeps the button as it first was",
      editor(KEEPS_ERROR).replace(/<button.*/, "<Keeper>$&</Keeper>") +
        `function Keeper({ children }: { children: React.ReactNode }) { return <>{useState(children)[0]}</>; }`,
    ],
    [
      "through an unknown child that the error takes off the page",
      editor(KEEPS_ERROR).replace(/<button.*/, "{!error && <Unknown onGo={save} />}") +
        "declare function Unknown(props: { onGo(): void }): null;",
    ],
    [
      "where a timer is about to turn the flag off",
      editor(
        `${START} try { await store(); } catch { void store().then(() => setError("Not saved")); }
        setTimeout(() => setIsSaving(false), 500);`,
      ),
    ],
    [
      "through a child that only logs the handler",
      editor(KEEPS_ERROR).replace(/<button.*/, "<Log value={save} />") +
        "declare function log(value: unknown): void; function Log({ value }: { value: unknown }) { log(value); return null; }",
    ],
    [
      "where a child clears the error as soon as it shows",
      editor(KEEPS_ERROR, { beside: `{error && <Once onReady={() => setError("")} />}` }) +
        `function Once({ onReady }: { onReady(): void }) { useEffect(() => onReady(), []); return null; }`,
    ],
    [
      "behind a test of a field that only the handler itself sets",
      editor(
        `if (!isSaved) return; setIsSaving(true);
        try { await store(); setError(""); setIsSaved(true); } catch { setError("Not saved"); } setIsSaving(false);`,
        { above: `const [isSaved, setIsSaved] = useState(false);`, beside: `{isSaved && <hr />}` },
      ),
    ],
    [
      "for a wait that cannot fail",
      editor(`${START} const [one] = await Promise.allSettled([store()]);
        if (one.status === "rejected") setError("Not saved"); setIsSaving(false);`),
    ],
    [
      "where the same write turns the page, and an effect loads it",
      `import { useEffect, useState } from "react";
      export function Pages() {
        const [state, setState] = useState({ page: 0, loading: true, error: "" });
        useEffect(() => {
          fetch("/" + state.page).then(
            () => setState((old) => ({ ...old, loading: false })),
            () => setState((old) => ({ ...old, loading: false, error: "Failed" })),
          );
        }, [state.page]);
        const next = () => setState((old) => ({ page: old.page + 1, loading: true, error: "" }));
        return <button disabled={state.loading} onClick={next}>{state.loading && <progress />}{state.error}</button>;
      }`,
    ],
    [
      "for a count of failures",
      editor(
        `${START} try { await store(); } catch { setError("Not saved"); setTries(tries + 1); } setIsSaving(false);`,
        {
          above: `const [tries, setTries] = useState(0);`,
          beside: "<i>{tries}</i>",
        },
      ),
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

test("a trace takes no step that another field of the cluster forbids", async () => {
  const source = `import { useEffect, useState } from "react";
    declare function load(): Promise<void>;
    declare function erase(): Promise<void>;
    export function Row() {
      const [isLoading, setIsLoading] = useState(true);
      const [isDeleting, setIsDeleting] = useState(false);
      const [error, setError] = useState("");
      useEffect(() => {
        load().then(() => setError(""), () => { setError("Not loaded"); setIsLoading(false); });
      }, []);
      async function remove() {
        setIsDeleting(true);
        setError("");
        try { await erase(); } catch { setError("Not removed"); setIsDeleting(false); }
      }
      if (isLoading || isDeleting) return <progress />;
      return <p>{error && <b>{error}</b>}<button onClick={remove}>Remove</button></p>;
    }`;
  const { findings } = await scan({ cwd: createProject({ "src/Row.tsx": source }) });
  const traces = findings.flatMap(({ reasons }) =>
    reasons.filter(({ bug }) => bug).map(({ trace }) => trace?.join(", ")),
  );
  expect(traces).toContain("it mounts, load() succeeds");
  expect(traces.filter((trace) => trace?.includes("load() succeeds, click Remove"))).toEqual([]);
});

test.each([
  ["is enabled", "", ["stuck-loading", "sticky-error"]],
  ["stays disabled", "disabled={isSaving}", ["stuck-loading"]],
])("a hook's retry counts where its consumer's button %s", async (_, attribute, codes) => {
  const source = `import { useState } from "react";
    function useSaving() {
      const [isSaving, setIsSaving] = useState(false);
      const [error, setError] = useState("");
      async function save() {
        setIsSaving(true);
        try { await fetch("/"); setIsSaving(false); } catch { setError("Not saved"); }
      }
      return { isSaving, error, save };
    }
    export function Editor() {
      const { isSaving, error, save } = useSaving();
      return <button ${attribute} onClick={() => void save()}>{isSaving && <progress />}{error}</button>;
    }`;
  expect((await bugsIn(source)).toSorted()).toEqual(codes.toSorted());
});

/** The same with a status in place of the flag. */
const uploader = (body: string) =>
  `import { useState } from "react";
declare function store(): Promise<{ ok: boolean }>;

export function Uploader({ title, onSaved }: { title: string; onSaved(): void }) {
  const [phase, setPhase] = useState<"idle" | "uploading" | "pending" | "done" | "failed">("idle");
  const [error, setError] = useState("");
  async function save() {
    setPhase("uploading");
    ${body}
  }
  return (
    <div>
      <button disabled={phase === "uploading"} onClick={save}>{title}</button>
      {phase === "done" && <hr />}
      {error && <p>{error}</p>}
    </div>
  );
}
`;

describe("a status", () => {
  const reasonsIn = async (source: string) => {
    const { findings } = await scan({ cwd: createProject({ "src/Uploader.tsx": source }) });
    return findings.flatMap(({ reasons, notes }) => [...reasons, ...notes].filter(({ bug }) => bug));
  };
  const FAILED = `catch { setPhase("failed"); }`;

  test.each([
    ["a failure that nothing catches", `await fetch("/"); setPhase("done");`, "in a `catch`"],
    ["an early return", `try { if (!(await store()).ok) return; setPhase("done"); } ${FAILED}`, "on that path"],
    [
      "a catch that sets only the error",
      `setError(""); try { await store(); setPhase("done"); } catch { setError("No"); }`,
      "on that path",
    ],
  ])("is stuck after %s", async (_, body, where) => {
    expect(await reasonsIn(uploader(body))).toMatchObject([
      {
        code: "stuck-loading",
        message: expect.stringContaining('`phase` stays "uploading" for good'),
        hint: `Give \`phase\` another value ${where}.`,
      },
    ]);
  });

  test("needs no type of its own", async () => {
    const untyped = uploader(`await fetch("/"); setPhase("done");`).replace(/useState<.*>/, "useState");
    expect(await reasonsIn(untyped)).toMatchObject([{ code: "stuck-loading" }]);
  });

  test("has an error beside it that outlives a retry", async () => {
    const body = `try { await store(); setPhase("done"); } catch { setPhase("failed"); setError("No"); }`;
    expect(await reasonsIn(uploader(body))).toMatchObject([{ code: "sticky-error" }]);
    const guarded = uploader(body).replace("{error &&", `{phase === "failed" &&`);
    expect(await reasonsIn(guarded)).toEqual([]);
  });

  test("that sticks and disables the button allows no retry, and so no error that outlives one", async () => {
    const body = `try { await store(); setPhase("done"); } catch { setError("No"); }`;
    expect(await reasonsIn(uploader(body))).toMatchObject([{ code: "stuck-loading" }]);
  });

  test.each([
    ["each way ends it", `try { await store(); setPhase("done"); } ${FAILED}`],
    ["a success leads to another wait", `try { await store(); setPhase("pending"); } ${FAILED}`],
    ["a prop may take the owner away", `try { await store(); onSaved(); } ${FAILED}`],
  ])("holds no bug where %s", async (_, body) => {
    expect(await reasonsIn(uploader(body))).toEqual([]);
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

test("no bug is put down to what an old closure holds", async () => {
  const source = `import { useCallback, useState } from "react";
    export function Panel() {
      const [state, setState] = useState({ loading: false, error: "" });
      const load = useCallback(async () => {
        setState({ loading: true, error: "" });
        try { await fetch("/"); setState({ loading: false, error: "" }); } catch { setState({ ...state, error: "No" }); }
      }, []);
      return <button onClick={load}>{state.loading && <progress />}{state.error}</button>;
    }`;
  expect(await bugsIn(source)).toEqual([]);
});

test("a trace has a listener called as a step of its own, and not as it is added", async () => {
  const source = `import { useEffect, useState } from "react";
    declare function listen(listener: () => void): void;
    export function Panel() {
      const [isLoading, setIsLoading] = useState(true);
      const [error, setError] = useState("");
      useEffect(() => listen(() => setIsLoading(false)), []);
      async function save() {
        setIsLoading(true);
        try { await fetch("/"); } catch { setError("Not saved"); } finally { setIsLoading(false); }
      }
      if (isLoading) return <progress />;
      return <p>{error}<button onClick={save}>Save</button></p>;
    }`;
  const { findings } = await scan({ cwd: createProject({ "src/Panel.tsx": source }) });
  const [trace] = findings.flatMap(({ reasons }) => reasons.filter(({ bug }) => bug).map((each) => each.trace));
  expect(trace?.slice(0, 3)).toEqual(["it mounts", "a callback is called", "click Save"]);
});
