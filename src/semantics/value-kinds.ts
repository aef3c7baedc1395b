import { NULLISH, shared, TRUTHY, VALUE_KINDS, type ValueKind, without } from "../base/formula.js";
import { ts } from "../syntax/compiler.js";
import { calleeName, isFunctionNode, isWrapper, typeNameOf } from "../syntax/nodes.js";
import { coercedBy, isLogical, isNegation } from "../syntax/operators.js";
import { bindingOf, constantValue } from "../syntax/scopes.js";
import type { Workspace } from "../workspace/workspace.js";
import { literalKindOf } from "./conditions.js";
import { isFromReact, reactCallOf } from "./react-calls.js";
import { typeBindingOf } from "./type-names.js";

const BOOLEAN: readonly ValueKind[] = ["false", "true"];
const SCALAR: readonly ValueKind[] = ["falsy", "truthy"];
const COMPARISON = /^([!=]==?|[<>]=?|in|instanceof)$/;

/** What an expression can evaluate to. The checker is asked only where the syntax does not tell. */
export function valuesOf(workspace: Workspace, node: ts.Expression): ValueKind[] {
  return shared(VALUE_KINDS, valuesBySyntax(workspace, node) ?? valuesByType(workspace, node));
}

function valuesBySyntax(workspace: Workspace, node: ts.Expression): readonly ValueKind[] | undefined {
  const of = (part: ts.Expression): ValueKind[] => valuesOf(workspace, part);
  const literal = literalKindOf(node);
  if (literal) return [literal];
  if (isWrapper(node)) return of(node.expression);
  if (isNegation(node) || coercedBy(node)) return BOOLEAN;
  if (isLogical(node, "&&")) return [...without(of(node.left), TRUTHY), ...of(node.right)];
  if (isLogical(node, "||")) return [...shared(of(node.left), TRUTHY), ...of(node.right)];
  if (isLogical(node, "??")) return [...without(of(node.left), NULLISH), ...of(node.right)];
  if (isComparison(node)) return BOOLEAN;
  if (ts.isConditionalExpression(node)) return [...of(node.whenTrue), ...of(node.whenFalse)];
  if (ts.isTemplateExpression(node)) {
    return node.head.text || node.templateSpans.some(({ literal }) => literal.text) ? ["truthy"] : SCALAR;
  }
  if (ts.isIdentifier(node)) return valuesByDeclaration(workspace, node);
  return isObject(node) ? ["truthy"] : undefined;
}

/** A function, or a constant that is written out or cast. An annotation could make either optional. */
function valuesByDeclaration(workspace: Workspace, name: ts.Identifier): readonly ValueKind[] | undefined {
  const binding = bindingOf(name);
  const declaration = binding?.parent;
  const value =
    declaration && ts.isVariableDeclaration(declaration) && !declaration.type ? constantValue(binding) : undefined;
  if (declaration && ts.isFunctionDeclaration(declaration)) return ["truthy"];
  if (value && (isObject(value) || reactCallOf(value) === "useCallback")) {
    return ["truthy"];
  }
  if (value && ts.isAssertionExpression(value) && !ts.isConstTypeReference(value.type)) {
    return valuesOf(workspace, value);
  }
  return value && (isNegation(value) || isComparison(value)) ? BOOLEAN : undefined;
}

function isComparison(node: ts.Node): boolean {
  return ts.isBinaryExpression(node) && COMPARISON.test(node.operatorToken.getText());
}

function isObject(node: ts.Node): boolean {
  const isElement = ts.isJsxElement(node) || ts.isJsxSelfClosingElement(node) || ts.isJsxFragment(node);
  const isLiteral = ts.isObjectLiteralExpression(node) || ts.isArrayLiteralExpression(node);
  return isElement || isLiteral || isFunctionNode(node) || ts.isNewExpression(node);
}

function valuesByType(workspace: Workspace, node: ts.Expression): readonly ValueKind[] {
  const file = node.getSourceFile();
  const checker = workspace.checkerFor(file);
  const type = checker.getTypeAtLocation(node);
  const values = valuesOfType(checker.getBaseConstraintOfType(type) ?? type);
  if (!workspace.projectOf(file.fileName).strictNullChecks) return [...values, ...NULLISH];
  return ts.isElementAccessExpression(node) ? [...values, "undefined"] : values;
}

export function valuesOfType(type: ts.Type): readonly ValueKind[] {
  const { TypeFlags } = ts;
  if (type.isUnion()) return type.types.flatMap(valuesOfType);
  if (type.flags & (TypeFlags.Undefined | TypeFlags.Void)) return ["undefined"];
  if (type.flags & TypeFlags.Null) return ["null"];
  if (type.flags & TypeFlags.BooleanLike) return BOOLEAN;
  if (type.isStringLiteral() || type.isNumberLiteral()) return [type.value ? "truthy" : "falsy"];
  if (type.flags & (TypeFlags.StringLike | TypeFlags.NumberLike | TypeFlags.BigIntLike)) return SCALAR;
  if (type.isIntersection()) return type.types.every((part) => part.flags & TypeFlags.Object) ? ["truthy"] : SCALAR;
  return type.flags & (TypeFlags.Object | TypeFlags.NonPrimitive) ? ["truthy"] : VALUE_KINDS;
}

/** What a written type allows, as far as its syntax tells. */
export function valuesAllowedBy(type: ts.TypeNode): readonly ValueKind[] {
  if (ts.isUnionTypeNode(type)) return shared(VALUE_KINDS, type.types.flatMap(valuesAllowedBy));
  if (ts.isParenthesizedTypeNode(type)) return valuesAllowedBy(type.type);
  if (ts.isLiteralTypeNode(type)) return [literalKindOf(type.literal) ?? "truthy"];
  if (type.kind === ts.SyntaxKind.UndefinedKeyword) return ["undefined"];
  if (type.kind === ts.SyntaxKind.BooleanKeyword) return BOOLEAN;
  if (type.kind === ts.SyntaxKind.StringKeyword || type.kind === ts.SyntaxKind.NumberKeyword) return SCALAR;
  const isObjectType = ts.isFunctionTypeNode(type) || ts.isArrayTypeNode(type) || ts.isTypeLiteralNode(type);
  return isObjectType || namesOutsideObject(type) ? ["truthy"] : VALUE_KINDS;
}

/** One of the language's classes, or one of React's event handlers. */
function namesOutsideObject(type: ts.TypeNode): boolean {
  if (!ts.isTypeReferenceNode(type) || !/^(Error|Date|Array|\w*EventHandler)$/.test(typeNameOf(type) ?? ""))
    return false;
  const first = ts.isIdentifier(type.typeName) ? type.typeName : type.typeName.left;
  const binding = ts.isIdentifier(first) ? typeBindingOf(first) : first;
  return !binding || isFromReact(binding);
}

/** Whether its type allows no object and no function. */
export function isPrimitive(node: ts.Expression, workspace: Workspace): boolean {
  // To say "no" needs no proof, and the checker would go through all the markup that is given to such a call.
  if (isObject(node) || (ts.isCallExpression(node) && /^(map|cloneElement)$/.test(calleeName(node) ?? "")))
    return false;
  const { TypeFlags } = ts;
  const primitive =
    TypeFlags.StringLike |
    TypeFlags.NumberLike |
    TypeFlags.BigIntLike |
    TypeFlags.BooleanLike |
    TypeFlags.VoidLike |
    TypeFlags.Null;
  const type = workspace.checkerFor(node.getSourceFile()).getTypeAtLocation(node);
  return (type.isUnion() ? type.types : [type]).every(({ flags }) => flags & primitive);
}
