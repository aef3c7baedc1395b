import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { allOf, anyOf, evaluate, type Formula, is, isSatisfiable, negated, TRUTHY } from "../../../src/base/formula.js";
import { type Body, masks, type Prop, ranked, type Read, selectorOf } from "../../../src/families/props/table/body.js";
import { choiceOf, overlapsOf } from "../../../src/families/props/table/callers.js";
import { laddersOf } from "../../../src/families/props/table/ladders.js";
import { tagNameOf } from "../../../src/families/props/table/names.js";
import { propsTable } from "../../../src/families/props/table/table.js";

const on = (name: string) => is(name, TRUTHY);

const flag = (name: string): Prop => ({
  name,
  kind: "flag",
  values: ["undefined", "false", "true"],
  mayBeZero: false,
  fallback: undefined,
});

const tested = (prop: string, matters: Formula = true): Read => ({
  prop,
  matters,
  test: TRUTHY,
  demand: { falsy: "same", truthy: false },
  handedOnAs: undefined,
});

/** `a ? … : b ? … : …` */
function chainOf(names: string[], ...moreReads: Read[]): Body {
  const reads = names.map((name, index) =>
    tested(name, allOf(...names.slice(0, index).map((earlier) => negated(on(earlier))))),
  );
  return { props: names.map(flag), reads: [...reads, ...moreReads], chains: [{ props: names, slot: undefined }] };
}

const selectorsOf = (body: Body) => body.props.flatMap((prop) => selectorOf(body, prop) ?? []);
const namesIn = (body: Body) => laddersOf(body).map(({ selectors }) => selectors.map(({ name }) => name));

const SUBJECTS = ["a", "b", "c"];
const ALL_FACTS = Array.from(
  { length: 8 },
  (_, bits) => new Map(SUBJECTS.map((name, index) => [name, [(bits >> index) & 1 ? "true" : "false"]])),
);
const { formula } = fc.letrec<{ formula: Formula }>((self) => ({
  formula: fc.oneof(
    { maxDepth: 4 },
    fc.constantFrom(...SUBJECTS).map(on),
    self("formula").map(negated),
    fc.tuple(self("formula"), self("formula")).map((pair) => allOf(...pair)),
    fc.tuple(self("formula"), self("formula")).map((pair) => anyOf(...pair)),
  ),
}));

describe("formulas", () => {
  test("one is satisfiable just when some row makes it true", () => {
    fc.assert(fc.property(formula, (each) => isSatisfiable(each) === ALL_FACTS.some((facts) => evaluate(each, facts))));
  });

  test("a value equals one literal at a time", () => {
    expect(isSatisfiable(allOf(is("x", ["light"]), is("x", ["dark"])))).toBe(false);
    expect(isSatisfiable(allOf(negated(is("x", ["light"])), negated(is("x", ["dark"]))))).toBe(true);
  });
});

describe("a caller", () => {
  test("ends, in every row, in the first flag that is on", () => {
    fc.assert(
      fc.property(formula, formula, formula, (...conditions) => {
        const order = ["first", "second", "third"];
        const rows = { on: new Map(order.map((name, index) => [name, conditions[index] ?? false])) };
        const { tests, otherwise } = choiceOf(rows, order);
        for (const facts of ALL_FACTS) {
          const holds = (name: string) => evaluate(rows.on.get(name) ?? false, facts);
          expect(tests.find(holds) ?? otherwise).toBe(order.find(holds));
        }
      }),
    );
  });

  test("that passes a condition and its negation sets one flag, with one test", () => {
    const rows = {
      on: new Map([
        ["red", on("late")],
        ["green", negated(on("late"))],
      ]),
    };
    expect(choiceOf(rows, ["red", "green"])).toEqual({ tests: ["red"], otherwise: "green" });
    expect(overlapsOf(rows, ["red", "green"])).toEqual([]);
  });
});

describe("ladders", () => {
  test("a chain of fifty is one ladder, ranked as the body has it", () => {
    const names = Array.from({ length: 50 }, (_, index) => `level${index}`);
    const body = chainOf(names);
    expect(namesIn(body)).toEqual([names]);
    expect(ranked(body, selectorsOf(body).toReversed(), []).map(({ name }) => name)).toEqual(names);
  });

  test("a flag that is also read outside the chain is not masked, and a preference then ranks it", () => {
    const body = chainOf(["primary", "danger"], tested("danger"));
    expect(selectorsOf(body).map((selector) => masks(body, selector, "danger"))[0]).toBe(false);
    expect(ranked(body, selectorsOf(body), ["danger"]).map(({ name }) => name)).toEqual(["danger", "primary"]);
  });

  test("a preference does not overrule the body", () => {
    const body = chainOf(["primary", "danger"]);
    expect(ranked(body, selectorsOf(body), ["danger"]).map(({ name }) => name)).toEqual(["primary", "danger"]);
  });

  test("flags are no ladder where the body has a branch for both, or one holds beside any other", () => {
    expect(namesIn(chainOf(["primary", "danger"], tested("danger", on("primary"))))).toEqual([]);
    expect(namesIn(chainOf(["selected", "invalid"], tested("invalid")))).toEqual([]);
  });
});

test.each([
  [["isSaving", "isLocked"], undefined, false, [], "status"],
  [["small", "large"], "pixels", false, [], "size"],
  [["primary", "error"], "tone", false, [], "variant"],
  [["primary", "danger"], "tone", true, [], "tone"],
  [["primary", "danger"], "className", false, ["variant"], "kind"],
  [["small", "large"], undefined, false, ["size", "variant", "kind"], "mode"],
])("the tag of %j feeding %s (several ladders: %s, taken: %j) is %s", (selectors, slot, severalLadders, taken, tag) => {
  expect(tagNameOf({ selectors, slot, severalLadders, isFree: (name) => !taken.includes(name) })).toBe(tag);
});

test("the table lists the rows that no variant has, or counts them where they are many", () => {
  const variants = [
    { name: "default", has: [], ignores: [] },
    { name: "a", has: ["a"], ignores: [] },
    { name: "b", has: ["b"], ignores: [] },
  ];
  expect(propsTable(["a", "b"], ["a", "b"], variants).rows.at(-1)).toEqual({ cells: ["true", "true"], variant: null });
  expect(propsTable([..."abcde"], [..."abcde"], variants).omittedRows).toBe(29);
});
