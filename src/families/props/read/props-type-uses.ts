import { shared } from "../../../base/formula.js";
import { type ComponentUses, usesOf } from "../../../react/component-uses.js";
import { type Component, componentsOf, typeNameOf } from "../../../react/components.js";
import { type KeyFilter, keyFilterOf, keysOf, PROPS_OF_COMPONENT, propsOfType } from "../../../react/declared-props.js";
import { propsUseOf } from "../../../react/prop-reads.js";
import { isStoryFile } from "../../../react/stories.js";
import { typeReferences } from "../../../semantics/references.js";
import { ts } from "../../../syntax/compiler.js";
import { calleeName } from "../../../syntax/nodes.js";
import type { OpaqueFile, Workspace } from "../../../workspace/workspace.js";

/** All that holds some props of one type: the components that take them, and the types and values built on it. */
export interface Family {
  members: Map<Component, ComponentUses>;
  /** The references to the type that declares them, and each `ComponentProps<typeof Member>`. */
  typeUses: ts.Node[];
  /** The keys of an `Omit` or `Pick` that names all the props. */
  keyLists: ts.TypeNode[];
  /** Values that are declared to have the type, inside `depth` arrays or records. */
  typedValues: { value: ts.Expression; depth: number }[];
  /** Whether a derived type keeps some other prop apart from them. */
  separates: ((prop: string) => boolean)[];
  /** Whether a derived type makes required props optional. */
  loosened: boolean;
  /** Uses of the type that are not understood, or that keep only some of the props. */
  lost: ts.Node[];
  opaqueFiles: OpaqueFile[];
  publishedBy: string | undefined;
}

const KEEPS_PROPS = /^(Readonly|PropsWithChildren|PropsWithRef|PropsWithoutRef|NonNullable)$/;
const OF_A_COMPONENT = /^(ElementRef|ComponentRef|InstanceType|ReturnType|Mock\w*)$/;
const OF_A_STORY = /Meta|Story/;

export function familyOf(workspace: Workspace, home: ts.Node, props: readonly string[]): Family {
  return new Kinship(workspace, props).from(home);
}

class Kinship {
  private readonly seen = new Set<ts.Node>();
  private readonly family: Family = {
    members: new Map(),
    typeUses: [],
    keyLists: [],
    typedValues: [],
    separates: [],
    loosened: false,
    lost: [],
    opaqueFiles: [],
    publishedBy: undefined,
  };

  constructor(
    private readonly workspace: Workspace,
    private readonly props: readonly string[],
  ) {}

  from(home: ts.Node): Family {
    this.family.typeUses.push(...(ts.isInterfaceDeclaration(home) ? this.followName(home) : [home]));
    if (!ts.isInterfaceDeclaration(home)) this.climb(home);
    return this.family;
  }

  private followName(declaration: ts.InterfaceDeclaration | ts.TypeAliasDeclaration): ts.Node[] {
    if (this.seen.has(declaration)) return [];
    this.seen.add(declaration);
    const { references, opaqueFiles, publishedBy } = typeReferences(this.workspace, declaration);
    this.family.opaqueFiles.push(...opaqueFiles);
    this.family.publishedBy ??= publishedBy;
    for (const reference of references) this.climb(reference.parent);
    return references;
  }

  /** `type` has the props. What is it a part of? */
  private climb(type: ts.Node, depth = 0): void {
    const { parent } = type;
    const member = componentsOf(type.getSourceFile()).find(({ propsTypes }) =>
      propsTypes.some((each) => each === type),
    );
    const value = valueTypedBy(type);
    if (value) this.family.typedValues.push({ value, depth });
    else if (holdsMany(parent, type)) this.climb(parent, depth + 1);
    else if (depth > 0 && !isComposite(parent)) this.family.lost.push(type);
    else if (member) this.admit(member);
    else if (ts.isTypeAliasDeclaration(parent)) this.followName(parent);
    else if (ts.isHeritageClause(parent) && ts.isInterfaceDeclaration(parent.parent)) this.followName(parent.parent);
    else if (isComposite(parent)) this.climb(parent, depth);
    else if (ts.isIndexedAccessTypeNode(parent)) this.index(parent);
    else if (ts.isTypeReferenceNode(parent) || ts.isExpressionWithTypeArguments(parent)) this.instantiate(parent, type);
    else if (!isKeyList(parent) && !this.isMembersOwn(type)) this.family.lost.push(type);
  }

  private instantiate(generic: ts.TypeReferenceNode | ts.ExpressionWithTypeArguments, argument: ts.Node): void {
    const name = typeNameOf(generic) ?? "";
    const filter = keyFilterOf(this.workspace, generic);
    if (name === "Partial") this.family.loosened = true;
    if (name === "Partial" || KEEPS_PROPS.test(name)) this.climb(generic);
    else if (filter?.source === argument) this.filter(generic, filter);
    else if (!isInStory(generic) && !this.isMembersOwn(argument)) this.family.lost.push(argument);
  }

