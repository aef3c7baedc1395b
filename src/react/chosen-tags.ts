import { literalKindOf } from "../semantics/conditions.js";
import { definitionOf, isVariable } from "../semantics/definitions.js";
import { type Input, inputsOf, valuesStoredIn } from "../semantics/inputs.js";
import { reactCallOf } from "../semantics/react-calls.js";
import { ownFunctionOf } from "../semantics/referents.js";
import { ANY_KEY, type KeyPath } from "../semantics/value-flow.js";
import { isPrimitive } from "../semantics/value-kinds.js";
import { ts } from "../syntax/compiler.js";
import { returnedBy } from "../syntax/functions.js";
import { isAccess, isMarkup, keyReadBy, keyTakenBy, memberName, unwrapped, valueOfProperty } from "../syntax/nodes.js";
import { alternativesOf } from "../syntax/operators.js";
import type { Workspace } from "../workspace/workspace.js";
import { targetsOfTag } from "./targets.js";

/** Past this the tag can be anything. */
const MOST_ORIGINS = 400;

/**
 * All that a tag can stand for, where a prop, an argument or a lookup chooses it; `undefined` where some of that is out
 * of sight. `mayGive` says whether a function can have been given a value at some place.
 */
export function originsOfTag(
  tag: ts.Expression,
  workspace: Workspace,
  mayGive: (value: ts.Node, fn: ts.Node) => boolean,
): ts.Expression[] | undefined {
  const seen = new Map<ts.Node, Set<string>>();
  const open: Origin[] = [{ node: tag, path: [] }];
  const found: ts.Expression[] = [];
  for (let budget = MOST_ORIGINS, next = open.pop(); next; next = open.pop()) {
    const { path } = next;
    const node = ts.isExpression(next.node) ? unwrapped(next.node) : next.node;
    const paths = seen.get(node) ?? new Set<string>();
    if (paths.has(path.join())) continue;
    seen.set(node, paths.add(path.join()));
    if (path.length === 0 && ts.isExpression(node) && isSettled(node, workspace)) {
      found.push(node);
      continue;
    }
    const earlier = budget-- > 0 ? stepBack({ node, path }, workspace, mayGive) : undefined;
    if (!earlier) return undefined;
    open.push(...earlier);
  }
  return found;
}

/** The part of this expression's value, or of this variable's, that the keys lead to. */
interface Origin {
  node: ts.Node;
  path: KeyPath;
}

function isSettled(node: ts.Expression, workspace: Workspace): boolean {
  return targetsOfTag(node, workspace).every(({ kind }) => kind !== "unknown");
}

function stepBack(
  { node, path }: Origin,
  workspace: Workspace,
  mayGive: (value: ts.Node, fn: ts.Node) => boolean,
): Origin[] | undefined {
  const each = (nodes: readonly (ts.Node | undefined)[], keys = path): Origin[] =>
    nodes.flatMap((origin) => (origin ? [{ node: origin, path: keys }] : []));
  if (ts.isParameter(node)) {
    const inputs = inputsOf(node, undefined, workspace)?.filter(({ value }) => mayGive(value, node.parent));
    return inputs && [...each([node.initializer]), ...inputs.flatMap((input) => throughInput(input, path))];
  }
  if (ts.isBindingElement(node)) {
    const keys = node.dotDotDotToken ? path : [keyTakenBy(node) ?? ANY_KEY, ...path];
    return [...each([node.initializer]), ...each([node.parent.parent], keys)];
  }
  if (ts.isVariableDeclaration(node)) return node.initializer && each([node.initializer]);
  if (ts.isExportAssignment(node)) return each([node.expression]);
  if (!ts.isExpression(node)) return undefined;

  const alternatives = alternativesOf(node);
  if (alternatives) return each(alternatives);
  if (isAccess(node)) return each([node.expression], [keyReadBy(node) ?? ANY_KEY, ...path]);
  if (ts.isObjectLiteralExpression(node)) return throughObject(node, path);
  if (ts.isArrayLiteralExpression(node))
    return node.elements.flatMap((item) =>
      ts.isSpreadElement(item) ? each([item.expression]) : each([item], path.slice(1)),
    );
  if (literalKindOf(node) || isMarkup(node) || isPrimitive(node, workspace)) return [];
  if (ts.isCallExpression(node)) {
    const isMemo = reactCallOf(node) === "useMemo" && node.arguments[0];
    const fn = ownFunctionOf(isMemo || node.expression, workspace);
    return fn && each(returnedBy(fn));
  }
  const declared = ts.isIdentifier(node) ? definitionOf(workspace, node, "value") : undefined;
  const name = declared && isVariable(declared) ? declared.name : undefined;
  const isChanged = name && ts.isIdentifier(name) && valuesStoredIn(name, workspace).length > 0;
  return declared && !isChanged ? each([declared]) : undefined;
}

function throughInput({ value, key, isItem }: Input, path: KeyPath): Origin[] {
  if (key === undefined) return [{ node: value, path: isItem ? [ANY_KEY, ...path] : path }];
  return path[0] === key || path[0] === ANY_KEY ? [{ node: value, path: path.slice(1) }] : [];
}

function throughObject({ properties }: ts.ObjectLiteralExpression, path: KeyPath): Origin[] {
  const [key = ANY_KEY, ...rest] = path;
  return properties.flatMap((property): Origin[] => {
    if (ts.isSpreadAssignment(property)) return [{ node: property.expression, path }];
    const isIt = key === ANY_KEY || (memberName(property.name) ?? key) === key;
    return isIt ? [{ node: valueOfProperty(property) ?? property, path: rest }] : [];
  });
}
