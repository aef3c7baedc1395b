import { knownCall } from "../semantics/known-calls.js";
import { reactCallOf } from "../semantics/react-calls.js";
import { outsidePathOf, ownFunctionOf, referentOf } from "../semantics/referents.js";
import { ITEM } from "../semantics/value-flow.js";
import { isPrimitive } from "../semantics/value-kinds.js";
import { valueAssignedTo } from "../syntax/assignments.js";
import { ts } from "../syntax/compiler.js";
import { isAsync, returnedBy } from "../syntax/functions.js";
import {
  calleeName,
  contains,
  type FunctionNode,
  isAccess,
  isFunctionNode,
  isMarkup,
  keyReadBy,
  keyTakenBy,
  memberName,
  unwrapped,
  valueOfProperty,
} from "../syntax/nodes.js";
import { alternativesOf, isLogical } from "../syntax/operators.js";
import { bindingOf, referencesTo } from "../syntax/scopes.js";
import type { Workspace } from "../workspace/workspace.js";
import { dependenciesOf, isHookName, isMemo } from "./hooks.js";
import { isFromKnownPackage } from "./known-components.js";
import { originsOf } from "./origins.js";
import { attributesOf, propertiesOf, type PropList } from "./prop-lists.js";

/** A component, hook or helper as one call runs it. */
export interface RenderScope {
  fn: ts.Node;
  /** The arguments that are new on each render: `0` for the first, `0.key` for a member of it, `0.*` for any. */
  fresh: ReadonlySet<string>;
}

const DEEPEST = 12;

/** Tells which values can be another object on each render, though nothing has changed. */
export class Freshness {
  /** What the providers that render again give their contexts, by the call that makes each. */
  readonly provided = new Map<ts.Node, { value: ts.Expression; scope: RenderScope }>();

  constructor(
    private readonly workspace: Workspace,
    /** Expressions that will be new each time, though they are not today. */
    private readonly assumed: readonly ts.Node[],
  ) {}

  isFresh(expression: ts.Expression, scope: RenderScope, path: readonly string[] = [], depth = 0): boolean {
    const node = unwrapped(expression);
    const inner = (part: ts.Expression, keys = path): boolean => this.isFresh(part, scope, keys, depth + 1);
    if (depth > DEEPEST || this.assumed.includes(node)) return true;
    if (ts.isObjectLiteralExpression(node) || ts.isArrayLiteralExpression(node))
      return (
        path.length === 0 ||
        partsAt(node, path).some(([part, keys]) => isFunctionNode(part) || (ts.isExpression(part) && inner(part, keys)))
      );
    if (
      isFunctionNode(node) ||
      isMarkup(node) ||
      ts.isNewExpression(node) ||
      ts.isClassExpression(node) ||
      ts.isTaggedTemplateExpression(node)
    )
      return true;
    if (isAccess(node))
      return inner(node.expression, [keyReadBy(node) ?? ITEM, ...path]) && !isPrimitive(node, this.workspace);
    if (ts.isCallExpression(node)) return this.givesFresh(node, scope, path, depth + 1);
    if (ts.isIdentifier(node)) return this.namesFresh(node, scope, path, depth + 1);
    return (isLogical(node, "&&") ? [node.right] : alternativesOf(node))?.some((part) => inner(part)) ?? false;
  }

  scopeOfCall(call: ts.CallExpression, fn: FunctionNode, outer: RenderScope, depth = 0): RenderScope {
    const fresh = call.arguments.flatMap((argument, index) => {
      const node = unwrapped(argument);
      if (!this.isFresh(node, outer, [], depth)) return [];
      const keys = ts.isObjectLiteralExpression(node) ? this.freshEntries(propertiesOf(node), outer, depth) : [ITEM];
      return [`${index}`, ...keys.map((key) => `${index}.${key}`)];
    });
    return { fn, fresh: new Set(fresh) };
  }

  freshProps(element: ts.JsxOpeningLikeElement, scope: RenderScope): string[] {
    const children = ts.isJsxOpeningElement(element) ? element.parent.children : [];
    const isNew = (child: ts.JsxChild): boolean =>
      ts.isJsxExpression(child)
        ? child.expression !== undefined && this.isFresh(child.expression, scope)
        : !ts.isJsxText(child);
    return [...this.freshEntries(attributesOf(element), scope, 0), ...(children.some(isNew) ? ["children"] : [])];
  }

  private freshEntries({ entries }: PropList, scope: RenderScope, depth: number): string[] {
    const known = [...scope.fresh].flatMap((key) => key.split(".").slice(1));
    return entries.flatMap((entry) => {
      const { value } = entry;
      if (entry.kind === "prop")
        return (value ? this.isFresh(value, scope, [], depth) : isFunctionNode(entry.node)) ? [entry.name] : [];
      if (!value) return [ITEM];
      const origins = originsOf(this.workspace, value) ?? [];
      const written = origins.flatMap((each) =>
        each && ts.isObjectLiteralExpression(each) ? each.properties.flatMap(({ name }) => memberName(name) ?? []) : [],
      );
      return [...new Set([...known, ...written, UNNAMED])]
        .filter((key) => this.isFresh(value, scope, [key], depth))
        .map((key) => (key === UNNAMED ? ITEM : key));
    });
  }

