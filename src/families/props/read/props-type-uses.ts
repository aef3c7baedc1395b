import { shared } from "../../../base/formula.js";
import { type ComponentUses, usesOf } from "../../../react/component-uses.js";
import { type Component, componentsOf } from "../../../react/components.js";
import { type KeyFilter, keyFilterOf, keysOf, PROPS_OF_COMPONENT, propsOfType } from "../../../react/declared-props.js";
import { propsUseOf } from "../../../react/prop-reads.js";
import { isStoryFile } from "../../../react/stories.js";
import { reactCallOf } from "../../../semantics/react-calls.js";
import { typeReferences } from "../../../semantics/references.js";
import { ts } from "../../../syntax/compiler.js";
import { typeNameOf } from "../../../syntax/nodes.js";
import type { OpaqueFile, Workspace } from "../../../workspace/workspace.js";
import { type Helper, helperWith } from "./helpers.js";

/** All that holds some props of one type: the components that take them, and the types and values built on it. */
export interface PropsTypeUses {
  components: Map<Component, ComponentUses>;
  helpers: Helper[];
  /** The references to the type that declares them, and each `ComponentProps<typeof Member>`. */
  references: ts.Node[];
  /** The keys of an `Omit` or `Pick` that names all the props. */
  keyLists: ts.TypeNode[];
  /** Values that are declared to have the type, inside `depth` arrays or records. */
  typedValues: { value: ts.Expression; depth: number }[];
  /** The derived types that may keep some other prop apart from them. */
  separations: { node: ts.Node; parts: (prop: string) => boolean }[];
  /** A derived type that makes required props optional. */
  loosenedBy: ts.Node | undefined;
  /** Uses of the type that are not understood, or that keep only some of the props. */
  lost: ts.Node[];
  opaqueFiles: OpaqueFile[];
  publishedBy: string | undefined;
}

const KEEPS_PROPS = /^(Readonly|PropsWithChildren|PropsWithRef|PropsWithoutRef|NonNullable)$/;
const OF_A_COMPONENT = /^(ElementRef|ComponentRef|InstanceType|ReturnType|Mock\w*)$/;
const OF_A_STORY = /Meta|Story/;

export function propsTypeUsesOf(workspace: Workspace, home: ts.Node, props: readonly string[]): PropsTypeUses {
  return new PropsTypeCollector(workspace, props).from(home);
}

class PropsTypeCollector {
  private readonly seen = new Set<ts.Node>();
  private readonly typeUses: PropsTypeUses = {
    components: new Map(),
    helpers: [],
    references: [],
    keyLists: [],
    typedValues: [],
    separations: [],
    loosenedBy: undefined,
    lost: [],
    opaqueFiles: [],
    publishedBy: undefined,
  };

  constructor(
    private readonly workspace: Workspace,
    private readonly props: readonly string[],
  ) {}

  from(home: ts.Node): PropsTypeUses {
    this.typeUses.references.push(...(ts.isInterfaceDeclaration(home) ? this.followName(home) : [home]));
    if (!ts.isInterfaceDeclaration(home)) this.climb(home);
    return this.typeUses;
  }

  private followName(declaration: ts.InterfaceDeclaration | ts.TypeAliasDeclaration): ts.Node[] {
    if (this.seen.has(declaration)) return [];
    this.seen.add(declaration);
    const { references, opaqueFiles, publishedBy } = typeReferences(this.workspace, declaration);
    this.typeUses.opaqueFiles.push(...opaqueFiles);
    this.typeUses.publishedBy ??= publishedBy;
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
    if (value) this.typeUses.typedValues.push({ value, depth });
    else if (holdsMany(parent, type)) this.climb(parent, depth + 1);
    else if (depth > 0 && !isComposite(parent)) this.typeUses.lost.push(type);
    else if (member) this.admit(member);
    else if (ts.isTypeAliasDeclaration(parent)) this.followName(parent);
    else if (ts.isHeritageClause(parent) && ts.isInterfaceDeclaration(parent.parent)) this.followName(parent.parent);
    else if (isComposite(parent)) this.climb(parent, depth);
    else if (ts.isIndexedAccessTypeNode(parent)) this.index(parent);
    else if (ts.isTypeReferenceNode(parent) || ts.isExpressionWithTypeArguments(parent)) this.instantiate(parent, type);
    else if (!isKeyList(parent) && !this.isMembersOwn(type) && !this.admitsHelper(parent))
      this.typeUses.lost.push(type);
  }

