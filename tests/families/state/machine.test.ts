import { describe, expect, test } from "vitest";
import { explore, wordsAlong } from "../../../src/families/state/machine/explore.js";
import { allOf, negated } from "../../../src/base/formula.js";
import type { RowFormula } from "../../../src/families/state/machine/formula.js";
import { observedIn } from "../../../src/families/state/machine/liveness.js";
import type { Machine, Step } from "../../../src/families/state/machine/machine.js";
import { rowKey } from "../../../src/families/state/machine/rows.js";
import { tagTestFor } from "../../../src/families/state/machine/tag-tests.js";
import { chooseSetters } from "../../../src/families/state/machine/transitions.js";
import { literal, ANY_PRESENT, ANY_TRUTHY, type Value } from "../../../src/families/state/machine/values.js";
import { unite, type StateVariant } from "../../../src/families/state/machine/variants.js";
import { verbOf } from "../../../src/families/state/machine/verbs.js";

const [BUSY, ERROR] = [0, 1];
const [ON, OFF, NONE] = [literal(true), literal(false), literal(null)];
const truthy = (field: number): RowFormula => ({ kind: "atom", field, test: "truthy" });
const write = (site: number, field: number, value: Value): Step => ({
  op: "write",
  site,
  fields: [{ field, value: { kind: "value", value } }],
});
const EXACT = { mends: new Set<never>(), lastDecides: false };
const BOTH_SHOWN = [BUSY, ERROR].map((field) => ({ kind: "test" as const, guard: true, formula: truthy(field) }));

/** A button that raises the flag, awaits a request, sets the error if that fails, and lowers the flag. */
function submitting({ clearsError = true, disabled = true } = {}): Machine {
  const steps: Step[] = [
    write(0, BUSY, ON),
    clearsError ? write(1, ERROR, NONE) : { op: "jump", to: { at: 2 } },
    {
      op: "await",
      onFailure: { at: 4 },
      request: { name: { text: "save()", isUntracked: false }, text: "save()", origin: 0 },
    },
    { op: "jump", to: { at: 5 } },
    write(2, ERROR, ANY_TRUTHY),
    write(3, BUSY, OFF),
    { op: "end" },
  ];
  return {
    fields: [
      { name: "isSaving", role: "flag", meaning: "busy", cleared: OFF },
      { name: "error", role: "error", cleared: NONE },
    ],
    starts: [{ row: [OFF, NONE], site: 4 }],
    refs: [],
    steps,
    handlers: [{ start: { at: 0 }, words: "click", enabled: disabled ? negated(truthy(BUSY)) : true, escaped: false }],
    effects: [],
    outsideTriggers: [],
  };
}

describe("exploring", () => {
  test("finds the three rows of a submit, and unites them", () => {
    const machine = submitting();
    const exploration = explore(machine, EXACT, 100);
    expect(exploration.rows.map(rowKey)).toEqual(["false,null", "true,null", "false,?t"]);
    const union = unite(machine, exploration, BOTH_SHOWN);
    expect(union.kind === "union" && union.variants.map(({ name, payload }) => [name, payload])).toEqual([
      ["idle", []],
      ["saving", []],
      ["error", [ERROR]],
    ]);
  });

  test("gives the shortest steps to an error that a retry leaves, and can mend it", () => {
    const machine = submitting({ clearsError: false });
    const exploration = explore(machine, EXACT, 100);
    const sticky = exploration.moves.find(({ symptoms }) => symptoms.some(({ bug }) => bug === "sticky-error"));
    expect(wordsAlong(sticky?.trace)).toEqual(["click", "save() fails", "click", "save() succeeds"]);
    expect(unite(machine, exploration, BOTH_SHOWN).kind).toBe("refusal");
    expect(unite(machine, explore(machine, { ...EXACT, mends: new Set(["sticky-error"]) }, 100), BOTH_SHOWN).kind).toBe(
      "union",
    );
  });

  test("lets the last request decide only where two can race", () => {
    const races = (machine: Machine) =>
      explore(machine, { ...EXACT, lastDecides: true }, 100).moves.filter(({ raced }) => raced);
    expect(races(submitting())).toEqual([]);
    expect(races(submitting({ disabled: false })).map(({ trace }) => wordsAlong(trace))).toEqual([
      ["click", "click", "save() fails", "save() succeeds"],
    ]);
  });

  test("says so when it stops at the limit", () => {
    expect(explore(submitting({ disabled: false }), EXACT, 2).isComplete).toBe(false);
  });
});

