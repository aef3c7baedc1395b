import { hookWithDependencies } from "../../../react/hooks.js";
import { definitionOf } from "../../../semantics/definitions.js";
import { isAssigned } from "../../../syntax/assignments.js";
import { ts } from "../../../syntax/compiler.js";
import {
  calleeName,
  descendants,
  enclosingFunction,
  type FunctionNode,
  hasModifier,
  isAccess,
  isFunctionNode,
  wrapped,
} from "../../../syntax/nodes.js";
import { bindingOf, referencesTo } from "../../../syntax/scopes.js";
import type { OpaqueFile, Workspace } from "../../../workspace/workspace.js";
import { type Annotation, assignedTo, type Slot, slotReadsOf, slotUsesOf } from "../read/slots.js";
import { accessedKeyOf } from "../read/type-uses.js";
import { choicesOf } from "./choices.js";
import { comparisonOf } from "./narrowing.js";

/** A declaration whose `string` can become a union: a function stands for its result, and a call for its `useState`. */
export type Holder = Slot | ts.VariableDeclaration | FunctionNode | ts.CallExpression;

/** Traces a `string` back to the literals that it can hold, through each declaration that passes it on. */
export class StringSources {
  readonly holders = new Set<Holder>();
  readonly values = new Set<string>();
  readonly reads: ts.Expression[] = [];
  /** Values that can be any string. */
  readonly open: ts.Node[] = [];
  readonly unchecked: ts.Node[] = [];
  readonly unfollowed: ts.Node[] = [];
  readonly opaqueFiles: OpaqueFile[] = [];
  readonly annotations: Annotation[] = [];
  publishedBy: string | undefined;

  /** What is in `settled` is not traced again. */
  constructor(
    private readonly workspace: Workspace,
    private readonly settled: ReadonlySet<Holder> = new Set(),
  ) {}

  get isClosed(): boolean {
    return [this.open, this.unchecked, this.unfollowed, this.opaqueFiles].every(({ length }) => length === 0);
  }

  add(holder: Holder): this {
    if (this.holders.has(holder) || this.settled.has(holder)) return this;
    this.holders.add(holder);
    if (ts.isVariableDeclaration(holder)) this.addVariable(holder);
    else if (ts.isCallExpression(holder)) this.addState(holder);
    else if (isFunctionNode(holder)) resultsOf(holder).forEach((value) => this.trace(value));
    else this.addSlot(holder);
    return this;
  }

  private addSlot(slot: Slot): void {
    const uses = slotUsesOf(this.workspace, slot);
    this.annotations.push(...uses.annotations);
    this.unchecked.push(...uses.unchecked);
    this.unfollowed.push(...uses.unfollowed);
    this.opaqueFiles.push(...uses.opaqueFiles);
    this.publishedBy ??= uses.publishedBy;
    for (const { value } of uses.writes) if (value) this.trace(value);
    slotReadsOf(uses).forEach((read) => this.addRead(read));
  }

  private addVariable({ name, initializer }: ts.VariableDeclaration): void {
    if (initializer) this.trace(initializer);
    for (const use of ts.isIdentifier(name) ? referencesTo(name) : []) {
      const value = isAssigned(use) ? assignedTo(use) : undefined;
      if (value) this.trace(value);
      else if (isAssigned(use)) this.open.push(use.parent);
      else this.addRead(use);
    }
  }

  private addState(call: ts.CallExpression): void {
    const pattern =
      ts.isVariableDeclaration(call.parent) && ts.isArrayBindingPattern(call.parent.name)
        ? call.parent.name.elements
        : [];
    const [reads = [], sets = []] = pattern.map((element) =>
      ts.isBindingElement(element) && ts.isIdentifier(element.name) ? referencesTo(element.name) : [],
    );
    const setter = ({ parent }: ts.Node): readonly ts.Expression[] =>
      ts.isCallExpression(parent) ? parent.arguments : [];
    const isCalled = (use: ts.Node): boolean => ts.isCallExpression(use.parent) && use.parent.expression === use;
    this.unfollowed.push(...sets.filter((use) => !isCalled(use) && !hookWithDependencies(use.parent)));
    for (const value of [...call.arguments, ...sets.filter(isCalled).flatMap(setter)]) {
      const previous = isFunctionNode(value) ? value.parameters[0]?.name.getText() : undefined;
      const results = isFunctionNode(value) ? resultsOf(value).flatMap(choicesOf) : [value];
      for (const result of results) if (result.getText() !== previous) this.trace(result);
    }
    reads.forEach((read) => this.addRead(read));
  }

