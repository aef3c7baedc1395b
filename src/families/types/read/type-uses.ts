import { usesOf } from "../../../react/component-uses.js";
import type { Component } from "../../../react/components.js";
import { injectionsReaching } from "../../../react/injections.js";
import { attributesOf, propertiesOf, type PropList } from "../../../react/prop-lists.js";
import { propsUseOf } from "../../../react/prop-reads.js";
import { storyValues } from "../../../react/stories.js";
import { mentionsOf } from "../../../semantics/mentions.js";
import { typeReferences } from "../../../semantics/references.js";
import { isAssigned } from "../../../syntax/assignments.js";
import { ts } from "../../../syntax/compiler.js";
import { type Access, calleeName, contains, isAccess, memberName } from "../../../syntax/nodes.js";
import { bindingOf, identifiersNamed } from "../../../syntax/scopes.js";
import { nodesIn } from "../../../syntax/tree.js";
import type { OpaqueFile, Workspace } from "../../../workspace/workspace.js";
import { carrierReachOf, type Carriers, carriersOf } from "./carriers.js";
import { type Depth, type Flow, flowsIn } from "./flows.js";
import type { OwnedType } from "./object-types.js";

/** A place where a value of the type is written out. */
export interface Construction {
  list: PropList;
  carriers: Carriers;
  /** The type that it must have; absent for a component's caller, which must have the props. */
  target?: ts.Type;
  /** Whether other values complete it, as they do a story's args. */
  isPartial?: boolean;
}

/** `value.name`, or the element of a pattern that takes `name` out of a value. */
interface FieldUse {
  name: string;
  node: Access | ts.BindingElement;
  /** Whether it is read from a `Partial`, where no narrowing makes it certain. */
  isPartial?: boolean;
}

/** Everything that the workspace does with the values of an object type. */
export interface TypeUses {
  files: { file: ts.SourceFile; carriers: Carriers }[];
  isProps: boolean;
  constructions: Construction[];
  flows: Exclude<Flow, { kind: "literal" }>[];
  fields: FieldUse[];
  /** `value[key]` and `"name" in value`. */
  lookups: ts.Expression[];
  /** `Object.assign(value, …)` and `value[key] = …`. */
  overwrites: ts.Node[];
  /** Where a component that has the type for its props is handed to code that is not understood. */
  unfollowed: ts.Node[];
  /** `typeof Component`. */
  typeQueries: ts.TypeQueryNode[];
  opaqueFiles: OpaqueFile[];
  publishedBy: string | undefined;
}

export interface Scope {
  depth: Depth;
  /** For a first look: the files that are likely to have the values. By default, all that they can get into. */
  files?: readonly ts.SourceFile[];
  /** Files with markup are dear to check. With this, only their literals are looked at, whatever the depth. */
  skimsMarkup?: boolean;
}

