import { ts } from "../../../syntax/compiler.js";
import { isWrapper } from "../../../syntax/nodes.js";
import { bindingOf, constantValue } from "../../../syntax/scopes.js";
import { ALWAYS, both, either, type RowFormula, MAYBE, negation, NEVER } from "../machine/formula.js";
import { coercedBy, isNegation, operatorOf, spelledValue } from "./literals.js";

/** How to read conditions on one holder of the cluster. */
export interface FieldReader {
  fieldAt(node: ts.Node): number | undefined;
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
  return alias ? rowFormulaOf(alias, view, depth + 1) : MAYBE;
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
    return operand && negation(operand);
  }
  const coerced = coercedBy(node);
  // The compiler does not narrow through `Boolean(…)`, which goes only where all of it is rewritten.
  if (coerced) return exactFormula(coerced, view);
  if (!ts.isBinaryExpression(node)) return undefined;
  const operator = operatorOf(node);
  if (operator !== "&&" && operator !== "||") return comparison(node, view);
  const [left, right] = [inner(node.left), inner(node.right)];
  return left && right && (operator === "&&" ? both(left, right) : either(left, right));
}

function comparison(node: ts.BinaryExpression, view: FieldReader): RowFormula | undefined {
  const operator = operatorOf(node) ?? "";
  const [subject, other] = view.fieldAt(node.left) === undefined ? [node.right, node.left] : [node.left, node.right];
  const [field, value] = [view.fieldAt(subject), isWrapper(other) ? undefined : spelledValue(other)];
  if (field === undefined || value?.kind !== "literal" || !/^[!=]==?$/.test(operator)) return undefined;
  const { literal } = value;
  const isStrict = operator.length === 3;
  if (isStrict ? literal && literal !== true : literal !== null && literal !== undefined) return undefined;
  const atom: RowFormula = isStrict
    ? { kind: "atom", field, test: "equals", literal }
    : { kind: "atom", field, test: "nullish" };
  return operator.startsWith("!") ? negation(atom) : atom;
}

/** What must hold for the code to get to this node, as far as the compiler's own narrowing can tell. */
export function rowGuardOf(start: ts.Node, view: FieldReader): RowFormula {
  let guard = ALWAYS;
  for (let node = start; !ts.isSourceFile(node); node = node.parent) {
    const endsNarrowing =
      ts.isFunctionDeclaration(node) || ts.isClassElement(node) || (ts.isFunctionLike(node) && !view.isName);
    if (endsNarrowing) break;
    guard = both(conditionFor(node, view), guard);
  }
  return guard;
}

function conditionFor(node: ts.Node, view: FieldReader): RowFormula {
  const { parent } = node;
  const taken = (condition: ts.Node, outcome: boolean): RowFormula =>
    outcome ? rowFormulaOf(condition, view) : negation(rowFormulaOf(condition, view));
  if (ts.isIfStatement(parent) && node !== parent.expression)
    return taken(parent.expression, node === parent.thenStatement);
  if (ts.isConditionalExpression(parent) && node !== parent.condition)
    return taken(parent.condition, node === parent.whenTrue);
  if (ts.isBinaryExpression(parent) && node === parent.right) {
    const [operator, field] = [operatorOf(parent), view.fieldAt(parent.left)];
    if (operator === "&&" || operator === "||") return taken(parent.left, operator === "&&");
    return operator === "??" && field !== undefined ? { kind: "atom", field, test: "nullish" } : ALWAYS;
  }
  if (!ts.isBlock(parent) && !ts.isCaseOrDefaultClause(parent)) return ALWAYS;
  const earlier = parent.statements.filter(({ end }) => end <= node.pos);
  return earlier.map((statement) => completes(statement, view)).reduce(both, ALWAYS);
}

/** When a statement lets the next one run. */
function completes(statement: ts.Statement | undefined, view: FieldReader): RowFormula {
  if (!statement) return ALWAYS;
  if (ts.isReturnStatement(statement) || ts.isThrowStatement(statement) || ts.isBreakOrContinueStatement(statement))
    return NEVER;
  if (ts.isBlock(statement)) return statement.statements.map((each) => completes(each, view)).reduce(both, ALWAYS);
  if (!ts.isIfStatement(statement)) return ALWAYS;
  const [whenTrue, whenFalse] = [completes(statement.thenStatement, view), completes(statement.elseStatement, view)];
  if (whenTrue === ALWAYS && whenFalse === ALWAYS) return ALWAYS;
  const condition = rowFormulaOf(statement.expression, view);
  return either(both(condition, whenTrue), both(negation(condition), whenFalse));
}
