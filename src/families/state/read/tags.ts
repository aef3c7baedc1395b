import { isReference } from "../../../semantics/evaluation.js";
import { constituentsOf } from "../../../semantics/fields.js";
import { isReassigned } from "../../../syntax/assignments.js";
import { ts } from "../../../syntax/compiler.js";
import { descendants, enclosingFunction, rootOf, unwrapped } from "../../../syntax/nodes.js";
import { bindingOf } from "../../../syntax/scopes.js";
import type { Types } from "../../../workspace/types.js";
import type { Workspace } from "../../../workspace/workspace.js";
import type { TagValue } from "../machine/rows.js";
import { declarationOf } from "./state-objects.js";

/** The values of a closed set of strings, or of an enum. */
export function tagValuesOf(
  annotation: ts.TypeNode | undefined,
  initial: ts.Expression | undefined,
  workspace: Workspace,
): TagValue[] | undefined {
  const start =
    initial && ts.isAssertionExpression(initial) && !ts.isConstTypeReference(initial.type) ? initial.type : undefined;
  const written = annotation ?? start;
  const mayBeClosed = written
    ? mayNameStrings(written)
    : initial !== undefined && ts.isPropertyAccessExpression(initial);
  const place = written ?? initial;
  if (!mayBeClosed || !place) return undefined;

  const checker = workspace.checkerFor(place.getSourceFile());
  const type = written
    ? checker.getTypeFromTypeNode(written)
    : checker.getBaseTypeOfLiteralType(checker.getTypeAtLocation(place));
  const member = initial && unwrapped(initial);
  const of = member && ts.isPropertyAccessExpression(member) ? member.expression.getText() : written?.getText();
  const parts = constituentsOf(type);
  const values = parts.flatMap((part): TagValue[] => {
    if (!(part.flags & ts.TypeFlags.EnumLiteral))
      return part.isStringLiteral() ? [{ name: part.value, literal: part.value }] : [];
    const isPlain = (part.isStringLiteral() || part.isNumberLiteral()) && /^[\w$]+$/.test(part.symbol.name);
    return isPlain ? [{ name: part.symbol.name, literal: part.value, of }] : [];
  });
  const isOneKind = new Set(parts.map(({ symbol }) => symbol?.valueDeclaration?.parent)).size === 1;
  return values.length > 1 && values.length === parts.length && isOneKind
    ? inWrittenOrder(values, written, workspace)
    : undefined;
}

function mayNameStrings(type: ts.TypeNode): boolean {
  if (ts.isUnionTypeNode(type)) return type.types.every(mayNameStrings);
  if (ts.isLiteralTypeNode(type)) return ts.isStringLiteralLike(type.literal);
  return ts.isTypeReferenceNode(type) || ts.isIndexedAccessTypeNode(type) || ts.isTypeOperatorNode(type);
}

/** The checker lists strings in the order in which it first met them, in any file. */
function inWrittenOrder(values: readonly TagValue[], type: ts.TypeNode | undefined, workspace: Workspace): TagValue[] {
  const source = (type && aliasNamedBy(type, workspace)?.type) ?? type;
  const written = source ? descendants(source, ts.isStringLiteralLike).map(({ text }) => text) : [];
  return values.toSorted((a, b) => written.indexOf(a.name) - written.indexOf(b.name));
}

export function aliasNamedBy(type: ts.TypeNode, workspace: Workspace): ts.TypeAliasDeclaration | undefined {
  const name = ts.isTypeReferenceNode(type) && ts.isIdentifier(type.typeName) ? type.typeName : undefined;
  const declaration = name && declarationOf(name, workspace, "type")?.parent;
  return declaration && ts.isTypeAliasDeclaration(declaration) ? declaration : undefined;
}

/** The value of a tag that an expression is: a string, an enum's member or a constant. */
export function tagValueAt(
  expression: ts.Expression,
  values: readonly TagValue[],
  { checker }: Types,
): TagValue | undefined {
  const node = unwrapped(expression);
  if (ts.isStringLiteralLike(node)) return values.find(({ literal }) => literal === node.text);
  const root = rootOf(node);
  const binding = isReference(node) && ts.isIdentifier(root) ? bindingOf(root) : undefined;
  // The type of a local may be narrowed by a test that no longer holds.
  const type =
    binding && !enclosingFunction(binding) && !isReassigned(binding) ? checker.getTypeAtLocation(node) : undefined;
  return type?.isStringLiteral() || type?.isNumberLiteral()
    ? values.find(({ literal }) => literal === type.value)
    : undefined;
}
