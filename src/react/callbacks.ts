import { closure, memoized, once } from "../base/collections.js";
import { wordSet } from "../base/flag-words.js";
import { allOf, negated, shared } from "../base/formula.js";
import type { Call } from "../semantics/callees.js";
import type { Frame } from "../semantics/inputs.js";
import { reactCallOf } from "../semantics/react-calls.js";
import { ownFunctionOf } from "../semantics/referents.js";
import {
  type FlowStep,
  type KeyPath,
  stepsFrom,
  stepsFromFunction,
  stepsIntoParameter,
} from "../semantics/value-flow.js";
import { ts } from "../syntax/compiler.js";
import { attributeNamed, attributeValue, elementOf, isEventName, isIntrinsic } from "../syntax/elements.js";
import { isAsync, ownNodes } from "../syntax/functions.js";
import { contains, descendants, enclosingFunction, type FunctionNode, memberName } from "../syntax/nodes.js";
import { bindingOf, isValueReference } from "../syntax/scopes.js";
import type { Workspace } from "../workspace/workspace.js";
import { isKeptInState, isShownAsRendered } from "./element-flow.js";
import { isEffect, listsAllInputs } from "./hooks.js";
import { givenTo, guardWithin, type Instance, type OwnerFormula, truthOfGiven } from "./instances.js";
import { canSubmitWhen, maySubmitOnClick } from "./submitters.js";
import { type ElementTarget, stepsIntoComponent, elementTargetsOf } from "./targets.js";

/** An event of the page through which a callback is called, at once and as the last render has passed it. */
export interface Trigger {
  event: string;
  /** From the owner's element down to the one that hears the event. */
  elements: readonly ts.JsxOpeningLikeElement[];
  enabled: OwnerFormula;
  /** Whether the element that hears it may be or hold a submit button. */
  maySubmit: () => boolean;
}

/** Every way in which a callback that an element is given can be called. */
export interface CallbackUses {
  triggers: Trigger[];
  /** Where it goes to code that can call it at any time, and in the closure of any render. */
  escapes: ts.Node[];
  /** The effects that call it at once. Each is among the escapes too. */
  effects: ts.CallExpression[];
  /** It passes a `memo` with a comparison of its own, or its element is put into state: the first one may stay. */
  mayFreeze: boolean;
}

/** What a known library fires only for a user's event, on something that is shown. */
const USER_EVENT =
  /^on(Click|DoubleClick|Press|Change|ValueChange|CheckedChange|Input|Select|Blur|Focus|Paste|EscapeKeyDown|(Key|Mouse|Pointer|Touch)[A-Z]\w*)$/;
/** What a disabled control does not fire. */
const NEEDS_ENABLED = /^on(Click|DoubleClick|Press|Change|ValueChange|CheckedChange|Input|Key[A-Z]\w*)$/;
const CONTROLS = wordSet("button input select textarea");
const MOST_STEPS = 500;

export function callbackUsesOf(attribute: ts.JsxAttribute, workspace: Workspace): CallbackUses {
  return usesIn(workspace)(attribute);
}

const usesIn = memoized(
  (workspace: Workspace) => memoized((attribute: ts.JsxAttribute) => new CallbackSearch(workspace).from(attribute)),
  new WeakMap(),
);

/** Where the search stands. */
interface Place {
  instance: Instance | undefined;
  enabled: OwnerFormula;
  /** The helper that the callback has been handed to. */
  frame: Frame | undefined;
  /** A function that calls itself is not followed a second time. */
  passed: readonly ts.Node[];
}

class CallbackSearch {
  private readonly uses: CallbackUses = { triggers: [], escapes: [], effects: [], mayFreeze: false };
  private budget = MOST_STEPS;

  constructor(private readonly workspace: Workspace) {}

  from(attribute: ts.JsxAttribute): CallbackUses {
    this.takeProp(elementOf(attribute), [attribute.name.getText()], {
      instance: undefined,
      enabled: true,
      frame: undefined,
      passed: [],
    });
    return this.uses;
  }

  private escape(node: ts.Node): void {
    this.uses.escapes.push(node);
  }

