import type { Choices } from "../choices.js";

/** New values by field, as code. */
export type Patch = Record<string, string>;

export interface Operation {
  name: string;
  request: string;
  isGuarded: boolean;
  start: Patch;
  success: Patch;
  failure: Patch;
  /** Set after either end. */
  end: Patch;
}

/** What a store holds and does, whichever library keeps it. */
export interface Model {
  busy: string;
  /** The test for "under way", on a state of that name. */
  isBusy(state: string): string;
  types: Patch;
  first: Patch;
  operations: Operation[];
  /** The actions that only set. */
  actions: Record<string, Patch>;
}

export const OPERATIONS = ["load", "save", "copy", "move", "share", "pin", "lock", "merge"];

const given = (is: boolean, patch: Patch): Patch => (is ? patch : {});

/** `failure` is the code for what went wrong, and `reply` for what came back. */
export function modelOf(c: Choices, failure: string, reply: string): Model {
  const hasStatus = c.chance("status", 0.15);
  const busy = hasStatus ? "status" : c.oneOf("busy", ["isLoading", "loading", "isSaving"]);
  const phase = (status: string): Patch => ({ [busy]: hasStatus ? `"${status}"` : String(status === "loading") });
  const none = c.mostly("none", "null", "undefined");
  const hasData = c.chance("data", 0.6);
  const noData = given(hasData, { user: "null" });
  const errorOf = (own: Choices) => own.mostly("error", `"failed"`, failure, `t("failed")`, `${failure} || "failed"`);

  const operation = (own: Choices, index: number): Operation => {
    const name = OPERATIONS[index] ?? "load";
    const endsInOne = !hasStatus && own.chance("finally", 0.3);
    const ending = (status: string) => given(!endsInOne && !own.chance(`stuck ${status}`, 0.03), phase(status));
    return {
      name,
      request: `${own.mostly("request", "fetchUser", "findUser", "fetchJson")}("${name}")`,
      isGuarded: own.chance("guard", 0.5),
      start: {
        ...phase("loading"),
        ...given(!own.chance("sticky", 0.1), { error: none }),
        ...given(own.chance("drops data", 0.4), noData),
      },
      success: {
        ...given(hasData, { user: reply }),
        ...ending("succeeded"),
        ...given(own.chance("clears late", 0.25), { error: none }),
        ...given(own.chance("counts", 0.2), { count: "7" }),
      },
      failure: { error: errorOf(own), ...ending("failed"), ...given(own.chance("loses data", 0.2), noData) },
      end: given(endsInOne, phase("idle")),
    };
  };
  const first = { ...noData, ...phase(c.mostly("first", "idle", "loading")), error: none, count: "0" };
  const actions = Object.entries<Patch>({
    clearError: { error: none },
    reset: { ...first },
    signOut: { ...noData, error: none },
    cancel: phase("idle"),
    complain: { error: `"refused"`, ...given(c.chance("complaint ends", 0.7), phase("failed")) },
    bump: { count: "1" },
  }).filter(([name]) => c.chance(name, /cancel|complain/.test(name) ? 0.12 : 0.25));
  return {
    busy,
    isBusy: (state) => (hasStatus ? `${state}status === "loading"` : `${state}${busy}`),
    types: {
      ...given(hasData, { user: "User | null" }),
      [busy]: hasStatus ? `"idle" | "loading" | "succeeded" | "failed"` : "boolean",
      error: `string | ${none}`,
      count: "number",
    },
    first,
    // The most have too many configurations to be explored one by one.
    operations: c.several("operations", [0, 30, 10, 0, 0, 0, 0, 0, 1], operation),
    actions: Object.fromEntries(actions),
  };
}

export const entries = (patch: Patch): string[] => Object.entries(patch).map(([key, value]) => `${key}: ${value}`);

export const assignments = (patch: Patch, draft: string): string[] =>
  Object.entries(patch).map(([key, value]) => `${draft}.${key} = ${value};`);
