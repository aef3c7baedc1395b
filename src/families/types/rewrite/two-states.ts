import { capitalized } from "../../../base/naming.js";
import { habitsOf, quoted } from "../../../edit/code-style.js";
import { code, type Edit, replace } from "../../../edit/edits.js";
import {
  and,
  compare,
  conditional,
  type Expression,
  expressionOf,
  primary,
  replaceExpression,
} from "../../../edit/precedence.js";
import { hookDependingOn, isWritten } from "../../../react/prop-reads.js";
import { ts } from "../../../syntax/compiler.js";
import { descendants, memberName } from "../../../syntax/nodes.js";
import { readsOf, referencesToLocal, type Slot, type SlotUses, type Write } from "../read/slots.js";
import { isAccess } from "../read/type-uses.js";
import { isTested, testOfFlag } from "./flag-tests.js";

export interface TwoStates {
  tag: string;
  on: string;
  off: string;
}

export interface Flag {
  slot: Slot;
  uses: SlotUses;
  /** The strings that name it as a key of `Pick` or `Omit`. */
  keys: readonly ts.StringLiteralLike[];
  mayBeUndefined(expression: ts.Expression): boolean;
}

/** Puts a tag with two values in the place of a boolean. */
export class TwoStatesRewriter {
  private readonly reads: ReadonlySet<ts.Expression>;
  private readonly localNames = new Map<ts.Node, string>();
  /** Reads that a larger edit has taken in. */
  private readonly done = new Set<ts.Node>();

  constructor(
    private readonly flag: Flag,
    private readonly names: TwoStates,
  ) {
    this.reads = new Set(readsOf(flag.uses));
    for (const local of flag.uses.locals) {
      const isAliased = ts.isBindingElement(local) && local.propertyName !== undefined;
      const name = isAliased ? `${local.name.getText()}${capitalized(names.tag)}` : names.tag;
      for (const node of [local, ...referencesToLocal(local)]) this.localNames.set(node, name);
    }
  }

  edits(): Edit[] {
    const { uses, keys } = this.flag;
    const writes = uses.writes.flatMap((write) => this.write(write));
    const targets = [...uses.accesses, ...uses.locals.flatMap(referencesToLocal)].filter(isWritten);
    return [
      ...this.declaration(),
      ...uses.locals.filter(ts.isBindingElement).flatMap((element) => this.binding(element)),
      ...keys.map((key) => replace(key, this.literal(this.names.tag, key).code)),
      ...writes,
      ...targets.map((target) => replaceExpression(target, this.tagIn(target))),
      ...[...this.reads].flatMap((read) => (this.done.has(read) ? [] : this.read(read))),
    ];
  }

  /** The values that would have to be evaluated twice to keep `undefined` apart from `false`, and cannot be. */
  unrepeatable(): ts.Expression[] {
    const written = this.tellsUndefinedApart()
      ? this.flag.uses.writes.flatMap(({ value }) => (value && !this.reads.has(value) ? [value] : []))
      : [];
    const read = [...this.reads].filter((each) => !isTested(each) && !testOfFlag(each));
    const hasEffects = (node: ts.Node): boolean =>
      [node, ...descendants(node, ts.isExpression)].some(
        (each) => ts.isCallExpression(each) || ts.isAwaitExpression(each),
      );
    return [...written, ...read].filter((each) => hasEffects(each) && this.flag.mayBeUndefined(each));
  }

  private tellsUndefinedApart(): boolean {
    const hasOtherDefault = this.flag.uses.locals.some(
      ({ initializer }) => initializer && initializer.kind !== ts.SyntaxKind.FalseKeyword,
    );
    const isBlind = (read: ts.Expression): boolean =>
      testOfFlag(read)?.state === "on" || (!testOfFlag(read) && isTested(read));
    return hasOtherDefault || [...this.reads].some((read) => this.flag.mayBeUndefined(read) && !isBlind(read));
  }

  private declaration(): Edit[] {
    const { slot } = this.flag;
    const union = code`${this.state("on", slot).code} | ${this.state("off", slot).code}`;
    const keyword = descendants(slot, ts.isTypeNode).find(({ kind }) => kind === ts.SyntaxKind.BooleanKeyword);
    return keyword && slot.type
      ? [replace(slot.name, this.names.tag), replace(keyword, union)]
      : [replace(slot.name, code`${this.names.tag}: ${union}`)];
  }

