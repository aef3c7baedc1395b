import { closure } from "../../../base/collections.js";
import { type Call, isCall, traitsOfCallee } from "../../../semantics/callees.js";
import { mentionsOf } from "../../../semantics/mentions.js";
import { outsidePathOf, ownFunctionOf, referentOf } from "../../../semantics/referents.js";
import { isAssigned } from "../../../syntax/assignments.js";
import { ts } from "../../../syntax/compiler.js";
import { descendants, type FunctionNode, isAccess, unwrapped } from "../../../syntax/nodes.js";
import { promiseMethodOf } from "../../../syntax/promises.js";
import type { Workspace } from "../../../workspace/workspace.js";
import type { Carriers } from "./carriers.js";

/** Given a type argument, these only keep or pass on what they are handed. */
const CONTAINERS =
  /^(react:|(Weak)?(Map|Set)$|Array(\.from)?$|Promise(\.(resolve|all))?$|Object\.freeze$|mobx(-react(-lite)?)?:observ|styled-components:|@emotion\/styled:|@mui\/.*:styled|(jotai|recoil):atom$|(vitest:)?vi\.(fn|mocked)$|(@jest\/globals:)?jest\.(fn|mocked)$|@testing-library\/react(-hooks)?:renderHook$)/;

export function isContainer(call: Call, workspace: Workspace): boolean {
  const callee = unwrapped(call.expression);
  if (CONTAINERS.test(outsidePathOf(callee, workspace) ?? "") || promiseMethodOf(call)) return true;
  return (
    isAccess(callee) && referentOf(callee, workspace).kind === "unknown" && !traitsOfCallee(callee, workspace).throws
  );
}

/**
 * Whether a generic function can change the members of a value that it is given, or give a changed copy back. To the
 * compiler, `{ ...value, [key]: next }` is of the value's own type.
 */
export function mayReshape(call: ts.CallExpression, argument: ts.Expression, carriers: Carriers): boolean {
  const { checker, workspace } = carriers;
  if (isContainer(call, workspace)) return false;
  const { typeParameters = [], parameters = [] } = checker.getResolvedSignature(call)?.declaration ?? {};
  const declared = [...parameters].filter(ts.isParameter)[
    Math.min(call.arguments.indexOf(argument), parameters.length - 1)
  ]?.type;
  const names = [...typeParameters].filter(ts.isTypeParameterDeclaration).map(({ name }) => name.text);
  if (!declared || mentionsOf(declared, names).length === 0) return false;
  const fn = ownFunctionOf(call.expression, workspace);
  return fn ? buildsOrChanges(fn, workspace) : carriers.carries(checker.getTypeAtLocation(call));
}

function buildsOrChanges(fn: FunctionNode, workspace: Workspace): boolean {
  const genericCalleesIn = (each: FunctionNode): FunctionNode[] =>
    descendants(each, ts.isCallExpression)
      .flatMap(({ expression }) => ownFunctionOf(expression, workspace) ?? [])
      .filter(({ typeParameters }) => typeParameters);
  const reshapes = (node: ts.Node): node is ts.Node =>
    ts.isSpreadAssignment(node) ||
    (ts.isAssertionExpression(node) && !ts.isConstTypeReference(node.type)) ||
    (isAccess(node) && isAssigned(node)) ||
    (isCall(node) &&
      !ownFunctionOf(node.expression, workspace) &&
      outsidePathOf(node.expression, workspace) !== undefined &&
      !isContainer(node, workspace) &&
      traitsOfCallee(node.expression, workspace).throws);
  return [...closure([fn], genericCalleesIn)].some((each) => descendants(each, reshapes).length > 0);
}
