import { type Component, componentsOf } from "../../../react/components.js";
import { declaredPropsOf } from "../../../react/declared-props.js";
import { functionDeclarationOf } from "../../../react/function-calls.js";
import { typeReferences } from "../../../semantics/references.js";
import { ts } from "../../../syntax/compiler.js";
import { memberName } from "../../../syntax/nodes.js";
import { nodesIn } from "../../../syntax/tree.js";
import type { Workspace } from "../../../workspace/workspace.js";

/** An interface or object type, and the name that users know it by. */
export interface OwnedType {
  node: ts.InterfaceDeclaration | ts.TypeLiteralNode;
  /** The interface or alias; absent for a type that is written in place. */
  named: ts.InterfaceDeclaration | ts.TypeAliasDeclaration | undefined;
  owner: string;
  declaration: ts.Node;
  /** Those whose props it is, or is part of. */
  components: readonly Component[];
}

export function objectTypesOf(file: ts.SourceFile): OwnedType["node"][] {
  const isObjectType = (node: ts.Node): node is OwnedType["node"] =>
    ts.isInterfaceDeclaration(node) || ts.isTypeLiteralNode(node);
  const isAmbient = (node: ts.Node): boolean =>
    ts.isModuleDeclaration(node) && (ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Ambient) !== 0;
  return nodesIn(file, isObjectType).filter((node) => !ts.findAncestor(node, isAmbient));
}

/** `undefined` for a type with no name to go by: a member of a union, or one nested in another type. */
export function ownedType(node: OwnedType["node"], workspace: Workspace): OwnedType | undefined {
  const holder = ts.isInterfaceDeclaration(node) ? node : ts.findAncestor(node.parent, (each) => !isTransparent(each));
  const named = holder && (ts.isInterfaceDeclaration(holder) || ts.isTypeAliasDeclaration(holder)) ? holder : undefined;
  const components = componentsTaking(node, named, workspace);
  const [first] = components;
  const file = node.getSourceFile();
  if (first && (components.length === 1 || first.node.getSourceFile() === file)) {
    const declaration = first.node.getSourceFile() === file ? first.declaration : (named ?? node);
    return { node, named, owner: first.name, declaration, components };
  }
  if (named) return { node, named, owner: named.name.text, declaration: named, components };
  const declaration = holder && ts.isParameter(holder) ? functionDeclarationOf(holder.parent) : undefined;
  const owner = memberName(declaration?.name);
  return declaration && owner !== undefined ? { node, named, owner, declaration, components } : undefined;
}

function isTransparent(node: ts.Node): boolean {
  return (
    ts.isIntersectionTypeNode(node) ||
    ts.isParenthesizedTypeNode(node) ||
    (ts.isTypeReferenceNode(node) && node.typeName.getText() === "Readonly")
  );
}

function componentsTaking(node: OwnedType["node"], named: OwnedType["named"], workspace: Workspace): Component[] {
  const takesIt = (component: Component): boolean => {
    const declared = [...declaredPropsOf(workspace, component).members.values()].flat();
    return declared.some(({ parent }) => parent === node);
  };
  const beside = componentsOf(node.getSourceFile()).filter(takesIt);
  if (beside.length > 0 || !named?.name.text.endsWith("Props")) return beside;
  const files = new Set(typeReferences(workspace, named).references.map((use) => use.getSourceFile()));
  return [...files].flatMap((file) => componentsOf(file).filter(takesIt));
}
