import { definitionOf } from "../../../semantics/definitions.js";
import { ts } from "../../../syntax/compiler.js";
import { memberName, type ObjectType, unwrapped, valueOfProperty } from "../../../syntax/nodes.js";
import { type Binding, constantValue } from "../../../syntax/scopes.js";
import type { Workspace } from "../../../workspace/workspace.js";

/** The name in the declaration of a value or a type, in whichever file of the workspace that is. */
export function declarationOf(
  name: ts.Identifier,
  workspace: Workspace,
  meaning: "value" | "type",
): Binding | undefined {
  const declaration = definitionOf(workspace, name, meaning);
  const isNamed = declaration && !declaration.getSourceFile().isDeclarationFile && "name" in declaration;
  return isNamed
    ? ts.forEachChild(declaration, (child) =>
        child === declaration.name && ts.isIdentifier(child) ? child : undefined,
      )
    : undefined;
}

/** The object that an expression spells out, itself or as a constant. */
export function objectBehind(
  expression: ts.Expression,
  workspace: Workspace,
): { literal: ts.ObjectLiteralExpression; constant?: Binding } | undefined {
  const node = unwrapped(expression);
  if (ts.isObjectLiteralExpression(node)) return { literal: node };
  const constant = ts.isIdentifier(node) ? declarationOf(node, workspace, "value") : undefined;
  const value = constantValue(constant);
  const literal = value && unwrapped(value);
  return literal && ts.isObjectLiteralExpression(literal) ? { literal, constant } : undefined;
}

/** Looks through `| undefined` and through a name. */
export function objectTypeNamedBy(annotation: ts.TypeNode, workspace: Workspace): ObjectType | undefined {
  if (ts.isTypeLiteralNode(annotation)) return annotation;
  const [only, another] = ts.isUnionTypeNode(annotation) ? withoutNullish(annotation) : [];
  if (only) return another ? undefined : objectTypeNamedBy(only, workspace);
  const name =
    ts.isTypeReferenceNode(annotation) && ts.isIdentifier(annotation.typeName) ? annotation.typeName : undefined;
  const declaration = name && declarationOf(name, workspace, "type")?.parent;
  if (declaration && ts.isInterfaceDeclaration(declaration)) return declaration;
  return declaration && ts.isTypeAliasDeclaration(declaration) && ts.isTypeLiteralNode(declaration.type)
    ? declaration.type
    : undefined;
}

export function withoutNullish(type: ts.TypeNode): ts.TypeNode[] {
  return (ts.isUnionTypeNode(type) ? [...type.types] : [type]).filter(
    (part) => !/^(null|undefined)$/.test(part.getText()),
  );
}

export function declarationOfType(type: ObjectType): ts.InterfaceDeclaration | ts.TypeAliasDeclaration | undefined {
  if (ts.isInterfaceDeclaration(type)) return type;
  return ts.isTypeAliasDeclaration(type.parent) ? type.parent : undefined;
}

export function propertyOf(object: ts.Expression | undefined, key: string): ts.Expression | undefined {
  const literal = object && unwrapped(object);
  const properties = literal && ts.isObjectLiteralExpression(literal) ? literal.properties : [];
  const property = properties.findLast((each) => ts.isSpreadAssignment(each) || memberName(each.name) === key);
  return property && valueOfProperty(property);
}
