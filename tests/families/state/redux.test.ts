import { expect, test } from "vitest";
import { migrate, scan } from "../../../src/index.js";
import { createProject } from "../../support/project.js";

const STORE = "export const store = configureStore({ reducer: { KEY: slice.reducer, count: () => 0 } });";

/** A store with one slice under `key`, and more code beside it. */
const program = (key: string, more: string, { store = STORE, path = "KEY" } = {}) =>
  `import { combineReducers, configureStore, createAsyncThunk, createListenerMiddleware } from "@reduxjs/toolkit";
import { createSelector, createSlice, legacy_createStore } from "@reduxjs/toolkit";
import { connect, createSelectorHook, type TypedUseSelectorHook, useSelector, useSelector as useRenamed } from "react-redux";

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
${store}
type Root = ReturnType<typeof store.getState>;

export function Status() {
  const loading = useSelector((root: Root) => root.${path}.loading);
  const error = useSelector((root: Root) => root.${path}.error);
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
  ownHook: `const useOwn = createSelectorHook(); export const useText = () => useOwn((x: Root) => JSON.stringify(x));`,
  madeMapper: `export const withText = connect(() => (all: Root) => ({ text: JSON.stringify(all) }));`,
  getter: `const textOf = (read: () => unknown) => JSON.stringify(read()); export const dump = () => textOf(store.getState);`,
  listener: `createListenerMiddleware().startListening({ predicate: (_, all) => JSON.stringify(all) !== "", effect() {} });`,
  otherCaller: `const isBusy = (part: State) => part.loading; export const useBusy = () => useSelector((x: Root) => isBusy(x.KEY));
    export const wasBusy = (text: string) => isBusy(JSON.parse(text));`,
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
  assigned: `let last = store.getState(); store.subscribe(() => { last = store.getState(); }); export const count = () => last.count;`,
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

const PARTS = "const parts = combineReducers({ KEY: slice.reducer });";
const wrapping = (body: string) =>
  `${PARTS} const root: typeof parts = (state, action: any) => { ${body} };
  export const store = configureStore({ reducer: root });`;
const configured = (options: string) => `${PARTS} export const store = configureStore({ reducer: parts, ${options} });`;
const NESTED = {
  store: `${PARTS} export const store = configureStore({ reducer: { data: parts } });`,
  path: "data.KEY",
};

test("a slice's reducer is followed up to its store", async () => {
  const cases: Record<string, [outcome: string, store: { store: string; path?: string }, more?: string]> = {
    nested: ["safe", NESTED],
    nestedWhole: ["state-escapes", NESTED, "export const dump = () => JSON.stringify(store.getState().data);"],
    byName: [
      "safe",
      { store: "const { reducer } = slice;" + STORE.replace("KEY: slice.reducer", "[slice.name]: reducer") },
    ],
    reset: ["safe", { store: wrapping(`if (action.type === "out") state = undefined; return parts(state, action);`) }],
    hydrated: ["state-escapes", { store: wrapping(`return action.all ? action.all : parts(state, action);`) }],
    merged: ["state-escapes", { store: wrapping(`return parts({ ...state, ...action.all }, action);`) }],
    legacy: [
      "persisted-state",
      { store: `${PARTS} export const store = legacy_createStore(parts, JSON.parse(name!));` },
    ],
    enhanced: [
      "unknown-middleware",
      { store: "const spy = (make: any) => make;" + configured("enhancers: (all) => all().concat(spy)") },
    ],
    handsOn: [
      "safe",
      {
        store:
          "const log = () => (next: any) => (action: any) => next(action);" +
          configured("middleware: (all) => all().concat(log)"),
      },
    ],
    drops: [
      "unknown-middleware",
      {
        store:
          "const mute = () => (next: any) => (action: any) => action.meta || next(action);" +
          configured("middleware: (all) => all().concat(mute)"),
      },
    ],
    dropsInPlace: [
      "unknown-middleware",
      {
        store: configured(
          "middleware: (all) => all().concat(() => (next: any) => (action: any) => action.meta || next(action))",
        ),
      },
    ],
    foreign: [
      "unknown-middleware",
      { store: `import sync from "tab-sync";` + configured("middleware: (all) => all().concat(sync())") },
    ],
    replaced: ["safe", { store: configured("") }, "store.replaceReducer(parts);"],
    namesake: [
      "state-escapes",
      { store: configured("") },
      "const own = { replaceReducer: (all: typeof parts) => JSON.stringify(all(undefined, ended())) }; own.replaceReducer(parts);",
    ],
    watched: ["state-escapes", { store: `import { watch } from "store-watch"; ${STORE}` }, "watch(store);"],
    stored: [
      "persisted-state",
      {
        store: `import { persistReducer } from "redux-persist"; ${PARTS} const all = combineReducers({ data: parts });
          export const store = configureStore({ reducer: persistReducer({ whitelist: ["data"] }, all) as typeof all });`,
        path: "data.KEY",
      },
    ],
  };
  const files = Object.entries(cases).map(([key, [, store, more = ""]]) => [
    `src/${key}.tsx`,
    program(key, more, store),
  ]);
  const { findings } = await migrate({ cwd: createProject(Object.fromEntries(files)), rules: ["store-state"] });
  expect(Object.fromEntries(findings.map(({ file, verdict, reasons }) => [file, reasons[0]?.code ?? verdict]))).toEqual(
    Object.fromEntries(Object.entries(cases).map(([key, [outcome]]) => [`src/${key}.tsx`, outcome])),
  );
});

test("a page that a framework loads, and that imports no store, counts as a reader", async () => {
  const cwd = createProject({
    "src/store.tsx": program("user", ""),
    "src/pages/home.tsx": `import { useSelector } from "react-redux";
      export default () => useSelector((all: any) => all.user.loading);`,
  });
  const { findings } = await migrate({ cwd, rules: ["store-state"] });
  expect(findings.flatMap(({ reasons }) => reasons)).toMatchObject([
    { code: "state-escapes", file: "src/pages/home.tsx" },
  ]);
});

test.each([
  ["an item of a list", "(x: Root) => items.find((item) => item.count === x.count)", []],
  ["a new object, whatever its maker is called", "(x: Root) => cache.get(x.count)", ["repeated-write"]],
])("a selector that gives %s", async (_, selector, codes) => {
  const more = `const items = [{ count: 0 }]; const cache = { get: (count: number) => ({ count }) };
    export function Count() { return <i>{useSelector(${selector})?.count}</i>; }`;
  const cwd = createProject({ "src/store.tsx": program("user", more) });
  const { findings } = await migrate({ cwd, rules: ["store-state"] });
  expect(findings.map(({ notes }) => notes.map(({ code }) => code))).toEqual([codes]);
});