test("a field that cannot change a test's outcome is not observed", () => {
  const errorUnlessBusy = {
    kind: "test" as const,
    guard: true,
    formula: allOf(truthy(ERROR), negated(truthy(BUSY))),
  };
  expect([...observedIn([ON, ANY_TRUTHY], [errorUnlessBusy])]).toEqual([BUSY]);
  expect([...observedIn([OFF, ANY_TRUTHY], [errorUnlessBusy])].sort()).toEqual([BUSY, ERROR]);
});

const VARIANTS: StateVariant[] = [
  { name: "idle", field: undefined, row: [OFF, NONE], payload: [] },
  { name: "saving", field: BUSY, row: [ON, NONE], payload: [] },
  { name: "error", field: ERROR, row: [OFF, ANY_PRESENT], payload: [ERROR] },
];

describe("tag tests", () => {
  test("are the shortest that part the variants", () => {
    expect(tagTestFor(negated(truthy(BUSY)), VARIANTS, [0, 1, 2])).toEqual({ kind: "tag", variant: 1, is: false });
    expect(tagTestFor(truthy(BUSY), VARIANTS, [0, 2])).toEqual({ kind: "constant", value: false });
  });

  test("keep the test of a payload that may be empty", () => {
    expect(tagTestFor(truthy(ERROR), VARIANTS, [0, 1, 2])).toEqual({
      kind: "all",
      parts: [
        { kind: "tag", variant: 2, is: true },
        { kind: "payload", atom: truthy(ERROR), is: true },
      ],
    });
  });
});

describe("choosing setters", () => {
  const slot = (kind: "written" | "spare", removable = true) => ({ kind, removable, clears: true, canUpdate: true });
  const required = (from: number, to: number, ...hits: [number, number[]][]) => ({
    from,
    to,
    hits: hits.map(([slot, fields]) => ({ slot, arm: 0, fields })),
    mustNotRender: false,
  });
  const [CATCH, FINALLY, END_OF_TRY] = [0, 1, 2];
  const failure = required(1, 2, [CATCH, [ERROR]], [FINALLY, [BUSY]]);

  test("trades a finally for a setter at the end of the try", () => {
    const requireds = [required(1, 0, [END_OF_TRY, []], [FINALLY, [BUSY]]), failure];
    const chosen = chooseSetters({
      variants: VARIANTS,
      slots: [slot("written", false), slot("written"), slot("spare")],
      requireds,
    });
    expect(chosen).toEqual(
      new Map([
        [CATCH, new Map([[0, { cases: [], otherwise: 2 }]])],
        [END_OF_TRY, new Map([[0, { cases: [], otherwise: 0 }]])],
      ]),
    );
  });

  test("makes the finally an updater where there is no such place", () => {
    const requireds = [required(1, 0, [FINALLY, [BUSY]]), failure];
    const chosen = chooseSetters({
      variants: VARIANTS,
      slots: [slot("written", false), slot("written")],
      requireds,
    });
    expect("get" in chosen && chosen.get(FINALLY)?.get(0)).toEqual({
      cases: [{ from: [1], to: 0 }],
      otherwise: undefined,
    });
  });

  test("names a step that no setter can take", () => {
    const requireds = [required(1, 0, [0, [BUSY]]), required(1, 1, [0, [BUSY]])];
    expect(chooseSetters({ variants: VARIANTS, slots: [slot("written", false)], requireds })).toEqual({
      wrong: requireds[1],
    });
  });
});

test("a flag's word gives its verb", () => {
  const verbs =
    "save submit delete create update load upload refresh search sync fetch send generate cancel validate connect publish remove invite export import check process".split(
      " ",
    );
  const flags =
    "saving submitting deleting creating updating loading uploading refreshing searching syncing fetching sending generating cancelling validating connecting publishing removing inviting exporting importing checking processing";
  expect(flags.split(" ").map(verbOf)).toEqual(verbs);
});
