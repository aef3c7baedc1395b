import { allOf, anyOf, mapAtoms } from "../../../base/formula.js";
import { callbackUsesOf, mayFollow, type Trigger } from "../../../react/callbacks.js";
import { triggersFiredBy } from "../../../react/dispatches.js";
import { dependenciesOf, isEffect } from "../../../react/hooks.js";
import { callTimingReaches, traitsOfCallee } from "../../../semantics/callees.js";
import { functionBehind, holderOf, nameOfFunction } from "../../../semantics/functions.js";
import { reactCallOf } from "../../../semantics/react-calls.js";
import { ts } from "../../../syntax/compiler.js";
import { attributeNamed, attributeValue, elementOf, isEventName, isIntrinsic } from "../../../syntax/elements.js";
import { ownNodes } from "../../../syntax/functions.js";
import { type FunctionNode, isFunctionNode, isMarkup, memberName } from "../../../syntax/nodes.js";
import { choiceAround } from "../../../syntax/operators.js";
import { referencesTo } from "../../../syntax/scopes.js";
import type { Workspace } from "../../../workspace/workspace.js";
import type { RowFormula } from "../machine/formula.js";
import { type FieldReader, rowFormulaOf, rowGuardOf } from "../read/guards.js";
import { fieldReaderOf } from "../read/state-reads.js";
import { tagValueAt } from "../read/tags.js";
import type { Obstacle, Write } from "../read/writes.js";
import type { StateCode } from "./context.js";
import type { Relevance } from "./relevance.js";
import { isInStaleMemo } from "./stale-guards.js";

/** What an entry point runs: a handler, a setter that a child is given, or a `dispatch` that has escaped. */
export type EntryTarget =
  | { kind: "handler"; fn: FunctionNode }
  | { kind: "setter"; write: Write }
  | { kind: "dispatch"; reducer: FunctionNode };

/** A way for the outside to run some of the owner's code. `triggers` are the events that are seen to do so. */
export type EntryPoint = { target: EntryTarget; words: string; triggers: readonly Trigger[] } & (
  | { runBy: "user"; attribute: ts.JsxAttribute; enabled: RowFormula }
  /** At any time, and in the closure of any render. `mentions` are the places where it leaves the owner's sight. */
  | { runBy: "code"; mentions: readonly ts.Node[] }
);

/** Walks what a function component or hook evaluates while it renders, to find where its handlers go. */
export class EntryPointFinder {
  readonly entries: EntryPoint[] = [];
  readonly obstacles: Obstacle[] = [];

  private readonly view: FieldReader;
  private readonly walking = new Set<FunctionNode>();

  constructor(
    private readonly code: StateCode,
    private readonly relevance: Relevance,
  ) {
    this.view = fieldReaderOf(
      code.reads.filter((read) => code.sees(read) === "captured"),
      true,
      (index, node) => {
        const field = code.fields[index];
        return field?.role === "tag" ? tagValueAt(node, field.values, code.types)?.literal : undefined;
      },
    );
  }

  walk(node: ts.Node, shown: RowFormula = true): void {
    if (!this.relevance.acts(node) || isEffect(node)) return;
    if (ts.isCallExpression(node.parent) && dependenciesOf(node.parent) === node) return;
    const reducer = isCallee(node) ? undefined : this.code.dispatches.get(node);
    if (reducer) return this.addEscaped({ kind: "dispatch", reducer }, "an action is dispatched", node);
    const write = ts.isJsxExpression(node.parent) && ts.isIdentifier(node) ? this.code.writes.get(node) : undefined;
    if (write) {
      const words = `a child calls \`${node.getText()}\``;
      return this.addEscaped({ kind: "setter", write }, words, node);
    }
    if (this.relevance.isSeed(node)) {
      return void this.obstacles.push({ code: "write-in-render", node, message: "This runs while the owner renders." });
    }
    const declared = declaredBy(node);
    if (declared) return referencesTo(declared.name).length === 0 ? this.escape(declared.fn) : undefined;
    const fn = isFunctionNode(node) ? node : ts.isExpression(node) ? functionBehind(node) : undefined;
    if (fn) this.use(fn, node, shown);
    else ts.forEachChild(node, (child) => this.walk(child, shown));
  }

  escape(fn: FunctionNode, mention: ts.Node = fn): void {
    this.addEscaped({ kind: "handler", fn }, `\`${nameOfFunction(fn) ?? "a callback"}\` is called`, mention);
  }

  /** The handlers that the same event can go on to reach, in the closure of the same render. Innermost first, and a form's last. */
  followersOf({ triggers }: EntryPoint): FunctionNode[] {
    const following = this.entries.flatMap((other) => {
      const trigger = other.triggers.find((each) => triggers.some((first) => mayFollow(first, each)));
      return trigger && other.runBy === "user" && other.target.kind === "handler"
        ? [{ fn: other.target.fn, element: elementOf(other.attribute), isSubmit: trigger.event.startsWith("onSubmit") }]
        : [];
    });
    const inOrder = following.sort((a, b) => Number(a.isSubmit) - Number(b.isSubmit) || b.element.pos - a.element.pos);
    // One element calls its own in an order that is not known.
    const again = inOrder.filter((one, index) => inOrder[index + 1]?.element === one.element);
    return [...inOrder, ...again].map(({ fn }) => fn);
  }

  firedBy(call: ts.CallExpression): FunctionNode[] {
    const isFired = triggersFiredBy(call, this.code.types.workspace);
    return this.entries.flatMap(({ runBy, target, triggers }) =>
      runBy === "user" && target.kind === "handler" && triggers.some(isFired) ? [target.fn] : [],
    );
  }

