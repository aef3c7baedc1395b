import { expect, test } from "vitest";
import type { OwnerField } from "../../src/base/declared-states.js";
import { resolveStates } from "../../src/base/states/resolve.js";
import { statesOfRows } from "../../src/base/states/rows.js";
import { parseStates } from "../../src/base/states/syntax.js";

const flag = (name: string): OwnerField => ({ name, holder: "cell", kind: "flag" });
const value = (name: string): OwnerField => ({ name, holder: "cell", kind: "value", mayBeAbsent: true });
const REQUEST = [flag("isLoading"), flag("isSaving"), value("error"), value("data")];
const SHIPMENT: OwnerField[] = [
  { name: "stage", holder: "prop", kind: "tag", values: ["packed", "in transit"] },
  value("courier"),
  value("eta"),
];

test.each([
  [["idle:", "loading:isLoading", "failed:error", ":isLoading,error"], "idle | loading | failed=error"],
  [["idle:", "loading:isLoading", "loading:isLoading,data"], "idle | loading(data?)"],
  [["idle:", "idle:data", "error:error,data"], "idle(data?) | error=error+data"],
  [["idle:", "busy:isLoading", "busy:isSaving"], "idle | busy=isLoading | busy=isSaving"],
  [["idle:", "loading:isLoading", "again:isLoading,data"], "again=isLoading+data | idle | loading"],
  [["idle:", "saving:isSaving,data"], "idle | saving(data)"],
])("the rows %j are %s", (rows, states) => {
  const named = rows.map((row) => row.split(":")).map(([name, set]) => ({ name, set: set ? set.split(",") : [] }));
  expect(statesOfRows(named, REQUEST)).toBe(states);
  expect(resolveStates(parseStates(states), REQUEST).variants.length).toBeGreaterThan(1);
});

test("a tag that exists keeps its values, and gets the payloads of the rows that are kept", () => {
  const rows = [
    { name: "packed", set: [] },
    { name: "in transit", set: ["courier"] },
    { name: "in transit", set: ["courier", "eta"] },
  ];
  expect(statesOfRows(rows, SHIPMENT)).toBe('stage: packed | "in transit"(courier, eta?)');
});
