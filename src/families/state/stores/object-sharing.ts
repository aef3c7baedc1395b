import { isMerged } from "../../../edit/derived-types.js";
import { reactCallOf } from "../../../semantics/react-calls.js";
import { typeReferences, valueReferences } from "../../../semantics/references.js";
import { ts } from "../../../syntax/compiler.js";
import { contains, descendants, memberName, type ObjectType } from "../../../syntax/nodes.js";
import type { Workspace } from "../../../workspace/workspace.js";
import type { HolderTracker } from "../read/state-holders.js";
import { declarationOfType } from "../read/state-objects.js";
import type { Obstacle } from "../read/writes.js";
import type { ObjectShape, ObjectStore } from "./object-store.js";

/** Whatever else uses the type, the reducer or a shared constant would be left with the old shape. */
export function sharingOf(
  store: ObjectStore,
  { type, hasLeftovers, writes, restating }: ObjectShape,
  holders: HolderTracker,
  workspace: Workspace,
): Obstacle[] {
  const obstacle = (node: ts.Node, message: string): Obstacle => ({ code: "shared-state-type", node, message });
  const isBeside = (other: ObjectType): boolean =>
    type !== undefined &&
    declarationOfType(type) !== undefined &&
    other.getSourceFile() === type.getSourceFile() &&
    !/^(interface|type) \w+</.test(type.parent.getText());
  const stray = restating.find(
    (other) =>
      !isBeside(other) ||
      other.members.some(
        ({ name }) =>
          writes.isField(memberName(name)) && !type?.members.some((own) => memberName(own.name) === memberName(name)),
      ),
  );
  if (stray) return [obstacle(stray, "This type lists the state's fields a second time.")];
  if (!type) {
    const isInferred = store.inferredBy !== undefined && writes.constants.size === 0;
    return isInferred && !hasLeftovers ? [] : [obstacle(store.initial, "The state has no type of its own to rewrite.")];
  }
  const restated = ts.isPropertyDeclaration(store.initial.parent) ? store.initial.parent.type : undefined;
  if (restated && ts.isTypeLiteralNode(restated))
    return [obstacle(restated, "The state's type is spelled out a second time here.")];
  const homes = [
    store.owner.node,
    ...[...writes.constants, ...writes.reducerName].map(({ parent }) => parent),
    ...holders.annotations,
  ];
  const annotationTypes = holders.annotations.flatMap((annotation) =>
    descendants(annotation.parent, ts.isTypeReferenceNode).map(({ typeName }) => typeName.getText()),
  );
  const isAtHome = (use: ts.Node): boolean =>
    homes.some((home) => contains(home, use)) ||
    ts.findAncestor(
      use,
      (node) =>
        reactCallOf(node) === "createContext" ||
        ((ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node)) &&
          annotationTypes.includes(node.name.text)),
    ) !== undefined;
  const declaration = declarationOfType(type);
  const found = declaration && typeReferences(workspace, declaration);
  if (found) holders.found.push(found);
  const ofType = [
    ...(found?.references.filter((use) => !isAtHome(use) || ts.isIndexedAccessTypeNode(use.parent.parent)) ?? []),
    ...(declaration && isMerged(declaration) ? [declaration] : []),
  ];
  const ofValues = [...writes.constants, ...writes.reducerName].flatMap((binding) => {
    const { references, unfollowed } = valueReferences(workspace, binding);
    const isKnown = (use: ts.Node): boolean =>
      writes.accountsFor(use) || holders.defaults.some(({ value }) => contains(value, use));
    return [...references.filter((use) => !isKnown(use)), ...unfollowed];
  });
  return [
    ...ofType.map((use) => obstacle(use, "The state's type is also used here.")),
    ...ofValues.map((use) => obstacle(use, `\`${use.getText()}\` is also used here.`)),
  ];
}
