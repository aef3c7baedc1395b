import type { Sources } from "../../oracle/modules.js";
import type { Choices } from "../choices.js";
import { block, type Code, lines, sourceFile } from "../text.js";
import { page } from "./consumers.js";
import { assignments, entries, modelOf, type Operation, type Patch } from "./model.js";

const LIBRARY = {
  "@reduxjs/toolkit": [
    "combineReducers",
    "configureStore",
    "createAsyncThunk",
    "createSelector",
    "createSlice",
    "isAnyOf",
  ],
  "react-redux": ["Provider", "shallowEqual", "useSelector"],
};

export function reduxProgram(c: Choices): Sources {
  const model = modelOf(c, "action.error.message", "action.payload");
  const { error = "" } = model.first;

  const reducer = (own: Choices, given: Patch): string => {
    // The message of a thunk's error may be missing.
    const patch =
      given["error"] === "action.error.message" ? { ...given, error: `${given["error"]} ?? ${error}` } : given;
    const head = `(state${/action/.test(lines(entries(patch))) ? ", action" : ""}) =>`;
    return own.chance("returns", 0.15)
      ? `${head} ({ ${["...state", ...entries(patch)].join(", ")} })`
      : block(head, own.shuffled("order", assignments(patch, "state"), 0.3));
  };
  const cases = ({ name, start, success, failure }: Operation): Code =>
    Object.entries({ pending: start, fulfilled: success, rejected: failure })
      .filter(([, patch]) => Object.keys(patch).length > 0)
      .map(([phase, patch]) => `builder.addCase(${name}.${phase}, ${reducer(c.in(name + phase), patch)});`);
  const matcher = ({ name, end }: Operation): Code =>
    Object.keys(end).length > 0 &&
    `builder.addMatcher(isAnyOf(${name}.fulfilled, ${name}.rejected), ${reducer(c.in(`${name} end`), end)});`;
  const thunk = ({ name, request, isGuarded }: Operation): Code =>
    isGuarded
      ? [
          `export const ${name} = createAsyncThunk("${name}", () => ${request}, {`,
          `condition: (_: void, { getState }): boolean => !(${model.isBusy("(getState() as { main: State }).main.")}),`,
          "});",
        ]
      : `export const ${name} = createAsyncThunk("${name}", async () => await ${request});`;

  const names = Object.keys(model.actions);
  const dropsState = c.chance("root reducer drops the state", 0.2);
  const slice = [
    block(
      "export interface State",
      entries(model.types).map((entry) => `${entry};`),
    ),
    `const initialState: State = { ${entries(model.first).join(", ")} };`,
    ...model.operations.map(thunk),
    lines(
      "const slice = createSlice({",
      `name: "main",`,
      "initialState,",
      block(
        "reducers:",
        Object.entries(model.actions).map(
          ([name, patch]) =>
            `${name}: ${name === "reset" && c.chance("resets whole", 0.5) ? "() => initialState" : reducer(c.in(name), patch)},`,
        ),
        ",",
      ),
      block("extraReducers: (builder) =>", [model.operations.map(cases), model.operations.map(matcher)], ","),
      "});",
    ),
    names.length > 0 && `export const { ${names.join(", ")} } = slice.actions;`,
    ...(dropsState
      ? [
          "const parts = combineReducers({ main: slice.reducer });",
          `const root: typeof parts = (state, action) => parts(action.type === "drop" ? undefined : state, action);`,
          "export const store = configureStore({ reducer: root });",
        ]
      : ["export const store = configureStore({ reducer: { main: slice.reducer } });"]),
    "export type Root = ReturnType<typeof store.getState>;",
    "export const selectMain = (root: Root) => root.main;",
  ];
  const all = [...model.operations.map(({ name }) => name), ...names];
  const selectors: string[] = [];
  const named = (selector: string): string => {
    selectors.push(`const select${selectors.length} = ${selector};`);
    return `useSelector(select${selectors.length - 1})`;
  };
  const way = c.pick("selectors", { inline: 3, named: 1, combined: 1 });
  const views = page(
    c,
    model,
    {
      select: (body) =>
        ({
          inline: () => `useSelector((root: Root) => ${body("root.main")})`,
          named: () => named(`(root: Root) => ${body("selectMain(root)")}`),
          combined: () => named(`createSelector([selectMain], (main) => ${body("main")})`),
        })[way](),
      shallow: (body) => `useSelector((root: Root) => ${body("root.main")}, shallowEqual)`,
      whole: c.oneOf("whole", ["useSelector((root: Root) => root.main)", "useSelector(selectMain)"]),
      now: "store.getState().main",
    },
    {
      ...Object.fromEntries(all.map((name) => [name, `store.dispatch(${name}())`])),
      ...(dropsState && { drop: `store.dispatch({ type: "drop" })` }),
    },
  );
  const used = selectors.filter((_, index) => lines(views).includes(`(select${index})`));
  const app = block("export function App()", "return <Provider store={store}><Page /></Provider>;");
  return {
    "store.ts": sourceFile(slice, LIBRARY),
    "App.tsx": sourceFile([...used, ...views, app], {
      ...LIBRARY,
      "./store": ["store", "selectMain", "type Root", ...all],
    }),
  };
}
