import { expect, test } from "vitest";
import { migrate, scan } from "../../../src/index.js";
import { createProject } from "../../support/project.js";

interface Twist {
  /** Members of the state's type, and of its first value. */
  types?: string;
  members?: string;
  store?: string;
  more?: string;
}

const program = ({ types = "", members = "", store = "create<State>()(creator)", more = "" }: Twist) =>
  `import { create, type StateCreator } from "zustand";
import { persist } from "zustand/middleware";
import { useShallow } from "zustand/react/shallow";
import { createWithEqualityFn } from "zustand/traditional";

interface State {
  isSaving: boolean;
  error: string | null;
  count: number;
  save(): Promise<void>;
  ${types}
}
const creator: StateCreator<State> = (set, get) => ({
  isSaving: false,
  error: null,
  count: 0,
  save: async () => {
    if (get().isSaving) return;
    set({ isSaving: true, error: null });
    try { await fetch("/"); set({ isSaving: false }); } catch { set({ isSaving: false, error: "Not saved" }); }
  },
  ${members}
});
export const useOwn = ${store};

export function Status() {
  const { isSaving, error } = useOwn(useShallow((state) => ({ isSaving: state.isSaving, error: state.error })));
  return <p>{isSaving && <progress />}{error}</p>;
}
${more}
`;

const persisted = (options: string) => ({ store: `create<State>()(persist(creator, { name: "own", ${options} }))` });
const COUNT_ONLY = "partialize: (state) => ({ count: state.count })";
const IS_BUSY = "const isBusy = (state: State) => state.isSaving; export const useBusy = () => useOwn(isBusy);";
const SET_COUNT = "function setCount(part: { count: number }) { useOwn.setState(part); }";

const CASES: Record<string, [outcome: string, twist: Twist]> = {
  plain: ["safe", {}],
  exactObject: ["safe", { more: `${SET_COUNT} export const clear = () => setCount({ count: 0 });` }],
  widerObject: [
    "unsupported-write",
    { more: `${SET_COUNT} const form = { count: 0, error: "Too few" }; export const fill = () => setCount(form);` },
  ],
  keyAddedLater: [
    "unsupported-write",
    {
      more: `${SET_COUNT} export function fill() { const form = { count: 0 }; Object.assign(form, { error: "No" }); setCount(form); }`,
    },
  ],
  objectFromAnyCaller: [
    "unsupported-write",
    { types: "update(part: { count: number }): void;", members: "update: (part) => set(part)," },
  ],
  ownValueBack: [
    "unsupported-write",
    { types: "stop(): void;", members: "stop: () => { const { error } = get(); set({ error, isSaving: false }); }," },
  ],
  keyInTwoSlices: [
    "unsupported-write",
    { store: "create<State>()((...all) => ({ ...creator(...all), ...{ error: `Sign in` } }))" },
  ],
  twoStores: ["shared-state-type", { more: "export const makeAnother = () => create<State>()(creator);" }],
  self: ["state-escapes", { types: "dump(): string;", members: "dump() { return JSON.stringify(this); }," }],
  borrowedSelf: [
    "state-escapes",
    { types: "label(): string;", members: "label,", more: "function label(this: any) { return this.error; }" },
  ],
  namedSelector: ["safe", { more: `${IS_BUSY} export const isBusyNow = () => isBusy(useOwn.getState());` }],
  selectorInObject: [
    "safe",
    {
      more: "const pick = { busy: (state: State) => state.isSaving }; export const useBusy = () => useOwn(pick.busy);",
    },
  ],
  otherCaller: [
    "state-escapes",
    { more: `${IS_BUSY} export const wasBusy = (text: string) => isBusy(JSON.parse(text));` },
  ],
  otherStore: [
    "state-escapes",
    {
      more: `const useOther = create(() => ({ error: "" })); const report = (state: any) => alert(state.error);
        useOwn.subscribe(report); useOther.subscribe(report);`,
    },
  ],
  comparedByFunction: [
    "state-escapes",
    {
      store: "createWithEqualityFn<State>()(creator)",
      more: "export const useCount = () => useOwn((all) => all, (a: any, b: any) => a.error === b.error).count;",
    },
  ],
  comparedByKeys: ["state-escapes", { more: "export const useCount = () => useOwn(useShallow((all) => all)).count;" }],
  listenerCallsAction: [
    "state-escapes",
    { more: "useOwn.subscribe((state) => { if (state.count > 1) void state.save(); });" },
  ],
  updaterCallsAction: [
    "unsupported-write",
    { types: "stop(): void;", members: "stop: () => set((state) => { void state.save(); return { count: 0 }; })," },
  ],
  getterCallsAction: [
    "unsupported-write",
    { more: "export const net = { get ready() { return useOwn.getState().save(); } };" },
  ],
  leftOut: ["safe", persisted(`${COUNT_ONLY}, onRehydrateStorage: () => (state) => void state?.save()`)],
  storedBlank: ["persisted-state", persisted("partialize: ({ count }) => ({ count, error: null })")],
  storedByHelper: [
    "persisted-state",
    {
      ...persisted("partialize: (state) => kept(state)"),
      more: "function kept(state: State) { return { error: state.error }; }",
    },
  ],
  migrated: ["persisted-state", persisted(`${COUNT_ONLY}, migrate: (old: any) => ({ ...old, error: "Old" })`)],
  rehydrated: [
    "state-escapes",
    persisted(`${COUNT_ONLY}, onRehydrateStorage: () => (state) => alert(JSON.stringify(state))`),
  ],
};

test.each([
  ["migrate", migrate],
  ["scan", scan],
])("%s sees each way to read or write a Zustand store", async (_, run) => {
  const cases = Object.entries(CASES);
  const cwd = createProject(Object.fromEntries(cases.map(([name, [, twist]]) => [`src/${name}.tsx`, program(twist)])));
  const { findings } = await run({ cwd, rules: ["store-state"] });
  expect(Object.fromEntries(findings.map(({ file, verdict, reasons }) => [file, reasons[0]?.code ?? verdict]))).toEqual(
    Object.fromEntries(cases.map(([name, [outcome]]) => [`src/${name}.tsx`, outcome])),
  );
});