  private addEscaped(target: EntryTarget, words: string, mention: ts.Node, triggers: readonly Trigger[] = []): void {
    const known = this.entries.find((entry) => entry.runBy === "code" && codeOf(entry.target) === codeOf(target));
    if (known?.runBy !== "code")
      return void this.entries.push({ target, words, triggers, runBy: "code", mentions: [mention] });
    known.triggers = [...known.triggers, ...triggers];
    known.mentions = [...known.mentions, mention];
  }

  private use(fn: FunctionNode, mention: ts.Node, shown: RowFormula): void {
    const { workspace } = this.code.types;
    const here = allOf(shown, rowGuardOf(mention, this.view));
    const place = outermostValue(mention);
    const attribute =
      ts.isJsxExpression(place.parent) && ts.isJsxAttribute(place.parent.parent) ? place.parent.parent : undefined;
    const isHandler = attribute !== undefined && isEventName(attribute.name.getText());
    if (runsInRender(place, workspace)) this.walkInside(fn, here);
    else if (!isHandler && ownNodes(fn, ts.isExpression).some(isMarkup) && !this.actsItself(fn))
      this.walkInside(fn, true);
    else if (attribute) this.useAsProp(fn, attribute, here);
    else this.escape(fn, mention);
    const takers = attribute ? callbackUsesOf(attribute, workspace).escapes : [place.parent];
    if (takers.some((taker) => runsInTransition(taker, workspace))) {
      this.obstacles.push({
        code: "unsupported-flow",
        node: mention,
        message: "This runs in a transition, which renders its setters apart from the others.",
      });
    }
  }

  private useAsProp(fn: FunctionNode, attribute: ts.JsxAttribute, shown: RowFormula): void {
    const { triggers, escapes } = callbackUsesOf(attribute, this.code.types.workspace);
    const [target, words] = [{ kind: "handler", fn } as const, wordsFor(attribute, fn)];
    if (escapes.length > 0 || triggers.length === 0 || isInStaleMemo(attribute, this.code))
      return this.addEscaped(target, words, attribute, triggers);
    const enabled = mapAtoms(anyOf(...triggers.map((each) => each.enabled)), ({ expression }) =>
      rowFormulaOf(expression, this.view),
    );
    this.entries.push({ target, words, triggers, runBy: "user", attribute, enabled: allOf(shown, enabled) });
  }

  private walkInside(fn: FunctionNode, shown: RowFormula): void {
    if (this.walking.has(fn) || !fn.body) return;
    this.walking.add(fn);
    this.walk(fn.body, shown);
    this.walking.delete(fn);
  }

  private actsItself(fn: FunctionNode, seen = new Set([fn])): boolean {
    return ownNodes(fn, ts.isExpression).some((node) => {
      if (this.relevance.isSeed(node)) return true;
      const inner = ts.isCallExpression(node.parent) && this.relevance.acts(node) ? functionBehind(node) : undefined;
      return inner !== undefined && !seen.has(inner) && this.actsItself(inner, seen.add(inner));
    });
  }
}

function codeOf(target: EntryTarget): ts.Node {
  switch (target.kind) {
    case "handler":
      return target.fn;
    case "setter":
      return target.write.node;
    case "dispatch":
      return target.reducer;
  }
}

function declaredBy(node: ts.Node): { name: ts.Identifier; fn: FunctionNode } | undefined {
  if (ts.isFunctionDeclaration(node)) return node.name && { name: node.name, fn: node };
  if (!ts.isVariableDeclaration(node) || !ts.isIdentifier(node.name) || !node.initializer) return undefined;
  const fn = functionBehind(node.name);
  return fn && (holderOf(fn) === node || functionBehind(node.initializer) === fn) ? { name: node.name, fn } : undefined;
}

function isCallee(node: ts.Node): boolean {
  return ts.isCallExpression(node.parent) && node.parent.expression === node;
}

function runsInRender(node: ts.Node, workspace: Workspace): boolean {
  const { parent } = node;
  if (!ts.isCallExpression(parent)) return false;
  return (
    isCallee(node) ||
    reactCallOf(parent) === "useMemo" ||
    traitsOfCallee(parent.expression, workspace).callbacks === "now"
  );
}

/** A form's action, or what `useActionState` and its like are given. */
function runsInTransition(taker: ts.Node, workspace: Workspace): boolean {
  if (ts.isJsxOpeningLikeElement(taker))
    return isIntrinsic(taker) && ["action", "formAction"].some((name) => attributeValue(attributeNamed(taker, name)));
  return ts.isCallExpression(taker) && callTimingReaches(taker, "transition", workspace);
}

/** Looks through `busy ? undefined : handler` and `enabled && handler`. */
function outermostValue(node: ts.Node): ts.Node {
  const around = choiceAround(node);
  return around ? outermostValue(around) : node;
}

function wordsFor(attribute: ts.JsxAttribute, fn: FunctionNode): string {
  const element = elementOf(attribute);
  const event = memberName(attribute.name) ?? "";
  const texts = ts.isJsxOpeningElement(element) ? element.parent.children.filter(ts.isJsxText) : [];
  const label = texts.map(({ text }) => text.trim().replace(/\s+/g, " ")).find((text) => /^\p{L}.{1,30}$/u.test(text));
  const name = nameOfFunction(fn);
  if (event === "onSubmit") return "submit the form";
  if (event === "onClick")
    return label
      ? `click ${label}`
      : `click the <${element.tagName.getText()}>${name ? ` that calls \`${name}\`` : ""}`;
  return `<${element.tagName.getText()}> fires \`${event}\``;
}
