import { allOf, anyOf, negated, UNKNOWN } from "../../../base/formula.js";
import { guardOf } from "../../../semantics/guards.js";
import { ts } from "../../../syntax/compiler.js";
import { isWrapper } from "../../../syntax/nodes.js";
import { coercedBy, isNegation, operatorOf } from "../../../syntax/operators.js";
import { bindingOf, constantValue } from "../../../syntax/scopes.js";
import type { Atom, RowFormula } from "../machine/formula.js";
import { spelledValue } from "./literals.js";

/** How to read conditions on one holder of the cluster. */
export interface FieldReader {
  fieldAt(node: ts.Node): number | undefined;
  /** Where the field is a tag: which of its values an expression is. */
  tagValueAt(field: number, node: ts.Expression): string | number | undefined;
  /** Whether the compiler narrows it through `const` conditions and inside callbacks, as it does a plain name. */
  isName: boolean;
}

/** The formula of an expression that tests the cluster and nothing else. */
export function exactFormula(node: ts.Node, view: FieldReader): RowFormula | undefined {
  return formulaWith(node, view, (part) => exactFormula(part, view));
}

/** The formula of any condition. */
export function rowFormulaOf(node: ts.Node, view: FieldReader, depth = 0): RowFormula {
  const known = formulaWith(node, view, (part) => rowFormulaOf(part, view, depth));
  if (known) return known;
  const binding = ts.isIdentifier(node) && view.isName && depth < 4 ? bindingOf(node) : undefined;
  const isAnnotated = binding && ts.isVariableDeclaration(binding.parent) && binding.parent.type;
  const alias = isAnnotated ? undefined : constantValue(binding);
  return alias ? rowFormulaOf(alias, view, depth + 1) : UNKNOWN;
}

function formulaWith(
  node: ts.Node,
  view: FieldReader,
  inner: (part: ts.Node) => RowFormula | undefined,
): RowFormula | undefined {
  const field = view.fieldAt(node);
  if (field !== undefined) return { kind: "atom", field, test: "truthy" };
  if (ts.isParenthesizedExpression(node)) return inner(node.expression);
  if (isNegation(node)) {
    const operand = inner(node.operand);
    return operand && negated(operand);
  }
  const coerced = coercedBy(node);
  // The compiler does not narrow through `Boolean(…)`, which goes only where all of it is rewritten.
  if (coerced) return exactFormula(coerced, view);
  if (!ts.isBinaryExpression(node)) return undefined;
  const operator = operatorOf(node);
  if (operator !== "&&" && operator !== "||") return comparison(node, view);
  const [left, right] = [inner(node.left), inner(node.right)];
  return left && right && (operator === "&&" ? allOf(left, right) : anyOf(left, right));
}

function comparison(node: ts.BinaryExpression, view: FieldReader): RowFormula | undefined {
  const operator = operatorOf(node) ?? "";
  const [subject, other] = view.fieldAt(node.left) === undefined ? [node.right, node.left] : [node.left, node.right];
  const [field, value] = [view.fieldAt(subject), isWrapper(other) ? undefined : spelledValue(other)];
  if (field === undefined || !/^[!=]==?$/.test(operator)) return undefined;
  const isTag = isWrapper(other) ? undefined : equalsTag(subject, other, view);
  if (isTag) return operator.startsWith("!") ? negated(isTag) : isTag;
  if (value?.kind !== "literal") return undefined;
  const { literal } = value;
  const isStrict = operator.length === 3;
  if (isStrict ? literal && literal !== true : literal !== null && literal !== undefined) return undefined;
  const atom: RowFormula = isStrict
    ? { kind: "atom", field, test: "equals", literal }
    : { kind: "atom", field, test: "nullish" };
  return operator.startsWith("!") ? negated(atom) : atom;
}

function equalsTag(subject: ts.Expression, other: ts.Expression, view: FieldReader): Atom | undefined {
  const field = view.fieldAt(subject);
  const literal = field === undefined ? undefined : view.tagValueAt(field, other);
  return field === undefined || literal === undefined ? undefined : { kind: "atom", field, test: "equals", literal };
}

/** When a `switch` on the tag starts at a clause; with none, when it matches no label. */
function switchStartOf(
  { expression, caseBlock }: ts.SwitchStatement,
  clause: ts.CaseOrDefaultClause | undefined,
  view: FieldReader,
): RowFormula | undefined {
  const cases = caseBlock.clauses.filter(ts.isCaseClause);
  const labels = cases.flatMap((each) => equalsTag(expression, each.expression, view) ?? []);
  if (labels.length === 0 || labels.length < cases.length) return undefined;
  if (clause && ts.isCaseClause(clause)) return labels[cases.indexOf(clause)];
  return (clause !== undefined || cases.length === caseBlock.clauses.length) && negated(anyOf(...labels));
}

/** What must hold for the code to get to this node, as far as the compiler's own narrowing can tell. */
export function rowGuardOf(start: ts.Node, view: FieldReader): RowFormula {
  return guardOf<Atom>(start, {
    truthOf: (test) => rowFormulaOf(test, view),
    nullishOf(value) {
      const field = view.fieldAt(value);
      return field === undefined ? UNKNOWN : { kind: "atom", field, test: "nullish" };
    },
    startsAt: (statement, clause) => switchStartOf(statement, clause, view),
    endsAt: (node) =>
      ts.isFunctionDeclaration(node) || ts.isClassElement(node) || (ts.isFunctionLike(node) && !view.isName),
  });
}
