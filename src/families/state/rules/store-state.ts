import { shared } from "../../../base/formula.js";
import type { Rule } from "../../../finding/family.js";
import { isClearing } from "../../../react/setter-uses.js";
import { ts } from "../../../syntax/compiler.js";
import { contains, memberName } from "../../../syntax/nodes.js";
import type { Workspace } from "../../../workspace/workspace.js";
import { functionsOf } from "../lower/context.js";
import { isBusy, isFailure } from "../machine/rows.js";
import { truthOf } from "../machine/values.js";
import { components } from "../read/cell-clusters.js";
import { fieldOf, type Member } from "../read/members.js";
import { roleOf, withErrorsAsPayloads } from "../read/roles.js";
import { objectBehind, propertyOf } from "../read/state-objects.js";
import { tagValuesOf } from "../read/tags.js";
import type { Write } from "../read/writes.js";
import { type StoreAdapter, type StoredCluster, storedCluster } from "../stores/adapter.js";
import { reduxAdapter } from "../stores/redux/adapter.js";
import type { SharedStore } from "../stores/shared/store.js";
import { zustandAdapter } from "../stores/zustand/adapter.js";

export const SHARED_ADAPTERS: readonly StoreAdapter<SharedStore>[] = [zustandAdapter, reduxAdapter];

/** Loading, error and data, or a status and its payloads, in a Zustand store or a Redux Toolkit slice. */
export const storeState: Rule<StoredCluster> = {
  name: "store-state",
  mayMatch: (text) => /zustand|createSlice/.test(text),
  nominate: (file, { workspace }) =>
    SHARED_ADAPTERS.flatMap((adapter) =>
      adapter.find(file, workspace).flatMap((store) => {
        const clusters = clustersIn(adapter, store, workspace);
        return clusters.map((members) =>
          storedCluster("store-state", {
            adapter,
            store,
            members,
            anchor: store.anchor,
            hasSiblings: clusters.length > 1,
          }),
        );
      }),
    ),
};

/** Each flag or status, with the errors that the same actions raise, and the data that only those give. */
function clustersIn(adapter: StoreAdapter, store: SharedStore, workspace: Workspace): Member[][] {
  const candidates = candidatesIn(store, workspace);
  const leads = candidates.filter((member) => member.role === "tag" || isBusy(fieldOf(member)));
  const errors = candidates.filter((member) => isFailure(fieldOf(member)));
  if (leads.length === 0) return [];
  const entries = new Map(candidates.map((member) => [member, entriesWriting(member, adapter, store, workspace)]));
  const raisers = (member: Member): string[] => entries.get(member)?.raisers ?? [];
  const raisedWith = (error: Member, lead: Member): boolean => shared(raisers(error), raisers(lead)).length > 0;
  // Where each phase has an action of its own, the one that raises the error ends the work.
  const ends = (error: Member, lead: Member): boolean =>
    !leads.some((other) => raisedWith(error, other)) &&
    shared(raisers(error), entries.get(lead)?.writers ?? []).length > 0;
  const belongs = (error: Member, lead: Member): boolean =>
    errors.includes(error) && leads.includes(lead) && (raisedWith(error, lead) || ends(error, lead));
  const isLinked = (a: Member, b: Member): boolean => belongs(a, b) || belongs(b, a);

  return components([...leads, ...errors], isLinked).flatMap((core) => {
    const tags = core.filter(({ role }) => role === "tag");
    const own = core.flatMap(raisers);
    const isResult = (member: Member): boolean => {
      const mine = raisers(member);
      return (
        !leads.includes(member) &&
        !errors.includes(member) &&
        mine.length > 0 &&
        mine.every((each) => own.includes(each))
      );
    };
    const members = candidates.filter((member) => core.includes(member) || isResult(member));
    if (members.length < 2 || !core.some((member) => leads.includes(member))) return [];
    if (tags.length === 0)
      return [withErrorsAsPayloads(members.map((member) => ({ ...member, optional: !core.includes(member) })))];
    const payloads = members.filter(({ role }) => role === "error" || role === "data");
    return tags.length === 1 && payloads.length > 0
      ? [[...tags, ...payloads.map((member): Member => ({ ...member, role: "data", optional: true }))]]
      : [];
  });
}

function candidatesIn({ initial: first, type }: SharedStore, workspace: Workspace): Member[] {
  const object = objectBehind(first, workspace)?.literal;
  const declared = new Map(
    type?.members.filter(ts.isPropertySignature).map((member) => [memberName(member.name), member]),
  );
  const written = object?.properties.map(({ name }) => memberName(name)) ?? [];
  const absent = [...declared].filter(([, { questionToken }]) => questionToken).map(([name]) => name);
  return [...new Set([...written, ...absent])].flatMap((name): Member[] => {
    if (name === undefined || (type && !declared.has(name))) return [];
    const [initial, annotation] = [propertyOf(object, name), declared.get(name)?.type];
    const values =
      initial && !isClearing(initial) && /status|state|loading|phase/i.test(name)
        ? tagValuesOf(annotation, initial, workspace)
        : undefined;
    if (values) return [{ name, initial, optional: false, role: "tag", values }];
    const role = roleOf(name, initial, annotation);
    const isBlank = isClearing(initial) && !/^(0|\{\s*\})$/.test(initial?.getText() ?? "");
    return role && (role.role === "flag" || isBlank) ? [{ ...role, name, initial, optional: false }] : [];
  });
}

/** The entries that write a field, and those of them that give it a value. */
function entriesWriting(
  member: Member,
  adapter: StoreAdapter,
  store: SharedStore,
  workspace: Workspace,
): { writers: string[]; raisers: string[] } {
  const [uses] = adapter.read(store, [member], workspace);
  const writes = [...(uses?.code.writes.values() ?? [])];
  const raises = ({ arms }: Write): boolean =>
    arms
      .flat()
      .some(({ value }) => value.kind !== "value" || (value.value.kind !== "empty" && truthOf(value.value) !== false));
  const entriesOf = (some: readonly Write[]): string[] =>
    (uses?.code.store?.entries ?? []).flatMap((entry) =>
      functionsOf(entry).some((fn) => some.some(({ node }) => contains(fn, node))) ? [entry.words] : [],
    );
  return { writers: entriesOf(writes), raisers: entriesOf(writes.filter(raises)) };
}
