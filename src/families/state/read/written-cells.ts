import { closure } from "../../../base/collections.js";
import type { Cell, StateOwner } from "../../../react/cells.js";
import { isClearing, routineAround, type SetterUse, usesOfSetter } from "../../../react/setter-uses.js";
import { ts } from "../../../syntax/compiler.js";
import { contains, descendants, enclosingFunction, isFunctionNode } from "../../../syntax/nodes.js";
import { promiseMethodOf, promiseSlotOf } from "../../../syntax/promises.js";
import { referencesTo } from "../../../syntax/scopes.js";
import type { Role } from "./members.js";
import { roleOf } from "./roles.js";

/** A cell, with the handlers and effects that write it. */
export interface Written {
  cell: Cell;
  name: string;
  role: Role | undefined;
  uses: readonly SetterUse[];
  /** The routines that give it a value, and those that clear it. */
  raisedIn: ReadonlySet<ts.Node>;
  clearedIn: ReadonlySet<ts.Node>;
}

const writtenByCells = new WeakMap<readonly Cell[], readonly Written[]>();

export function writtenCells(owner: StateOwner, cells: readonly Cell[]): readonly Written[] {
  const written = writtenByCells.get(cells) ?? findWrites(owner, cells);
  writtenByCells.set(cells, written);
  return written;
}

function findWrites(owner: StateOwner, cells: readonly Cell[]): Written[] {
  return cells.flatMap((cell) => {
    if (!ts.isIdentifier(cell.value)) return [];
    const uses = usesOfSetter(cell.setter).filter(({ kind }) => kind !== "dependency");
    const routinesOf = (clearing: boolean): Set<ts.Node> =>
      closure<ts.Node>(
        uses
          .filter((use) => (use.kind === "call" && isClearing(use.argument)) === clearing)
          .flatMap(({ node }) => routineAround(node, owner.node) ?? []),
        (routine) => callersOf(routine, owner),
      );
    const name = cell.value.text;
    return [
      {
        cell,
        name,
        uses,
        role: roleByUse(cell, uses, roleOf(name, cell.call.arguments[0], cell.call.typeArguments?.[0])),
        raisedIn: routinesOf(false),
        clearedIn: routinesOf(true),
      },
    ];
  });
}

/** Whatever its name, what only failures set is an error, and what a request is wrapped in is a busy flag. */
function roleByUse(cell: Cell, uses: readonly SetterUse[], byName: Role | undefined): Role | undefined {
  // A list or a record of errors is never absent, so it names no state.
  if (byName?.role === "error" && /^[[{]/.test(cell.call.arguments[0]?.getText() ?? "")) return undefined;
  const raises = uses.filter((use) => use.kind !== "call" || !isClearing(use.argument));
  if ((byName && byName.role !== "data") || raises.length === 0) return byName;
  // A number that only failures set counts them.
  if (cell.call.arguments.some(ts.isNumericLiteral)) return byName;
  if (raises.every(isInFailureHandler))
    return !byName ? { role: "flag", meaning: "failed" } : startsBlank(cell) ? { role: "error" } : byName;
  const clears = uses.filter((use) => !raises.includes(use)).map(({ node }) => node);
  if (byName) return startsBlank(cell) && tellsOfFailures(raises, clears) ? { role: "error" } : byName;
  const wrapsRequest = raises.every(({ node }) => !followsRequest(node)) && endEveryRequest(clears);
  return wrapsRequest ? { role: "flag", meaning: "busy" } : undefined;
}

/** Each attempt clears it. A failure sets it, and so may one side of a test, but no plain success. */
function tellsOfFailures(raises: readonly SetterUse[], clears: readonly ts.Node[]): boolean {
  const tests = raises
    .filter((use) => !isInFailureHandler(use))
    .map(({ node }) => ts.findAncestor(node, (each) => ts.isIfStatement(each) || isFunctionNode(each)));
  return (
    tests.length < raises.length &&
    tests.every((test) => test && ts.isIfStatement(test)) &&
    new Set(tests).size === tests.length &&
    clears.some((node) => !followsRequest(node))
  );
}

/** In a `finally`, after the `try`, or after both a success and a failure. */
function endEveryRequest(clears: readonly ts.Node[]): boolean {
  const followsTry = (node: ts.Node): boolean =>
    ts.isBlock(node.parent.parent) &&
    node.parent.parent.statements.some((each) => ts.isTryStatement(each) && each.end <= node.pos);
  const failing = clears.filter((node) => failureHandlerAround(node));
  const endsBoth = failing.length > 0 && failing.length < clears.length;
  return (
    clears.length > 0 &&
    clears.every((node) => isInFinally(node) || (followsRequest(node) && (endsBoth || followsTry(node))))
  );
}

export function isInFinally(node: ts.Node): boolean {
  const fn = enclosingFunction(node);
  const attempt = ts.findAncestor(node, ts.isTryStatement);
  return (
    (attempt?.finallyBlock !== undefined && contains(attempt.finallyBlock, node)) ||
    (fn !== undefined && promiseMethodOf(fn.parent) === "finally")
  );
}

function isInFailureHandler(use: SetterUse): boolean {
  if (use.kind !== "call") return use.kind === "callback" && use.receives === "error";
  const handler = failureHandlerAround(use.node);
  return (
    handler !== undefined && ts.findAncestor(use.node, (node) => node === handler || ts.isIfStatement(node)) === handler
  );
}

export function failureHandlerAround(node: ts.Node): ts.Node | undefined {
  const handler = ts.findAncestor(node, (each) => ts.isCatchClause(each) || isFunctionNode(each));
  const isRejection =
    handler && ts.isCallExpression(handler.parent) && promiseSlotOf(handler.parent, handler) === "error";
  return handler && (ts.isCatchClause(handler) || isRejection) ? handler : undefined;
}

/** The routines that call a helper which makes no request itself. */
function callersOf(routine: ts.Node, owner: StateOwner): ts.Node[] {
  const holder = ts.findAncestor(
    routine,
    (node) => ts.isVariableDeclaration(node) || ts.isFunctionDeclaration(node) || node === owner.node,
  );
  const name =
    holder && holder !== owner.node && (ts.isVariableDeclaration(holder) || ts.isFunctionDeclaration(holder))
      ? holder.name
      : undefined;
  if (!name || !ts.isIdentifier(name) || /\bawait\b|\.then\(/.test(routine.getText())) return [];
  return referencesTo(name)
    .filter(({ parent }) => ts.isCallExpression(parent))
    .flatMap((use) => routineAround(use, owner.node) ?? []);
}

export function startsBlank({ call }: Cell): boolean {
  return isClearing(call.arguments[0]);
}

export function followsRequest(node: ts.Node): boolean {
  const fn = enclosingFunction(node);
  const isInChain = ts.findAncestor(node.parent, (each) => promiseMethodOf(each) !== undefined) !== undefined;
  return (
    isInChain ||
    (fn !== undefined &&
      descendants(fn, ts.isAwaitExpression).some((wait) => wait.pos < node.pos || contains(node, wait)))
  );
}
