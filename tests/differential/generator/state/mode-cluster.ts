import type { Choices } from "../choices.js";
import { capitalized } from "../text.js";
import { addObservers, type Cluster } from "./async-cluster.js";
import { type Field, flag, nullable, SHOWING_ITSELF, showingKey } from "./fields.js";
import { Owner } from "./owner.js";
import { clear, raise, type Store, storeOf, type Write } from "./stores.js";
import { twisted } from "./twists.js";

const NAMES = [
  ["isEditing", "isConfirming", "isSharing"],
  ["showCreate", "showEdit", "showDelete"],
  ["isAddOpen", "isRenameOpen", "isMoveOpen"],
];

/** Booleans that handlers mostly keep exclusive, one of them perhaps with a payload. */
export function modeCluster(c: Choices, kind: Store["kind"]): Cluster {
  const names = c.oneOf("names", NAMES).slice(0, c.oneOf("count", [2, 3, 1]));
  const flags = names.map((name, index) => flag(name, index === 0 && c.chance("starts open", 0.1)));
  const payload = names.length === 1 || c.chance("has payload", 0.5) ? payloadField(c.in("payload")) : undefined;
  const payloads = new Map(payload && flags.slice(c.chance("shared payload", 0.2) ? 0 : -1).map((f) => [f, payload]));
  const fields = payload ? [...flags, payload] : flags;
  const owner = new Owner(c, storeOf(c.in("store"), kind, fields), fields);

  const add = (name: string, writes: Write[], hiddenBy?: Field[], parameters = "") => {
    const own = c.in(name);
    const slot = { kind: name, name: "body", isCaught: false, canAwait: true, giveUp: fields.map(clear) };
    const kept = writes.filter((_, index) => index === 0 || !own.chance(`forgets ${index}`, 0.04));
    owner.define(name, twisted(own, owner, slot, owner.store.write(own, own.shuffled("order", kept, 0.4)), 0.1), {
      parameters,
    });
    const guard = hiddenBy && { how: own.oneOf("how", ["hidden", "disabled"] as const), fields: hiddenBy };
    const argument = parameters && (payload?.type.startsWith("number") ? own.oneOf("id", ["7", "0"]) : payload?.sample);
    owner.controls.push({ kind: "button", handler: name, guard, argument: argument || undefined });
  };

  for (const mode of flags) {
    const name = `open${capitalized(mode.name.replace(/^(is|show)|Open$/g, ""))}`;
    const carried = payloads.get(mode);
    const relies = c.chance(`${name} relies on its control`, 0.3);
    const others = relies ? [] : fields.filter((field) => field !== mode && field !== carried).map(clear);
    const own = c.chance(`${name} toggles`, 0.12) ? { field: mode, value: (open: string) => `!${open}` } : raise(mode);
    const writes = [own, ...(carried ? [{ field: carried, value: "chosen" }] : []), ...others];
    add(name, writes, relies ? flags : undefined, carried && `chosen: ${carried.type.replace(/ \| \w+$/, "")}`);
  }
  add("close", (c.chance("close keeps payload", 0.25) ? flags : fields).map(clear));
  if (c.chance("closes one", 0.2)) add("cancel", [clear(c.oneOf("which", flags))]);
  if (c.chance("id closes", 0.1)) owner.effect(owner.store.write(c.in("id closes"), flags.map(clear)), [owner.id]);
  addObservers(c, owner);
  return { owner, flags, data: undefined, payloads };
}

function payloadField(c: Choices): Field {
  return c.chance("number", 0.4)
    ? { name: "selectedId", ...nullable(c, "number"), ...SHOWING_ITSELF, sample: "7" }
    : { name: "target", ...nullable(c, "User"), ...showingKey("name"), sample: '{ id: 7, name: "seven" }' };
}
