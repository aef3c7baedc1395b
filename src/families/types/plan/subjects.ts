import { isAssigned } from "../../../syntax/assignments.js";
import { ts } from "../../../syntax/compiler.js";
import { type Access, descendants, enclosingFunction, isAccess } from "../../../syntax/nodes.js";
import { type Binding, bindingOf, constantValue, referencesTo } from "../../../syntax/scopes.js";
import { accessedKeyOf } from "../read/type-uses.js";

/** The value whose members are read: an expression, or the pattern that took it apart. */
export type NarrowedValue = ts.Expression | ts.BindingPattern;

/** The compiler sees less than is true at run time, and only what it sees can take the place of a `!`. */
export type View = "compiler" | "runtime";

export function subjectOf(use: Access | ts.BindingElement): NarrowedValue {
  return isAccess(use) ? use.expression : use.parent;
}

/** Each expression that gives a member's value: the access itself, or the uses of the local that it is put in. */
export function valuesRead(use: Access | ts.BindingElement): ts.Expression[] {
  if (isAccess(use)) return [use];
  return ts.isIdentifier(use.name) ? referencesTo(use.name) : [];
}

/** The access or pattern element through which an expression gives this member of the subject, if it does. */
export function readOfMember(
  expression: ts.Expression,
  name: string,
  subject: NarrowedValue,
  view: View,
): Access | ts.BindingElement | undefined {
  const read = bare(expression);
  if (isAccess(read))
    return accessedKeyOf(read) === name && isSubject(read.expression, subject, view) ? read : undefined;
  const binding = ts.isIdentifier(read) ? bindingOf(read) : undefined;
  if (!binding || !isConstant(binding)) return undefined;
  const element = binding.parent;
  const isAliasable = ts.isIdentifier(subject) || view === "runtime";
  if (!ts.isBindingElement(element)) {
    const value = aliasedBy(read);
    return value && isAliasable && isAccess(value) ? readOfMember(value, name, subject, view) : undefined;
  }
  if (accessedKeyOf(element) !== name) return undefined;
  const source = sourceOf(element.parent);
  return element.parent === subject || (source && isAliasable && isSubject(source, subject, view))
    ? element
    : undefined;
}

/** The value of the `const` that a name means. An annotation hides it from the compiler's narrowing. */
export function aliasedBy(expression: ts.Expression): ts.Expression | undefined {
  const binding = ts.isIdentifier(expression) ? bindingOf(expression) : undefined;
  const isPlain =
    binding && ts.isVariableDeclaration(binding.parent) && !binding.parent.type && binding.parent.end <= expression.pos;
  return isPlain ? constantValue(binding) : undefined;
}

/** The expression that a pattern takes apart, where it is written beside it. */
export function sourceOf({ parent }: ts.BindingPattern): ts.Expression | undefined {
  return ts.isVariableDeclaration(parent) && !parent.type ? parent.initializer : undefined;
}

function isSubject(expression: ts.Expression, subject: NarrowedValue, view: View): boolean {
  const other = isPattern(subject) ? view === "runtime" && sourceOf(subject) : subject;
  return other ? isSameReference(bare(expression), bare(other)) : false;
}

export function isPattern(subject: NarrowedValue): subject is ts.BindingPattern {
  return ts.isObjectBindingPattern(subject) || ts.isArrayBindingPattern(subject);
}

function isSameReference(a: ts.Expression, b: ts.Expression): boolean {
  if (ts.isIdentifier(a) && ts.isIdentifier(b)) return a.text === b.text && bindingOf(a) === bindingOf(b);
  if (isAccess(a) && isAccess(b))
    return (
      accessedKeyOf(a) !== undefined &&
      accessedKeyOf(a) === accessedKeyOf(b) &&
      isSameReference(bare(a.expression), bare(b.expression))
    );
  return a.kind === ts.SyntaxKind.ThisKeyword && b.kind === a.kind;
}

function bare(expression: ts.Expression): ts.Expression {
  return ts.isParenthesizedExpression(expression) || ts.isNonNullExpression(expression)
    ? bare(expression.expression)
    : expression;
}

function isConstant(binding: Binding): boolean {
  const declaration = ts.isBindingElement(binding.parent)
    ? ts.walkUpBindingElementsAndPatterns(binding.parent)
    : binding.parent;
  if (ts.isParameter(declaration)) return !referencesTo(binding).some(isAssigned);
  return ts.isVariableDeclaration(declaration) && (ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.Const) !== 0;
}

/** Whether the subject is one value for as long as its name is in scope. */
export function isFixed(subject: NarrowedValue): boolean {
  const value = isPattern(subject) ? subject : bare(subject);
  if (isPattern(value))
    return value.elements.every(
      (each) => !ts.isBindingElement(each) || !ts.isIdentifier(each.name) || isConstant(each.name),
    );
  const binding = ts.isIdentifier(value) ? bindingOf(value) : undefined;
  return binding !== undefined && isConstant(binding);
}

/** Whether a test of the subject may be out of date: its function assigns to it, or to what it is read from. */
export function isSubjectReassigned(subject: NarrowedValue): boolean {
  if (isFixed(subject)) return false;
  if (isPattern(subject)) return true;
  const value = bare(subject);
  const scope = enclosingFunction(value) ?? value.getSourceFile();
  const isChanged = descendants(scope, ts.isExpression).some(
    (node) => isSameReference(node, value) && isAssigned(node),
  );
  return isChanged || (isAccess(value) && isSubjectReassigned(value.expression));
}

/** Whether a call or an `await` between a test and a read leaves the subject as it was. */
export function outlastsCalls(subject: NarrowedValue): boolean {
  const value = isPattern(subject) ? subject : bare(subject);
  if (!isAccess(value)) return isFixed(value);
  const isProps = (node: ts.Node): boolean => /^(this\.)?props$/.test(node.getText());
  const waits = (): boolean => descendants(enclosingFunction(value) ?? value, ts.isAwaitExpression).length > 0;
  return (isProps(value) || isProps(value.expression)) && !waits();
}
