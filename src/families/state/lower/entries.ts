import {
  type ComponentFinder,
  disabledBy,
  disabledWhen,
  elementOf,
  firesOnlyWhileShown,
  isCalledLater,
  submitButtonsOf,
} from "../../../react/enabled.js";
import { declaredFunction, functionBehind, holderOf, nameOfFunction, ownNodes } from "../../../react/functions.js";
import { dependenciesOf, isEffect, isMemo, reactCallOf } from "../../../react/hooks.js";
import { ts } from "../../../syntax/compiler.js";
import {
  calleeName,
  contains,
  type FunctionNode,
  isFunctionNode,
  isWrapper,
  memberName,
} from "../../../syntax/nodes.js";
import { referencesTo } from "../../../syntax/scopes.js";
import { ALWAYS, both, either, type RowFormula, negation, NEVER } from "../machine/formula.js";
import { dependenciesAt, fieldsBehind } from "../read/dependencies.js";
import { rowFormulaOf, rowGuardOf, type FieldReader } from "../read/guards.js";
import { isMarkup, operatorOf } from "../read/literals.js";
import { fieldReaderOf } from "../read/state-reads.js";
import type { Obstacle, Write } from "../read/writes.js";
import { LIST_METHOD } from "./calls.js";
import type { StateCode } from "./context.js";
import type { Relevance } from "./relevance.js";

/** What an entry point runs: a handler, a setter that a child is given, or a `dispatch` that has escaped. */
export type EntryTarget =
  | { kind: "handler"; fn: FunctionNode }
  | { kind: "setter"; write: Write }
  | { kind: "dispatch"; reducer: FunctionNode };

/** A way for the outside to run some of the owner's code. */
export type EntryPoint = { target: EntryTarget; words: string } & (
  | { runBy: "user"; attribute: ts.JsxAttribute; enabled: RowFormula }
  /** Code can call at any time; and where it is `stale`, with the closure of an older render. */
  | { runBy: "code"; stale: boolean }
);

/** Walks what a function component or hook evaluates while it renders, to find where its handlers go. */
export class EntryPointFinder {
  readonly entries: EntryPoint[] = [];
  readonly obstacles: Obstacle[] = [];

  private readonly view: FieldReader;
  private readonly walking = new Set<FunctionNode>();
  private readonly find: ComponentFinder = (tag) => declaredFunction(tag, this.code.types);

  constructor(
    private readonly code: StateCode,
    private readonly relevance: Relevance,
  ) {
    this.view = fieldReaderOf(
      code.reads.filter((read) => code.sees(read) === "captured"),
      true,
    );
  }

