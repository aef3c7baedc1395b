import { ts } from "../syntax/compiler.js";
import { returningFunction } from "../syntax/functions.js";
import { callOf, type FunctionNode, hasModifier, wrapped } from "../syntax/nodes.js";
import type { Workspace } from "../workspace/workspace.js";
import { reactCallOf } from "./react-calls.js";
import { defaultExportReferences, type References, valueReferences } from "./references.js";

export interface ValueUses {
  /** Each with the brackets and casts around it. */
  uses: ts.Expression[];
  /** Where it cannot be followed further. */
  unfollowed: ts.Node[];
  /** The searches for the names on its way. */
  found: References[];
}

/** Where a value ends up: past the variables and exports that name it, and out of the functions that return it. */
export function usesOfValue(value: ts.Expression | FunctionNode, workspace: Workspace): ValueUses {
  const result: ValueUses = { uses: [], unfollowed: [], found: [] };
  const seen = new Set<ts.Node>();

  const named = (found: References): ts.Expression[] => {
    result.found.push(found);
    result.unfollowed.push(...found.unfollowed);
    return found.references.filter(ts.isExpression).flatMap(follow);
  };
  const follow = (node: ts.Expression | FunctionNode): ts.Expression[] => {
    if (seen.size === seen.add(node).size) return [];
    if (ts.isFunctionDeclaration(node) && node.name) return named(valueReferences(workspace, node.name));
    if (hasModifier(node, ts.SyntaxKind.DefaultKeyword) || ts.isExportAssignment(outer(node).parent))
      return named(defaultExportReferences(workspace, node.getSourceFile()));
    const use = outer(node);
    const { parent } = use;
    if (!ts.isExpression(use)) result.unfollowed.push(use);
    if (!ts.isExpression(use) || ts.isTypeQueryNode(parent) || ts.isQualifiedName(parent)) return [];
    if ((ts.isVariableDeclaration(parent) || ts.isBindingElement(parent)) && ts.isIdentifier(parent.name))
      return named(valueReferences(workspace, parent.name));
    if (ts.isCallExpression(parent) && reactCallOf(parent) === "useCallback" && parent.arguments[0] === use)
      return follow(parent);
    const maker = returningFunction(use);
    return maker ? follow(maker).flatMap(followResult) : [use];
  };
  const followResult = (maker: ts.Expression): ts.Expression[] => {
    const { parent } = maker;
    const call = ts.isCallExpression(parent) && reactCallOf(parent) === "useMemo" ? parent : callOf(maker);
    if (!call) result.unfollowed.push(maker);
    return call ? follow(call) : [];
  };

  result.uses = follow(value);
  return result;
}

function outer(node: ts.Node): ts.Node {
  return ts.isExpression(node) ? wrapped(node) : node;
}
