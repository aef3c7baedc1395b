import { memoized } from "../base/collections.js";
import { traitsOfCallee } from "../semantics/callees.js";
import { hasEffects } from "../semantics/effects.js";
import { functionOfMember } from "../semantics/functions.js";
import { reactCallOf } from "../semantics/react-calls.js";
import { usesOfReactExport } from "../semantics/react-exports.js";
import { outsidePathOf, ownFunctionOf, referentOf } from "../semantics/referents.js";
import { ITEM } from "../semantics/value-flow.js";
import { ts } from "../syntax/compiler.js";
import { attributeNamed, attributeValue, isIntrinsic } from "../syntax/elements.js";
import { isAsync, ownNodes } from "../syntax/functions.js";
import {
  calleeName,
  callOf,
  contains,
  descendants,
  enclosingFunction,
  type FunctionNode,
  isAccess,
  isFunctionNode,
  isMarkup,
  memberName,
  unwrapped,
} from "../syntax/nodes.js";
import { bindingOf, constantValue, isValueReference } from "../syntax/scopes.js";
import type { Workspace } from "../workspace/workspace.js";
import { originsOfTag } from "./chosen-tags.js";
import { contextMadeFor, Freshness, type RenderScope } from "./freshness.js";
import { isEffect, isHookName } from "./hooks.js";
import { isFromKnownPackage } from "./known-components.js";
import { actsInRender, canRunAgain } from "./render-actions.js";
import { styledOf } from "./styled.js";
import { elementTargetsOf, targetsOfTag } from "./targets.js";

const MOST_SCOPES = 2_000;
const RUN_ON_UPDATE =
  /^(componentDidUpdate|getDerivedStateFromProps|getSnapshotBeforeUpdate|(UNSAFE_)?componentWill(ReceiveProps|Update))$/;

/**
 * Some code that can tell that these components or hooks have rendered once more with nothing changed: in them, in the
 * hooks that they call, and in all that they render. `assumedFresh` will be new on such a render.
 */
export function renderObserversOf(
  homes: readonly ts.Node[],
  workspace: Workspace,
  assumedFresh: readonly ts.Node[] = [],
): ts.Node[] {
  const search = new ObserverSearch(workspace, new Freshness(workspace, assumedFresh));
  for (const fn of homes) search.scan({ fn, fresh: new Set() });
  search.scanChosenTags(homes);
  // Whatever a home is handed as a component cannot be read.
  const unread = homes
    .flatMap((home) => descendants(home, ts.isJsxOpeningLikeElement))
    .filter((element) => elementTargetsOf(element, workspace).some(({ kind }) => kind === "unknown"));
  return [
    ...search.observers,
    ...unread,
    ...homes.slice(0, 1).flatMap((home) => usesOfReactExport("Profiler", home, workspace)),
  ];
}

const ALL_FRESH = new Set(["0", "1", "2"].flatMap((index) => [index, `${index}.${ITEM}`]));

function isHandedOn(name: ts.Identifier): boolean {
  const { parent } = name;
  return (
    isValueReference(name) &&
    !callOf(name) &&
    !ts.isJsxOpeningLikeElement(parent) &&
    !ts.isJsxClosingElement(parent) &&
    !isAccess(parent) &&
    !ts.isTypeQueryNode(parent)
  );
}

/** The functions and classes that hold a node, or are it. A common component is given values in thousands of places. */
const holdersOf = memoized((node: ts.Node): readonly ts.Node[] => {
  const holder = ts.findAncestor(node, (each) => ts.isFunctionLike(each) || ts.isClassLike(each));
  return holder ? [holder, ...holdersOf(holder.parent)] : [];
}, new WeakMap());