  walk(node: ts.Node, shown: RowFormula = ALWAYS): void {
    if (!this.relevance.acts(node) || isEffect(node)) return;
    if (ts.isCallExpression(node.parent) && dependenciesOf(node.parent) === node) return;
    const reducer = isCallee(node) ? undefined : this.code.dispatches.get(node);
    if (reducer) return this.addStale({ kind: "dispatch", reducer }, "an action is dispatched");
    const write = ts.isJsxExpression(node.parent) && ts.isIdentifier(node) ? this.code.writes.get(node) : undefined;
    if (write) {
      const words = `a child calls \`${node.getText()}\``;
      return void this.entries.push({ target: { kind: "setter", write }, words, runBy: "code", stale: false });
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

  escape(fn: FunctionNode, words = `\`${nameOfFunction(fn) ?? "a callback"}\` is called`): void {
    this.addStale({ kind: "handler", fn }, words);
  }

  private addStale(target: EntryTarget, words: string): void {
    const isKnown = this.entries.some(
      (entry) => entry.runBy === "code" && entry.stale && codeOf(entry.target) === codeOf(target),
    );
    if (!isKnown) this.entries.push({ target, words, runBy: "code", stale: true });
  }

  private use(fn: FunctionNode, mention: ts.Node, shown: RowFormula): void {
    const here = both(shown, rowGuardOf(mention, this.view));
    const place = outermostValue(mention);
    const attribute =
      ts.isJsxExpression(place.parent) && ts.isJsxAttribute(place.parent.parent) ? place.parent.parent : undefined;
    const isHandler = attribute !== undefined && /^on[A-Z]/.test(attribute.name.getText());
    if (runsInRender(place)) this.walkInside(fn, here);
    else if (!isHandler && ownNodes(fn, ts.isExpression).some(isMarkup) && !this.actsItself(fn))
      this.walkInside(fn, ALWAYS);
    else if (!attribute) this.escape(fn);
    else if (isCalledLater(attribute, this.find) || this.isInStaleMemo(mention))
      this.escape(fn, wordsFor(attribute, fn));
    else if (!firesOnlyWhileShown(attribute))
      this.entries.push({
        target: { kind: "handler", fn },
        words: wordsFor(attribute, fn),
        runBy: "code",
        stale: false,
      });
    else
      this.entries.push({
        target: { kind: "handler", fn },
        words: wordsFor(attribute, fn),
        runBy: "user",
        attribute,
        enabled: both(here, this.enabledAt(attribute)),
      });
  }

  /** The handlers further out that the same event goes on to reach, in the closure of the same render. */
  bubblesTo(attribute: ts.JsxAttribute): FunctionNode[] {
    const event = attribute.name.getText();
    const around = this.entries.flatMap((entry) => {
      if (entry.runBy !== "user" || entry.target.kind !== "handler") return [];
      const [{ fn }, outer] = [entry.target, entry.attribute];
      const element = elementOf(outer);
      const holds =
        ts.isJsxOpeningElement(element) && element !== elementOf(attribute) && contains(element.parent, attribute);
      return holds && outer.name.getText() === event ? [{ fn, start: outer.pos }] : [];
    });
    return around.sort((a, b) => b.start - a.start).map(({ fn }) => fn);
  }

  private isInStaleMemo(node: ts.Node): boolean {
    const memo = ts.findAncestor(node.parent, isMemo);
    if (!memo || !ts.isCallExpression(memo)) return false;
    const { fields, sources, everyRender } = dependenciesAt(memo, this.code.owner.node, this.code.reads);
    return (
      !everyRender && fieldsBehind(memo, this.code.reads).some((field) => !fields.has(field) && !sources.has(field))
    );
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

  private enabledAt(attribute: ts.JsxAttribute): RowFormula {
    const unless = (disabled: ts.Expression | undefined): RowFormula =>
      disabled ? negation(rowFormulaOf(disabled, this.view)) : ALWAYS;
    const buttons = submitButtonsOf(attribute);
    if (buttons.length === 0) return unless(disabledBy(attribute, this.find));
    const shown = buttons.map((button) => rowGuardOf(button, this.view));
    const usable = buttons.map((button, index) =>
      both(shown[index] ?? ALWAYS, unless(disabledWhen(button, this.find))),
    );
    // A form that shows no submit button can still be sent with Enter.
    const formShown = JSON.stringify(rowGuardOf(elementOf(attribute), this.view));
    const hasButton = shown.some((guard) => JSON.stringify(guard) === formShown);
    return either(usable.reduce(either, NEVER), hasButton ? NEVER : negation(shown.reduce(either, NEVER)));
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

function runsInRender(node: ts.Node): boolean {
  const { parent } = node;
  if (!ts.isCallExpression(parent)) return false;
  return isCallee(node) || reactCallOf(parent) === "useMemo" || LIST_METHOD.test(calleeName(parent) ?? "");
}

/** Looks through `busy ? undefined : handler` and `enabled && handler`. */
function outermostValue(node: ts.Node): ts.Node {
  const { parent } = node;
  const passesOn =
    isWrapper(parent) || ts.isConditionalExpression(parent) || /^(&&|\|\||\?\?)$/.test(operatorOf(parent) ?? "");
  return passesOn ? outermostValue(parent) : node;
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
