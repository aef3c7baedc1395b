import { groupBy } from "../../../base/collections.js";
import { firstFree } from "../../../base/naming.js";
import { codeStyleOf, indentAt, lineStartAt, quoted } from "../../../edit/code-style.js";
import { commentsBefore } from "../../../edit/comments.js";
import { code, type Edit, insert, replace, textOf } from "../../../edit/edits.js";
import { and, coalesce, compare, type Expression, not, or, primary } from "../../../edit/precedence.js";
import { removeElements, removeStatements } from "../../../edit/removal.js";
import type { PropBinding, PropRead } from "../../../react/prop-reads.js";
import { isReassigned } from "../../../syntax/assignments.js";
import { ts } from "../../../syntax/compiler.js";
import { isAsync } from "../../../syntax/functions.js";
import { contains, enclosingFunction, isFunctionNode } from "../../../syntax/nodes.js";
import { bindingOf, identifiersNamed, isNameFree } from "../../../syntax/scopes.js";
import { flagsOf, newPropOf, payloadsOf, removedPropsOf, type TaggedDesign, type Variant } from "../plan/design.js";
import { fallbackInPattern, tagFromFlags } from "./keep-old.js";

interface Local {
  name: string;
  fallback?: string;
}

/** Gives the bodies their tag, and afterwards rewrites the destructurings that it came from. */
export class TagAccess {
  /** The variants that a test in a body has to tell apart. */
  readonly variants: readonly Variant[];
  private readonly locals = new Map<ts.Node, Local>();
  private readonly constants = new Map<string, { name: string; edit: Edit }>();
  private readonly fallback: string | undefined;

  constructor(private readonly design: TaggedDesign) {
    const { survey, variants } = design;
    const omitted = variants.find(({ value, on }) => value === undefined && on.length > 0);
    const reads = survey.readers.flatMap(({ use }) => use.reads).filter(({ prop }) => survey.selectors.includes(prop));
    // A default in the destructuring would turn off the narrowing of payloads.
    const takesDefault = payloadsOf(design).length === 0 && reads.every(({ through }) => ts.isBindingElement(through));
    this.fallback = takesDefault ? omitted?.name : undefined;
    this.variants = variants.filter(
      (variant) => (this.fallback === undefined && design.old.kind !== "kept") || variant !== omitted,
    );
  }

  private get prop(): string {
    return newPropOf(this.design);
  }

  /** The new prop, as it is reached from where an old one was read. */
  propAt({ through, node }: PropRead): string {
    if (ts.isBindingElement(through)) return this.localOf(through.parent).name;
    const member = (name: string): string => `${through.getText()}${ts.isOptionalChain(node) ? "?." : "."}${name}`;
    const { old } = this.design;
    if (old.kind !== "kept") return member(this.prop);
    const value = textOf(
      coalesce(primary(member(this.prop)), tagFromFlags(this.design, old.rungs, member, node)).code,
      node.getSourceFile(),
    );
    return this.constantFor(through, value) ?? `(${value})`;
  }

  /** A constant at the top of the function that is given the props, where that has a block. */
  private constantFor(props: ts.Expression, value: string): string | undefined {
    const binding = ts.isIdentifier(props) ? bindingOf(props) : undefined;
    const home = binding
      ? ts.isParameter(binding.parent) && !isReassigned(binding)
        ? binding.parent.parent
        : undefined
      : enclosingFunction(props);
    const body =
      home && isFunctionNode(home) && (binding ?? !isAsync(home)) && !ts.isConstructorDeclaration(home)
        ? home.body
        : undefined;
    const [first] = body && ts.isBlock(body) && contains(body, props) ? body.statements : [];
    if (!first) return undefined;
    const key = `${first.getSourceFile().fileName}:${first.pos}:${value}`;
    const known = this.constants.get(key);
    if (known) return known.name;
    const file = first.getSourceFile();
    const name = firstFree(
      [this.prop, `${this.prop}Prop`],
      (each) =>
        isNameFree(each, first.parent.parent) &&
        ![...this.constants.values()].some(
          (other) =>
            other.name === each &&
            other.edit.path === file.fileName &&
            other.edit.start === (commentsBefore(first)[0]?.start ?? first.getStart()),
        ),
    );
    const start = commentsBefore(first)[0]?.start ?? first.getStart();
    this.constants.set(key, {
      name,
      edit: insert(file, start, `const ${name} = ${value}${codeStyleOf(file).semicolon}${gapBefore(first)}`),
    });
    return name;
  }

