import { groupBy } from "../../../base/collections.js";
import { isMerged } from "../../../edit/derived-types.js";
import type { StateOwner } from "../../../react/cells.js";
import { dependenciesOf } from "../../../react/hooks.js";
import { isNullishLiteral } from "../../../semantics/conditions.js";
import { reactCallOf } from "../../../semantics/react-calls.js";
import { typeReferences } from "../../../semantics/references.js";
import { ts } from "../../../syntax/compiler.js";
import { returningFunction } from "../../../syntax/functions.js";
import { contains, enclosingFunction, memberName, type ObjectType, unwrapped, wrapped } from "../../../syntax/nodes.js";
import type { Workspace } from "../../../workspace/workspace.js";
import type { Member } from "./members.js";
import { type FieldRead, HolderTracker } from "./state-holders.js";
import { declarationOfType, objectTypeNamedBy } from "./state-objects.js";

/** The object that a hook returns, or a provider shares, with the cluster's fields among its properties. */
export interface ExposedObject {
  properties: readonly ts.ObjectLiteralElementLike[];
  /** The fields in the dependency array of the `useMemo` that makes it. */
  dependencies: readonly ts.Expression[];
  /** All of these give way to the state itself. */
  replaced: readonly ts.Node[];
  /** The name under which each field is handed out, if it is. */
  names: readonly string[];
  holders: HolderTracker;
  /** Its declared type. */
  type: ObjectType | undefined;
  /** What consumers get with no provider above them. */
  fallback: ts.ObjectLiteralExpression | undefined;
}

const PRIVATE = "#";

export function exposedObjectOf(
  reads: readonly FieldRead[],
  members: readonly Member[],
  owner: StateOwner,
  workspace: Workspace,
): ExposedObject | undefined {
  const candidates = objectsHandedOut(reads, owner);
  const [object, own] = candidates[0] ?? [];
  if (!object || !own || candidates.length > 1 || !ts.isObjectLiteralExpression(object)) return undefined;

  const properties = object.properties.filter((property) => own.some(({ node }) => node.parent === property));
  const names = members.map(
    (_, field) =>
      memberName(
        properties.find((each) => own.some((read) => read.field === field && read.node.parent === each))?.name,
      ) ?? PRIVATE,
  );
  const others = object.properties
    .filter((property) => !properties.includes(property))
    .map(({ name }) => memberName(name));
  const clashes = others.some((name) => name === undefined || members.some((member) => member.name === name));
  const readsBeside = reads.some((read) => contains(object, read.node) && !own.includes(read));
  if (clashes || new Set(own.map(({ field }) => field)).size !== own.length) return undefined;

  const holders = new HolderTracker(workspace, names);
  for (const name of others) holders.neighbours.add(name ?? "");
  holders.follow(object);
  holders.close();
  const type = declaredType(holders, names, object.getSourceFile(), workspace);
  const fallbacks = holders.defaults.map(({ value, keys }) => ({ value: unwrapped(value), keys }));
  const fallback = fallbacks
    .map(({ value }) => value)
    .find((value) => ts.isObjectLiteralExpression(value) && value.properties.length > 0);
  const hasOddFallback = fallbacks.some(
    ({ value, keys }) => keys.length > 0 || (value !== fallback && !isNullishLiteral(value)),
  );
  const isOpen = holders.found.some(
    ({ publishedBy, opaqueFiles }) => publishedBy !== undefined || opaqueFiles.length > 0,
  );
  const isReadOnly = holders.reads.some(({ node }) => workspace.whyReadOnly(node.getSourceFile().fileName));
  if (
    holders.escapes.length > 0 ||
    holders.reads.length === 0 ||
    isOpen ||
    isReadOnly ||
    type === "unusable" ||
    hasOddFallback
  )
    return undefined;

  const memo = returningFunction(wrapped(object))?.parent;
  const listed =
    memo && ts.isCallExpression(memo) && reactCallOf(memo) === "useMemo"
      ? [...(dependenciesOf(memo)?.elements ?? [])]
      : undefined;
  const dependencies = listed?.filter((item) => reads.some(({ node }) => node === item)) ?? [];
  if (
    listed &&
    (readsBeside || !own.every(({ node }) => dependencies.some((item) => item.getText() === node.getText())))
  )
    return undefined;
  const literal = fallback && ts.isObjectLiteralExpression(fallback) ? fallback : undefined;
  return {
    properties,
    dependencies,
    replaced: [...properties, ...dependencies],
    names,
    holders: holders,
    type,
    fallback: literal,
  };
}

export function objectsHandedOut(reads: readonly FieldRead[], owner: StateOwner): [ts.Node, FieldRead[]][] {
  const handed = reads.filter(
    ({ node }) => ts.isShorthandPropertyAssignment(node.parent) || ts.isPropertyAssignment(node.parent),
  );
  return [...groupBy(handed, ({ node }) => node.parent.parent)].filter(([object]) => leavesOwner(object, owner));
}

/** Cheap, and only a first sieve: following the object decides. */
function leavesOwner(object: ts.Node, owner: StateOwner): boolean {
  if (!ts.isExpression(object)) return false;
  const { parent } = wrapped(object);
  const fn = enclosingFunction(object);
  const isOwn = fn === owner.node || (fn !== undefined && reactCallOf(fn.parent) === "useMemo");
  return (
    isOwn &&
    (ts.isVariableDeclaration(parent) || ts.isJsxExpression(parent) || returningFunction(wrapped(object)) !== undefined)
  );
}

/** All annotations on the way must name one type, which stands in the owner's file and serves nothing else. */
function declaredType(
  holders: HolderTracker,
  names: readonly string[],
  file: ts.SourceFile,
  workspace: Workspace,
): ObjectType | "unusable" | undefined {
  const found = new Set(holders.annotations.map((each) => objectTypeNamedBy(each, workspace)));
  const [type] = found;
  if (found.size === 0) return undefined;
  if (!type || found.size > 1 || type.getSourceFile() !== file) return "unusable";
  const declared = type.members.map(({ name }) => memberName(name));
  if (names.some((name) => name !== PRIVATE && !declared.includes(name))) return "unusable";
  for (const name of declared) if (name !== undefined && !names.includes(name)) holders.neighbours.add(name);
  const declaration = declarationOfType(type);
  if (!declaration) return type;
  const { references, unfollowed, publishedBy } = typeReferences(workspace, declaration);
  const isShared = references.some(
    (use) =>
      !ts.findAncestor(
        use,
        (node) => holders.annotations.some((each) => each === node) || reactCallOf(node) === "createContext",
      ),
  );
  return isShared || unfollowed.length > 0 || publishedBy || isMerged(declaration) ? "unusable" : type;
}
