import { capitalized } from "../../../base/naming.js";
import { codeStyleOf, quoted } from "../../../edit/code-style.js";
import { code, type Edit, replace } from "../../../edit/edits.js";
import { withImports } from "../../../edit/imports.js";
import {
  and,
  compare,
  conditional,
  type Expression,
  expressionOf,
  primary,
  replaceExpression,
} from "../../../edit/precedence.js";
import type { Rewrite } from "../../../finding/family.js";
import { hookWithDependencies } from "../../../react/hooks.js";
import { isAssigned } from "../../../syntax/assignments.js";
import { ts } from "../../../syntax/compiler.js";
import { descendants, isAccess, memberName } from "../../../syntax/nodes.js";
import type { Workspace } from "../../../workspace/workspace.js";
import type { TwoStates } from "../plan/design.js";
import { isTested, testOfFlag } from "../read/flag-tests.js";
import { referencesToLocal, slotReadsOf, type SlotWrite } from "../read/slots.js";
import { annotate } from "./annotations.js";

export function rewriteTwoStates(design: TwoStates, workspace: Workspace): Rewrite {
  const { edits, wanted } = annotate(design.uses.annotations);
  return { edits: withImports(workspace, [...edits, ...new TwoStatesRewriter(design).edits()], wanted), declares: [] };
}

/** Puts a tag with two values in the place of a boolean. */
class TwoStatesRewriter {
  private readonly reads: ReadonlySet<ts.Expression>;
  private readonly localNames = new Map<ts.Node, string>();
  /** Reads that a larger edit has taken in. */
  private readonly done = new Set<ts.Node>();

  constructor(private readonly flag: TwoStates) {
    const { names } = flag;
    this.reads = new Set(slotReadsOf(flag.uses));
    for (const local of flag.uses.locals) {
      const isAliased = ts.isBindingElement(local) && local.propertyName !== undefined;
      const name = isAliased ? `${local.name.getText()}${capitalized(names.tag)}` : names.tag;
      for (const node of [local, ...referencesToLocal(local)]) this.localNames.set(node, name);
    }
  }

  edits(): Edit[] {
    const { uses, keys } = this.flag;
    const writes = uses.writes.flatMap((write) => this.write(write));
    const targets = [...uses.accesses, ...uses.locals.flatMap(referencesToLocal)].filter(isAssigned);
    return [
      ...this.declaration(),
      ...uses.locals.filter(ts.isBindingElement).flatMap((element) => this.binding(element)),
      ...keys.map((key) => replace(key, this.literal(this.flag.names.tag, key).code)),
      ...writes,
      ...targets.map((target) => replaceExpression(target, this.tagIn(target))),
      ...[...this.reads].flatMap((read) => (this.done.has(read) ? [] : this.read(read))),
    ];
  }

  private declaration(): Edit[] {
    const { slot } = this.flag;
    const union = code`${this.state("on", slot).code} | ${this.state("off", slot).code}`;
    const keyword = descendants(slot, ts.isTypeNode).find(({ kind }) => kind === ts.SyntaxKind.BooleanKeyword);
    return keyword && slot.type
      ? [replace(slot.name, this.flag.names.tag), replace(keyword, union)]
      : [replace(slot.name, code`${this.flag.names.tag}: ${union}`)];
  }

  private binding(element: ts.BindingElement): Edit[] {
    const key = element.propertyName ? [replace(element.propertyName, this.flag.names.tag)] : [];
    return [...key, replace(element.name, this.localNames.get(element) ?? this.flag.names.tag)];
  }

  private write({ entry, value }: SlotWrite): Edit[] {
    const { tag } = this.flag.names;
    if (!entry) return value ? [replaceExpression(value, this.stateFor(value))] : [];
    const file = entry.getSourceFile();
    if (ts.isJsxAttribute(entry)) {
      const constant =
        !value || value.kind === ts.SyntaxKind.TrueKeyword
          ? "on"
          : value.kind === ts.SyntaxKind.FalseKeyword
            ? "off"
            : undefined;
      if (constant) return [replace(entry, `${tag}=${quoted(this.flag.names[constant], codeStyleOf(file).jsxQuote)}`)];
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
    if (!this.flag.mayBeUndefined(value) || !this.flag.keepsUndefined) return state;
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
    if (comparesTwo || asksIfUndefined || hookWithDependencies(parent)) return [replaceExpression(read, tag)];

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
    if (!isAccess(use)) return primary(this.localNames.get(use) ?? this.flag.names.tag);
    if (ts.isPropertyAccessExpression(use))
      return primary(code`${{ start: use.getStart(), end: use.name.getStart() }}${this.flag.names.tag}`);
    return primary(code`${use.expression}${use.questionDotToken ? "?." : "."}${this.flag.names.tag}`);
  }

  private state(state: "on" | "off", at: ts.Node): Expression {
    return this.literal(this.flag.names[state], at);
  }

  private literal(text: string, at: ts.Node): Expression {
    return primary(quoted(text, codeStyleOf(at.getSourceFile()).quote));
  }
}