  private binding(element: ts.BindingElement): Edit[] {
    const key = element.propertyName ? [replace(element.propertyName, this.names.tag)] : [];
    return [...key, replace(element.name, this.localNames.get(element) ?? this.names.tag)];
  }

  private write({ entry, value }: Write): Edit[] {
    const { tag } = this.names;
    if (!entry) return value ? [replaceExpression(value, this.stateFor(value))] : [];
    const file = entry.getSourceFile();
    if (ts.isJsxAttribute(entry)) {
      const constant =
        !value || value.kind === ts.SyntaxKind.TrueKeyword
          ? "on"
          : value.kind === ts.SyntaxKind.FalseKeyword
            ? "off"
            : undefined;
      if (constant) return [replace(entry, `${tag}=${quoted(this.names[constant], habitsOf(file).jsxQuote)}`)];
    }
    if (!value) return [];
    const state = this.stateFor(value);
    if (ts.isShorthandPropertyAssignment(entry))
      return [replace(entry, this.localNames.get(value) === tag ? tag : code`${tag}: ${state.code}`)];
    return [...(entry.name ? [replace(entry.name, tag)] : []), replaceExpression(value, state)];
  }

  /** The tag's value for a boolean's. */
  private stateFor(value: ts.Expression): Expression {
    if (value.kind === ts.SyntaxKind.TrueKeyword) return this.state("on", value);
    if (value.kind === ts.SyntaxKind.FalseKeyword) return this.state("off", value);
    if (memberName(value) === "undefined") return primary("undefined");
    if (this.reads.has(value)) return this.taken(value);
    const [on, off] = [this.state("on", value), this.state("off", value)];
    if (ts.isPrefixUnaryExpression(value) && value.operator === ts.SyntaxKind.ExclamationToken) {
      const { operand } = value;
      return conditional(
        this.reads.has(operand) ? compare(this.taken(operand), "===", on) : expressionOf(operand),
        off,
        on,
      );
    }
    const state = conditional(expressionOf(value), on, off);
    if (!this.flag.mayBeUndefined(value) || !this.tellsUndefinedApart()) return state;
    return conditional(compare(expressionOf(value), "===", primary("undefined")), primary("undefined"), state);
  }

  private read(read: ts.Expression): Edit[] {
    const { parent } = read;
    const tag = this.tagIn(read);
    const isSure = !this.flag.mayBeUndefined(read);
    const comparesTwo =
      ts.isBinaryExpression(parent) &&
      /^[!=]==?$/.test(parent.operatorToken.getText()) &&
      this.reads.has(parent.left) &&
      this.reads.has(parent.right);
    const asksIfUndefined =
      ts.isBinaryExpression(parent) &&
      /^[!=]==? ?(undefined|null)$/.test(`${parent.operatorToken.getText()}${parent.right.getText()}`);
    if (comparesTwo || asksIfUndefined || hookDependingOn(parent)) return [replaceExpression(read, tag)];

    const test = testOfFlag(read);
    // Where the test is a write's whole value, that edit has its span already.
    if (test && !this.flag.uses.writes.some(({ value }) => value === test.node)) {
      const other = test.state === "on" ? "off" : "on";
      const [operator, state] = test.isEqual
        ? (["===", test.state] as const)
        : isSure
          ? (["===", other] as const)
          : (["!==", test.state] as const);
      return [replaceExpression(test.node, compare(tag, operator, this.state(state, read)))];
    }
    const isOn = compare(tag, "===", this.state("on", read));
    return [replaceExpression(read, isSure || isTested(read) ? isOn : and(tag, isOn))];
  }

  private taken(read: ts.Expression): Expression {
    this.done.add(read);
    return this.tagIn(read);
  }

  private tagIn(use: ts.Expression): Expression {
    if (!isAccess(use)) return primary(this.localNames.get(use) ?? this.names.tag);
    if (ts.isPropertyAccessExpression(use))
      return primary(code`${{ start: use.getStart(), end: use.name.getStart() }}${this.names.tag}`);
    return primary(code`${use.expression}${use.questionDotToken ? "?." : "."}${this.names.tag}`);
  }

  private state(state: "on" | "off", at: ts.Node): Expression {
    return this.literal(this.names[state], at);
  }

  private literal(text: string, at: ts.Node): Expression {
    return primary(quoted(text, habitsOf(at.getSourceFile()).quote));
  }
}
