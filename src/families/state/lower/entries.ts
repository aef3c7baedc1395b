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
import { ALWAYS, both, either, type Formula, negation, NEVER } from "../machine/formula.js";
import { dependenciesAt, fieldsBehind } from "../read/dependencies.js";
import { formulaOf, guardOf, type Viewpoint } from "../read/guards.js";
import { isMarkup, operatorOf } from "../read/literals.js";
import { viewpointOf } from "../read/state-reads.js";
import type { Obstacle, Write } from "../read/writes.js";
import { LIST_METHOD } from "./calls.js";
import type { StateCode } from "./context.js";
import type { Relevance } from "./relevance.js";

/** A way for the outside to run a handler. With neither function nor write, it is a `dispatch` that has escaped. */
export interface Entry {
  fn: FunctionNode | undefined;
  /** A setter that a child is given. */
  write?: Write;
  words: string;
  enabled: Formula;
  /** Code calls it, and not only a user. */
  escaped: boolean;
  /** It may be the closure of an older render. */
  stale: boolean;
  /** Where a user sets it off. */
  attribute?: ts.JsxAttribute;
}

/** Walks what a function component or hook evaluates while it renders, to find where its handlers go. */
export class EntryFinder {
  readonly entries: Entry[] = [];
  readonly obstacles: Obstacle[] = [];

  private readonly view: Viewpoint;
  private readonly walking = new Set<FunctionNode>();
  private readonly find: ComponentFinder = (tag) => declaredFunction(tag, this.code.types);

  constructor(
    private readonly code: StateCode,
    private readonly relevance: Relevance,
  ) {
    this.view = viewpointOf(
      code.reads.filter((read) => code.sees(read) === "captured"),
      true,
    );
  }

  walk(node: ts.Node, shown: Formula = ALWAYS): void {
    if (!this.relevance.acts(node) || isEffect(node)) return;
    if (ts.isCallExpression(node.parent) && dependenciesOf(node.parent) === node) return;
    if (this.code.reducer?.dispatches.has(node) && !isCallee(node))
      return this.escape(undefined, "an action is dispatched");
    const write = ts.isJsxExpression(node.parent) && ts.isIdentifier(node) ? this.code.writes.get(node) : undefined;
    if (write) {
      const words = `a child calls \`${node.getText()}\``;
      return void this.entries.push({ fn: undefined, write, words, enabled: ALWAYS, escaped: true, stale: false });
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

  escape(fn: FunctionNode | undefined, words = `\`${(fn && nameOfFunction(fn)) ?? "a callback"}\` is called`): void {
    if (this.entries.some((entry) => entry.fn === fn && entry.stale)) return;
    this.entries.push({ fn, words, enabled: ALWAYS, escaped: true, stale: true });
  }

  private use(fn: FunctionNode, mention: ts.Node, shown: Formula): void {
    const here = both(shown, guardOf(mention, this.view));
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
      this.entries.push({ fn, words: wordsFor(attribute, fn), enabled: ALWAYS, escaped: true, stale: false });
    else
      this.entries.push({
        fn,
        words: wordsFor(attribute, fn),
        enabled: both(here, this.enabledAt(attribute)),
        escaped: false,
        stale: false,
        attribute,
      });
  }

  /** The handlers further out that the same event goes on to reach, in the closure of the same render. */
  bubblesTo({ attribute }: Entry): FunctionNode[] {
    if (!attribute) return [];
    const event = attribute.name.getText();
    const around = this.entries.flatMap(({ fn, attribute: outer }) => {
      const element = outer && elementOf(outer);
      const holds =
        element &&
        ts.isJsxOpeningElement(element) &&
        element !== elementOf(attribute) &&
        contains(element.parent, attribute);
      return fn && holds && outer.name.getText() === event ? [{ fn, start: outer.pos }] : [];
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

  private walkInside(fn: FunctionNode, shown: Formula): void {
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

  private enabledAt(attribute: ts.JsxAttribute): Formula {
    const unless = (disabled: ts.Expression | undefined): Formula =>
      disabled ? negation(formulaOf(disabled, this.view)) : ALWAYS;
    const buttons = submitButtonsOf(attribute);
    if (buttons.length === 0) return unless(disabledBy(attribute, this.find));
    const shown = buttons.map((button) => guardOf(button, this.view));
    const usable = buttons.map((button, index) =>
      both(shown[index] ?? ALWAYS, unless(disabledWhen(button, this.find))),
    );
    // A form that shows no submit button can still be sent with Enter.
    const formShown = JSON.stringify(guardOf(elementOf(attribute), this.view));
    const hasButton = shown.some((guard) => JSON.stringify(guard) === formShown);
    return either(usable.reduce(either, NEVER), hasButton ? NEVER : negation(shown.reduce(either, NEVER)));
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
