import { callsOfFunction, positionOf } from "../../../react/function-calls.js";
import { propertiesOf, type PropList } from "../../../react/prop-lists.js";
import { mayHaveAnyMember } from "../../../semantics/fields.js";
import { exportedNameOf, type References } from "../../../semantics/references.js";
import { isAssigned } from "../../../syntax/assignments.js";
import { ts } from "../../../syntax/compiler.js";
import { type Access, contains, isAccess, memberName } from "../../../syntax/nodes.js";
import { referencesTo } from "../../../syntax/scopes.js";
import type { Workspace } from "../../../workspace/workspace.js";
import { ownedType } from "./object-types.js";
import { collectTypeUses, type TypeUses } from "./type-uses.js";

/** A member of an object type, or a function's parameter. */
export type Slot = ts.PropertySignature | ts.ParameterDeclaration;

export interface SlotWrite {
  /** The attribute or property, where the value stands under the slot's name. */
  entry?: ts.JsxAttribute | ts.ObjectLiteralElementLike;
  /** Absent for an attribute that stands alone. */
  value: ts.Expression | undefined;
}

export interface Annotation {
  variable: ts.VariableDeclaration;
  type: ts.InterfaceDeclaration | ts.TypeAliasDeclaration;
}

/** All that goes into a slot, and all that is taken out. */
export interface SlotUses extends Pick<References, "opaqueFiles" | "publishedBy" | "unfollowed"> {
  writes: SlotWrite[];
  /** `value.name`, whether it is read or assigned. */
  accesses: Access[];
  /** The parameter itself, and the elements of patterns that put the member in a local. */
  locals: (ts.ParameterDeclaration | ts.BindingElement)[];
  /** Where values come from a place with no type. */
  unchecked: ts.Node[];
  /** Whether some caller gives it no value, as one that is not type-checked can. */
  isLeftOut: boolean;
  /** Constants that hold a literal for the member's type, and must now say so for its value not to widen. */
  annotations: Annotation[];
  /** For a member, what becomes of the objects that have it. */
  type?: TypeUses;
}

export function slotUsesOf(workspace: Workspace, slot: Slot): SlotUses {
  const uses = ts.isParameter(slot) ? parameterUses(workspace, slot) : memberUses(workspace, slot);
  const assigned = [...uses.accesses, ...uses.locals.flatMap(referencesToLocal)].filter(isAssigned);
  const defaults = uses.locals.flatMap(({ initializer }) => initializer ?? []);
  return {
    ...uses,
    writes: [
      ...uses.writes,
      ...[...defaults, ...assigned.flatMap((target) => assignedTo(target) ?? [])].map((value) => ({ value })),
    ],
    unfollowed: [
      ...uses.unfollowed,
      ...assigned.filter((target) => !assignedTo(target) && !ts.isDeleteExpression(target.parent)),
    ],
  };
}

export function slotReadsOf({ accesses, locals }: SlotUses): ts.Expression[] {
  return [...accesses, ...locals.flatMap(referencesToLocal)].filter((node) => !isAssigned(node));
}

export function referencesToLocal({ name }: SlotUses["locals"][number]): ts.Identifier[] {
  return ts.isIdentifier(name) ? referencesTo(name) : [];
}

/** The right side of a plain `target = …`. */
export function assignedTo({ parent }: ts.Expression): ts.Expression | undefined {
  return ts.isBinaryExpression(parent) && parent.operatorToken.kind === ts.SyntaxKind.EqualsToken
    ? parent.right
    : undefined;
}

function parameterUses(workspace: Workspace, parameter: ts.ParameterDeclaration): SlotUses {
  const index = positionOf(parameter);
  const { calls, ...found } = callsOfFunction(workspace, parameter.parent, index + 1);
  return {
    ...found,
    writes: calls.flatMap((call) => call.arguments.slice(index, index + 1).map((value) => ({ value }))),
    accesses: [],
    locals: [parameter],
    unchecked: [],
    isLeftOut: calls.some((call) => call.arguments.length <= index),
    annotations: [],
  };
}

