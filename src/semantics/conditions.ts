import {
  allOf,
  anyOf,
  type Formula,
  is,
  negated,
  NULLISH,
  TRUTHY,
  UNKNOWN,
  VALUE_KINDS,
  type ValueAtom,
  type ValueKind,
  without,
} from "../base/formula.js";
import { ts } from "../syntax/compiler.js";
import { unwrapped } from "../syntax/nodes.js";
import { coercedBy, isLogical, isNegation } from "../syntax/operators.js";
import { bindingOf, constantValue } from "../syntax/scopes.js";
import type { GuardReader } from "./guards.js";

/** How expressions are turned into formulas. */
export interface AtomReader {
  /** The subject that an expression stands for, if it is one. */
  subjectOf(expression: ts.Expression): string | undefined;
  /** Whether to see through `const` names and `Boolean(…)`, which the compiler's narrowing may not. */
  indirect: boolean;
}

/** A comparison of something with `undefined`, `null`, `true` or `false`; or `x ?? false`. */
export interface KindTest {
  operand: ts.Expression;
  values: readonly ValueKind[];
}

const { SyntaxKind } = ts;
const DEEPEST_ALIAS = 8;

/** When the expression is truthy. */
export function formulaOf(expression: ts.Expression, atoms: AtomReader, depth = 0): Formula {
  const node = unwrapped(expression);
  const inner = (part: ts.Expression): Formula => formulaOf(part, atoms, depth);
  const literal = literalKindOf(node);
  if (literal) return TRUTHY.includes(literal);
  if (isNegation(node)) return negated(inner(node.operand));
  if (isLogical(node, "&&")) return allOf(inner(node.left), inner(node.right));
  if (isLogical(node, "||")) return anyOf(inner(node.left), inner(node.right));
  if (ts.isConditionalExpression(node)) {
    const test = inner(node.condition);
    return anyOf(allOf(test, inner(node.whenTrue)), allOf(negated(test), inner(node.whenFalse)));
  }
  const coerced = coercedBy(node);
  if (coerced) return atoms.indirect ? inner(coerced) : UNKNOWN;
  const comparison = comparisonOf(node, atoms);
  if (comparison !== undefined) return comparison;

  const alias = atoms.indirect && depth < DEEPEST_ALIAS && ts.isIdentifier(node) && constantValue(bindingOf(node));
  const aliased = alias && isCondition(alias) ? formulaOf(alias, atoms, depth + 1) : UNKNOWN;
  return aliased !== UNKNOWN ? aliased : valueFormulaOf(node, TRUTHY, atoms);
}

/** When the expression has one of these values. */
export function valueFormulaOf(expression: ts.Expression, values: readonly ValueKind[], atoms: AtomReader): Formula {
  const node = unwrapped(expression);
  const literal = literalKindOf(node);
  if (literal) return values.includes(literal);
  const subject = atoms.subjectOf(node);
  return subject === undefined ? UNKNOWN : is(subject, values);
}

function comparisonOf(node: ts.Expression, atoms: AtomReader): Formula | undefined {
  const test = kindTestOf(node);
  if (test) return valueFormulaOf(test.operand, test.values, atoms);
  const equality = equalityOf(node);
  const subject = equality?.strict ? atoms.subjectOf(equality.operand) : undefined;
  const constant = equality && constantNameOf(equality.other);
  if (!equality || subject === undefined || constant === undefined) return undefined;
  const equals = is(`${subject} ${ts.isPropertyAccessExpression(equality.other) ? "is" : "==="}`, [constant]);
  return equality.holds ? equals : negated(equals);
}

/** A literal's value, or an enum member's name. */
function constantNameOf(node: ts.Expression): string | undefined {
  if (ts.isStringLiteralLike(node)) return JSON.stringify(node.text);
  if (ts.isNumericLiteral(node)) return node.text;
  return ts.isPropertyAccessExpression(node) && /^\p{Lu}\w*\.\p{Lu}\w*$/u.test(node.getText())
    ? node.getText()
    : undefined;
}

