import { closure } from "../../../base/collections.js";
import { isHook, type StateOwner, stateOwnerOf } from "../../../react/cells.js";
import { valueReferences } from "../../../semantics/references.js";
import { ts } from "../../../syntax/compiler.js";
import { attributeNamed, attributeValue, isIntrinsic } from "../../../syntax/elements.js";
import { descendants, enclosingFunction, type FunctionNode } from "../../../syntax/nodes.js";
import type { Workspace } from "../../../workspace/workspace.js";
import { objectsHandedOut } from "./exposed-objects.js";
import { type FieldRead, HolderTracker } from "./state-holders.js";

/** The calls whose components render when the owner does, whether or not they read the fields or can be rewritten. */
export function callersOf(owner: StateOwner, reads: readonly FieldRead[], workspace: Workspace): ts.Node[] {
  const holders = new HolderTracker(workspace, []);
  const objects = objectsHandedOut(reads, owner).map(([object]) => object);
  for (const value of [...objects.filter(ts.isExpression), ...valuesProvidedBy(owner)]) holders.follow(value);
  return [...new Set([...callsOfHook(owner, workspace), ...holders.consumers])];
}

function callsOfHook(owner: StateOwner, workspace: Workspace): ts.Node[] {
  const name = isHook(owner)
    ? ts.getNameOfDeclaration(ts.isVariableDeclaration(owner.declaration) ? owner.declaration : owner.node)
    : undefined;
  return name && ts.isIdentifier(name) ? valueReferences(workspace, name).references : [];
}

/** The components and hooks that run when these calls do. */
export function homesOf(calls: readonly ts.Node[], workspace: Workspace): ts.Node[] {
  const homeOf = (call: ts.Node): FunctionNode[] => [enclosingFunction(call) ?? []].flat();
  return [
    ...closure(calls.flatMap(homeOf), (home) => {
      const owner = stateOwnerOf(home);
      return owner ? callsOfHook(owner, workspace).flatMap(homeOf) : [];
    }),
  ];
}

/** Following them tells which of these go to a context. */
function valuesProvidedBy({ node }: StateOwner): ts.Expression[] {
  return descendants(node, ts.isJsxOpeningLikeElement)
    .filter((element) => !isIntrinsic(element))
    .flatMap((element) => attributeValue(attributeNamed(element, "value")) ?? []);
}
