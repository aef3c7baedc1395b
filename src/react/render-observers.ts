import { isCall, traitsOfCallee } from "../semantics/callees.js";
import { hasEffects } from "../semantics/effects.js";
import { functionOfMember } from "../semantics/functions.js";
import { reactCallOf } from "../semantics/react-calls.js";
import { outsidePathOf, ownFunctionOf } from "../semantics/referents.js";
import { ITEM } from "../semantics/value-flow.js";
import { isAssigned } from "../syntax/assignments.js";
import { ts } from "../syntax/compiler.js";
import { attributeNamed, attributeValue, isIntrinsic } from "../syntax/elements.js";
import { ownNodes, returnedBy } from "../syntax/functions.js";
import {
  calleeName,
  chainFrom,
  contains,
  descendants,
  enclosingFunction,
  type FunctionNode,
  isAccess,
  isFunctionNode,
  memberName,
  rootOf,
  unwrapped,
  wrapped,
} from "../syntax/nodes.js";
import { operatorOf } from "../syntax/operators.js";
import { bindingOf, constantValue, referencesTo } from "../syntax/scopes.js";
import type { Workspace } from "../workspace/workspace.js";
import { contextMadeFor, Freshness, type RenderScope } from "./freshness.js";
import { isEffect, isHookName } from "./hooks.js";
import { isFromKnownPackage } from "./known-components.js";
import { styledOf } from "./styled.js";
import { elementTargetsOf } from "./targets.js";

const MOST_SCOPES = 600;
/** What one more render does again with no other result, but for a line in the console. */
const REPEATABLE = ["setter", "leaves", "logs"];

/**
 * The code that can tell that these components or hooks have rendered once more with nothing changed: in them, in the
 * hooks that they call, and in all that they render. `assumedFresh` will be new on such a render.
 */
export function renderObserversOf(
  homes: readonly ts.Node[],
  workspace: Workspace,
  assumedFresh: readonly ts.Node[] = [],
): ts.Node[] {
  const search = new ObserverSearch(workspace, new Freshness(workspace, assumedFresh));
  for (const fn of homes) search.scan({ fn, fresh: new Set() });
  return [...search.observers];
}

class ObserverSearch {
  readonly observers = new Set<ts.Node>();
  private readonly scanned = new Map<ts.Node, Set<string>>();
  private budget = MOST_SCOPES;

  constructor(
    private readonly workspace: Workspace,
    private readonly freshness: Freshness,
  ) {}

  scan(scope: RenderScope): void {
    const { fn } = scope;
    const [known, key] = [this.scanned.get(fn) ?? new Set<string>(), [...scope.fresh].sort().join()];
    if (known.has(key)) return;
    this.scanned.set(fn, known.add(key));
    if (this.budget-- <= 0) return void this.observers.add(fn);
    const members = ts.isClassLike(fn) ? fn.members : [];
    for (const member of members) if (memberName(member.name) === "componentDidUpdate") this.observers.add(member);
    const render = members.find(({ name }) => memberName(name) === "render");
    const body = isFunctionNode(fn) ? fn : render && functionOfMember(render);
    for (const node of body ? ownNodes(body, ts.isExpression) : []) {
      if (ts.isCallExpression(node) && isHookName(reactCallOf(node) ?? calleeName(node))) this.scanHook(node, scope);
      else if (body && actsInRender(node, body, this.workspace)) this.observers.add(node.parent);
    }
    for (const element of descendants(fn, ts.isJsxOpeningLikeElement)) this.scanElement(element, scope);
  }

  private scanHook(call: ts.CallExpression, scope: RenderScope): void {
    const { workspace, freshness } = this;
    const isFresh = (value: ts.Expression): boolean => freshness.isFresh(value, scope);
    const fn = ownFunctionOf(call.expression, workspace);
    if (fn) return this.scan(freshness.scopeOfCall(call, fn, scope));
    const path = outsidePathOf(call.expression, workspace) ?? "";
    const [body, list] = call.arguments;
    if (/^react:use\w*Effect$/.test(path) || isEffect(call)) {
      const runs =
        !list ||
        (ts.isArrayLiteralExpression(list) ? list.elements.some(isFresh) : freshness.isFresh(list, scope, [ITEM]));
      if (runs && !(body && canRunAgain(body, workspace))) this.observers.add(call);
    } else if (!isFromKnownPackage(path) && !reactCallOf(call) && call.arguments.some(isFresh))
      this.observers.add(call);
  }

