import { closure } from "../../../base/collections.js";
import type { Cell, StateOwner } from "../../../react/cells.js";
import { isClearing } from "../../../react/setter-uses.js";
import { ts } from "../../../syntax/compiler.js";
import { enclosingFunction, isFunctionNode } from "../../../syntax/nodes.js";
import { referencesTo } from "../../../syntax/scopes.js";
import type { Member, Role } from "./members.js";
import { withErrorsAsPayloads } from "./roles.js";
import { followsRequest, startsBlank, type Written, writtenCells } from "./written-cells.js";

/** The cells for loading, error and data that the same requests write. */
export function asyncClusters(owner: StateOwner, cells: readonly Cell[]): Member[][] {
  const written = writtenCells(owner, cells);
  const busy = written.filter(({ role }) => role?.role === "flag" && role.meaning === "busy");
  const failures = written.filter(
    ({ role }) => role?.role === "error" || (role?.role === "flag" && role.meaning === "failed"),
  );
  const touched = (cell: Written): ts.Node[] => [...cell.raisedIn, ...(busy.includes(cell) ? cell.clearedIn : [])];
  const drives = (flag: Written, failure: Written): boolean =>
    touched(flag).some((routine) => failure.raisedIn.has(routine));
  const resets = (flag: Written, failure: Written): boolean =>
    [...flag.raisedIn].some((routine) => failure.clearedIn.has(routine));
  const linked = (flag: Written, failure: Written): boolean =>
    drives(flag, failure) ||
    (resets(flag, failure) &&
      !busy.some((other) => drives(other, failure)) &&
      !failures.some((other) => drives(flag, other)));
  const groups = components([...busy, ...failures], (a, b) =>
    busy.includes(a) ? failures.includes(b) && linked(a, b) : busy.includes(b) && linked(b, a),
  );

  const taken = new Set<Written>();
  return groups.flatMap((core) => {
    const routines = new Set(core.flatMap(touched));
    const results = written.filter((cell) => !taken.has(cell) && isResultOf(cell, routines));
    const late = core.filter((cell) => failures.includes(cell) && cell.uses.some(({ node }) => followsRequest(node)));
    const isSideError = (cell: Written): boolean => failures.includes(cell) && late.length > 0 && !late.includes(cell);
    if (core.length + results.length < 2 || (late.length === 0 && !core.some((cell) => busy.includes(cell)))) return [];
    for (const cell of results) taken.add(cell);
    const chosen = written.filter((cell) => core.includes(cell) || results.includes(cell));
    return [
      withErrorsAsPayloads(
        chosen.map((cell) =>
          memberOf(cell, cell.role ?? { role: "data" }, results.includes(cell) || isSideError(cell)),
        ),
      ),
    ];
  });
}

/** Data or a success flag that only these routines give a value, once their request is back. */
function isResultOf(cell: Written, routines: ReadonlySet<ts.Node>): boolean {
  const { role, uses, raisedIn } = cell;
  const isCandidate = role?.role === "data" ? startsBlank(cell.cell) : role?.role === "flag" && role.meaning === "done";
  const reportsFailure = uses.some(
    (use) => use.kind === "call" && !isClearing(use.argument) && ts.findAncestor(use.node, ts.isCatchClause),
  );
  const isRead = ts.isIdentifier(cell.cell.value) && referencesTo(cell.cell.value).length > 0;
  const isLate = uses.some(
    (use) =>
      !(use.kind === "call" && isClearing(use.argument)) &&
      (followsRequest(use.node) || !routines.has(enclosingFunction(use.node) ?? use.node)),
  );
  return (
    isCandidate &&
    !reportsFailure &&
    isRead &&
    isLate &&
    isPlainlyWritten(cell) &&
    [...raisedIn].some((routine) => routines.has(routine))
  );
}

export function isPlainlyWritten({ uses }: Written): boolean {
  return uses.every(
    (use) => use.kind === "callback" || (use.kind === "call" && !(use.argument && isFunctionNode(use.argument))),
  );
}

export function setterCalls({ uses }: Written, clearing: boolean): ts.Node[] {
  return uses.filter((use) => use.kind === "call" && isClearing(use.argument) === clearing).map(({ node }) => node);
}

export function areNeighbours(a: ts.Node, b: ts.Node): boolean {
  return ts.isExpressionStatement(a.parent) && a.parent.parent === b.parent.parent;
}

export function components<T>(items: readonly T[], areLinked: (a: T, b: T) => boolean): T[][] {
  const groups: T[][] = [];
  for (const item of items) {
    if (!groups.some((group) => group.includes(item)))
      groups.push([...closure([item], (each) => items.filter((other) => other !== each && areLinked(each, other)))]);
  }
  return groups;
}

export function memberOf({ cell, name }: Written, role: Role, optional: boolean): Member {
  return { ...role, name, initial: cell.call.arguments[0], optional };
}
