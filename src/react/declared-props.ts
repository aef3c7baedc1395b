import { memoized } from "../base/collections.js";
import { definitionOf } from "../semantics/definitions.js";
import { ts } from "../syntax/compiler.js";
import { memberName, typeNameOf } from "../syntax/nodes.js";
import type { Workspace } from "../workspace/workspace.js";
import { type Component, componentDeclaredBy, componentsOf } from "./components.js";
import { propsUseOf } from "./prop-reads.js";

export type PropMember = ts.PropertySignature | ts.MethodSignature;

/** What the workspace's own types say about a component's props. */
export interface DeclaredProps {
  /** Those that every caller may pass. A name that is declared twice has both declarations. */
  members: ReadonlyMap<string, readonly PropMember[]>;
  /** The names in the members of a union. */
  inUnions: ReadonlySet<string>;
  /** The parts that come from a dependency or are computed, such as `ComponentProps<"button">`. */
  unread: readonly ts.Node[];
}

const TRANSPARENT = /^(Readonly|Partial|Required|PropsWithChildren|PropsWithRef|PropsWithoutRef)$/;
export const PROPS_OF_COMPONENT = /^ComponentProps(WithRef|WithoutRef)?$/;
const KEY_FILTER = /^(Distributive)?(Omit|Pick)$/;
const NOTHING: DeclaredProps = { members: new Map(), inUnions: new Set(), unread: [] };

export function declaredPropsOf(workspace: Workspace, component: Component): DeclaredProps {
  return declaredIn(workspace)(component);
}

const declaredIn = memoized(
  (workspace: Workspace) =>
    memoized(({ propsTypes }: Component) => joined(propsTypes.map((type) => propsOfType(workspace, type)))),
  new WeakMap(),
);

export function propsOfType(workspace: Workspace, type: ts.Node, within: readonly ts.Node[] = []): DeclaredProps {
  if (within.includes(type)) return NOTHING;
  const read = (part: ts.Node): DeclaredProps => propsOfType(workspace, part, [...within, type]);
  if (ts.isTypeLiteralNode(type)) return propsOfMembers(type.members);
  if (ts.isInterfaceDeclaration(type)) {
    const bases = type.heritageClauses?.flatMap((clause) => clause.types) ?? [];
    return joined([propsOfMembers(type.members), ...bases.map(read)]);
  }
  if (ts.isTypeAliasDeclaration(type) || ts.isParenthesizedTypeNode(type)) return read(type.type);
  if (ts.isIntersectionTypeNode(type)) return joined(type.types.map(read));
  if (ts.isUnionTypeNode(type)) {
    const { members, inUnions, unread } = joined(type.types.map(read));
    return { members: new Map(), inUnions: new Set([...members.keys(), ...inUnions]), unread };
  }
  const isNamed = ts.isTypeReferenceNode(type) || ts.isExpressionWithTypeArguments(type);
  return (isNamed ? propsOfNamed(workspace, type, read) : undefined) ?? { ...NOTHING, unread: [type] };
}

function propsOfNamed(
  workspace: Workspace,
  type: ts.TypeReferenceNode | ts.ExpressionWithTypeArguments,
  read: (part: ts.Node) => DeclaredProps,
): DeclaredProps | undefined {
  const name = typeNameOf(type) ?? "";
  const [first] = type.typeArguments ?? [];
  const filter = keyFilterOf(workspace, type);
  if (first && TRANSPARENT.test(name)) return read(first);
  if (filter) {
    const keys = keysOf(filter.keys, read);
    const all = read(filter.source);
    const keeps = (key: string): boolean => keys?.includes(key) === filter.picks;
    return keys && { ...all, members: new Map([...all.members].filter(([key]) => keeps(key))) };
  }
  if (first && ts.isTypeQueryNode(first) && PROPS_OF_COMPONENT.test(name)) {
    const component = componentDeclaredBy(definitionOf(workspace, first.exprName, "value"));
    return component && component.kind !== "styled" ? joined(component.propsTypes.map(read)) : undefined;
  }
  const definition = typeDefinitionOf(workspace, type);
  if (definition && ts.isInterfaceDeclaration(definition)) return joined(mergedWith(definition).map(read));
  return definition && ts.isTypeAliasDeclaration(definition) ? read(definition) : undefined;
}

