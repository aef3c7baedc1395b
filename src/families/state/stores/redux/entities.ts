import { valueReferences } from "../../../../semantics/references.js";
import { outsidePathOf } from "../../../../semantics/referents.js";
import { ts } from "../../../../syntax/compiler.js";
import { unwrapped } from "../../../../syntax/nodes.js";
import { constantValue } from "../../../../syntax/scopes.js";
import type { Workspace } from "../../../../workspace/workspace.js";
import { declarationOf } from "../../read/state-objects.js";

const METHOD = /^@reduxjs\/toolkit:createEntityAdapter\(\)\.(\w+)$/;

/** All that an entity adapter reads and writes of a state. */
export const ENTITY_KEYS = ["ids", "entities"];

/** `upsertMany` for `adapter.upsertMany`. */
export function entityMethodAt(node: ts.Node | undefined, workspace: Workspace): string | undefined {
  return node && ts.isExpression(node) ? METHOD.exec(outsidePathOf(node, workspace) ?? "")?.[1] : undefined;
}

/** `adapter.getInitialState({…})`, itself or as a constant. */
export function entityStateBehind(initial: ts.Expression, workspace: Workspace): ts.CallExpression | undefined {
  const node = unwrapped(initial);
  const value = ts.isIdentifier(node) ? constantValue(declarationOf(node, workspace, "value")) : node;
  const call = value && unwrapped(value);
  return call && ts.isCallExpression(call) && entityMethodAt(call.expression, workspace) === "getInitialState"
    ? call
    : undefined;
}

/** The places beside the slice that use such a constant, and so know its old fields. */
export function otherUsesOfEntityState(initial: ts.Expression | undefined, workspace: Workspace): ts.Node[] {
  const name = initial && entityStateBehind(initial, workspace) ? unwrapped(initial) : undefined;
  const constant = name && ts.isIdentifier(name) ? declarationOf(name, workspace, "value") : undefined;
  const { references = [], unfollowed = [] } = constant ? valueReferences(workspace, constant) : {};
  return [...references.filter((use) => use !== name && !ts.isTypeQueryNode(use.parent)), ...unfollowed];
}

/** `adapter.addOne(state, post);`, whose result goes nowhere; or a selector that is given to `getSelectors`. */
export function goesToEntityAdapter({ parent }: ts.Node, workspace: Workspace): boolean {
  if (!ts.isCallExpression(parent)) return false;
  const method = entityMethodAt(parent.expression, workspace);
  return method === "getSelectors" || (method !== undefined && ts.isExpressionStatement(parent.parent));
}
