import type { Cell } from "../../../react/cells.js";
import { hookDependingOn } from "../../../react/hooks.js";
import { isCaught } from "../../../semantics/caught.js";
import { isTrusted } from "../../../semantics/trust.js";
import { ts } from "../../../syntax/compiler.js";
import { contains, type FunctionNode, memberName, unwrapped, valueOfProperty } from "../../../syntax/nodes.js";
import { bindingOf, referencesTo } from "../../../syntax/scopes.js";
import type { Workspace } from "../../../workspace/workspace.js";
import { propertyOf } from "../read/state-objects.js";

export interface ReducerCell {
  cell: Cell;
  reducer: FunctionNode;
}

/** For `action.user` under `case "done"`: the `user` of every dispatch of that case, where all are in view. */
export function dispatchedValues({ cell, reducer }: ReducerCell, read: ts.Expression): ts.Expression[] | undefined {
  const isOfAction = (node: ts.Node): node is ts.PropertyAccessExpression =>
    ts.isPropertyAccessExpression(node) &&
    ts.isIdentifier(node.expression) &&
    bindingOf(node.expression) === reducer.parameters[1]?.name;
  const clause = ts.findAncestor(read, ts.isCaseClause);
  const tag = clause?.parent.parent.expression;
  if (!isOfAction(read) || !clause || !tag || !isOfAction(tag) || mayFallInto(clause)) return undefined;

  const actions = referencesTo(cell.setter)
    .filter((use) => !hookDependingOn(use))
    .map(({ parent, pos }) =>
      ts.isCallExpression(parent) && parent.expression.pos === pos ? parent.arguments[0] : undefined,
    );
  const tags = actions.map((action) => propertyOf(action, tag.name.text));
  if (!ts.isStringLiteral(clause.expression) || !tags.every((each) => each && ts.isStringLiteral(each)))
    return undefined;
  const { text } = clause.expression;
  const values = actions
    .filter((_, index) => memberName(tags[index]) === text)
    .map((action) => propertyOf(action, read.name.text));
  return values.length > 0 && values.every((value) => value !== undefined) ? values : undefined;
}

/** Whether an expression in the reducer may hold something unchecked that a dispatch put into its action. */
export function holdsUncheckedAction(store: ReducerCell, read: ts.Expression, workspace: Workspace): boolean {
  if (!contains(store.reducer, read)) return false;
  const given = dispatchedValues(store, unwrapped(read));
  const actions = referencesTo(store.cell.setter).flatMap(({ parent }) =>
    ts.isCallExpression(parent) ? [...parent.arguments] : [],
  );
  const partsOf = (value: ts.Expression): ts.Expression[] => {
    const parts = ts.isObjectLiteralExpression(value)
      ? value.properties.flatMap((each) => valueOfProperty(each) ?? [])
      : ts.isCallExpression(value)
        ? [value, ...value.arguments]
        : [value];
    return parts.flatMap((part) => (ts.isObjectLiteralExpression(part) ? partsOf(part) : [part]));
  };
  return (given ?? actions.flatMap(partsOf).filter((part) => !isCaught(part))).some(
    (value) => !isTrusted(value, workspace),
  );
}

function mayFallInto(clause: ts.CaseClause): boolean {
  const before = clause.parent.clauses[clause.parent.clauses.indexOf(clause) - 1];
  const last = before?.statements.at(-1);
  return (
    before !== undefined && !(last && ts.isReturnStatement(ts.isBlock(last) ? (last.statements.at(-1) ?? last) : last))
  );
}