  /** A value that the code tests for stays possible, though nothing gives it today. */
  private addRead(read: ts.Expression): void {
    this.reads.push(read);
    const { parent } = wrapped(read);
    const comparison = comparisonOf(parent);
    const labels = ts.isSwitchStatement(parent)
      ? parent.caseBlock.clauses.filter(ts.isCaseClause).map(({ expression }) => expression)
      : [];
    for (const other of comparison ? [comparison.left, comparison.right] : labels) {
      const type = this.typeOf(other);
      if (type.isStringLiteral()) this.values.add(type.value);
    }
    if (ts.isVariableDeclaration(parent) && ts.isIdentifier(parent.name) && !parent.type) {
      if (parent.parent.flags & ts.NodeFlags.Const) referencesTo(parent.name).forEach((use) => this.addRead(use));
      else this.add(parent);
    }
  }

  private trace(expression: ts.Expression): void {
    for (const value of choicesOf(expression)) {
      const type = this.typeOf(value);
      const parts = (type.isUnion() ? type.types : [type]).filter(
        ({ flags }) => !(flags & (ts.TypeFlags.Undefined | ts.TypeFlags.Null)),
      );
      const literals = parts.filter((part) => part.isStringLiteral());
      const source = literals.length === parts.length ? undefined : this.sourceOf(value);
      if (literals.length === parts.length) literals.forEach((literal) => this.values.add(literal.value));
      else if (!source) this.open.push(value);
      else if (source.kind === "holder") this.add(source.holder);
      else this.trace(source.value);
    }
  }

  private sourceOf(
    value: ts.Expression,
  ): { kind: "holder"; holder: Holder } | { kind: "alias"; value: ts.Expression } | undefined {
    const declaration = ts.isIdentifier(value)
      ? (definitionOf(this.workspace, value, "value") ?? bindingOf(value)?.parent)
      : undefined;
    if (
      declaration &&
      ts.isVariableDeclaration(declaration) &&
      !declaration.type &&
      declaration.parent.flags & ts.NodeFlags.Const
    ) {
      return declaration.initializer && { kind: "alias", value: declaration.initializer };
    }
    const holder = this.holderOf(declaration ?? value);
    return holder && holdsPlainString(holder) && this.workspace.has(holder.getSourceFile().fileName)
      ? { kind: "holder", holder }
      : undefined;
  }

  private holderOf(node: ts.Node): Holder | undefined {
    if (ts.isParameter(node) || ts.isVariableDeclaration(node)) return node;
    if (ts.isCallExpression(node)) return this.calleeOf(node);
    if (!isAccess(node) && !ts.isBindingElement(node)) return undefined;
    if (ts.isBindingElement(node) && ts.isArrayBindingPattern(node.parent)) {
      const call = node.parent.elements[0] === node ? node.parent.parent.initializer : undefined;
      return call && ts.isCallExpression(call) && calleeName(call) === "useState" ? call : undefined;
    }
    const owner = this.typeOf(isAccess(node) ? node.expression : node.parent).getNonNullableType();
    const [member, ...more] = owner.getProperty(accessedKeyOf(node) ?? "")?.declarations ?? [];
    return member && ts.isPropertySignature(member) && more.length === 0 ? member : undefined;
  }

  calleeOf(call: ts.CallExpression): FunctionNode | undefined {
    const definition = definitionOf(this.workspace, call.expression, "value");
    const value =
      definition && ts.isVariableDeclaration(definition) && !definition.type ? definition.initializer : definition;
    return value && isFunctionNode(value) && value.body ? value : undefined;
  }

  private typeOf(node: ts.Node): ts.Type {
    const checker = this.workspace.checkerFor(node.getSourceFile());
    // The checker gives no type for the string of a JSX attribute.
    return ts.isStringLiteral(node) ? checker.getStringLiteralType(node.text) : checker.getTypeAtLocation(node);
  }
}

/** Whether a holder's type is `string`, perhaps with `null` or `undefined`, or is left to be inferred from its values. */
export function holdsPlainString(holder: Holder): boolean {
  const type = ts.isCallExpression(holder) ? holder.typeArguments?.[0] : holder.type;
  if (type) return /^string(\s*\|\s*(null|undefined))*$/.test(type.getText());
  if (isFunctionNode(holder)) return !hasModifier(holder, ts.SyntaxKind.AsyncKeyword) && !holder.asteriskToken;
  return ts.isCallExpression(holder) || (!ts.isPropertySignature(holder) && holder.initializer !== undefined);
}

function resultsOf(node: FunctionNode): ts.Expression[] {
  if (node.body && !ts.isBlock(node.body)) return [node.body];
  return descendants(node, ts.isReturnStatement).flatMap(
    (each) => (enclosingFunction(each) === node && each.expression) || [],
  );
}
