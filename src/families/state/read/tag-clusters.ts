import type { Cell, StateOwner } from "../../../react/cells.js";
import { isClearing } from "../../../react/setter-uses.js";
import type { Workspace } from "../../../workspace/workspace.js";
import { areNeighbours, asyncClusters, isPlainlyWritten, memberOf, setterCalls } from "./cell-clusters.js";
import type { Member } from "./members.js";
import { tagValuesOf } from "./tags.js";
import { startsBlank, type Written, writtenCells } from "./written-cells.js";

/** Where a status says which of them counts, data and an error go with that. */
export function loadingClusters(owner: StateOwner, cells: readonly Cell[], workspace: Workspace): Member[][] {
  const flagged = asyncClusters(owner, cells);
  const tagged = tagClusters(
    owner,
    cells,
    flagged.filter((members) => members.some(({ role }) => role === "flag")).flat(),
    workspace,
  );
  const isTaken = ({ name }: Member): boolean => tagged.flat().some((member) => member.name === name);
  return [...flagged.filter((members) => !members.some(isTaken)), ...tagged];
}

/** Each cell that is a closed set of strings, with the cells that start blank and are only filled beside one of its setters. */
function tagClusters(
  owner: StateOwner,
  cells: readonly Cell[],
  elsewhere: readonly Member[],
  workspace: Workspace,
): Member[][] {
  const taken = new Set(elsewhere.map(({ name }) => name));
  const written = writtenCells(owner, cells);
  return written.flatMap((tag) => {
    const { typeArguments, arguments: given } = tag.cell.call;
    const switches = setterCalls(tag, false);
    const isPayload = (cell: Written): boolean => {
      const fills = cell.uses.filter((use) => use.kind !== "call" || !isClearing(use.argument));
      return (
        cell !== tag &&
        !taken.has(cell.name) &&
        (cell.role?.role === "data" || cell.role?.role === "error") &&
        startsBlank(cell.cell) &&
        isPlainlyWritten(cell) &&
        fills.length > 0 &&
        fills.every(({ node }) => switches.some((other) => areNeighbours(other, node)))
      );
    };
    const payloads = startsBlank(tag.cell) || !isPlainlyWritten(tag) ? [] : written.filter(isPayload);
    const values = payloads.length > 0 ? tagValuesOf(typeArguments?.[0], given[0], workspace) : undefined;
    if (!values) return [];
    for (const { name } of payloads) taken.add(name);
    const chosen = written.filter((cell) => cell === tag || payloads.includes(cell));
    return [
      chosen.map((cell) =>
        cell === tag ? memberOf(cell, { role: "tag", values }, false) : memberOf(cell, { role: "data" }, true),
      ),
    ];
  });
}
