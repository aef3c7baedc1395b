import { commentsWithin } from "../../../edit/comments.js";
import { type Edit, replace } from "../../../edit/edits.js";
import { expressionOf, replaceExpression } from "../../../edit/precedence.js";
import { removeElements, removeStatements } from "../../../edit/removal.js";
import { dropsFalsyItems, joinsClasses } from "../../../semantics/callees.js";
import { ts } from "../../../syntax/compiler.js";
import { contains, descendants, wrapped } from "../../../syntax/nodes.js";
import { isLogical } from "../../../syntax/operators.js";
import { bindingOf, referencesTo } from "../../../syntax/scopes.js";
import type { Workspace } from "../../../workspace/workspace.js";

/** What goes from a list is only named, since neighbours must go in one piece. */
export interface DeadBranch {
  node: ts.Node;
  edits?: Edit[];
  statement?: ts.Statement | ts.CaseClause;
  element?: ts.Node;
}

export function removeDeadBranches(branches: readonly DeadBranch[]): Edit[] {
  return [
    ...branches.flatMap(({ edits = [] }) => edits),
    ...removeStatements(branches.flatMap(({ statement }) => statement ?? [])),
    ...removeElements(branches.flatMap(({ element }) => element ?? [])),
  ];
}

/** Finds what stands under a test that no variant passes, as that of a flag which now selects another's variant. */
export function deadBranchOf(condition: ts.Expression, workspace: Workspace): DeadBranch | undefined {
  const test = wrapped(condition);
  const { parent } = test;
  const removal = (node: ts.Node, how: Omit<DeadBranch, "node">): DeadBranch | undefined =>
    commentsWithin(parent).length === 0 && !leavesLocalUnused(node, test) ? { node, ...how } : undefined;
  if (ts.isConditionalExpression(parent) && parent.condition === test) {
    return removal(parent.whenTrue, { edits: [replaceExpression(parent, expressionOf(parent.whenFalse))] });
  }
  if (ts.isIfStatement(parent)) {
    const { thenStatement, elseStatement } = parent;
    if (elseStatement) return removal(thenStatement, { edits: [replace(parent, elseStatement)] });
    return ts.isBlock(parent.parent) ? removal(thenStatement, { statement: parent }) : undefined;
  }
  if (ts.isCaseClause(parent)) {
    const before = parent.parent.clauses[parent.parent.clauses.indexOf(parent) - 1];
    const last = before?.statements.at(-1);
    const isEntered =
      before && !(last && (ts.isReturnStatement(last) || ts.isBreakStatement(last) || ts.isThrowStatement(last)));
    return isEntered && parent.statements.length > 0 ? undefined : removal(parent, { statement: parent });
  }
  if (!isLogical(parent, "&&") || parent.left !== test) return undefined;
  const { parent: list } = parent;
  const isClass = joinsClasses(list, workspace) || (ts.isArrayLiteralExpression(list) && dropsFalsyItems(list));
  return isClass ? removal(parent, { element: parent }) : undefined;
}

function leavesLocalUnused(branch: ts.Node, test: ts.Node): boolean {
  return [branch, ...descendants(branch, ts.isIdentifier)].filter(ts.isIdentifier).some((name) => {
    const binding = contains(test, name) ? undefined : bindingOf(name);
    if (!binding || contains(branch, binding) || ts.findAncestor(binding, ts.isImportDeclaration)) return false;
    return referencesTo(binding).every((use) => contains(branch, use));
  });
}
