import type { Choices } from "../choices.js";
import { block, type Code, when } from "../text.js";
import { type DataField, dataField, DRAFT, errorField, type Field, flag, isSet } from "./fields.js";
import { Owner } from "./owner.js";
import { clear, type Store, storeOf, type Write } from "./stores.js";
import { addOperation, type Trigger } from "./triggers.js";
import { twisted } from "./twists.js";

/** An owner, and its fields in the order in which a page would ask about them. */
export interface Cluster {
  owner: Owner;
  flags: Field[];
  /** What shows when no flag is up. */
  data: Field | undefined;
  /** What shows along with a flag. */
  payloads: Map<Field, Field>;
  /** A field that has nothing to do with the others, and always shows. */
  bystander?: Field;
  /** Fields that a button sets together, and that the page shows each for itself. */
  witnesses?: Field[];
}

export function asyncCluster(c: Choices, kind: Store["kind"]): Cluster {
  const trigger = c.pick<Trigger>("trigger", { event: 4, effect: 3, both: 3 });
  const startsBusy = trigger !== "event" && !c.chance("starts idle", 0.25);
  const data = c.chance("has data", trigger === "event" ? 0.4 : 0.85) ? dataField(c.in("data")) : undefined;
  const error = data && c.chance("no error", 0.2) ? undefined : errorField(c.in("error"));
  const done = !data && c.chance("has done", 0.4) ? flag(c.oneOf("done", ["success", "saved", "isDone"])) : undefined;
  const names = data ? ["isLoading", "loading", "isFetching"] : ["isSaving", "submitting", "busy", "isPending"];
  const busy = flag(c.oneOf("busy", names), startsBusy);
  if (kind === "cells" && c.chance("starts by its prop", 0.06)) {
    const field = c.oneOf("which starts by its prop", [busy, data ?? busy]);
    field.initial = c.oneOf("lazily", ["", "() => "]) + `id > 0 ? ${field.sample} : ${field.blank}`;
  }
  const hasSecond = c.chance("second operation", 0.25);
  const secondBusy = hasSecond && c.chance("second flag", 0.5) ? flag("isDeleting") : undefined;
  const flags = [busy, secondBusy, error, done].filter((field) => !!field);

  const draft = c.chance("has a draft", kind === "cells" ? 0.1 : 0.3) ? DRAFT : undefined;
  const fields = [...flags, data, draft].filter((field) => !!field);
  const owner = new Owner(c, storeOf(c.in("store"), kind, fields), fields);
  const awkwardness = c.among("awkwardness", [
    [5, 0.03],
    [4, 0.15],
    [1, 0.4],
  ]);
  const busyFlags = secondBusy ? [busy, secondBusy] : [busy];
  const first = { kind: data ? "load" : "save", busy, error, data, done, startsBusy, awkwardness };
  addOperation(c.in("first"), owner, first, trigger, busyFlags);
  if (hasSecond) {
    const stored = c.chance("second stores data", 0.3) ? data : undefined;
    const second = { ...first, kind: "remove", busy: secondBusy ?? busy, data: stored };
    addOperation(c.in("second"), owner, second, "event", busyFlags);
  }

  const add = (name: string, odds: number, writes: Write[], control: "button" | "input" = "button") => {
    if (writes.length > 0 && c.chance(name, odds))
      addPlainHandler(c.in(name), owner, { name, writes, control, busyFlags });
  };
  const outcomes = [error, done].filter((field) => !!field);
  add("dismiss", 0.15, error ? [clear(error)] : []);
  add("change", 0.12, outcomes.map(clear), "input");
  add("reset", 0.1, fields.filter((field) => field !== busy || c.chance("reset clears flag", 0.5)).map(clear));
  add("write", 0.9, draft ? [{ field: draft, value: (text) => `${text} + "x"` }] : [], "input");
  add("edit", 0.12, data ? [edit(c, owner, data)] : []);
  if (c.chance("id clears", 0.06)) owner.effect(owner.store.write(c.in("id clears"), outcomes.map(clear)), [owner.id]);
  addObservers(c, owner);
  return { owner, flags, data, payloads: new Map(), bystander: draft };
}

function edit(c: Choices, { store }: Owner, data: DataField): Write {
  return { field: data, value: c.chance("edits what it saw", 0.3) ? data.edited(store.read(data)) : data.edited };
}

interface PlainHandler {
  name: string;
  writes: Write[];
  control: "button" | "input";
  busyFlags: Field[];
}

function addPlainHandler(c: Choices, owner: Owner, { name, writes, control, busyFlags }: PlainHandler): void {
  const slot = { kind: name, name: "body", isCaught: false, canAwait: false, giveUp: writes };
  owner.define(name, twisted(c, owner, slot, owner.store.write(c, writes), 0.08));
  const guard = c.chance("disabled", 0.3) ? { how: "disabled" as const, fields: busyFlags } : undefined;
  owner.controls.push({ kind: control, handler: name, guard });
}

/** Effects that watch the fields: each must run exactly as often as it did, and see the same. */
export function addObservers(c: Choices, owner: Owner): void {
  const { store, fields } = owner;
  if (!owner.isClass && c.chance("calls a hook", 0.04)) addHook(c.in("hook"), owner);
  c.several("observer", [15, 4, 1], (c, index) => {
    const field = c.oneOf("field", fields);
    const [value, other] = [store.read(field), store.read(c.oneOf("other", fields))];
    const test = isSet(c, field, value);
    const cleared = () => store.write(c, [clear(field)]).join(" ");
    const hooks = Number(!owner.isClass);
    const expiry = () => [
      `const timer = setTimeout(() => { ${cleared()} }, 3000);`,
      "return () => clearTimeout(timer);",
    ];
    const [body, dependencies] = c.among<() => [Code, string[] | undefined]>("kind", [
      [4, () => [`track("effect ${index}", ${value});`, [value]]],
      [3, () => [when(test, `track("effect ${index}");`), [value]]],
      [2, () => [`track("effect ${index}");`, [...new Set([value, other])]]],
      [1, () => [`track("effect ${index}", ${other});`, [value]]],
      [1, () => [`track("effect ${index}", ${value});`, [owner.id]]],
      [1, () => [`track("rendered");`, undefined]],
      [
        hooks,
        () => [
          `track("effect ${index}");`,
          [c.oneOf("derived", [`!${value}`, `${value} || ${other}`, `${value} && ${other}`])],
        ],
      ],
      [hooks, () => [`return () => track("cleanup ${index}", ${value});`, [value]]],
      [1.5 * hooks, () => [[`if (!(${test})) return;`, expiry()], [value]]],
      [0.7 * hooks, () => [`return subscribe("outside", () => { ${cleared()} });`, []]],
    ])();
    owner.effect(body, dependencies);
  });
}

const HOOKS = {
  useEveryRender: block("function useEveryRender(value: unknown)", 'useEffect(() => track("hook", value));'),
  useOnChange: block("function useOnChange(value: unknown)", 'useEffect(() => track("hook", value), [value]);'),
};

/** An effect that the owner's own text does not show. */
function addHook(c: Choices, owner: Owner): void {
  const name = c.oneOf("name", ["useOnChange", "useEveryRender"] as const);
  const value = owner.store.read(c.oneOf("field", owner.fields));
  owner.helpers.add(HOOKS[name]);
  owner.declare(`${name}(${c.mostly("argument", value, `[!${value}]`)});`);
}
