import { describe, expect, test } from "vitest";
import { compare, describeDifference, type Search } from "./oracle/compare.js";
import { REACT_VERSIONS } from "./oracle/react.js";
import { type Plant, PLANTS, RIGHT_REWRITES } from "./planted.js";

const PLATFORMS = REACT_VERSIONS.flatMap((react) => [false, true].map((strictMode) => ({ react, strictMode })));
const SEARCH: Search = {
  platforms: PLATFORMS,
  seed: 1,
  sequences: 24,
  depth: 8,
  excuseEmptyErrors: true,
  excuseRaces: true,
};

async function differenceOf(before: string, after: string, search: Partial<Search> = {}) {
  const { difference, steps } = await compare({ "App.tsx": before }, { "App.tsx": after }, { ...SEARCH, ...search });
  expect(steps).toBeGreaterThan(0);
  return difference && describeDifference(difference);
}

function planted({ rewrite, right, wrong }: Plant): [before: string, after: string] {
  const { before, after } = RIGHT_REWRITES[rewrite];
  expect(after.split(right), "the place of the plant").toHaveLength(2);
  return [before, after.replace(right, () => wrong)];
}

const plant = (name: string) => planted(PLANTS[name] ?? expect.unreachable());

describe("a right rewrite shows no difference", () => {
  test.each(Object.entries(RIGHT_REWRITES))("%s", async (_, { before, after }) => {
    expect(await differenceOf(before, after, { sequences: 60 })).toBeUndefined();
  });
});

describe("a wrong rewrite is caught", () => {
  test.each(Object.keys(PLANTS))("%s", async (name) => {
    expect(await differenceOf(...plant(name))).toMatch(PLANTS[name]?.shows ?? expect.unreachable());
  });
});

describe("a store", () => {
  const STORES = {
    zustand: `import { create } from "zustand";
      const useCount = create(() => ({ count: 0, other: 0 }));
      const bump = () => useCount.setState((state) => ({ count: state.count + 1 }));
      export const App = () => <Page />;`,
    redux: `import { configureStore, createSlice } from "@reduxjs/toolkit";
      import { Provider, useSelector as useCount } from "react-redux";
      const reducers = { bump: (state) => ({ ...state, count: state.count + 1 }) };
      const slice = createSlice({ name: "main", initialState: { count: 0, other: 0 }, reducers });
      const store = configureStore({ reducer: slice.reducer });
      const bump = () => store.dispatch(slice.actions.bump());
      export const App = () => <Provider store={store}><Page /></Provider>;`,
  };
  const PAGE = `
    const Other = () => <i data-consumer="Other">{useCount((state) => state.other)}</i>;
    const Count = () => <b>{useCount((state) => state.count)}</b>;
    const Page = () => <p><button onClick={bump}>Bump</button><Count /><Other /></p>;`;

  test.each(Object.entries(STORES))("of %s runs, and its consumers' renders count", async (_, store) => {
    const program = store + PAGE;
    expect(await differenceOf(program, program)).toBeUndefined();
    expect(await differenceOf(program, program.replace("count + 1", "count + 2"))).toContain("<b>2</b>");
    const selectsAll = program.replace("state.other)", "state).other");
    expect(await differenceOf(program, selectsAll)).toContain("Other");
  });

  test("that cannot be loaded is no agreement", async () => {
    const program = `import { create } from "no-such-store"; export const App = () => create();`;
    await expect(differenceOf(program, program)).rejects.toThrow("cannot load no-such-store");
  });
});

describe("the limits of safe", () => {
  test("React 17 alone shows the row between two setters after an await", async () => {
    const [before, after] = plant("two setters after an await become one");
    const on = (react: number) => ({ platforms: PLATFORMS.filter((platform) => platform.react === react) });
    expect(await differenceOf(before, after, on(17))).toBeDefined();
    expect(await differenceOf(before, after, on(18))).toBeUndefined();
    expect(await differenceOf(before, after, on(19))).toBeUndefined();
  });

  test("StrictMode alone runs an updater twice", async () => {
    const [before, after] = plant("an updater is not pure");
    const plain = PLATFORMS.filter(({ strictMode }) => !strictMode);
    const calls = async (platforms: typeof PLATFORMS) => (await differenceOf(before, after, { platforms })) ?? "";
    expect(await calls(plain)).toBe("");
    expect(await calls(PLATFORMS)).toContain("StrictMode");
  });

  test("an empty message is excused only on request", async () => {
    const { before, after } = RIGHT_REWRITES.form;
    expect(await differenceOf(before, after, { excuseEmptyErrors: false })).toContain("fails with Error()");
  });

  test("a race of one kind that ends both ways is excused only on request", async () => {
    const { before, after } = RIGHT_REWRITES.race;
    expect(await differenceOf(before, after, { excuseRaces: false })).toMatch(/fails with.*\n.*succeeds with/);
  });

  test("a race between two handlers is never excused", async () => {
    const apart = (text: string) =>
      text.replace('load("load")}>Again', 'load("other")}>Again').replace(/disabled=\{false/g, "disabled={used");
    const { before, after } = RIGHT_REWRITES.race;
    expect(await differenceOf(apart(before), apart(after))).toMatch(/\(other\)/);
  });
});

test("a difference is told in the fewest steps", async () => {
  expect(await differenceOf(...plant("clearing the error ends a request"))).toMatchInlineSnapshot(`
    "React 17
    1. it mounts
    2. click Save (control 2)
    3. type "abc" (control 1)
    before: <div><input><button disabled="">Save</button></div> (typed: abc)
    after : <div><input><button>Save</button></div> (typed: abc)
        track("saving", false)"
  `);
});
