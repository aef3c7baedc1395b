import { type Cell, cellAt } from "../../../react/cells.js";
import { hookDependingOn, isEffect } from "../../../react/hooks.js";
import { type Call, isCall, traitsOfCallee } from "../../../semantics/callees.js";
import { functionBehind } from "../../../semantics/functions.js";
import { ts } from "../../../syntax/compiler.js";
import { contains, descendants, enclosingFunction, isThis, rootOf, unwrapped } from "../../../syntax/nodes.js";
import { isLogical, isNegation, operatorOf } from "../../../syntax/operators.js";
import { type Binding, bindingOf, constantValue, referencesTo } from "../../../syntax/scopes.js";
import type { Context, StateCode } from "./context.js";
import { mountFlagReadBy } from "./stale-guards.js";

/** The trigger that stands for code which may take the owner off the screen. No effect depends on it. */
export const DEPARTURE = "";

/** These only ever keep a bug from being reported. */
const LEADS_AWAY =
  /location|history|router|navigate|redirect|reload|submit|(sign|log)_?(in|out)|close|mutate|invalidate|re(fresh|fetch|validate)/i;

/** While bugs are looked for: marks a call or an assignment after which a flag may stay on unseen. */
export function markDeparture(node: Call | ts.Expression, { builder, code }: Context): void {
  if (!code.seeksBugs) return;
  if (isCall(node) ? mayDepart(node, code, new Set()) : /location/.test(node.getText()))
    builder.emit({ op: "touch", trigger: DEPARTURE });
}

/**
 * Marks a test of a request's number that is kept in a cell, or of whether the owner is mounted. Neither can go both
 * ways at will, so no bug is put down to it.
 */
export function markOwnTest(test: ts.Expression, { builder, code }: Context): void {
  const comparison = unwrapped(test);
  const subject = isNegation(comparison) ? comparison.operand : comparison;
  if (code.seeksBugs && (/mounted/i.test(subject.getText()) || mountFlagReadBy(subject, code.types.workspace)))
    builder.emit({ op: "touch", trigger: DEPARTURE });
  if (!ts.isBinaryExpression(comparison) || !/^([<>]=?|[!=]==?)$/.test(operatorOf(comparison) ?? "")) return;
  const left = cellsBehind(comparison.left);
  if (cellsBehind(comparison.right).some((cell) => left.includes(cell)))
    builder.emit({ op: "touch", trigger: DEPARTURE });
}

/** The cells that an expression reads, itself or through a constant. */
function cellsBehind(expression: ts.Expression): Binding[] {
  const bindingsIn = (node: ts.Node): Binding[] =>
    [node, ...descendants(node, ts.isIdentifier)].filter(ts.isIdentifier).flatMap((name) => bindingOf(name) ?? []);
  return bindingsIn(expression)
    .flatMap((binding) => bindingsIn(constantValue(binding) ?? binding))
    .filter((binding) => cellOf(binding) !== undefined);
}

function cellOf(binding: Binding): Cell | undefined {
  return cellAt(ts.findAncestor(binding, ts.isVariableDeclaration) ?? binding, "useState");
}

function mayDepart(call: Call, code: StateCode, seen: Set<ts.Node>): boolean {
  const { owner, types } = code;
  const fn = functionBehind(call.expression);
  if (fn && contains(owner.node, fn))
    return !seen.has(fn) && descendants(fn, isCall).some((inner) => mayDepart(inner, code, seen.add(fn)));
  if (traitsOfCallee(call.expression, types.workspace).pure) return false;
  const root = rootOf(call.expression);
  if (isThis(root)) return true;
  const binding = ts.isIdentifier(root) ? bindingOf(root) : undefined;
  if (!binding || enclosingFunction(binding) !== owner.node) return LEADS_AWAY.test(call.expression.getText());
  const cell = cellOf(binding);
  return !cell || !ts.isIdentifier(cell.value) || startsEffect(cell.value) || mayHideFlag(cell.value, code);
}

function startsEffect(cell: Binding): boolean {
  return referencesTo(cell)
    .flatMap((use) => hookDependingOn(use) ?? [])
    .some(isEffect);
}

/** Whether another cell has a say in whether the cluster is shown: as a condition, or as a prop of an element around it. */
function mayHideFlag(cell: Binding, { owner, reads }: StateCode): boolean {
  const holdsRead = (node: ts.Node): boolean => reads.some((read) => contains(node, read.node));
  const governs = (node: ts.Node): boolean => {
    const { parent } = node;
    if (ts.isIfStatement(parent) || ts.isSwitchStatement(parent)) return parent.expression === node;
    if (ts.isVariableDeclaration(parent)) return true;
    if (ts.isConditionalExpression(parent)) return parent.condition === node && holdsRead(parent);
    if (isLogical(parent, "&&") || isLogical(parent, "||")) return parent.left === node && holdsRead(parent.right);
    return ts.isJsxOpeningElement(node) && node.parent.children.some(holdsRead);
  };
  return referencesTo(cell).some(
    (use) =>
      enclosingFunction(use) === owner.node &&
      ts.findAncestor(use, (node) => (node === owner.node ? "quit" : governs(node))) !== undefined,
  );
}
