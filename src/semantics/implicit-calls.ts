import { isAssigned } from "../syntax/assignments.js";
import { ts } from "../syntax/compiler.js";
import { type Access, keyReadBy, memberName, unwrapped } from "../syntax/nodes.js";
import { operatorOf } from "../syntax/operators.js";
import { nodesIn } from "../syntax/tree.js";
import { filesByMatch } from "../workspace/search.js";
import type { Workspace } from "../workspace/workspace.js";
import { literalKindOf } from "./conditions.js";

const filesWithAccessor = filesByMatch(/\b[gs]et\s+["']?([\w$]+)["']?\s*\(/g);

/** The workspace's accessors that reading or assigning a member may run. Behind an interface, that is each one of its name. */
export function accessorsBehind(access: Access, workspace: Workspace): ts.AccessorDeclaration[] {
  const isRun = (node: ts.Node): node is ts.AccessorDeclaration =>
    ts.isGetAccessorDeclaration(node) || (ts.isSetAccessorDeclaration(node) && isAssigned(access));
  const key = keyReadBy(access);
  const files = key === undefined ? [] : filesWithAccessor(key, workspace);
  if (files.length === 0) return [];
  const checker = workspace.checkerFor(access.getSourceFile());
  const holder = checker.getApparentType(checker.getTypeAtLocation(access.expression).getNonNullableType());
  const declarations = holder.getProperty(key ?? "")?.declarations ?? [];
  const isExact = (declaration: ts.Declaration): boolean =>
    ts.isClassLike(declaration.parent) ||
    ts.isObjectLiteralExpression(declaration.parent) ||
    !workspace.has(declaration.getSourceFile().fileName);
  if (declarations.length > 0 && declarations.every(isExact)) {
    return declarations.filter(isRun).filter(({ body }) => body);
  }
  return files
    .flatMap((file) => nodesIn(file, ts.isAccessor))
    .filter((accessor) => isRun(accessor) && memberName(accessor.name) === key)
    .filter(
      ({ parent }) =>
        holder.flags & ts.TypeFlags.Any || checker.isTypeAssignableTo(instanceTypeOf(parent, checker), holder),
    );
}

function instanceTypeOf(holder: ts.Node, checker: ts.TypeChecker): ts.Type {
  const type = checker.getTypeAtLocation(holder);
  return type.getConstructSignatures()[0]?.getReturnType() ?? type;
}

/** Whether converting it, copying it or walking it runs code of the workspace: a `toString`, a getter or an iterator. */
export function hasImplicitCalls(value: ts.Node, workspace: Workspace): boolean {
  if (
    ts.isExpression(value) &&
    literalKindOf(value) &&
    !ts.isObjectLiteralExpression(value) &&
    !ts.isArrayLiteralExpression(value)
  )
    return false;
  if (ts.isExpression(value) && /^(\*\*?|[-+/%])$/.test(operatorOf(unwrapped(value)) ?? "")) return false;
  const checker = workspace.checkerFor(value.getSourceFile());
  const type = checker.getTypeAtLocation(value);
  const isImplicit = (member: ts.Declaration): boolean => {
    const name = ts.getNameOfDeclaration(member);
    return (
      workspace.has(member.getSourceFile().fileName) &&
      name !== undefined &&
      (ts.isGetAccessor(member) || ts.isComputedPropertyName(name) || CONVERSIONS.includes(name.getText()))
    );
  };
  return (type.isUnion() ? type.types : [type])
    .map((part) => part.getNumberIndexType() ?? part)
    .filter(({ flags }) => flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection))
    .some((part) => part.getProperties().some(({ declarations = [] }) => declarations.some(isImplicit)));
}

const CONVERSIONS = ["toString", "valueOf"];

/** The operands that an operation converts, copies or walks. */
export function operandsOpenedBy(node: ts.Node): ts.Node[] {
  if (ts.isTemplateExpression(node)) return node.templateSpans.map(({ expression }) => expression);
  if (ts.isSpreadElement(node) || ts.isForOfStatement(node)) return [node.expression];
  if (ts.isObjectLiteralExpression(node))
    return node.properties.filter(ts.isSpreadAssignment).map(({ expression }) => expression);
  return ts.isBinaryExpression(node) && operatorOf(node) === "+" ? [node.left, node.right] : [];
}