  tagAt(read: PropRead): Expression {
    return primary(this.design.style === "flat" ? this.propAt(read) : `${this.propAt(read)}.${this.design.tag}`);
  }

  /** The shortest test that holds in `holds` and fails in `fails`. A test for `undefined` says less, so it counts for more. */
  test(read: PropRead, holds: readonly Variant[], fails: readonly Variant[], prefersNegative = false): Expression {
    const equals = ({ value }: Variant): Expression => compare(this.tagAt(read), "===", tagLiteral(value, read.node));
    const cost = (variants: readonly Variant[]): number =>
      variants.length === 0
        ? Infinity
        : variants.length + (variants.some(({ value }) => value === undefined) ? 1.5 : 0);
    const isNegative = cost(fails) < cost(holds) || (cost(fails) === cost(holds) && prefersNegative);
    return isNegative ? and(...fails.map(equals).map(not)) : or(...holds.map(equals));
  }

  /** Lets the tag take the place and the name of a constant that is going. */
  replacesConstant(pattern: ts.Node, fallback: string): void {
    this.locals.set(pattern, { name: this.prop, fallback });
  }

  private localOf(pattern: ts.Node): Local {
    const known = this.locals.get(pattern);
    if (known) return known;
    const scope = enclosingFunction(pattern) ?? pattern.getSourceFile();
    const others = [...this.locals].filter(([other]) => {
      const home = enclosingFunction(other) ?? other;
      return contains(home, pattern) || contains(scope, other);
    });
    const isGoing = (name: string): boolean =>
      this.design.old.kind !== "kept" &&
      flagsOf(this.design).includes(name) &&
      identifiersNamed(scope.getSourceFile(), name).length > 0;
    const isFree = (name: string): boolean =>
      (isNameFree(name, scope) || isGoing(name)) && !others.some(([, local]) => local.name === name);
    const local = { name: firstFree([this.prop, `${this.prop}Prop`], isFree), fallback: this.fallback };
    this.locals.set(pattern, local);
    return local;
  }

  /** Call this last: a destructuring gets the tag only if it is read, or would otherwise go on with the rest. */
  bindingEdits(bindings: readonly PropBinding[]): Edit[] {
    const { design } = this;
    const going = removedPropsOf(design);
    const touched = bindings.filter(({ prop }) => going.includes(prop) || design.survey.selectors.includes(prop));
    const edits = [...groupBy(touched, ({ element }) => element.parent)].flatMap(([pattern, own]) => {
      const removed = own.filter(({ prop }) => going.includes(prop)).map(({ element }) => element);
      const hasRest = pattern.elements.some((element) => ts.isBindingElement(element) && element.dotDotDotToken);
      const first = removed[0] ?? own[0]?.element;
      if (!first || (!hasRest && !this.locals.has(pattern))) return without(pattern, removed);
      if (design.old.kind === "kept")
        return fallbackInPattern(design, design.old.rungs, own, this.localOf(pattern).name);
      const { name, fallback } = this.localOf(pattern);
      const alias = name === this.prop ? name : `${this.prop}: ${name}`;
      const text =
        fallback === undefined ? alias : `${alias} = ${quoted(fallback, codeStyleOf(first.getSourceFile()).quote)}`;
      return [
        replace(first, removed.length > 0 ? text : code`${text},${gapBefore(first)}${first}`),
        ...removeElements(removed.slice(1)),
      ];
    });
    return [...[...this.constants.values()].map(({ edit }) => edit), ...edits];
  }
}

function without(pattern: ts.BindingPattern, removed: readonly ts.BindingElement[]): Edit[] {
  const statement = pattern.parent.parent.parent;
  const isEmptied =
    removed.length === pattern.elements.length &&
    ts.isVariableStatement(statement) &&
    statement.declarationList.declarations.length === 1;
  return isEmptied ? removeStatements([statement]) : removeElements(removed);
}

export function tagLiteral(value: string | undefined, near: ts.Node): Expression {
  return primary(value === undefined ? "undefined" : quoted(value, codeStyleOf(near.getSourceFile()).quote));
}

/** What parts a list's element from a new one beside it: a line of its own if it has one, or else a space. */
export function gapBefore(node: ts.Node): string {
  const file = node.getSourceFile();
  const start = node.getStart();
  const indent = indentAt(file, start);
  return lineStartAt(file.text, start) + indent.length === start ? `\n${indent}` : " ";
}
