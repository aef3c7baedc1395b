const program = (body: string) => `
import { memo, useEffect, useState } from "react";
import { coin, fetchCount, logged, send, track, validate } from "../api";
${body}`;

const form = (state: string, save: string, rest: string) =>
  program(`
export function App() {
  ${state}
  async function save() {${save}
  }
  ${rest}
}`);

const counter = (state: string, effect: string, view: string) =>
  program(`
export function App() {
  const [id, setId] = useState(1);
  ${state}
  useEffect(() => {
    let cancelled = false;
    ${effect}
    return () => { cancelled = true; };
  }, [id]);
  return <div><button onClick={() => setId(id + 1)}>Next</button>${view}</div>;
}`);

const race = (state: string, load: string, view: string) =>
  program(`
export function App() {
  const [used, setUsed] = useState(false);
  ${state}
  async function load(kind) {${load}
  }
  return <div>
    <button disabled={false} onClick={() => { setUsed(true); load("load"); }}>Load</button>
    <button onClick={() => load("load")}>Again</button>
    ${view}
  </div>;
}`);

const badges = (badge: string, callers: string) =>
  program(`
const Badge = memo(function Badge(${badge}
});
export function App() {
  const [round, setRound] = useState(0);
  const a = coin("a");
  return <div><button onClick={() => setRound(round + 1)}>Again</button>${callers}</div>;
}`);

/** Migrations that are exact, written without unflag. Types are left out: the oracle does not read them. */
export const RIGHT_REWRITES = {
  form: {
    before: form(
      `const [isSaving, setIsSaving] = useState(false);
  const [error, setError] = useState(null);`,
      `
    setIsSaving(true);
    setError(null);
    try {
      validate("save");
      await send("save");
      track("saved");
    } catch (caught) {
      setError(caught.message);
      setTimeout(() => setError(null), 3000);
    } finally {
      setIsSaving(false);
    }`,
      `useEffect(() => track("saving", isSaving), [isSaving]);
  return <div>
    <input onChange={() => setError(null)} />
    <button disabled={isSaving} onClick={save}>Save</button>
    {error && <p>{error}</p>}
  </div>;`,
    ),
    after: form(
      `const [state, setState] = useState({ status: "idle" });
  const dismiss = (previous) => (previous.status === "error" ? { status: "idle" } : previous);`,
      `
    setState({ status: "saving" });
    try {
      validate("save");
      await send("save");
      track("saved");
      setState({ status: "idle" });
    } catch (caught) {
      setState({ status: "error", error: caught.message });
      setTimeout(() => setState(dismiss), 3000);
    }`,
      `const isSaving = state.status === "saving";
  useEffect(() => track("saving", isSaving), [isSaving]);
  return <div>
    <input onChange={() => setState(dismiss)} />
    <button disabled={isSaving} onClick={save}>Save</button>
    {state.status === "error" && <p>{state.error}</p>}
  </div>;`,
    ),
  },
  effect: {
    before: counter(
      `const [count, setCount] = useState(null);
  const [loading, setLoading] = useState(true);
  useEffect(() => track("has count", count !== null), [count !== null]);`,
      `setLoading(true);
    setCount(null);
    fetchCount("load", id).then((reply) => {
      if (cancelled) return;
      setCount(reply);
      setLoading(false);
    });`,
      `{loading ? "Loading" : count ? count : "None"}`,
    ),
    after: counter(
      `const [state, setState] = useState({ status: "loading" });
  useEffect(() => track("has count", state.status === "success"), [state.status]);`,
      `setState({ status: "loading" });
    fetchCount("load", id).then((reply) => {
      if (cancelled) return;
      setState({ status: "success", count: reply });
    });`,
      `{state.status === "loading" ? "Loading" : state.count ? state.count : "None"}`,
    ),
  },
  unbatched: {
    before: form(
      `const [busy, setBusy] = useState(false);
  const [saved, setSaved] = useState(false);`,
      `
    setBusy(true);
    setSaved(false);
    await send("save");
    setSaved(true);
    setBusy(false);`,
      `useEffect(() => track(busy, saved), [busy, saved]);
  return <button disabled={busy} onClick={save}>Save</button>;`,
    ),
    after: form(
      `const [{ busy, saved }, setState] = useState({ busy: false, saved: false });`,
      `
    setState({ busy: true, saved: false });
    await send("save");
    setState({ busy: true, saved: true });
    setState({ busy: false, saved: true });`,
      `useEffect(() => track(busy, saved), [busy, saved]);
  return <button disabled={busy} onClick={save}>Save</button>;`,
    ),
  },
  race: {
    before: race(
      `const [loading, setLoading] = useState(false);
  const [failed, setFailed] = useState(false);`,
      `
    setLoading(true);
    setFailed(false);
    try { await send(kind); } catch { setFailed(true); } finally { setLoading(false); }`,
      `{loading ? "Loading" : failed ? "Failed" : "Ready"}`,
    ),
    after: race(
      `const [status, setStatus] = useState("idle");`,
      `
    setStatus("loading");
    try { await send(kind); setStatus("idle"); } catch { setStatus("error"); }`,
      `{status === "loading" ? "Loading" : status === "error" ? "Failed" : "Ready"}`,
    ),
  },
  props: {
    before: badges(
      `{ isError, isWarning = true, message, ...rest }) {
  useEffect(() => track("rendered"));
  if (isError) return <b {...rest}>{message}</b>;
  return isWarning ? <i {...rest} /> : null;`,
      `<Badge isError message="Bad" /><Badge isWarning={false} />
    <Badge key={round} isError={logged("first", a)} message={logged("second", "Worse")} isWarning={coin("b")} />`,
    ),
    after: badges(
      `{ status = "warning", message, ...rest }) {
  useEffect(() => track("rendered"));
  if (status === "error") return <b {...rest}>{message}</b>;
  return status === "warning" ? <i {...rest} /> : null;`,
      `<Badge status="error" message="Bad" /><Badge status="none" />
    <Badge key={round} {...((isError, message, isWarning) =>
      isError ? { status: "error", message } : { status: isWarning ? "warning" : "none" }
    )(logged("first", a), logged("second", "Worse"), coin("b"))} />`,
    ),
  },
};