  private visit(node: ts.Expression, path: KeyPath, place: Place): void {
    if (this.budget-- <= 0) return this.escape(node);
    const enabled = allOf(place.enabled, guardWithin(node, place.instance));
    if (enabled !== false) this.take(stepsFrom(node, path, this.workspace), { ...place, enabled });
  }

  private take(steps: readonly FlowStep[], place: Place): void {
    for (const step of steps) {
      switch (step.kind) {
        case "moves":
          this.visit(step.node, step.path, place);
          break;
        case "called":
          this.takeCall(step.call, place);
          break;
        case "returned":
          this.takeResult(step.fn, step.path, place);
          break;
        case "argument":
          this.takeArgument(step, place);
          break;
        case "prop":
          this.takeProp(step.element, step.path, place);
          break;
        case "member":
        case "lost":
          this.escape(step.node);
      }
    }
  }

  /** A function that calls it at once counts as the callback. */
  private takeCall(call: Call, place: Place): void {
    const fn = enclosingFunction(call);
    if (!fn || fn === place.instance?.component.node || place.passed.includes(fn) || !runsOnceAndAtOnce(call, fn))
      return this.escape(call);
    if (ts.isCallExpression(fn.parent) && isEffect(fn.parent)) this.uses.effects.push(fn.parent);
    const next = { ...place, passed: [...place.passed, fn] };
    if (place.frame?.fn === fn && place.frame.call)
      return this.takeCall(place.frame.call, { ...next, frame: place.frame.outer });
    const isLifecycle = ts.isClassLike(fn.parent) && /^(render|component\w+)$/.test(memberName(fn.name) ?? "");
    if (isLifecycle) this.escape(call);
    else this.take(stepsFromFunction(fn, [], this.workspace), next);
  }

  private takeResult(fn: FunctionNode, path: KeyPath, place: Place): void {
    const { frame } = place;
    const memo = ts.isCallExpression(fn.parent) && reactCallOf(fn.parent) === "useMemo" ? fn.parent : undefined;
    if (frame?.fn === fn && frame.call && !isAsync(fn)) this.visit(frame.call, path, { ...place, frame: frame.outer });
    else if (memo && listsAllInputs(memo)) this.visit(memo, path, place);
    else this.escape(fn);
  }

  private takeArgument({ call, node, path }: FlowStep & { kind: "argument" }, place: Place): void {
    const fn = ownFunctionOf(call.expression, this.workspace);
    const position = call.arguments?.indexOf(node) ?? -1;
    if (fn)
      this.take(stepsIntoParameter(fn, position, path, this.workspace), {
        ...place,
        frame: { fn, call, outer: place.frame },
      });
    else if (ts.isCallExpression(call) && reactCallOf(call) === "useCallback" && listsAllInputs(call))
      this.visit(call, path, place);
    else this.escape(call);
  }

  private takeProp(element: ts.JsxOpeningLikeElement, path: KeyPath, outer: Place): void {
    const { instance } = outer;
    if (!isShownAsRendered(element, this.workspace)) this.escape(element);
    this.uses.mayFreeze ||= isKeptInState(element, this.workspace);
    const [event = "", inner] = path;
    for (const target of elementTargetsOf(element, this.workspace)) {
      if (target.kind === "own") {
        if (target.memo === "compared") {
          this.escape(element);
          this.uses.mayFreeze = true;
        }
        const place = {
          ...outer,
          instance: { component: target.component, element, parent: instance },
          frame: undefined,
          passed: [],
        };
        this.take(stepsIntoComponent(target.component, path, this.workspace), place);
        continue;
      }
      if (inner !== undefined || !firesWhileShown(target, event)) this.escape(element);
      const enabled = allOf(outer.enabled, this.canFireWhen(element, target, event, instance));
      const maySubmit = once(() => maySubmitOnClick(element, target, instance, this.workspace));
      this.uses.triggers.push({ event, elements: [...elementsDownTo(instance), element], enabled, maySubmit });
    }
  }

