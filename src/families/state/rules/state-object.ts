import type { Rule } from "../../../finding/family.js";
import { isClearing } from "../../../react/setter-uses.js";
import { ts } from "../../../syntax/compiler.js";
import { memberName, valueOfProperty } from "../../../syntax/nodes.js";
import type { Workspace } from "../../../workspace/workspace.js";
import type { Member } from "../read/members.js";
import { roleOf, withErrorsAsPayloads } from "../read/roles.js";
import { objectBehind } from "../read/state-objects.js";
import { type StoreAdapter, type StoredCluster, storedCluster } from "../stores/adapter.js";
import { classAdapter } from "../stores/class-state.js";
import { objectAdapter } from "../stores/object-cell.js";
import { type ObjectStore, stateTypeOf } from "../stores/object-store.js";
import { reducerAdapter } from "../stores/reducer.js";

export const OBJECT_ADAPTERS: readonly StoreAdapter<ObjectStore>[] = [objectAdapter, reducerAdapter, classAdapter];

/** Loading, error and data inside one object: `useState({…})`, `useReducer`, class state. */
export const stateObject: Rule<StoredCluster> = {
  name: "state-object",
  mayMatch: (text) => /\b(useState|useReducer|Component|PureComponent)\b/.test(text),
  nominate: (file, { workspace }) =>
    OBJECT_ADAPTERS.flatMap((adapter) =>
      adapter.find(file, workspace).flatMap((store) => clusterIn(adapter, store, workspace) ?? []),
    ),
};

function clusterIn(adapter: StoreAdapter, store: ObjectStore, workspace: Workspace): StoredCluster | undefined {
  const properties = objectBehind(store.initial, workspace)?.literal.properties ?? [];
  const first = new Map(properties.map((property) => [memberName(property.name), valueOfProperty(property)]));
  const isTelling = [...first].some(([name, value]) => name !== undefined && isCore(roleOf(name, value, undefined)));
  if (!isTelling) return undefined;

  const declared = stateTypeOf(store, workspace)?.members.filter(ts.isPropertySignature) ?? [];
  const types = new Map(declared.map(({ name, type }) => [memberName(name), type]));
  const members = [...new Set([...types.keys(), ...first.keys()])].flatMap((name): Member[] => {
    const initial = first.get(name);
    const role = name === undefined ? undefined : roleOf(name, initial, types.get(name));
    const isBlank = isClearing(initial) && !/^0$/.test(initial?.getText() ?? "");
    return name !== undefined && role && (role.role === "flag" || isBlank)
      ? [{ ...role, name, initial, optional: !isCore(role) }]
      : [];
  });
  const hasFlag = members.some(({ role, optional }) => role === "flag" && !optional);
  const isCluster = members.length > 1 && (hasFlag || members.some(({ name }) => /^(data|result)$/.test(name)));
  return isCluster
    ? storedCluster("state-object", {
        adapter,
        store,
        members: withErrorsAsPayloads(members),
        anchor: store.anchor,
        hasSiblings: false,
      })
    : undefined;
}

function isCore(role: ReturnType<typeof roleOf>): boolean {
  return role?.role === "error" || (role?.role === "flag" && role.meaning !== "done");
}