  private scanElement(element: ts.JsxOpeningLikeElement, scope: RenderScope): void {
    const { workspace, freshness } = this;
    const [tag, key, ref, value] = [
      element.tagName,
      ...["key", "ref", "value"].map((name) => attributeValue(attributeNamed(element, name))),
    ];
    const isNewType = ts.isIdentifier(tag) && !isIntrinsic(element) && isMadeInRender(tag, scope.fn);
    if (isNewType || (key && hasEffects(key, workspace))) this.observers.add(element);
    if (ref && freshness.isFresh(ref, scope) && !canRunAgain(ref, workspace)) this.observers.add(ref);
    if (isIntrinsic(element) || ts.isJsxNamespacedName(tag)) return;
    const context = value && contextMadeFor(tag, workspace);
    if (context) freshness.provided.set(context, { value, scope });
    const fresh = freshness.freshProps(element, scope);
    for (const target of elementTargetsOf(element, workspace)) {
      if (target.kind === "own" && (target.memo === "none" || fresh.length > 0)) {
        this.scan({ fn: target.component.node, fresh: new Set(["0", ...fresh.map((prop) => `0.${prop}`)]) });
      }
      const isUnread = target.kind === "unknown" || (target.kind === "library" && !target.isKnown);
      if (isUnread && fresh.some((prop) => !SHOWN_AS_GIVEN.test(prop))) this.observers.add(element);
    }
  }
}

/** The props that every component gets anew all the time. */
const SHOWN_AS_GIVEN = /^(children|style|onClick|on(Key|Mouse|Pointer)\w+)$/;

/** A component that is declared while rendering is a new type each time, so React mounts it anew. */
function isMadeInRender(tag: ts.Identifier, home: ts.Node): boolean {
  const binding = bindingOf(tag);
  if (!binding || binding.parent === home || !contains(home, binding)) return false;
  const value = constantValue(binding);
  const made = value ? unwrapped(value) : binding.parent;
  return (
    isFunctionNode(made) ||
    ts.isClassLike(made) ||
    styledOf(made) !== undefined ||
    (ts.isCallExpression(made) && made.arguments.some(isFunctionNode) && !isHookName(calleeName(made)))
  );
}

/** A call that is made for its effect, or a count that outlasts the render. `latest.current = value` can run any number of times. */
function actsInRender(node: ts.Expression, render: FunctionNode, workspace: Workspace): boolean {
  if (ts.isCallExpression(node)) {
    const { role } = traitsOfCallee(node.expression, workspace);
    const isLocal = role === "mutates" && !outlasts(node.expression, render);
    return (
      ts.isExpressionStatement(node.parent) &&
      !isLocal &&
      !(role && REPEATABLE.includes(role)) &&
      !onlyFills(node, render, workspace) &&
      hasEffects(node, workspace)
    );
  }
  return (
    (ts.isIdentifier(node) || isAccess(node)) &&
    isAssigned(node) &&
    outlasts(node, render) &&
    !isIdempotentStore(node, render)
  );
}

/** `items.forEach((item) => rows.push(item))` */
function onlyFills(call: ts.CallExpression, render: FunctionNode, workspace: Workspace): boolean {
  const callbacks =
    traitsOfCallee(call.expression, workspace).callbacks === "now"
      ? call.arguments.filter((each) => ts.isArrowFunction(each) || ts.isFunctionExpression(each))
      : [];
  return (
    callbacks.length > 0 &&
    callbacks.every((callback) =>
      ownNodes(callback, ts.isExpression).every((node) => !actsInRender(node, render, workspace)),
    )
  );
}

function outlasts(target: ts.Expression, render: ts.Node): boolean {
  const root = rootOf(target);
  const binding = ts.isIdentifier(root) ? bindingOf(root) : undefined;
  return !binding || !contains(render, binding) || reactCallOf(constantValue(binding)) === "useRef";
}

/** Storing the same again shows only where a render reads what the one before it has stored. */
function isIdempotentStore(target: ts.Expression, render: ts.Node | undefined): boolean {
  const { parent } = wrapped(target);
  if (!ts.isBinaryExpression(parent) || !["=", "??=", "||="].includes(operatorOf(parent) ?? "")) return false;
  const root = rootOf(target);
  const binding = ts.isIdentifier(root) ? bindingOf(root) : undefined;
  const reads = (binding ? referencesTo(binding) : [])
    .filter((use) => chainFrom(use) !== use || target === root)
    .filter((use) => !isAssigned(chainFrom(use)));
  const isLazyStart = operatorOf(parent) !== "=";
  const isReadBefore = (use: ts.Node): boolean =>
    enclosingFunction(use) === render && (enclosingFunction(target) !== render || use.pos < target.pos);
  return isLazyStart || !reads.some((use) => contains(parent.right, use) || isReadBefore(use));
}

/** Whether an effect or a ref's callback only stores the latest values, or listens again. */
function canRunAgain(callback: ts.Expression, workspace: Workspace): boolean {
  const fn = ownFunctionOf(callback, workspace);
  if (!fn) return false;
  const parts = [fn, ...returnedBy(fn).flatMap((value) => ownFunctionOf(value, workspace) ?? [])];
  return parts
    .flatMap((part) => ownNodes(part, ts.isExpression))
    .every((node) => {
      if (isCall(node))
        return traitsOfCallee(node.expression, workspace).role === "listens" || !hasEffects(node, workspace);
      const isStore = (ts.isIdentifier(node) || isAccess(node)) && isAssigned(node) && outlasts(node, fn);
      return !isStore || isIdempotentStore(node, enclosingFunction(fn));
    });
}