export interface KeyFilter {
  source: ts.TypeNode;
  keys: ts.TypeNode;
  picks: boolean;
  /** Whether the keys stand in a generic alias that other types use too: `type Bare<T> = Omit<T, "style">`. */
  isAliased: boolean;
}

export function keyFilterOf(
  workspace: Workspace,
  type: ts.TypeReferenceNode | ts.ExpressionWithTypeArguments,
): KeyFilter | undefined {
  const name = typeNameOf(type) ?? "";
  const [source, keys] = type.typeArguments ?? [];
  if (!source) return undefined;
  if (keys) return KEY_FILTER.test(name) ? { source, keys, picks: name.endsWith("Pick"), isAliased: false } : undefined;
  const alias = typeDefinitionOf(workspace, type);
  if (!alias || !ts.isTypeAliasDeclaration(alias) || !ts.isTypeReferenceNode(alias.type)) return undefined;
  const inner = alias.type.typeArguments?.length === 2 ? keyFilterOf(workspace, alias.type) : undefined;
  return inner && inner.source.getText() === alias.typeParameters?.[0]?.name.text
    ? { ...inner, source, isAliased: true }
    : undefined;
}

function typeDefinitionOf(
  workspace: Workspace,
  type: ts.TypeReferenceNode | ts.ExpressionWithTypeArguments,
): ts.Node | undefined {
  return definitionOf(workspace, ts.isTypeReferenceNode(type) ? type.typeName : type.expression, "type");
}

/** The keys that `"a" | "b"` or `keyof Own` stands for. */
export function keysOf(keys: ts.TypeNode, read: (type: ts.Node) => DeclaredProps): string[] | undefined {
  if (ts.isTypeOperatorNode(keys) && keys.operator === ts.SyntaxKind.KeyOfKeyword) {
    const { members, inUnions } = read(keys.type);
    return [...members.keys(), ...inUnions];
  }
  if (ts.isLiteralTypeNode(keys)) return ts.isStringLiteral(keys.literal) ? [keys.literal.text] : undefined;
  const parts = ts.isUnionTypeNode(keys) ? keys.types.map((part) => keysOf(part, read)) : [undefined];
  return parts.every((part) => part !== undefined) ? parts.flat() : undefined;
}

function mergedWith(declaration: ts.InterfaceDeclaration): ts.InterfaceDeclaration[] {
  const { parent, name } = declaration;
  const siblings = ts.isSourceFile(parent) ? parent.statements.filter(ts.isInterfaceDeclaration) : [declaration];
  return siblings.filter((sibling) => sibling.name.text === name.text);
}

function propsOfMembers(elements: readonly ts.TypeElement[]): DeclaredProps {
  const members = new Map<string, PropMember[]>();
  for (const element of elements) {
    const name = memberName(element.name);
    if (name !== undefined && (ts.isPropertySignature(element) || ts.isMethodSignature(element))) {
      members.set(name, [...(members.get(name) ?? []), element]);
    }
  }
  return { ...NOTHING, members, unread: elements.filter(ts.isIndexSignatureDeclaration) };
}

function joined(parts: readonly DeclaredProps[]): DeclaredProps {
  const members = new Map<string, PropMember[]>();
  for (const [name, declarations] of parts.flatMap((part) => [...part.members])) {
    members.set(name, [...new Set([...(members.get(name) ?? []), ...declarations])]);
  }
  return {
    members,
    inUnions: new Set(parts.flatMap((part) => [...part.inUnions])),
    unread: [...new Set(parts.flatMap((part) => part.unread))],
  };
}

/** The props, or the rest of them, of a component whose type is all written in the workspace. */
export function declaredNamesOf(workspace: Workspace, value: ts.Expression): string[] | undefined {
  for (const component of componentsOf(value.getSourceFile())) {
    const { spreads, escapes } = propsUseOf(component);
    const spread = [...spreads, ...escapes].find(({ node }) => node === value);
    const declared = spread && component.propsTypes.length > 0 ? declaredPropsOf(workspace, component) : undefined;
    if (spread && declared?.unread.length === 0) {
      return [...declared.members.keys(), ...declared.inUnions].filter((name) => !spread.without.has(name));
    }
  }
  return undefined;
}
