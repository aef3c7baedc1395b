import type { Cell, StateOwner } from "../../../react/cells.js";
import type { SetterUse } from "../../../react/setter-uses.js";
import { ts } from "../../../syntax/compiler.js";
import { contains, enclosingFunction, memberName } from "../../../syntax/nodes.js";
import type { Workspace } from "../../../workspace/workspace.js";
import type { TagValue } from "../machine/rows.js";
import { memberOf, setterCalls } from "./cell-clusters.js";
import type { Member } from "./members.js";
import { meaningOfName } from "./roles.js";
import { tagValuesOf } from "./tags.js";
import { failureHandlerAround, followsRequest, isInFinally, type Written, writtenCells } from "./written-cells.js";

/** A busy flag, a status or an error that stands in no cluster, and that is not plainly put right. Each is searched for bugs. */
export function suspects(
  owner: StateOwner,
  cells: readonly Cell[],
  taken: readonly Member[],
  workspace: Workspace,
): Member[][] {
  const written = writtenCells(owner, cells);
  const statusOf = (cell: Written): Member | undefined => {
    const { typeArguments, arguments: given } = cell.cell.call;
    if (!entersBusyPhase(cell)) return undefined;
    const values = tagValuesOf(typeArguments?.[0], given[0], workspace) ?? stringsStoredIn(cell);
    return values && memberOf(cell, { role: "tag", values }, false);
  };
  const suspectOf = (cell: Written): Member | undefined => {
    const { role, raisedIn } = cell;
    if (role?.role === "flag" && role.meaning === "busy")
      return mayStayOn(cell) ? memberOf(cell, role, false) : undefined;
    const isError = role?.role === "error" || (role?.role === "flag" && role.meaning === "failed");
    if (!isError) return statusOf(cell);
    if (!mayBeKept(cell)) return undefined;
    const beside = written.filter((other) => [...other.raisedIn].some((routine) => raisedIn.has(routine)));
    if (beside.some(outlastsFailure)) return undefined;
    return { ...memberOf(cell, role, false), status: beside.map(statusOf).find(Boolean) };
  };
  return written
    .filter(({ name }) => !taken.some((member) => member.name === name))
    .flatMap((cell) => suspectOf(cell) ?? [])
    .map((member) => [member]);
}

function valuesGivenTo({ cell, uses }: Written): (ts.Expression | undefined)[] {
  return [cell.call.arguments[0], ...uses.map((use) => (use.kind === "call" ? use.argument : undefined))];
}

function entersBusyPhase(cell: Written): boolean {
  const names = valuesGivenTo(cell).map((value) =>
    value && ts.isPropertyAccessExpression(value) ? value.name : value,
  );
  return (
    names.some((name) => meaningOfName(memberName(name) ?? "") === "busy") &&
    cell.uses.some(({ node }) => followsRequest(node))
  );
}

/** A status needs no type of its own, where each of its values is written out. */
function stringsStoredIn(cell: Written): TagValue[] | undefined {
  const texts = valuesGivenTo(cell).map((value) => (value && ts.isStringLiteralLike(value) ? value.text : ""));
  return texts.every((text) => /^[\w-]+$/.test(text))
    ? [...new Set(texts)].map((name) => ({ name, literal: name }))
    : undefined;
}

/** An attempt sets it, and only a success sets it again. So it may well keep the user from a retry. */
function outlastsFailure(cell: Written): boolean {
  const late = cell.uses.filter(({ node }) => followsRequest(node));
  const isOnSuccess = ({ node }: SetterUse): boolean => !isInFinally(node) && !failureHandlerAround(node);
  return (
    setterCalls(cell, false).some(
      (start) => !followsRequest(start) && late.some(({ node }) => contains(enclosingFunction(start) ?? start, node)),
    ) && late.every(isOnSuccess)
  );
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