  private instantiate(generic: ts.TypeReferenceNode | ts.ExpressionWithTypeArguments, argument: ts.Node): void {
    const name = typeNameOf(generic) ?? "";
    const filter = keyFilterOf(this.workspace, generic);
    if (name === "Partial") this.typeUses.loosenedBy = generic;
    if (name === "Partial" || KEEPS_PROPS.test(name)) this.climb(generic);
    else if (filter?.source === argument) this.filter(generic, filter);
    else if (!isInStory(generic) && !this.isMembersOwn(argument)) this.typeUses.lost.push(argument);
  }

  private filter(type: ts.Node, { keys, picks, isAliased }: KeyFilter): void {
    const names = keysOf(keys, (part) => propsOfType(this.workspace, part));
    const named = shared(this.props, names ?? []);
    if (!names || (named.length > 0 && (isAliased || named.length < this.props.length))) {
      return void this.typeUses.lost.push(type);
    }
    if (named.length > 0 && !ts.isTypeOperatorNode(keys)) this.typeUses.keyLists.push(keys);
    if (named.length > 0 !== picks) return;
    this.typeUses.separations.push({ node: type, parts: (prop) => isAliased || names.includes(prop) !== picks });
    this.climb(type);
  }

  private index(access: ts.IndexedAccessTypeNode): void {
    const names = keysOf(access.indexType, (part) => propsOfType(this.workspace, part));
    if (!names || shared(this.props, names).length > 0) this.typeUses.lost.push(access);
    else this.typeUses.separations.push({ node: access, parts: (prop) => names.includes(prop) });
  }

  private admit(component: Component): void {
    if (this.typeUses.components.has(component)) return;
    const uses = usesOf(this.workspace, component);
    this.typeUses.components.set(component, uses);
    this.typeUses.opaqueFiles.push(...uses.opaqueFiles);
    this.typeUses.publishedBy ??= uses.publishedBy;
    for (const query of uses.typeQueries) this.query(query);
  }

  private admitsHelper(parameter: ts.Node): boolean {
    const helper = ts.isParameter(parameter) ? helperWith(parameter, this.workspace) : undefined;
    if (!helper) return false;
    if (!this.typeUses.helpers.some((known) => known.parameter === parameter)) this.typeUses.helpers.push(helper);
    this.typeUses.opaqueFiles.push(...helper.opaqueFiles);
    this.typeUses.publishedBy ??= helper.publishedBy;
    return true;
  }

  private query(query: ts.TypeQueryNode): void {
    const { parent } = query;
    const name = typeNameOf(parent) ?? "";
    const props = name === "Parameters" && ts.isIndexedAccessTypeNode(parent.parent) ? parent.parent : parent;
    if (isInStory(parent) || OF_A_COMPONENT.test(name)) return;
    if (PROPS_OF_COMPONENT.test(name) || props !== parent) {
      this.typeUses.references.push(props);
      this.climb(props);
    } else if (!ts.isPropertySignature(parent) && !ts.isIntersectionTypeNode(parent)) {
      this.typeUses.lost.push(query);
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
      [...this.typeUses.components].find(([, { comparedBy }]) => comparedBy.includes(parameter))?.[0];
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
  if (ts.isCallExpression(parent) && reactCallOf(parent) === "useMemo") return parent;
  return ts.isVariableDeclaration(parent) || ts.isPropertyDeclaration(parent) ? parent.initializer : undefined;
}