function memberUses(workspace: Workspace, member: ts.PropertySignature): SlotUses {
  const name = memberName(member.name) ?? "";
  const holder =
    ts.isInterfaceDeclaration(member.parent) || ts.isTypeLiteralNode(member.parent)
      ? ownedType(member.parent, workspace)
      : undefined;
  const type = collectTypeUses(workspace, [member], holder ?? { named: undefined, components: [] }, { depth: "all" });
  const annotations = holder?.named ? annotationsFor(holder.named, name, type) : [];
  const lists = [...type.constructions.map(({ list }) => list), ...inferredLiteralsOf(type, annotations)];
  const entries = [...new Map(lists.flatMap((list) => list.entries).map((entry) => [entry.node, entry])).values()];
  const writes = entries.flatMap((entry) =>
    entry.kind === "prop" && entry.name === name ? [{ entry: entry.node, value: entry.value }] : [],
  );

  const isKnown = (declaration: ts.Node): boolean =>
    declaration === member || writes.some(({ entry }) => entry === declaration);
  const bringsItsOwn = (source: ts.Type): boolean =>
    source.isUnion()
      ? source.types.some(bringsItsOwn)
      : (source.getProperty(name)?.declarations?.some((each) => !isKnown(each)) ?? false);
  const spreads = entries.flatMap(({ kind, value }) =>
    kind === "spread" && value
      ? [{ node: value, source: workspace.checkerFor(value.getSourceFile()).getTypeAtLocation(value) }]
      : [],
  );
  const sources = [...spreads, ...type.flows.filter((flow) => flow.kind === "foreign")];
  const nodes = type.fields.map(({ node }) => node);
  return {
    ...type,
    type,
    annotations,
    writes,
    isLeftOut: type.constructions.some(({ list }) =>
      list.entries.every((entry) => entry.kind === "prop" && entry.name !== name),
    ),
    accesses: nodes.filter(isAccess),
    locals: nodes.filter(ts.isBindingElement),
    unchecked: [
      ...type.flows.filter(({ kind }) => kind === "unchecked"),
      ...spreads.filter(({ source }) => mayHaveAnyMember(source) && !source.getProperty(name)),
    ].map(({ node }) => node),
    unfollowed: [
      ...type.unfollowed,
      ...type.overwrites,
      ...sources.filter(({ source }) => bringsItsOwn(source)).map(({ node }) => node),
      ...entries
        .filter(({ node, value }) => !value && !ts.isJsxAttribute(node) && (isKnown(node) || isComputed(node)))
        .map(({ node }) => node),
    ],
  };
}

function isComputed(node: ts.Node): boolean {
  return ts.isObjectLiteralElement(node) && node.name !== undefined && ts.isComputedPropertyName(node.name);
}

/** In `save(items.map((item) => ({ … })))`, the literal's type is inferred, with the wanted one for a hint. */
function inferredLiteralsOf({ flows }: TypeUses, annotations: readonly Annotation[]): PropList[] {
  return flows.flatMap((flow) => {
    const literal = literalBehind(flow);
    const isTyped =
      literal && (contains(flow.node, literal) || annotations.some(({ variable }) => variable === literal.parent));
    return isTyped ? [propertiesOf(literal)] : [];
  });
}

function literalBehind(flow: TypeUses["flows"][number]): ts.ObjectLiteralExpression | undefined {
  const literal = flow.kind === "foreign" ? flow.source.symbol?.valueDeclaration : undefined;
  return literal && ts.isObjectLiteralExpression(literal) ? literal : undefined;
}

/** `const next = { … }` can be given the type, where it has that type's members and is only ever used as one. */
function annotationsFor(type: Annotation["type"], name: string, { flows }: TypeUses): Annotation[] {
  const isNamable = (node: ts.Node): boolean =>
    !type.typeParameters &&
    (node.getSourceFile() === type.getSourceFile() || exportedNameOf(type.name) === type.name.text);
  const isUsedAsOne = (use: ts.Identifier): boolean =>
    flows.some(({ kind, node }) => kind === "foreign" && node === use) ||
    (ts.isPropertyAccessExpression(use.parent) && use.parent.name.text !== name);
  const variables = flows.flatMap((flow) => {
    const variable = literalBehind(flow)?.parent;
    if (flow.kind !== "foreign" || !variable || !ts.isVariableDeclaration(variable) || !ts.isIdentifier(variable.name))
      return [];
    const own = flow.carriers.checker.getTypeAtLocation(type.name);
    const namesOf = (each: ts.Type): string =>
      each
        .getProperties()
        .map((property) => property.name)
        .sort()
        .join();
    const isLocal = exportedNameOf(variable.name) === undefined && referencesTo(variable.name).every(isUsedAsOne);
    return isLocal && isNamable(variable) && namesOf(flow.source) === namesOf(own) ? [variable] : [];
  });
  return [...new Set(variables)].map((variable) => ({ variable, type }));
}