class ObserverSearch {
  readonly observers = new Set<ts.Node>();
  private readonly scanned = new Map<ts.Node, Set<string>>();
  /** Elements whose tag is chosen at run time, and that get a new prop. */
  private readonly chosen = new Set<ts.JsxOpeningLikeElement>();
  private budget = MOST_SCOPES;
  /** A component below can hand a new handle to such a callback on each render. */
  private givesRefCallback = false;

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
    for (const member of members) if (this.runsOnUpdate(member)) this.observers.add(member);
    const render = members.find(({ name }) => memberName(name) === "render");
    const body = isFunctionNode(fn) ? fn : render && functionOfMember(render);
    if (body) this.scanBody(body, body, scope);
    // One observer settles the question, and what lies below is costly to read.
    for (const element of descendants(fn, ts.isJsxOpeningLikeElement))
      if (this.observers.size === 0) this.scanElement(element, scope);
    for (const name of descendants(fn, ts.isIdentifier))
      if (this.observers.size === 0 && isHandedOn(name)) this.scanAsComponent(name);
  }

  /** Below the homes, a function has only what the code that was scanned gives it. So this comes last. */
  scanChosenTags(homes: readonly ts.Node[]): void {
    const mayGive = (value: ts.Node, fn: ts.Node): boolean =>
      !this.scanned.has(fn) || homes.includes(fn) || holdersOf(value).some((holder) => this.scanned.has(holder));
    for (let known = 0; known < this.scanned.size && this.observers.size === 0;) {
      known = this.scanned.size;
      for (const element of this.chosen) {
        const { tagName } = element;
        const origins = ts.isJsxNamespacedName(tagName) ? [] : originsOfTag(tagName, this.workspace, mayGive);
        const targets = origins?.flatMap((origin) => targetsOfTag(origin, this.workspace));
        if (!targets || targets.some((target) => target.kind === "library" && !target.isKnown))
          return void this.observers.add(element);
        for (const target of targets)
          if (target.kind === "own") this.scan({ fn: target.component.node, fresh: ALL_FRESH });
      }
    }
  }

  private runsOnUpdate(member: ts.ClassElement): boolean {
    const name = memberName(member.name) ?? "";
    return RUN_ON_UPDATE.test(name) || (name === "shouldComponentUpdate" && this.acts(functionOfMember(member)));
  }

  private acts(fn: FunctionNode | undefined): boolean {
    return fn !== undefined && ownNodes(fn, ts.isExpression).some((node) => actsInRender(node, fn, this.workspace));
  }

  /** `part` is the render itself, or a function of it that runs at once. */
  private scanBody(part: FunctionNode, render: FunctionNode, scope: RenderScope): void {
    for (const node of ownNodes(part, ts.isExpression)) {
      if (ts.isCallExpression(node) && isHookName(reactCallOf(node) ?? calleeName(node)))
        this.scanHook(node, render, scope);
      else if (actsInRender(node, render, this.workspace)) this.observers.add(node.parent);
      else if (ts.isCallExpression(node)) this.scanCall(node, render, scope);
    }
    for (const { expression } of ownNodes(part, ts.isJsxExpression).filter(isRenderProp)) {
      if (expression && isFunctionNode(expression)) this.scanBody(expression, render, scope);
    }
  }

  private scanCall(call: ts.CallExpression, render: FunctionNode, scope: RenderScope): void {
    const fn = ownFunctionOf(call.expression, this.workspace);
    const inline = call.arguments.filter((each) => ts.isArrowFunction(each) || ts.isFunctionExpression(each));
    const runsNow = inline.length > 0 && traitsOfCallee(call.expression, this.workspace).callbacks === "now";
    for (const part of runsNow ? inline : fn && contains(render, fn) ? [fn] : []) {
      if (!this.scanned.has(part) && this.scanned.set(part, new Set())) this.scanBody(part, render, scope);
    }
    if (fn && !contains(render, fn) && !isAsync(fn)) this.scan({ fn, fresh: ALL_FRESH });
  }

  /** A component that is handed on as a value is rendered somewhere below, with any props. */
  private scanAsComponent(name: ts.Identifier): void {
    const fn = ownFunctionOf(name, this.workspace);
    if (
      fn &&
      !enclosingFunction(fn) &&
      descendants(fn, ts.isExpression).some((node) => isMarkup(node) || isEffect(node))
    )
      this.scan({ fn, fresh: ALL_FRESH });
  }

  private scanHook(call: ts.CallExpression, render: FunctionNode, scope: RenderScope): void {
    const { workspace, freshness } = this;
    const isFresh = (value: ts.Expression): boolean => freshness.isFresh(value, scope);
    const fn = ownFunctionOf(call.expression, workspace);
    if (fn) return this.scan(freshness.scopeOfCall(call, fn, scope));
    const path = outsidePathOf(call.expression, workspace) ?? "";
    const [body, list] = call.arguments;
    const runs = (): boolean =>
      !list ||
      (ts.isArrayLiteralExpression(list) ? list.elements.some(isFresh) : freshness.isFresh(list, scope, [ITEM]));
    if (path === "react:useMemo" && body && isFunctionNode(body)) {
      if (runs()) this.scanBody(body, render, scope);
    } else if (path === "react:useSyncExternalStore") {
      if (
        (body && isFresh(body) && !canRunAgain(body, workspace)) ||
        (list && this.acts(ownFunctionOf(list, workspace)))
      )
        this.observers.add(call);
    } else if (path === "react:useImperativeHandle") {
      if (this.givesRefCallback || (body && ownFunctionOf(body, workspace))) this.observers.add(call);
    } else if (/^react:use\w*Effect$/.test(path) || isEffect(call)) {
      if (runs() && !(body && canRunAgain(body, workspace))) this.observers.add(call);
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
    if (ref && !isIntrinsic(element) && ownFunctionOf(ref, workspace)) this.givesRefCallback = true;
    if (isIntrinsic(element) || ts.isJsxNamespacedName(tag)) return;
    const context = value && contextMadeFor(tag, workspace);
    if (context) freshness.provided.set(context, { value, scope });
    const targets = elementTargetsOf(element, workspace).filter(
      (target) => target.kind !== "library" || !target.isKnown,
    );
    const fresh = targets.length > 0 ? freshness.freshProps(element, scope) : [];
    for (const target of targets) {
      if (target.kind === "own" && target.memo === "compared" && this.acts(comparisonOf(tag, workspace)))
        this.observers.add(element);
      if (target.kind === "own" && (target.memo !== "shallow" || fresh.length > 0)) {
        this.scan({ fn: target.component.node, fresh: new Set(["0", ...fresh.map((prop) => `0.${prop}`)]) });
      }
      if (target.kind === "library" && fresh.length > 0) this.observers.add(element);
      if (target.kind === "unknown" && fresh.length > 0) this.chosen.add(element);
    }
  }
}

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

function isRenderProp({ parent }: ts.JsxExpression): boolean {
  return !ts.isJsxAttribute(parent) || /^(render|children$)/.test(parent.name.getText());
}

function comparisonOf(tag: ts.Expression, workspace: Workspace): FunctionNode | undefined {
  const referent = referentOf(tag, workspace);
  const comparison = referent.kind === "outside" ? referent.call?.arguments?.[1] : undefined;
  return comparison && ownFunctionOf(comparison, workspace);
}
