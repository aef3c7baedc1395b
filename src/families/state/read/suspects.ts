import type { Cell, StateOwner } from "../../../react/cells.js";
import { enclosingFunction } from "../../../syntax/nodes.js";
import { memberOf, setterCalls } from "./cell-clusters.js";
import type { Member } from "./members.js";
import { isInFinally, type Written, writtenCells } from "./written-cells.js";

/** A busy flag or an error that stands in no cluster, and that is not plainly put right. Each is searched for bugs. */
export function suspects(owner: StateOwner, cells: readonly Cell[], taken: readonly Member[]): Member[][] {
  return writtenCells(owner, cells).flatMap((cell) => {
    const { name, role } = cell;
    const isBusy = role?.role === "flag" && role.meaning === "busy";
    const isError = role?.role === "error" || (role?.role === "flag" && role.meaning === "failed");
    const isSuspect = isBusy ? mayStayOn(cell) : isError && mayBeKept(cell);
    return role && isSuspect && !taken.some((member) => member.name === name) ? [[memberOf(cell, role, false)]] : [];
  });
}

function mayStayOn(flag: Written): boolean {
  const [raises, ends] = [setterCalls(flag, false), setterCalls(flag, true)];
  const isEnded = (raise: (typeof raises)[number]): boolean =>
    ends.some((end) => isInFinally(end) && enclosingFunction(end) === enclosingFunction(raise));
  return ends.length > 0 && (raises.length > 0 ? !raises.every(isEnded) : !ends.some(isInFinally));
}

function mayBeKept({ raisedIn, clearedIn }: Written): boolean {
  return [...raisedIn].some((routine) => !clearedIn.has(routine));
}