/** A right rewrite with one piece made wrong, and what the oracle must then tell. */
export interface Plant {
  rewrite: keyof typeof RIGHT_REWRITES;
  right: string;
  wrong: string;
  shows: RegExp;
}

const inside = (rewrite: Plant["rewrite"]) => (right: string, wrong: string, shows: RegExp) => ({
  rewrite,
  right,
  wrong,
  shows,
});
const [inForm, inEffect, inProps] = [inside("form"), inside("effect"), inside("props")];

export const PLANTS: Record<string, Plant> = {
  "clearing the error ends a request": inForm(
    "onChange={() => setState(dismiss)}",
    'onChange={() => setState({ status: "idle" })}',
    /type "abc"/,
  ),
  "a timer reads a stale closure": inForm(
    "() => setState(dismiss), 3000",
    "() => setState(dismiss(state)), 3000",
    /timer #\d+ fires/,
  ),
  "a success leaves the flag up": inForm('      setState({ status: "idle" });\n', "", /succeeds with/),
  "a call that throws leaves its try": inForm(
    'try {\n      validate("save");',
    'validate("save");\n    try {',
    /unhandled rejection/,
  ),
  "an effect depends on the whole state": inForm(
    "[isSaving]",
    "[state]",
    /after .*\n(.*\n)*.*track\("saving", false\)/,
  ),
  "two calls change places": inForm(
    'await send("save");\n      track("saved");',
    'track("saved");\n      await send("save");',
    /track\("saved"\)/,
  ),
  "an updater is not pure": inside("unbatched")(
    "setState({ busy: true, saved: false });",
    'let runs = 0;\nsetState(() => (runs++ && track("again"), { busy: true, saved: false }));',
    /again/,
  ),
  "two setters after an await become one": inside("unbatched")(
    "setState({ busy: true, saved: true });",
    "",
    /track\(true, true\)/,
  ),
  "a cancelled reply is stored": inEffect("if (cancelled) return;", "", /succeeds with/),
  "falsy data is taken for truthy": inEffect('state.count ? state.count : "None"', "state.count", /succeeds with 0/),
  "a failure that was unhandled is swallowed": inEffect(
    "reply });\n    })",
    "reply });\n    }).catch(() => {})",
    /unhandled rejection/,
  ),
  "a payload is read in a variant that lacks it": inEffect(
    'state.status === "loading" ? "Loading"',
    'state.count.length ? "Loading"',
    /it crashes/,
  ),
  "an effect sets the state that it depends on": inEffect("[id]", "[id, state]", /renders without end/),
  "a default of true is dropped": inProps('<Badge status="none" />', "<Badge />", /<i>/),
  "a payload reaches the DOM": inProps(
    "message, ...rest }) {",
    "...rest }) {\nconst { message } = rest;",
    /message="Bad"/,
  ),
  "a fresh object defeats memo": inProps('message="Bad"', 'message="Bad" style={{}}', /rendered/),
  "a call with effects becomes conditional": inProps(
    'logged("second", "Worse")',
    'a && logged("second", "Worse")',
    /logged\("second"\)/,
  ),
  "a ladder's order is reversed": inProps("isError ? {", "isError && !isWarning ? {", /Worse/),
};
