import { expect, test } from "vitest";
import { migrate } from "../../../src/index.js";
import { createProject } from "../../support/project.js";

const STATE = "interface State { loading: boolean; error: string | null; count: number }";
const FIRST = "{ loading: false, error: null, count: 0 }";

const inClass = (members: string, afterStart = "") => `import { Component } from "react";
${STATE}
export function label(this: any) { return this.state.loading ? "Busy" : "Free"; }
export class Panel extends Component<{}, State> {
  state: State = ${FIRST};
  load = async () => {
    if (this.state.loading) return;
    this.setState({ loading: true, error: null });
    ${afterStart}
    try { await fetch("/"); this.setState({ loading: false }); } catch { this.setState({ loading: false, error: "Failed" }); }
  };
  ${members}
  render() { return <button disabled={this.state.loading} onClick={this.load}>{this.state.error}</button>; }
}`;

const inObject = (handler: string) => `import { useState } from "react";
${STATE}
export function Panel() {
  const [state, setState] = useState<State>(${FIRST});
  async function load() {
    setState((old) => ({ ...old, loading: true, error: null }));
    try { await fetch("/"); setState((old) => ({ ...old, loading: false })); }
    catch { setState((old) => ({ ...old, loading: false, error: "Failed" })); }
  }
  return <p><button disabled={state.loading} onClick={load}>{state.error}</button><button onClick={${handler}} /></p>;
}`;

const inReducer = (failure: string) => `import { useReducer } from "react";
${STATE}
type Action = { type: "start" } | { type: "end" } | { type: "fail"; message: string };
export const failed = (message: string): Action => ({ type: "fail", message });
function reducer(state: State, action: Action): State {
  switch (action.type) {
    case "start": return { ...state, loading: true, error: null };
    case "end": return { ...state, loading: false };
    case "fail": return { ...state, loading: false, error: "Failed" };
  }
}
export function Panel({ more, last }: { more: {}; last: Action }) {
  const [state, dispatch] = useReducer(reducer, ${FIRST});
  async function load() {
    dispatch({ type: "start" });
    try { await fetch("/"); dispatch({ type: "end" }); } catch { dispatch(${failure}); }
  }
  return <button disabled={state.loading} onClick={load}>{state.loading && <progress />}{state.error}</button>;
}`;

async function outcomeOf(source: string) {
  const { findings, patch } = await migrate({ cwd: createProject({ "src/Panel.tsx": source }) });
  return { outcomes: findings.map(({ verdict, reasons }) => reasons[0]?.code ?? verdict), patch };
}

test.each([
  ["a class", "safe", inClass("")],
  ["a borrowed method", "state-escapes", inClass("label = label;")],
  ["a rest parameter", "state-escapes", inClass("componentDidUpdate(...all: any[]) { alert(all[1].loading); }")],
  [
    "a helper's spread",
    "unsupported-write",
    inClass("bump() { this.setState({ ...this.state, count: 1 }); }", "this.bump();"),
  ],
  ["an object", "safe", inObject("() => setState((old) => ({ ...old, count: 1 }))")],
  [
    "`arguments`",
    "state-escapes",
    inObject("() => setState(function (old) { return { ...old, count: +arguments[0].loading }; })"),
  ],
  ["an action creator", "safe", inReducer(`failed("No")`)],
])("with %s, the outcome is %s", async (_, outcome, source) => {
  expect((await outcomeOf(source)).outcomes).toEqual([outcome]);
});

test("a lifecycle method that is a property has its previous state rewritten", async () => {
  const { patch } = await outcomeOf(inClass("componentDidUpdate = (_: {}, old: any) => alert(old.loading);"));
  expect(patch).toContain(`alert(old.request.status === "loading")`);
});

test.each([
  ["is not spelled out", "last"],
  ["a spread may override", `{ type: "fail", message: "No", ...more }`],
])("an action whose type %s is taken for any, and for no bug", async (_, action) => {
  const { outcomes } = await outcomeOf(inReducer(action));
  expect(outcomes).not.toContain("stuck-loading");
  expect(await outcomeOf(inReducer("last"))).toMatchObject({ outcomes });
});
