import type { StateOwner } from "../../../react/cells.js";
import { ts } from "../../../syntax/compiler.js";
import { descendants, memberName, unwrapped } from "../../../syntax/nodes.js";
import { type Binding, bindingOf, constantValue } from "../../../syntax/scopes.js";
import { unaliased } from "../../../syntax/symbols.js";
import type { Workspace } from "../../../workspace/workspace.js";
import type { ObjectStore } from "./store.js";

type ObjectType = ts.InterfaceDeclaration | ts.TypeLiteralNode;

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

/** `state = {…}`, or `this.state = {…}` in the constructor. */
export function initialStateOf(owner: ts.ClassLikeDeclaration): ts.Expression | undefined {
  const property = owner.members.filter(ts.isPropertyDeclaration).find(({ name }) => memberName(name) === "state");
  const assignments = owner.members
    .filter(ts.isConstructorDeclaration)
    .flatMap((each) => descendants(each, ts.isBinaryExpression));
  return property?.initializer ?? assignments.find(({ left }) => left.getText() === "this.state")?.right;
}

export function stateTypeOf(store: ObjectStore, owner: StateOwner, workspace: Workspace): ObjectType | undefined {
  const annotation = annotationOf(store, owner, workspace);
  return annotation && objectTypeNamedBy(annotation, workspace);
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

export function annotationOf(store: ObjectStore, { node }: StateOwner, workspace: Workspace): ts.TypeNode | undefined {
  switch (store.kind) {
    case "class":
      return ts.isClassLike(node) ? node.heritageClauses?.[0]?.types[0]?.typeArguments?.[1] : undefined;
    case "reducer":
      return store.reducer.parameters[0]?.type ?? typeArgumentOfHolder(store.reducer);
    case "object": {
      const declaration = objectBehind(store.initial, workspace)?.constant?.parent;
      return (
        store.cell.call.typeArguments?.[0] ??
        (declaration && ts.isVariableDeclaration(declaration) ? declaration.type : undefined)
      );
    }
  }
}

/** `const reducer: Reducer<State, Action> = …`. */
function typeArgumentOfHolder({ parent }: ts.Node): ts.TypeNode | undefined {
  const type = ts.isVariableDeclaration(parent) ? parent.type : undefined;
  return type && ts.isTypeReferenceNode(type) ? type.typeArguments?.[0] : undefined;
}

export function withoutNullish(type: ts.TypeNode): ts.TypeNode[] {
  return (ts.isUnionTypeNode(type) ? [...type.types] : [type]).filter(
    (part) => !/^(null|undefined)$/.test(part.getText()),
  );
}
