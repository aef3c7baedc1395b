import { commentsOf, commentsWithin } from "../../../edit/comments.js";
import { canBeDropped } from "../../../semantics/evaluation.js";
import { isEmptyValue } from "../../../semantics/fillers.js";
import { exportedNameOf } from "../../../semantics/references.js";
import { ts } from "../../../syntax/compiler.js";
import { attributeValue } from "../../../syntax/elements.js";
import { contains, valueOfProperty } from "../../../syntax/nodes.js";
import { bindingOf, referencesTo } from "../../../syntax/scopes.js";
import type { Workspace } from "../../../workspace/workspace.js";

/** Whether an entry can go, with the `noop` that only it and the others in `going` use. */
export function canGo(entry: ts.Node, workspace: Workspace, going: readonly ts.Node[]): boolean {
  return canBeDropped(entry, workspace, going) || constantOnlyFor(entry, going) !== undefined;
}

/** The statements that declare nothing but a filler whose last uses are among `dropped`. */
export function orphanedBy(dropped: readonly ts.Node[]): ts.Statement[] {
  return [...new Set(dropped.flatMap((entry) => constantOnlyFor(entry, dropped) ?? []))];
}

function constantOnlyFor(entry: ts.Node, going: readonly ts.Node[]): ts.Statement | undefined {
  const value = ts.isJsxAttribute(entry)
    ? attributeValue(entry)
    : ts.isObjectLiteralElementLike(entry)
      ? valueOfProperty(entry)
      : undefined;
  const binding = value && ts.isIdentifier(value) ? bindingOf(value) : undefined;
  if (!value || !binding || !isEmptyValue(value) || exportedNameOf(binding) !== undefined) return undefined;
  const statement = ts.isFunctionDeclaration(binding.parent) ? binding.parent : binding.parent.parent.parent;
  const standsAlone =
    ts.isFunctionDeclaration(statement) ||
    (ts.isVariableStatement(statement) && statement.declarationList.declarations.length === 1);
  const isUnused = referencesTo(binding).every((use) => going.some((gone) => contains(gone, use)));
  const hasComments = standsAlone && commentsOf(statement).length + commentsWithin(statement).length > 0;
  return standsAlone && isUnused && !hasComments ? statement : undefined;
}
