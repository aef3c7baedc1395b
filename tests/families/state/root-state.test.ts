import { expect, test } from "vitest";
import { migrate, scan } from "../../../src/index.js";
import { createProject } from "../../support/project.js";

/** A store with one slice under `key`, and more code beside it. */
const program = (key: string, more: string) =>
  `import { configureStore, createAsyncThunk, createSelector, createSlice } from "@reduxjs/toolkit";
import { connect, type TypedUseSelectorHook, useSelector, useSelector as useRenamed } from "react-redux";

interface State {
  loading: boolean;
  error: string | null;
}
const initialState: State = { loading: false, error: null };
const slice = createSlice({
  name: "KEY",
  initialState,
  reducers: {
    started(state) { state.loading = true; state.error = null; },
    ended(state) { state.loading = false; state.error = null; },
    failed(state) { state.loading = false; state.error = "Failed"; },
  },
});
export const { started, ended, failed } = slice.actions;
export const store = configureStore({ reducer: { KEY: slice.reducer, count: () => 0 } });
type Root = ReturnType<typeof store.getState>;

export function Status() {
  const loading = useSelector((root: Root) => root.KEY.loading);
  const error = useSelector((root: Root) => root.KEY.error);
  return <p>{loading && <progress />}{error}</p>;
}
${more}
`.replaceAll("KEY", key);

const HIDDEN = {
  untyped: `export const useBusy = () => useSelector((x: any) => x.KEY.loading);`,
  named: `const pick = (all: any) => all.KEY; export const usePart = () => useSelector(pick);`,
  cast: `export const usePart = () => useSelector((x) => (x as any).KEY);`,
  typedApart: `export const useBusy = () => useSelector((x: { KEY: { loading?: boolean } }) => x.KEY.loading);`,
  renamedHook: `export const usePart = () => useRenamed((x: any) => x.KEY);`,
  typedHook: `const useTyped: TypedUseSelectorHook<Root> = useSelector;
    export const useText = () => useTyped((x) => JSON.stringify(x));`,
  withTypes: `const useTyped = useSelector.withTypes<Root>(); export const useCopy = () => useTyped((x) => ({ ...x }));`,
  wrappedHook: `function useOwn<T>(pick: (root: Root) => T) { return useSelector(pick); }
    export const useText = () => useOwn((x) => JSON.stringify(x));`,
  connected: `export const withPart = connect((all: any) => ({ part: all.KEY }));`,
  computed: `export const useBusy = (key: string) => useSelector((x: any) => x[key].loading);`,
  quoted: `export const usePart = () => useSelector((x: any) => x["KEY"]);`,
  rest: `export const useOthers = () => useSelector(({ count, ...others }: Root) => String(Object.values(others)));`,
  helper: `const partOf = (id: string, all: any) => all.KEY; export const usePart = () => useSelector((x) => partOf("", x));`,
  combined: `const pick = createSelector([(x: Root) => x], (all) => Object.values(all));
    export const useAll = () => useSelector(pick);`,
  thunk: `export const send = createAsyncThunk("send", (_: void, api) => { const now = api.getState() as any; return now.KEY; });`,
  unknownSelector: `export const usePicked = ({ pick }: { pick(root: Root): string }) => useSelector(pick);`,
  unknownLibrary: `export const isBusy = (stream: any) => stream.value.KEY.loading;`,
};

const HARMLESS = {
  plain: "",
  otherKey: `export const useCount = () => useSelector((x: any) => x && x["count"] + x.count);`,
  givenBack: `const pick = createSelector((x: Root) => x, ({ count }) => count); export const useCount = () => useSelector(pick);`,
  wrapper: `const useOwn = <T,>(pick: (root: Root) => T) => useSelector((x: Root) => pick(x));
    export const useCount = () => useOwn((x) => x.count);`,
  factory: `const above = (least: number) => (x: Root) => x.count > least; export const useAbove = () => useSelector(above(1));`,
  reply: `export const load = (reply: Response) => reply.json().then((state) => state.KEY);`,
  otherSlice: `export const { actions } = createSlice({
    name: "other", initialState: { KEY: [] as any }, reducers: { clear(state) { state.KEY = []; } } });`,
};

test.each([
  ["migrate", migrate],
  ["scan", scan],
])("%s follows the root state, whatever it is called or typed as", async (_, run) => {
  const cases = Object.entries({ ...HIDDEN, ...HARMLESS });
  const cwd = createProject(Object.fromEntries(cases.map(([key, more]) => [`src/${key}.tsx`, program(key, more)])));
  const { findings } = await run({ cwd, rules: ["store-state"] });
  const outcomes = findings.map(({ file, verdict, reasons }) => [file, [verdict, reasons[0]?.code].join(" ").trim()]);
  // With no library's types, `scan` cannot tell that a read from an unknown source is untyped.
  const isSeen = (key: string) => key in HIDDEN && (run === migrate || key !== "unknownLibrary");
  expect(Object.fromEntries(outcomes)).toEqual(
    Object.fromEntries(cases.map(([key]) => [`src/${key}.tsx`, isSeen(key) ? "blocked state-escapes" : "safe"])),
  );
});
