import { outsidePathOf, ownFunctionOf } from "../../../../semantics/referents.js";
import { ts } from "../../../../syntax/compiler.js";
import { returnedBy } from "../../../../syntax/functions.js";
import { enclosingFunction, type FunctionNode, memberName, unwrapped } from "../../../../syntax/nodes.js";
import { type Binding, constantValue } from "../../../../syntax/scopes.js";
import { nodesIn } from "../../../../syntax/tree.js";
import type { Workspace } from "../../../../workspace/workspace.js";
import { excerpt } from "../../read/literals.js";
import { objectBehind } from "../../read/state-objects.js";
import type { Obstacle } from "../../read/writes.js";
import type { SharedStore } from "../shared/store.js";

/** One object of a Zustand store's first state: all of it, or one slice. */
export interface ZustandStore extends SharedStore {
  name: Binding;
  /** The function that makes the state, and those of its slices. Each is given `set`, `get` and the store. */
  creators: readonly FunctionNode[];
  /** The calls by which slices are spread in. */
  slices: readonly ts.CallExpression[];
  /** The objects that make up the first state, this one among them. */
  objects: readonly ts.ObjectLiteralExpression[];
  /** The function by which its hook tells that a selector's result has changed. */
  comparer: ts.Expression | undefined;
  middleware: Middleware;
}

interface Middleware {
  immer: boolean;
  persist: ts.CallExpression | undefined;
  obstacles: Obstacle[];
}

const CREATE = /^zustand(\/\w+)?:(create|createStore|createWithEqualityFn)?(\(\))?$/;
const MIDDLEWARE = /^zustand\/middleware(?:\/\w+)?:(devtools|subscribeWithSelector|persist|immer)$/;

export function zustandStoresIn(file: ts.SourceFile, workspace: Workspace): ZustandStore[] {
  return nodesIn(file, ts.isVariableDeclaration).flatMap((declaration) => {
    const { name } = declaration;
    const call = ts.isIdentifier(name) && !enclosingFunction(name) ? constantValue(name) : undefined;
    if (!ts.isIdentifier(name) || !call || !ts.isCallExpression(call)) return [];
    if (!CREATE.test(outsidePathOf(call.expression, workspace) ?? "")) return [];
    const middleware: Middleware = { immer: false, persist: undefined, obstacles: [] };
    const creator = call.arguments[0] && creatorIn(call.arguments[0], middleware, workspace);
    if (!creator) return [];

    const parts = partsOf(creator, workspace);
    const checker = workspace.checkerFor(file);
    const getState = checker.getTypeAtLocation(call).getProperty("getState");
    const written = [call, call.expression]
      .filter(ts.isCallExpression)
      .flatMap(({ typeArguments }) => typeArguments?.slice(0, 1) ?? []);
    const whole = written[0]
      ? checker.getTypeFromTypeNode(written[0])
      : getState && checker.getTypeOfSymbol(getState).getCallSignatures()[0]?.getReturnType();
    const members = whole?.getProperties() ?? [];
    return parts.objects.map(({ initial, literal }) => {
      const keys = literal.properties.map((property) => memberName(property.name));
      const homes = members
        .filter(({ name: key }) => keys.includes(key))
        .flatMap(({ declarations = [] }) => declarations)
        .filter(ts.isPropertySignature);
      const type = (homes.find((member) => /^boolean$/.test(member.type?.getText() ?? "")) ?? homes[0])?.parent;
      return {
        owner: { name: name.text, node: creator, declaration },
        anchor: declaration,
        initial,
        annotation: () => written[0],
        type: type && (ts.isInterfaceDeclaration(type) || ts.isTypeLiteralNode(type)) ? type : undefined,
        keys: members.map((member) => member.name),
        name,
        creators: parts.creators,
        slices: parts.slices,
        objects: parts.objects.map((each) => each.literal),
        comparer: call.arguments[1],
        middleware: { ...middleware, obstacles: [...middleware.obstacles, ...parts.obstacles] },
      };
    });
  });
}

/** Looks through the middleware, and notes each. */
function creatorIn(expression: ts.Expression, found: Middleware, workspace: Workspace): FunctionNode | undefined {
  const node = unwrapped(expression);
  if (!ts.isCallExpression(node)) return ownFunctionOf(node, workspace);
  const [, known] = MIDDLEWARE.exec(outsidePathOf(node.expression, workspace) ?? "") ?? [];
  if (known === "immer") found.immer = true;
  if (known === "persist") found.persist = node;
  if (known === undefined)
    found.obstacles.push({
      code: "unknown-middleware",
      node,
      message: `\`${excerpt(node.expression)}\` can read and write the state in any way.`,
    });
  return node.arguments.flatMap((argument) => creatorIn(argument, found, workspace) ?? [])[0];
}

interface Parts {
  creators: FunctionNode[];
  slices: ts.CallExpression[];
  objects: { initial: ts.Expression; literal: ts.ObjectLiteralExpression }[];
  obstacles: Obstacle[];
}

function partsOf(
  creator: FunctionNode,
  workspace: Workspace,
  parts: Parts = { creators: [], slices: [], objects: [], obstacles: [] },
): Parts {
  if (parts.creators.includes(creator)) return parts;
  parts.creators.push(creator);
  const [result, another] = returnedBy(creator);
  const own = result && !another ? objectBehind(result, workspace) : undefined;
  const refuse = (node: ts.Node): void =>
    void parts.obstacles.push({
      code: "unsupported-write",
      node,
      message: "The first state is computed here, and may hold any of the fields.",
    });
  if (!result || !own) refuse(result ?? creator);
  else parts.objects.push({ initial: result, literal: own.literal });
  for (const { expression } of own?.literal.properties.filter(ts.isSpreadAssignment) ?? []) {
    const source = unwrapped(expression);
    const slice = ts.isCallExpression(source) ? ownFunctionOf(source.expression, workspace) : undefined;
    const constant = objectBehind(source, workspace);
    if (constant) parts.objects.push({ initial: source, literal: constant.literal });
    else if (!slice || !ts.isCallExpression(source) || !handsOnItsOwn(source, creator)) refuse(source);
    else {
      parts.slices.push(source);
      partsOf(slice, workspace, parts);
    }
  }
  return parts;
}

/** `slice(...all)` or `slice(set, get)`. */
function handsOnItsOwn({ arguments: given }: ts.CallExpression, { parameters }: FunctionNode): boolean {
  return given.every(
    (argument, index) =>
      argument.getText() === `${parameters[index]?.dotDotDotToken ? "..." : ""}${parameters[index]?.name.getText()}`,
  );
}
