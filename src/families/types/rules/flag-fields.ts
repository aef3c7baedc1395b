import { memoized } from "../../../base/collections.js";
import { isProgressName } from "../../../base/flag-words.js";
import { mayHold, type ValueKind } from "../../../base/formula.js";
import type { Rule } from "../../../finding/family.js";
import { functionDeclarationOf } from "../../../react/function-calls.js";
import { isHookName } from "../../../react/hooks.js";
import { entryNamed, propertiesOf } from "../../../react/prop-lists.js";
import { guardReaderOf, literalKindOf } from "../../../semantics/conditions.js";
import { guardOf } from "../../../semantics/guards.js";
import { reactCallOf } from "../../../semantics/react-calls.js";
import { typeReferences } from "../../../semantics/references.js";
import { outsidePathOf } from "../../../semantics/referents.js";
import { ts } from "../../../syntax/compiler.js";
import { returnedBy } from "../../../syntax/functions.js";
import {
  type FunctionNode,
  isAccess,
  isFunctionNode,
  keyReadBy,
  memberName,
  typeNameOf,
} from "../../../syntax/nodes.js";
import { withoutBrackets } from "../../../syntax/operators.js";
import { referencesTo } from "../../../syntax/scopes.js";
import { nodesIn } from "../../../syntax/tree.js";
import type { Workspace } from "../../../workspace/workspace.js";
import { valuesRead } from "../plan/subjects.js";
import type { FlagFieldsCluster } from "../read/clusters.js";
import { membersOfType, type OwnedField, resultFields, slotOf } from "../read/fields/holders.js";
import { objectTypesOf, type OwnedType, ownedType } from "../read/object-types.js";
import { isOptional } from "../read/tags.js";
import { usesOfName } from "../read/type-uses.js";
import { holdsBoolean } from "../read/written-type.js";
import { isAboutWork } from "../table/found-variants.js";

/** Following a type's values takes a checker, so only what its own file speaks for is nominated. */
export const flagFields: Rule<FlagFieldsCluster> = {
  name: "flag-fields",
  mayMatch: (text) => /:\s*(boolean|true)\b/.test(text),
  nominate: (file, { workspace }) => [
    ...objectTypesOf(file).flatMap((node) => clusterOfType(node, workspace) ?? []),
    ...nodesIn(file, isFunctionNode).flatMap((fn) => clusterOfResult(fn, workspace) ?? []),
  ],
};

function clusterOfType(node: OwnedType["node"], workspace: Workspace): FlagFieldsCluster | undefined {
  const members = node.members.filter(ts.isPropertySignature);
  const nameOf = ({ name }: ts.PropertySignature): string => memberName(name) ?? "";
  const flags = members.filter(holdsBoolean).map(nameOf);
  const mayBeWork = flags.some(isAboutWork) && members.length > 1;
  const chained = mayBeWork ? [] : chainedFlags(node, flags);
  const type = mayBeWork || chained.length > 1 ? ownedType(node, workspace) : undefined;
  const standsBesideUnion =
    ts.isIntersectionTypeNode(node.parent) && node.parent.types.some(ts.isParenthesizedTypeNode);
  if (!type || standsBesideUnion || type.components.length > 0 || isKeptAsState(type, workspace)) return undefined;
  const isShown = mayBeWork
    ? flags.filter(isAboutWork).some((flag) => isSpeltBothWays(flag, literalsNear(type, workspace)))
    : isChosenByFlags(type, chained, workspace);
  if (!isShown) return undefined;

  const names = mayBeWork
    ? [
        ...flags.filter(isProgressName),
        ...members
          .filter(isOptional)
          .filter((each) => !holdsBoolean(each))
          .map(nameOf),
      ]
    : chained;
  const checker = workspace.checkerFor(node.getSourceFile());
  const fields = membersOfType(checker.getTypeAtLocation(node), "member", checker, workspace);
  const { owner, declaration, named } = type;
  return clusterOf(
    { owner, declaration, anchor: named ?? node, holder: { kind: "type", type } },
    fields,
    names,
    workspace,
  );
}

/** A function that says no type, and returns one literal while its work is under way and another after. */
function clusterOfResult(fn: FunctionNode, workspace: Workspace): FlagFieldsCluster | undefined {
  const declaration = !fn.type && fn.body && ts.isBlock(fn.body) ? functionDeclarationOf(fn) : undefined;
  const owner = memberName(declaration?.name);
  if (
    !declaration ||
    !isHookName(owner) ||
    owner === undefined ||
    (ts.isVariableDeclaration(declaration) && declaration.type)
  )
    return undefined;
  const results = returnedBy(fn).map(withoutBrackets);
  const literals = results.filter(ts.isObjectLiteralExpression);
  const keys = literals.flatMap(({ properties }) => properties.flatMap(({ name }) => memberName(name) ?? []));
  if (literals.length < results.length || !keys.some((key) => isAboutWork(key) && isSpeltBothWays(key, literals)))
    return undefined;

  const fields = resultFields(fn, workspace);
  const names = fields.flatMap(({ field }) =>
    (field.kind === "flag" ? isProgressName(field.name) : field.kind === "value" && field.mayBeAbsent)
      ? [field.name]
      : [],
  );
  return clusterOf(
    { owner, declaration, anchor: declaration, holder: { kind: "result", fn } },
    fields,
    names,
    workspace,
  );
}