export function kindTestOf(node: ts.Node): KindTest | undefined {
  if (isLogical(node, "??") && node.right.kind === SyntaxKind.FalseKeyword) {
    return { operand: node.left, values: TRUTHY };
  }
  const equality = equalityOf(node);
  if (!equality) return undefined;
  const { operand, other, strict, holds } = equality;
  const asked = (values: readonly ValueKind[]): readonly ValueKind[] => (holds ? values : without(VALUE_KINDS, values));
  if (ts.isTypeOfExpression(operand) && ts.isStringLiteralLike(other) && other.text === "undefined") {
    return { operand: operand.expression, values: asked(["undefined"]) };
  }
  const kind = literalKindOf(other);
  if (kind === "undefined" || kind === "null") return { operand, values: asked(strict ? [kind] : NULLISH) };
  return strict && (kind === "true" || kind === "false") ? { operand, values: asked([kind]) } : undefined;
}

export function equalityOf(
  node: ts.Node,
): { operand: ts.Expression; other: ts.Expression; strict: boolean; holds: boolean } | undefined {
  const sign = ts.isBinaryExpression(node) ? ts.tokenToString(node.operatorToken.kind) : undefined;
  if (!ts.isBinaryExpression(node) || !sign || !/^[!=]==?$/.test(sign)) return undefined;
  const [left, right] = [unwrapped(node.left), unwrapped(node.right)];
  const [operand, other] = literalKindOf(left) ? [right, left] : [left, right];
  return { operand, other, strict: sign.length === 3, holds: sign.startsWith("=") };
}

export function literalKindOf(node: ts.Node): ValueKind | undefined {
  if (node.kind === SyntaxKind.TrueKeyword) return "true";
  if (node.kind === SyntaxKind.FalseKeyword) return "false";
  if (node.kind === SyntaxKind.NullKeyword) return "null";
  if (ts.isIdentifier(node) && node.text === "undefined") return "undefined";
  if (ts.isStringLiteralLike(node)) return node.text === "" ? "falsy" : "truthy";
  if (ts.isNumericLiteral(node)) return Number(node.text) === 0 ? "falsy" : "truthy";
  return undefined;
}

function isCondition(expression: ts.Expression): boolean {
  const node = unwrapped(expression);
  return ts.isBinaryExpression(node) || ts.isPrefixUnaryExpression(node) || coercedBy(node) !== undefined;
}

/** The clauses of a `switch (true)`, which is a chain of tests. */
export function clausesAsChain(clause: ts.CaseOrDefaultClause): readonly ts.CaseOrDefaultClause[] | undefined {
  return clause.parent.parent.expression.kind === SyntaxKind.TrueKeyword ? clause.parent.clauses : undefined;
}

/** Reads the guards up to `boundary` as conditions on named subjects. */
export function guardReaderOf(atoms: AtomReader, boundary?: ts.Node): GuardReader<ValueAtom> {
  return {
    truthOf: (test) => formulaOf(test, atoms),
    nullishOf: (value) => valueFormulaOf(value, NULLISH, atoms),
    endsAt: (node) => node === boundary,
    startsAt({ expression, caseBlock: { clauses } }, clause) {
      if (expression.kind !== SyntaxKind.TrueKeyword || !atoms.indirect) return undefined;
      if (!clause && clauses.some(ts.isDefaultClause)) return false;
      const own = clause && ts.isCaseClause(clause) ? clause : undefined;
      const earlier = clauses.filter(ts.isCaseClause).filter(({ end }) => !own || end <= own.pos);
      return allOf(
        ...earlier.map((each) => negated(valueFormulaOf(each.expression, ["true"], atoms))),
        !own || formulaOf(own.expression, atoms),
      );
    },
  };
}

export function isNullishLiteral(value: ts.Expression | undefined): boolean {
  const kind = value && literalKindOf(unwrapped(value));
  return kind !== undefined && NULLISH.includes(kind);
}