/** The first member stands for the type: a value is followed as long as it has that one. */
export function collectTypeUses(
  workspace: Workspace,
  members: readonly [ts.PropertySignature, ...ts.TypeElement[]],
  type: Pick<OwnedType, "named" | "components">,
  scope: Scope,
): TypeUses {
  const { components } = type;
  const home = members[0].getSourceFile();
  const carriersIn = carriersOf(workspace, [members[0]]);
  const { depth } = scope;
  const ownFiles = [home, ...components.map(({ node }) => node.getSourceFile())];
  const staysHome = depth !== "all" && !scope.files && isOnlyProps(type, workspace);
  const only = scope.files || staysHome ? [...ownFiles, ...(scope.files ?? [])] : undefined;
  const reach = only
    ? {
        files: [...new Set(only)].map((file) => ({ file, carriers: carriersIn(file) })),
        opaqueFiles: [],
        publishedBy: undefined,
      }
    : carrierReachOf(workspace, [home], carriersIn);
  const depthIn = ({ fileName }: ts.SourceFile): Depth =>
    scope.skimsMarkup && /\.[jt]sx$/.test(fileName) ? "literals" : depth;
  const flows = reach.files.flatMap(({ file, carriers }) => flowsIn(file, carriers, members, depthIn(file)));
  const indexing = reach.files.flatMap(({ file, carriers }) =>
    depthIn(file) === "literals" ? [] : indexingIn(file, carriers),
  );
  const uses: TypeUses = {
    ...reach,
    isProps: components.length > 0,
    constructions: flows.flatMap((flow) => (flow.kind === "literal" ? [{ ...flow, list: listOf(flow.list) }] : [])),
    flows: flows.filter((flow) => flow.kind !== "literal"),
    fields: reach.files.flatMap(({ file, carriers }) =>
      members.flatMap((member) => fieldUsesIn(file, member, carriers)),
    ),
    lookups: indexing.filter((node) => !overwrites(node)),
    overwrites: indexing.filter(overwrites),
    unfollowed: [],
    typeQueries: [],
  };
  for (const component of components) addComponent(uses, component, members, workspace, carriersIn);
  if (depth !== "literals")
    uses.unfollowed.push(...components.flatMap((component) => untypedUses(component, members, uses, depth, workspace)));
  return uses;
}

/** Whether the type's values come from its components' callers alone, and stay in those components. */
function isOnlyProps({ named, components }: Pick<OwnedType, "named" | "components">, workspace: Workspace): boolean {
  const keepsThem = (component: Component): boolean => {
    const { typeQueries, styledBy, escapes } = usesOf(workspace, component);
    return [typeQueries, styledBy, escapes, propsUseOf(component).escapes].every(({ length }) => length === 0);
  };
  if (components.length === 0 || !components.every(keepsThem)) return false;
  const { references = [], publishedBy } = named ? typeReferences(workspace, named) : {};
  const propsTypes = components.flatMap((component) => component.propsTypes);
  return publishedBy === undefined && references.every((use) => propsTypes.some((each) => contains(each, use)));
}

function listOf(list: ts.ObjectLiteralExpression | ts.JsxAttributes): PropList {
  return ts.isJsxAttributes(list) ? attributesOf(list.parent) : propertiesOf(list);
}

/** Without React's types, and in files with no types at all, the checker does not see what syntax does. */
function addComponent(
  uses: TypeUses,
  component: Component,
  members: readonly ts.TypeElement[],
  workspace: Workspace,
  carriersIn: (file: ts.SourceFile) => Carriers,
): void {
  const { callers, defaults, stories, escapes, typeQueries, opaqueFiles, publishedBy } = usesOf(workspace, component);
  const partial = [...defaults, ...stories.flatMap((file) => storyValues(file, "args"))];
  for (const list of [...callers, ...partial.filter(ts.isObjectLiteralExpression).map(propertiesOf)]) {
    const carriers = carriersIn(list.node.getSourceFile());
    uses.constructions = uses.constructions.filter((known) => !list.list || known.list.list !== list.list);
    uses.constructions.push({ list, carriers, isPartial: !callers.includes(list) });
  }
  const { reads, bindings } = propsUseOf(component);
  const found = [
    ...reads.map(({ prop, node }) => ({ name: prop, node })),
    ...bindings.map(({ prop, element }) => ({ name: prop, node: element })),
  ];
  for (const { name, node } of found) {
    const isNew =
      members.some((member) => memberName(member.name) === name) && !uses.fields.some((known) => known.node === node);
    if (isNew && (isAccess(node) || ts.isBindingElement(node))) uses.fields.push({ name, node });
  }
  uses.unfollowed.push(...escapes, ...partial.filter((value) => !ts.isObjectLiteralExpression(value)));
  uses.typeQueries.push(...typeQueries);
  uses.opaqueFiles.push(...opaqueFiles);
  uses.publishedBy ??= publishedBy;
}

