import { type Cell, cellsByOwner, type StateOwner } from "../../../react/cells.js";
import type { ts } from "../../../syntax/compiler.js";
import { asyncClusters, modeClusters } from "./cell-clusters.js";
import type { StateNominee } from "./nominee.js";
import type { Member, Store } from "./store.js";

export function stateNominee(
  rule: StateNominee["rule"],
  holder: StateOwner,
  store: Store,
  members: readonly Member[],
  anchor: ts.Node,
  hasSiblings: boolean,
): StateNominee {
  const fields = members.map(({ name }) => name);
  return {
    rule,
    owner: holder.name,
    declaration: holder.declaration,
    anchor,
    fields,
    holder,
    store,
    members,
    hasSiblings,
  };
}

export function cellNominees(
  rule: StateNominee["rule"],
  file: ts.SourceFile,
  clustersOf: (owner: StateOwner, cells: readonly Cell[]) => Member[][],
): StateNominee[] {
  return cellsByOwner(file, "useState").flatMap(([owner, cells]) => {
    const clusters = cells.length > 1 ? clustersOf(owner, cells) : [];
    const all = clusters.length > 0 ? [...asyncClusters(owner, cells), ...modeClusters(owner, cells)] : [];
    const hasSiblings = all.length > 1;
    return clusters.map((members) =>
      stateNominee(rule, owner, { kind: "cells" }, members, members[0]?.cell?.statement ?? owner.node, hasSiblings),
    );
  });
}