  private filter(type: ts.Node, { keys, picks, isAliased }: KeyFilter): void {
    const names = keysOf(keys, (part) => propsOfType(this.workspace, part));
    const named = shared(this.props, names ?? []);
    if (!names || (named.length > 0 && (isAliased || named.length < this.props.length))) {
      return void this.family.lost.push(type);
    }
    if (named.length > 0 && !ts.isTypeOperatorNode(keys)) this.family.keyLists.push(keys);
    if (named.length > 0 !== picks) return;
    this.family.separates.push((prop) => isAliased || names.includes(prop) !== picks);
    this.climb(type);
  }

  private index(access: ts.IndexedAccessTypeNode): void {
    const names = keysOf(access.indexType, (part) => propsOfType(this.workspace, part));
    if (!names || shared(this.props, names).length > 0) this.family.lost.push(access);
    else this.family.separates.push((prop) => names.includes(prop));
  }

  private admit(component: Component): void {
    if (this.family.members.has(component)) return;
    const uses = usesOf(this.workspace, component);
    this.family.members.set(component, uses);
    this.family.opaqueFiles.push(...uses.opaqueFiles);
    this.family.publishedBy ??= uses.publishedBy;
    for (const query of uses.typeQueries) this.query(query);
  }

  private query(query: ts.TypeQueryNode): void {
    const { parent } = query;
    const name = typeNameOf(parent) ?? "";
    const props = name === "Parameters" && ts.isIndexedAccessTypeNode(parent.parent) ? parent.parent : parent;
    if (isInStory(parent) || OF_A_COMPONENT.test(name)) return;
    if (PROPS_OF_COMPONENT.test(name) || props !== parent) {
      this.family.typeUses.push(props);
      this.climb(props);
    } else if (!ts.isPropertySignature(parent) && !ts.isIntersectionTypeNode(parent)) {
      this.family.lost.push(query);
    }
  }

  /** The annotation of the parameter of a helper, a lifecycle method, a comparison or a style, which is read as the props. */
  private isMembersOwn(type: ts.Node): boolean {
    const parameter = ts.findAncestor(type, (node) => (ts.isTypeNode(node) ? false : ts.isParameter(node) || "quit"));
    if (!parameter || !ts.isParameter(parameter)) return false;
    const components = componentsOf(type.getSourceFile());
    const reader =
      components.find((component) => propsUseOf(component).parameters.includes(parameter)) ??
      components.find(
        (component) =>
          ts.isCallExpression(component.node.parent) &&
          usesOf(this.workspace, component).comparedBy.includes(parameter),
      ) ??
      [...this.family.members].find(([, { comparedBy }]) => comparedBy.includes(parameter))?.[0];
    if (reader) this.admit(reader);
    return reader !== undefined || (isStoryFile(type.getSourceFile()) && parameter.name.getText() === "args");
  }
}

function isComposite(node: ts.Node): boolean {
  const isReadonly = ts.isTypeOperatorNode(node) && node.operator === ts.SyntaxKind.ReadonlyKeyword;
  const isJoined = ts.isIntersectionTypeNode(node) || ts.isUnionTypeNode(node);
  return isJoined || isReadonly || ts.isParenthesizedTypeNode(node);
}

function holdsMany(node: ts.Node, item: ts.Node): boolean {
  const isLast = ts.isTypeReferenceNode(node) && node.typeArguments?.at(-1) === item;
  return ts.isArrayTypeNode(node) || (isLast && /^(ReadonlyArray|Array|Record)$/.test(typeNameOf(node) ?? ""));
}

/** The `keyof Props` of `Omit<Other, keyof Props>`, which follows a change of the props by itself. */
function isKeyList(node: ts.Node): boolean {
  const list = ts.isUnionTypeNode(node.parent) ? node.parent : node;
  return ts.isTypeOperatorNode(node) && /Omit$/.test(typeNameOf(list.parent) ?? "");
}

function isInStory(generic: ts.Node): boolean {
  return isStoryFile(generic.getSourceFile()) && OF_A_STORY.test(typeNameOf(generic) ?? "");
}

function valueTypedBy(type: ts.Node): ts.Expression | undefined {
  const { parent } = type;
  if (ts.isSatisfiesExpression(parent)) return parent.expression;
  if (ts.isCallExpression(parent) && calleeName(parent) === "useMemo") return parent;
  return ts.isVariableDeclaration(parent) || ts.isPropertyDeclaration(parent) ? parent.initializer : undefined;
}
