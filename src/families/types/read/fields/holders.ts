import { groupBy } from "../../../../base/collections.js";
import type { OwnerField } from "../../../../base/declared-states.js";
import type { Owner } from "../../../../finding/family.js";
import { componentsOf } from "../../../../react/components.js";
import { functionDeclarationOf } from "../../../../react/function-calls.js";
import { constituentsOf, fieldOfTypes } from "../../../../semantics/fields.js";
import { reactCallOf } from "../../../../semantics/react-calls.js";
import { valuesOfType } from "../../../../semantics/value-kinds.js";
import { ts } from "../../../../syntax/compiler.js";
import { type FunctionNode, isFunctionNode, memberName } from "../../../../syntax/nodes.js";
import { identifiersNamed } from "../../../../syntax/scopes.js";
import { nodesIn } from "../../../../syntax/tree.js";
import type { Workspace } from "../../../../workspace/workspace.js";
import { type FieldTraits, isNothing } from "../../table/field-rows.js";
import type { OwnedType } from "../object-types.js";
import { isOptional } from "../tags.js";
import { writtenTypeOf } from "../written-type.js";

export type Signature = ts.PropertySignature | ts.MethodSignature;

/** What has the fields that become a tag. */
export type FieldHolder =
  | { kind: "type"; type: OwnedType }
  | { kind: "parameters"; fn: FunctionNode }
  /** A function that returns object literals, and says no type. */
  | { kind: "result"; fn: FunctionNode };

export interface FieldSlot extends FieldTraits {
  node: Signature | ts.ParameterDeclaration | ts.ObjectLiteralElementLike;
}

/** A field of an owner. Each member of a union has a declaration of its own. */
export interface OwnedField {
  field: OwnerField;
  nodes: readonly FieldSlot["node"][];
  isInUnion: boolean;
}

export interface FoundOwner {
  declaration: ts.Node;
  fn?: FunctionNode;
  isComponent: boolean;
  fields: readonly OwnedField[];
}

/** A component, else a function, a context or a type. */
export function findOwner({ name, file }: Owner, workspace: Workspace): FoundOwner | undefined {
  const membersOf = (node: ts.Node, holder: OwnerField["holder"] = "member"): OwnedField[] =>
    membersOfType(workspace.checkerFor(file).getTypeAtLocation(node), holder, workspace.checkerFor(file), workspace);
  const found = (declaration: ts.Node, fields: OwnedField[], more?: Partial<FoundOwner>): FoundOwner => ({
    declaration,
    isComponent: false,
    fields: fields.filter((each) => fields.find(({ field }) => field.name === each.field.name) === each),
    ...more,
  });
  if (identifiersNamed(file, name).length === 0 && !componentsOf(file).some((each) => each.name === name))
    return undefined;
  const component = componentsOf(file).find((each) => each.name === name);
  const props = component?.propsTypes.flatMap((type) => membersOf(type, "prop")) ?? [];
  if (component && props.length > 0) return found(component.declaration, props, { isComponent: true });

  for (const fn of nodesIn(file, isFunctionNode)) {
    const declaration = fn.body && functionDeclarationOf(fn);
    if (!declaration || memberName(declaration.name) !== name) continue;
    const fields = [
      ...fn.parameters.flatMap((parameter) => parameterField(parameter, workspace) ?? []),
      ...resultFields(fn, workspace),
      ...fn.parameters.flatMap(({ type }) => (type ? membersOf(type) : [])),
    ];
    if (fields.length > 0) return found(declaration, fields, { fn });
  }
  for (const { parent } of identifiersNamed(file, name)) {
    if (ts.isInterfaceDeclaration(parent) || ts.isTypeAliasDeclaration(parent))
      return found(parent, membersOf(parent.name));
    const made = ts.isVariableDeclaration(parent) ? parent.initializer : undefined;
    const [type] =
      made && ts.isCallExpression(made) && reactCallOf(made) === "createContext" ? (made.typeArguments ?? []) : [];
    if (type) return found(parent, membersOf(type));
  }
  return undefined;
}

export function isSignature(node: ts.Node): node is Signature {
  return ts.isPropertySignature(node) || ts.isMethodSignature(node);
}

export function slotOf({ field, nodes }: OwnedField, workspace: Workspace): FieldSlot | undefined {
  const [node] = nodes;
  if (!node) return undefined;
  const checker = workspace.checkerFor(node.getSourceFile());
  const kinds = nodes.flatMap((each) => valuesOfType(checker.getTypeAtLocation(each)));
  return {
    node,
    name: field.name,
    isFlag: field.kind === "flag",
    mayBeLeftOut: mayBeLeftOut(node),
    allowsNull: ts.isPropertySignature(node) ? writtenTypeOf(node).allowsNull : kinds.includes("null"),
    mayBeAbsent: mayBeLeftOut(node) || (isSignature(node) && isOptional(node)) || kinds.some(isNothing),
  };
}

function mayBeLeftOut(node: ts.Node): boolean {
  if (ts.isParameter(node))
    return node.parent.parameters.every(
      (each) => each.pos < node.pos || (each.questionToken ?? each.initializer ?? each.dotDotDotToken),
    );
  return isSignature(node) && node.questionToken !== undefined;
}

function parameterField(parameter: ts.ParameterDeclaration, workspace: Workspace): OwnedField | undefined {
  const name = memberName(parameter.name);
  if (name === undefined || name === "this" || parameter.dotDotDotToken) return undefined;
  const checker = workspace.checkerFor(parameter.getSourceFile());
  return {
    field: fieldOfTypes({ name, holder: "parameter" }, [checker.getTypeAtLocation(parameter)], checker),
    nodes: [parameter],
    isInUnion: false,
  };
}

export function resultFields(fn: FunctionNode, workspace: Workspace): OwnedField[] {
  const checker = workspace.checkerFor(fn.getSourceFile());
  const result = checker.getSignatureFromDeclaration(fn)?.getReturnType();
  return result ? membersOfType(checker.getAwaitedType(result) ?? result, "member", checker, workspace) : [];
}

/** Those that the workspace declares. */
export function membersOfType(
  type: ts.Type,
  holder: OwnerField["holder"],
  checker: ts.TypeChecker,
  workspace: Workspace,
): OwnedField[] {
  const shapes = constituentsOf(type).filter(({ flags }) => flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection));
  const nodesOf = ({ declarations = [] }: ts.Symbol): FieldSlot["node"][] =>
    declarations
      .filter((node) => isSignature(node) || ts.isPropertyAssignment(node) || ts.isShorthandPropertyAssignment(node))
      .filter((node) => workspace.has(node.getSourceFile().fileName));
  const properties = shapes.flatMap((shape) => shape.getProperties()).filter((each) => nodesOf(each).length > 0);
  return [...groupBy(properties, ({ name }) => name)].map(([name, symbols]) => {
    const nodes = [...new Set(symbols.flatMap(nodesOf))];
    const types = symbols.map((symbol) => checker.getTypeOfSymbol(symbol));
    const field = fieldOfTypes({ name, holder }, types, checker);
    const isOptionalOne = nodes.some((node) => isSignature(node) && isOptional(node));
    return {
      field: field.kind === "value" && isOptionalOne ? { ...field, mayBeAbsent: true } : field,
      nodes,
      isInUnion: shapes.length > 1 && nodes.some(isSignature) && (nodes.length > 1 || symbols.length < shapes.length),
    };
  });
}