  private canFireWhen(
    element: ts.JsxOpeningLikeElement,
    target: ElementTarget,
    event: string,
    within: Instance | undefined,
  ): OwnerFormula {
    if (target.kind === "dom" && target.tag === "form" && event === "onSubmit")
      return canSubmitWhen(element, within, this.workspace);
    const isControl =
      target.kind === "dom" ? CONTROLS.has(target.tag ?? "") : target.kind === "library" && target.isControl;
    return !isControl || !NEEDS_ENABLED.test(event) || negated(truthOfGiven(givenTo(element, "disabled", within)));
  }
}

function firesWhileShown(target: ElementTarget, event: string): boolean {
  return target.kind === "dom"
    ? isEventName(event)
    : target.kind === "library" && target.isKnown && USER_EVENT.test(event);
}

function runsOnceAndAtOnce(call: ts.Node, fn: FunctionNode): boolean {
  const isInLoop = ts.findAncestor(call, (node) => node === fn || ts.isIterationStatement(node, false)) !== fn;
  return !isInLoop && !fn.asteriskToken && ownNodes(fn, ts.isAwaitExpression).every(({ end }) => end >= call.end);
}

function elementsDownTo(instance: Instance | undefined): ts.JsxOpeningLikeElement[] {
  return instance ? [...elementsDownTo(instance.parent), instance.element] : [];
}

/** Whether one event of the browser can set off `other` after `first`. Both then run in the closure of one render. */
export function mayFollow(first: Trigger, other: Trigger): boolean {
  if (first === other || !areOfOneEvent(first, other)) return precedesSubmit(first, other);
  const [one, another] = partingOf(first, other);
  if (!one || !another) return true;
  return mayHoldElement(another, one)
    ? !other.event.endsWith("Capture")
    : mayHoldElement(one, another) && first.event.endsWith("Capture");
}

/** A browser clicks a form's submit button before it submits, also on Enter. Whether `click` may hear of that. */
export function precedesSubmit(click: Trigger, submit: Trigger): boolean {
  if (!click.event.startsWith("onClick") || !submit.event.startsWith("onSubmit")) return false;
  const [clicked, form] = partingOf(click, submit);
  if (clicked && form && mayHoldElement(clicked, form)) return true;
  const namesForm = click.elements.some((element) => attributeNamed(element, "form"));
  return click.maySubmit() && (!clicked || !form || namesForm || mayHoldElement(form, clicked));
}

/** The first elements in which the ways to two triggers differ. */
function partingOf(first: Trigger, other: Trigger): (ts.JsxOpeningLikeElement | undefined)[] {
  const parting = first.elements.findIndex((element, index) => element !== other.elements[index]);
  return [first.elements[parting], other.elements[parting]];
}

/** React makes `onChange` of the `input` event, and for a checkbox of the click. */
function areOfOneEvent(first: Trigger, other: Trigger): boolean {
  const sourcesOf = ({ event, elements }: Trigger): string[] => {
    const name = event.replace(/Capture$/, "");
    if (name !== "onChange") return [name];
    const element = elements.at(-1);
    const type = element && attributeValue(attributeNamed(element, "type"));
    const isText =
      element &&
      isIntrinsic(element) &&
      !element.attributes.properties.some(ts.isJsxSpreadAttribute) &&
      (!type || (ts.isStringLiteral(type) && !["checkbox", "radio"].includes(type.text)));
    return [name, "onInput", ...(isText ? [] : ["onClick"])];
  };
  return shared(sourcesOf(first), sourcesOf(other)).length > 0;
}

/** Inside it as it is written, or through a constant or a function that it names. */
export function mayHoldElement(outer: ts.JsxOpeningLikeElement, inner: ts.JsxOpeningLikeElement): boolean {
  return codeWithin(outer).some((node) => contains(node, inner));
}

const codeWithin = memoized((outer: ts.JsxOpeningLikeElement): ts.Node[] => {
  const namedIn = (node: ts.Node): ts.Node[] =>
    descendants(node, ts.isIdentifier)
      .filter(isValueReference)
      .flatMap((name) => {
        const declared = bindingOf(name)?.parent;
        return declared &&
          (ts.isVariableDeclaration(declared) || ts.isFunctionDeclaration(declared)) &&
          !contains(declared, outer)
          ? [declared]
          : [];
      });
  return [...closure<ts.Node>([ts.isJsxOpeningElement(outer) ? outer.parent : outer], namedIn)];
}, new WeakMap());
