import { memoized } from "../base/collections.js";
import { ts } from "../syntax/compiler.js";
import { bindingOf, identifiersNamed } from "../syntax/scopes.js";

/** The identifier that declares the type which a name means in its own file: a declaration's, or an import's. */
export function typeBindingOf(identifier: ts.Identifier): ts.Identifier | undefined {
  for (let scope: ts.Node | undefined = identifier.parent; scope; scope = scope.parent) {
    const declared = typesDeclaredBy(scope).find((name) => name.text === identifier.text);
    if (declared) return declared;
  }
  const imported = bindingOf(identifier);
  return imported && ts.findAncestor(imported, ts.isImportDeclaration) ? imported : undefined;
}

/** Every use of a type's name in its file, exports included, in source order. */
export function typeUsesOf(binding: ts.Identifier): ts.Identifier[] {
  const meant = typeBindingOf(binding) ?? binding;
  return identifiersNamed(binding.getSourceFile(), binding.text).filter(
    (identifier) => identifier !== binding && mayNameType(identifier) && typeBindingOf(identifier) === meant,
  );
}

function mayNameType(name: ts.Node): boolean {
  const { parent } = name;
  if (ts.isQualifiedName(parent)) return parent.left === name && mayLeadToType(parent);
  if (ts.isPropertyAccessExpression(parent)) return parent.expression === name && mayLeadToType(parent);
  if (ts.isExportSpecifier(parent)) {
    return !parent.parent.parent.moduleSpecifier && (parent.propertyName ?? parent.name) === name;
  }
  return ts.isTypeReferenceNode(parent) || isHeritage(parent) || ts.isExportAssignment(parent);
}

function mayLeadToType(name: ts.Node): boolean {
  return !ts.isExportAssignment(name.parent) && mayNameType(name);
}

function isHeritage(node: ts.Node): boolean {
  return ts.isExpressionWithTypeArguments(node) && ts.isHeritageClause(node.parent);
}

export function typesDeclaredBy(scope: ts.Node): readonly ts.Identifier[] {
  if (ts.isSourceFile(scope) || ts.isBlock(scope) || ts.isModuleBlock(scope)) return typesAmong(scope.statements);
  if (ts.isMappedTypeNode(scope)) return [scope.typeParameter.name];
  const isGeneric = ts.isFunctionLike(scope) || ts.isClassLike(scope);
  return isGeneric || ts.isInterfaceDeclaration(scope) || ts.isTypeAliasDeclaration(scope)
    ? (scope.typeParameters ?? []).map(({ name }) => name)
    : [];
}

const typesAmong = memoized(
  (statements: readonly ts.Statement[]) => statements.filter(declaresType).flatMap(({ name }) => name ?? []),
  new WeakMap(),
);

function declaresType(
  node: ts.Node,
): node is ts.InterfaceDeclaration | ts.TypeAliasDeclaration | ts.ClassDeclaration | ts.EnumDeclaration {
  return (
    ts.isInterfaceDeclaration(node) ||
    ts.isTypeAliasDeclaration(node) ||
    ts.isClassDeclaration(node) ||
    ts.isEnumDeclaration(node)
  );
}
