import { TRUTHY } from "../../../base/formula.js";
import { commentsOf, commentsWithin } from "../../../edit/comments.js";
import { literalKindOf } from "../../../semantics/conditions.js";
import { canBeDropped } from "../../../semantics/evaluation.js";
import { exportedNameOf } from "../../../semantics/references.js";
import { ts } from "../../../syntax/compiler.js";
import { attributeValue } from "../../../syntax/elements.js";
import { contains, isFunctionNode, memberName, unwrapped, valueOfProperty } from "../../../syntax/nodes.js";
import { bindingOf, constantValue, referencesTo } from "../../../syntax/scopes.js";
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

/** What a caller passes only to satisfy a type. A library's `noop` cannot be read, and is known by its name. */
export function isFiller(value: ts.Expression): boolean {
  return isEmptyValue(value) || memberName(ts.isPropertyAccessExpression(value) ? value.name : value) === "noop";
}

/** `""`, `0`, `[]`, `() => {}`, or a name in its file for one of these. */
function isEmptyValue(value: ts.Expression): boolean {
  const node = unwrapped(value);
  const declaration = ts.isIdentifier(node) ? bindingOf(node)?.parent : undefined;
  const constant = ts.isIdentifier(node) ? constantValue(bindingOf(node)) : undefined;
  const meant = constant ? unwrapped(constant) : (declaration ?? node);
  if (ts.isArrayLiteralExpression(meant)) return meant.elements.length === 0;
  const result = isFunctionNode(meant) ? meant.body : meant;
  if (result && ts.isBlock(result)) return result.statements.length === 0;
  const kind = result && literalKindOf(result);
  return kind !== undefined && !TRUTHY.includes(kind);
}