/** Where a prop is set or named with no typed link to its component. Only a change of name minds the mere mentions. */
function untypedUses(
  component: Component,
  members: readonly ts.TypeElement[],
  known: TypeUses,
  depth: Depth,
  workspace: Workspace,
): ts.Node[] {
  const { callers, intermediaries, styledBy, comparedBy, stories } = usesOf(workspace, component);
  const names = members.flatMap(({ name }) => memberName(name) ?? []);
  const injected = injectionsReaching(callers.map(({ node }) => node).filter(ts.isExpression), names, workspace);
  if (depth !== "all") return injected;
  const roots = [
    ...intermediaries,
    ...styledBy.map(({ styled }) => styled.node),
    ...comparedBy.map(({ parent }) => parent),
    ...stories.flatMap((file) => storyValues(file, "argTypes")),
  ];
  const understood = [...known.fields, ...known.constructions.flatMap(({ list }) => list.entries)].map(
    ({ node }) => node,
  );
  const isUnderstood = (mention: ts.Node): boolean => {
    const binding = ts.isIdentifier(mention) ? bindingOf(mention) : undefined;
    return understood.some((node) => node === mention.parent || node === binding?.parent);
  };
  return [...injected, ...roots.flatMap((root) => mentionsOf(root, names)).filter((mention) => !isUnderstood(mention))];
}

/** The member that an access or a pattern's element names, unless it is computed. */
export function accessedKeyOf(node: Access | ts.BindingElement): string | undefined {
  if (ts.isPropertyAccessExpression(node)) return node.name.text;
  if (ts.isElementAccessExpression(node))
    return ts.isStringLiteralLike(node.argumentExpression) ? node.argumentExpression.text : undefined;
  return ts.isObjectBindingPattern(node.parent) && !node.dotDotDotToken
    ? memberName(node.propertyName ?? node.name)
    : undefined;
}

/** The accesses and pattern elements in a file that have this name, whatever their type. */
export function usesOfName(file: ts.SourceFile, name: string): (Access | ts.BindingElement)[] {
  const isQuoted = file.text.includes(`"${name}"`) || file.text.includes(`'${name}'`);
  const names = [...identifiersNamed(file, name), ...(isQuoted ? nodesIn(file, ts.isStringLiteralLike) : [])];
  const nodes = names.map(({ parent }) => parent).filter((node) => isAccess(node) || ts.isBindingElement(node));
  return [...new Set(nodes)].filter((node) => accessedKeyOf(node) === name);
}

function fieldUsesIn(file: ts.SourceFile, member: ts.TypeElement, carriers: Carriers): FieldUse[] {
  const name = memberName(member.name) ?? "";
  const hasMember = (type: ts.Type): boolean =>
    type.isUnion()
      ? type.types.some(hasMember)
      : (carriers.propertyOf(type, name)?.declarations?.includes(member) ?? false);
  return usesOfName(file, name).flatMap((node) => {
    const holder = carriers.checker.getTypeAtLocation(isAccess(node) ? node.expression : node.parent);
    return hasMember(holder) ? [{ name, node, isPartial: carriers.isPartial(holder) }] : [];
  });
}

export function indexingIn(file: ts.SourceFile, carriers: Carriers): ts.Expression[] {
  const indexed = (node: ts.Node): ts.Node | undefined => {
    if (ts.isElementAccessExpression(node)) return accessedKeyOf(node) === undefined ? node.expression : undefined;
    if (ts.isBinaryExpression(node))
      return node.operatorToken.kind === ts.SyntaxKind.InKeyword ? node.right : undefined;
    return ts.isCallExpression(node) && calleeName(node) === "assign" ? node.arguments[0] : undefined;
  };
  return nodesIn(file, ts.isExpression).filter((node) => {
    const value = indexed(node);
    return (
      value !== undefined &&
      !ts.isObjectLiteralExpression(value) &&
      carriers.holds(carriers.checker.getTypeAtLocation(value))
    );
  });
}

function overwrites(node: ts.Expression): boolean {
  return ts.isCallExpression(node) || isAssigned(node);
}