function clusterOf(
  place: Pick<FlagFieldsCluster, "owner" | "declaration" | "anchor" | "holder">,
  fields: readonly OwnedField[],
  names: readonly string[],
  workspace: Workspace,
): FlagFieldsCluster | undefined {
  const slots = fields
    .filter(({ field }) => names.includes(field.name))
    .flatMap((field) => slotOf(field, workspace) ?? []);
  return slots.length > 1
    ? {
        ...place,
        rule: "flag-fields",
        slots,
        sharedMembers: slots.map(({ node }) => node),
        fields: slots.map(({ name }) => name),
      }
    : undefined;
}

/** The flags of which the type's file reads one only where another is off. */
function chainedFlags(type: ts.Node, flags: readonly string[]): string[] {
  if (flags.length < 2) return [];
  const subjectOf = (node: ts.Expression): string | undefined => {
    const name = isAccess(node) ? keyReadBy(node) : memberName(node);
    return name !== undefined && flags.includes(name) ? name : undefined;
  };
  const reader = guardReaderOf({ subjectOf, indirect: false });
  const readsOf = memoized((flag: string) => usesOfName(type.getSourceFile(), flag).flatMap(valuesRead));
  const links = flags.filter((flag) => readsOf(flag).some((read) => isWholeCondition(read)));
  const hides = (flag: string, other: string): boolean =>
    readsOf(other).every((read) => !mayHold(guardOf(read, reader), new Map([[flag, ["true"]]])));
  return links.filter((flag) => links.some((other) => other !== flag && (hides(flag, other) || hides(other, flag))));
}

function isWholeCondition(node: ts.Node): boolean {
  const { parent } = node;
  return ts.isIfStatement(parent) || (ts.isConditionalExpression(parent) && parent.condition === node);
}

function valuesGivenTo(flag: string, literals: readonly ts.ObjectLiteralExpression[]): (ValueKind | undefined)[] {
  return literals.flatMap((literal) => entryNamed(propertiesOf(literal), flag)?.value ?? []).map(literalKindOf);
}

/** Whether the flag is written out both ways, and never computed. */
function isSpeltBothWays(flag: string, literals: readonly ts.ObjectLiteralExpression[]): boolean {
  const values = valuesGivenTo(flag, literals);
  return values.includes("true") && values.includes("false") && !values.includes(undefined);
}

/** A function's options, or a type for which each flag is turned on somewhere. */
function isChosenByFlags(type: OwnedType, flags: readonly string[], workspace: Workspace): boolean {
  const uses = type.named ? typeReferences(workspace, type.named).references.map(({ parent }) => parent) : [type.node];
  const isOptions = uses.length > 0 && uses.every(({ parent }) => ts.isParameter(parent));
  return isOptions || flags.every((flag) => valuesGivenTo(flag, literalsNear(type, workspace)).includes("true"));
}

function literalsNear({ node, named }: OwnedType, workspace: Workspace): ts.ObjectLiteralExpression[] {
  const files = [node, ...(named ? typeReferences(workspace, named).references : [])].map((each) =>
    each.getSourceFile(),
  );
  return [...new Set(files)].flatMap((file) => nodesIn(file, ts.isObjectLiteralExpression));
}

/** Such a type is for the rules for state, which see its transitions. */
function isKeptAsState({ named }: OwnedType, workspace: Workspace): boolean {
  const keepsIt = ({ parent: { parent } }: ts.Node): boolean =>
    ["useState", "useReducer"].includes(reactCallOf(parent) ?? "") ||
    ["Component", "PureComponent", "StateCreator"].includes(typeNameOf(parent) ?? "") ||
    (ts.isCallExpression(parent) && /^zustand\b/.test(outsidePathOf(parent.expression, workspace) ?? "")) ||
    (ts.isVariableDeclaration(parent) && ts.isIdentifier(parent.name) && referencesTo(parent.name).some(startsSlice));
  const startsSlice = ({ parent: { parent: options } }: ts.Node): boolean =>
    ts.isObjectLiteralExpression(options) &&
    ts.isCallExpression(options.parent) &&
    outsidePathOf(options.parent.expression, workspace) === "@reduxjs/toolkit:createSlice";
  return named !== undefined && typeReferences(workspace, named).references.some(keepsIt);
}
