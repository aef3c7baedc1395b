import { closure, memoized } from "../base/collections.js";
import { type Call, traitsOfCallee } from "../semantics/callees.js";
import { nameOfFunction } from "../semantics/functions.js";
import { reactCallOf } from "../semantics/react-calls.js";
import { outsidePathOf, ownFunctionOf } from "../semantics/referents.js";
import {
  ANY_KEY,
  type FlowStep,
  ITEM,
  type KeyPath,
  stepsFrom,
  stepsFromFunction,
  stepsIntoParameter,
  stepsIntoPattern,
} from "../semantics/value-flow.js";
import { isPrimitive } from "../semantics/value-kinds.js";
import { ts } from "../syntax/compiler.js";
import { attributeNamed } from "../syntax/elements.js";
import {
  type Access,
  callOf,
  type FunctionNode,
  isFunctionNode,
  keyReadBy,
  keyTakenBy,
  memberName,
  rootOf,
} from "../syntax/nodes.js";
import { bindingOf } from "../syntax/scopes.js";
import type { Workspace } from "../workspace/workspace.js";
import { componentsOf, isComponentName } from "./components.js";
import { isMemo, listsAllInputs } from "./hooks.js";
import { elementTargetsOf, stepsIntoComponent } from "./targets.js";

/** Follows elements from where they are made to where React gets them, and collects all that sees them on the way. */
export class ElementFlow {
  /** The `.props` that are taken from one, and the `cloneElement` calls that are given one. */
  readonly inspections: (Access | ts.BindingElement | ts.CallExpression)[] = [];
  /** Where all its props are written out, or its component is taken from it for other ones. */
  readonly exposures: ts.Node[] = [];
  /** The libraries' elements that have one as a direct child, and may set or read its props. */
  readonly libraryParents: ts.JsxOpeningLikeElement[] = [];
  /** Where one goes out of sight, or is kept so that it may show after its owner has rendered another. */
  readonly losses: ts.Node[] = [];
  private readonly seen = new Map<ts.Node, Set<string>>();

  constructor(private readonly workspace: Workspace) {}

  follow(element: ts.Expression): this {
    this.visit(ts.isJsxOpeningElement(element) ? element.parent : element, [], true);
    return this;
  }

  /** `isDirect` says that the value is the element itself, and not one around it. Lists count as their items. */
  private visit(node: ts.Expression, keys: KeyPath, isDirect: boolean): void {
    const path = keys.filter((key) => key !== ITEM);
    const [seen, key] = [this.seen.get(node) ?? new Set<string>(), `${isDirect} ${path.join()}`];
    if (seen.has(key)) return;
    this.seen.set(node, seen.add(key));
    if (path.length > LONGEST_PATH) this.losses.push(node);
    else this.take(stepsFrom(node, keys, this.workspace), isDirect);
  }

  private take(steps: readonly FlowStep[], isDirect: boolean): void {
    for (const step of steps) {
      switch (step.kind) {
        case "moves":
          this.visit(step.node, step.path, isDirect);
          break;
        case "called":
          this.visit(step.call, step.path, isDirect);
          break;
        case "returned":
          this.takeResult(step.fn, step.path, isDirect);
          break;
        case "argument":
          this.takeArgument(step, isDirect);
          break;
        case "member":
          this.takeMember(step, isDirect);
          break;
        case "prop":
          this.takeProp(step, isDirect);
          break;
        case "lost":
          this.losses.push(step.node);
      }
    }
  }

  /** A function that gives the element counts as the element. */
  private takeResult(fn: FunctionNode, path: KeyPath, isDirect: boolean): void {
    const isRender = ts.isClassLike(fn.parent) && memberName(fn.name) === "render";
    const isComponent =
      componentsOf(fn.getSourceFile()).some(({ node }) => node === fn) || isComponentName(nameOfFunction(fn) ?? "");
    if (!isRender && !isComponent) this.take(stepsFromFunction(fn, path, this.workspace), isDirect);
  }

