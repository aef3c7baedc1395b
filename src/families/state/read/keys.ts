import { inputsOf } from "../../../semantics/inputs.js";
import { holderOf } from "../../../semantics/functions.js";
import { outsidePathOf, ownFunctionOf } from "../../../semantics/referents.js";
import { isPrimitive } from "../../../semantics/value-kinds.js";
import { isAssigned, isReassigned } from "../../../syntax/assignments.js";
import { ts } from "../../../syntax/compiler.js";
import { returnedBy } from "../../../syntax/functions.js";
import { isAccess, isFunctionNode, keyReadBy, memberName, unwrapped, wrapped } from "../../../syntax/nodes.js";
import { alternativesOf, isLogical } from "../../../syntax/operators.js";
import { constantValue, referencesTo } from "../../../syntax/scopes.js";
import type { Workspace } from "../../../workspace/workspace.js";
import { declarationOf } from "./state-objects.js";

const ADDS_KEYS = /^(Object\.(assign|definePropert)|Reflect\.set|lodash.*\b(assign|merge|set|defaults))/;

/** An object can have more keys than its type names, so only the literals that it comes from show that it lacks one. */
export function mayHoldKey(value: ts.Expression, isWanted: (key: string) => boolean, workspace: Workspace): boolean {
  const seen = new Set<ts.Node>();
  const isKey = (key: string | undefined): boolean => key === undefined || isWanted(key);

  const mayHold = (expression: ts.Expression): boolean => {
    const node = unwrapped(expression);
    if (seen.size === seen.add(node).size) return false;
    if (ts.isObjectLiteralExpression(node))
      return node.properties.some((each) =>
        ts.isSpreadAssignment(each) ? mayHold(each.expression) : isKey(memberName(each.name)),
      );
    if (isLogical(node, "&&")) return mayHold(node.right);
    if (ts.isAwaitExpression(node)) return mayHold(node.expression);
    const fn = ts.isCallExpression(node) ? ownFunctionOf(node.expression, workspace) : undefined;
    const sources =
      alternativesOf(node) ?? (fn && returnedBy(fn)) ?? (ts.isIdentifier(node) ? sourcesOf(node) : undefined);
    return sources ? sources.some(mayHold) : !isPrimitive(node, workspace);
  };

  const sourcesOf = (name: ts.Identifier): readonly ts.Expression[] | undefined => {
    const binding = declarationOf(name, workspace, "value");
    if (!binding || isReassigned(binding) || mayGainKey(binding)) return undefined;
    const { parent } = binding;
    const constant = constantValue(binding);
    if (!ts.isParameter(parent)) return constant && [constant];
    // The callers of a method or a callback are not known.
    const fn = parent.parent;
    const isNamed = ts.isFunctionDeclaration(fn) || (isFunctionNode(fn) && holderOf(fn) !== undefined);
    const inputs = isNamed && !parent.initializer ? inputsOf(parent, undefined, workspace) : undefined;
    return inputs?.every(({ key, isItem }) => key === undefined && !isItem)
      ? inputs.map((input) => input.value)
      : undefined;
  };

  const changed = new Set<ts.Node>();
  const mayGainKey = (name: ts.Node | undefined): boolean =>
    name !== undefined &&
    ts.isIdentifier(name) &&
    changed.size < changed.add(name).size &&
    referencesTo(name)
      .map(wrapped)
      .some((use) => {
        const { parent } = use;
        if (isAccess(parent)) return isAssigned(parent) && isKey(keyReadBy(parent));
        if (ts.isVariableDeclaration(parent)) return mayGainKey(parent.name);
        if (!ts.isCallExpression(parent)) return false;
        const position = parent.arguments.indexOf(use);
        const fn = ownFunctionOf(parent.expression, workspace);
        if (fn) return mayGainKey(fn.parameters[position]?.name);
        return position === 0 && ADDS_KEYS.test(outsidePathOf(parent.expression, workspace) ?? "");
      });

  return mayHold(value);
}