  private namesFresh(name: ts.Identifier, scope: RenderScope, path: readonly string[], depth: number): boolean {
    const binding = bindingOf(name);
    if (!binding || !contains(scope.fn, binding.parent) || binding.parent === scope.fn) return false;
    const assigned = referencesTo(binding).flatMap((use) => valueAssignedTo(use) ?? []);
    return (
      this.declaresFresh(binding.parent, scope, path, depth) ||
      assigned.some((value) => this.isFresh(value, scope, path, depth + 1))
    );
  }

  private declaresFresh(declared: ts.Node, scope: RenderScope, path: readonly string[], depth: number): boolean {
    if (!ts.isVariableDeclaration(declared) && !ts.isParameter(declared) && !ts.isBindingElement(declared)) return true;
    if (declared.initializer && this.isFresh(declared.initializer, scope, path, depth)) return true;
    if (ts.isBindingElement(declared)) {
      const key = declared.dotDotDotToken ? undefined : (keyTakenBy(declared) ?? ITEM);
      const isTaken =
        key === undefined &&
        [...declared.parent.elements].some(
          (each) => ts.isBindingElement(each) && keyTakenBy(each) === path[0] && each !== declared,
        );
      if (key === undefined && path.length === 0) return true;
      return (
        !isTaken && this.declaresFresh(declared.parent.parent, scope, key === undefined ? path : [key, ...path], depth)
      );
    }
    if (!ts.isParameter(declared)) return false;
    if (declared.parent !== scope.fn) {
      const call = declared.parent.parent;
      return (
        ts.isCallExpression(call) &&
        isAccess(call.expression) &&
        this.isFresh(call.expression.expression, scope, [ITEM, ...path], depth)
      );
    }
    const index = declared.parent.parameters.indexOf(declared);
    return (path[0] === undefined ? [`${index}`] : [`${index}.${path[0]}`, `${index}.${ITEM}`]).some((key) =>
      scope.fresh.has(key),
    );
  }

  private givesFresh(call: ts.CallExpression, scope: RenderScope, path: readonly string[], depth: number): boolean {
    const [first] = call.arguments;
    const fn = ownFunctionOf(call.expression, this.workspace);
    if (isMemo(call)) {
      const isMadeAnew = dependenciesOf(call)?.elements.some((each) => this.isFresh(each, scope, [], depth)) ?? true;
      const maker = first && reactCallOf(call) === "useMemo" ? ownFunctionOf(first, this.workspace) : undefined;
      return isMadeAnew && (!maker || returnedBy(maker).some((value) => this.isFresh(value, scope, path, depth)));
    }
    const provider =
      first && /^use(Context)?$/.test(reactCallOf(call) ?? "")
        ? this.provided.get(contextMadeFor(first, this.workspace) ?? call)
        : undefined;
    if (provider) return this.isFresh(provider.value, provider.scope, path, depth);
    const isHook = isHookName(calleeName(call));
    const outside = outsidePathOf(call.expression, this.workspace) ?? "";
    if (isHook ? isFromKnownPackage(outside) : knownCall(outside)?.givesPrimitive) return false;
    const inner = fn && this.scopeOfCall(call, fn, scope, depth);
    const mayBeNew = inner
      ? isAsync(fn) || returnedBy(fn).some((value) => this.isFresh(value, inner, path, depth))
      : !isHook || path.length === 0;
    return mayBeNew && (isHook || !isPrimitive(call, this.workspace));
  }
}

/** Stands for the keys that a spread may bring, and that nothing here names. */
const UNNAMED = "";

/** The `createContext` call behind `Context` or `Context.Provider`. */
export function contextMadeFor(expression: ts.Expression, workspace: Workspace): ts.Node | undefined {
  const referent = referentOf(expression, workspace);
  return referent.kind === "outside" && referent.path.startsWith("react:createContext()") ? referent.call : undefined;
}

/** The parts of a literal that a path may lead to, each with the rest of the path. */
function partsAt(
  literal: ts.ObjectLiteralExpression | ts.ArrayLiteralExpression,
  path: readonly string[],
): [ts.Node, readonly string[]][] {
  const [key, ...rest] = path;
  if (ts.isArrayLiteralExpression(literal))
    return literal.elements.filter((_, index) => key === ITEM || key === `${index}`).map((item) => [item, rest]);
  return literal.properties.flatMap((property): [ts.Node, readonly string[]][] => {
    if (ts.isSpreadAssignment(property)) return [[property.expression, path]];
    return key === ITEM || memberName(property.name) === key ? [[valueOfProperty(property) ?? property, rest]] : [];
  });
}