  private takeArgument({ call, node, path }: FlowStep & { kind: "argument" }, isDirect: boolean): void {
    const { workspace } = this;
    const position = call.arguments?.indexOf(node) ?? -1;
    const fn = ownFunctionOf(call.expression, workspace);
    if (fn) return this.take(stepsIntoParameter(fn, position, path, workspace), isDirect);
    const callee = outsidePathOf(call.expression, workspace);
    if (callee === "JSON.stringify" && isDirect) this.exposures.push(call);
    if (path.length > 0 && callee === "Object.keys") return;
    if (path.length > 0 && callee === "Object.entries")
      return this.visit(call, [ITEM, "1", ...path.slice(1)], isDirect);
    if (path.length > 0 && callee === "Object.fromEntries")
      return this.visit(call, [ANY_KEY, ...path.slice(2)], isDirect);
    const { pure, role } = traitsOfCallee(call.expression, workspace);
    const hook = reactCallOf(call);
    if (hook === "cloneElement" && position === 0 && isDirect && ts.isCallExpression(call)) this.inspections.push(call);
    const list = role === "mutates" ? rootOf(call.expression) : undefined;
    const binding = list && ts.isIdentifier(list) ? bindingOf(list) : undefined;
    if (binding) return this.take(stepsIntoPattern(binding, [ITEM, ...path], workspace), isDirect);
    const isFreshMemo = isMemo(call) && ts.isCallExpression(call) && listsAllInputs(call);
    if (!pure && !isFreshMemo && role !== "logs") this.losses.push(call);
    if (hook !== "isValidElement")
      this.passThrough(call, isFunctionNode(node) && !isMemo(call) ? [ITEM, ...path] : path, isDirect, node);
  }

  /** Outside code may give it back, or hand it to a callback. */
  private passThrough(call: Call, path: KeyPath, isDirect: boolean, given?: ts.Expression): void {
    const callbacks = (call.arguments ?? [])
      .filter((each) => each !== given)
      .flatMap((each) => ownFunctionOf(each, this.workspace) ?? []);
    const item = path[0] === ITEM ? path.slice(1) : path;
    for (const callback of callbacks) this.take(stepsIntoParameter(callback, 0, item, this.workspace), isDirect);
    if (!isPrimitive(call, this.workspace)) this.visit(call, path, isDirect);
  }

  private takeMember({ node, path }: FlowStep & { kind: "member" }, isDirect: boolean): void {
    const key = ts.isBindingElement(node) ? keyTakenBy(node) : keyReadBy(node);
    const call = ts.isBindingElement(node) ? undefined : callOf(node);
    if (call) return this.passThrough(call, path, isDirect);
    if (key === "type" && isDirect && !ts.isBindingElement(node) && isRendered(node, this.workspace))
      this.exposures.push(node);
    if (key === "type" || key === "key" || key === "ref") return;
    if (key === "props" && isDirect) return void this.inspections.push(node);
    const inner = key === "props" ? ["children"] : [];
    if (ts.isBindingElement(node))
      this.take(stepsIntoPattern(node.name, inner, this.workspace), isDirect || key === "props");
    else this.visit(node, inner, isDirect || key === "props");
  }

  private takeProp({ element, path }: FlowStep & { kind: "prop" }, isDirect: boolean): void {
    for (const target of elementTargetsOf(element, this.workspace)) {
      if (target.kind === "own") this.take(stepsIntoComponent(target.component, path, this.workspace), isDirect);
      const isKept =
        target.kind === "own"
          ? target.memo === "compared"
          : target.kind === "library"
            ? target.keepsChildren || path[0] === "value"
            : target.kind === "unknown";
      if (isKept) this.losses.push(element);
      const mayInspect =
        target.kind === "library" && (target.inspectsChildren || attributeNamed(element, "asChild") !== undefined);
      if (isDirect && mayInspect) this.libraryParents.push(element);
    }
    this.visit(ts.isJsxOpeningElement(element) ? element.parent : element, [], false);
  }
}

const LONGEST_PATH = 4;

function isRendered(type: ts.Expression, workspace: Workspace): boolean {
  const stepsOf = (step: FlowStep): FlowStep[] =>
    step.kind === "moves" && step.path.length === 0 ? stepsFrom(step.node, [], workspace) : [];
  return [...closure(stepsFrom(type, [], workspace), stepsOf)].some((step) =>
    step.kind === "argument"
      ? reactCallOf(step.call) === "createElement"
      : step.kind === "called" || (step.kind === "lost" && ts.isJsxOpeningLikeElement(step.node.parent)),
  );
}

/** Whether an element is on the page only as the last render of its own function has made it, and no parent meddles with it. */
export function isShownAsRendered(element: ts.JsxOpeningLikeElement, workspace: Workspace): boolean {
  const { losses, inspections, exposures } = flowsIn(workspace)(element);
  return losses.length + inspections.length + exposures.length === 0;
}

/** Whether some component puts the element into its state or a ref. */
export function isKeptInState(element: ts.JsxOpeningLikeElement, workspace: Workspace): boolean {
  return flowsIn(workspace)(element).losses.some((node) => /^use(State|Ref)$/.test(reactCallOf(node) ?? ""));
}

const flowsIn = memoized(
  (workspace: Workspace) =>
    memoized((element: ts.JsxOpeningLikeElement) => {
      const { losses, inspections, exposures } = new ElementFlow(workspace).follow(element);
      return { losses, inspections, exposures };
    }),
  new WeakMap(),
);
