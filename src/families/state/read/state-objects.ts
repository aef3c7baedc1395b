import { ts } from "../../../syntax/compiler.js";
import { memberName, type ObjectType, unwrapped } from "../../../syntax/nodes.js";
import { type Binding, bindingOf, constantValue } from "../../../syntax/scopes.js";
import { unaliased } from "../../../syntax/symbols.js";
import type { Workspace } from "../../../workspace/workspace.js";

/** The name in the declaration of a value or a type, in whichever file of the workspace that is. */
export function declarationOf(name: ts.Identifier, workspace: Workspace): Binding | undefined {
  const binding = bindingOf(name);
  if (binding && !ts.findAncestor(binding, ts.isImportDeclaration) && !ts.isTypeReferenceNode(name.parent))
    return binding;
  const checker = workspace.checkerFor(name.getSourceFile());
  const symbol = checker.getSymbolAtLocation(name);
  const target = symbol && unaliased(symbol, checker);
  const [declaration] = target?.declarations ?? [];
  const declared = declaration && ts.getNameOfDeclaration(declaration);
  return declared && ts.isIdentifier(declared) && !declared.getSourceFile().isDeclarationFile ? declared : undefined;
}

/** The object that an expression spells out, itself or as a constant. */
export function objectBehind(
  expression: ts.Expression,
  workspace: Workspace,
): { literal: ts.ObjectLiteralExpression; constant?: Binding } | undefined {
  const node = unwrapped(expression);
  if (ts.isObjectLiteralExpression(node)) return { literal: node };
  const constant = ts.isIdentifier(node) ? declarationOf(node, workspace) : undefined;
  const value = constantValue(constant);
  const literal = value && unwrapped(value);
  return literal && ts.isObjectLiteralExpression(literal) ? { literal, constant } : undefined;
}

export function valueOfProperty(property: ts.ObjectLiteralElementLike): ts.Expression | undefined {
  if (ts.isShorthandPropertyAssignment(property)) return property.name;
  return ts.isPropertyAssignment(property) ? property.initializer : undefined;
}

/** Looks through `| undefined` and through a name. */
export function objectTypeNamedBy(annotation: ts.TypeNode, workspace: Workspace): ObjectType | undefined {
  if (ts.isTypeLiteralNode(annotation)) return annotation;
  const [only, another] = ts.isUnionTypeNode(annotation) ? withoutNullish(annotation) : [];
  if (only) return another ? undefined : objectTypeNamedBy(only, workspace);
  const name =
    ts.isTypeReferenceNode(annotation) && ts.isIdentifier(annotation.typeName) ? annotation.typeName : undefined;
  const declaration = name && declarationOf(name, workspace)?.parent;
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
