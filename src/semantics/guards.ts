import { allOf, anyOf, type Formula, negated, NULLISH, UNKNOWN, VALUE_KINDS, without } from "../base/formula.js";
import { ts } from "../syntax/compiler.js";
import { formulaOf, isLogical, valueFormulaOf, type AtomReader } from "./conditions.js";

/** What must hold for a node to be evaluated, going by the branches and early exits around it, up to `boundary`. */
export function guardOf(node: ts.Node, boundary: ts.Node, atoms: AtomReader): Formula {
  const conditions: Formula[] = [];
  for (let child = node; child !== boundary && child.parent; child = child.parent) {
    conditions.push(conditionFor(child, atoms));
  }
  return allOf(...conditions);
}

/** What must hold, once a node's parent is reached, for the node to be reached too. */
export function conditionFor(child: ts.Node, atoms: AtomReader): Formula {
  const { parent } = child;
  const truth = (expression: ts.Expression): Formula => formulaOf(expression, atoms);
  if (ts.isIfStatement(parent) && child !== parent.expression) {
    return child === parent.thenStatement ? truth(parent.expression) : negated(truth(parent.expression));
  }
  if (ts.isConditionalExpression(parent) && child !== parent.condition) {
    return child === parent.whenTrue ? truth(parent.condition) : negated(truth(parent.condition));
  }
  if (isLogical(parent, "&&") && child === parent.right) return truth(parent.left);
  if (isLogical(parent, "||") && child === parent.right) return negated(truth(parent.left));
  if (isLogical(parent, "??") && child === parent.right) return valueFormulaOf(parent.left, NULLISH, atoms);
  if (ts.isCallExpression(parent) && parent.questionDotToken && child !== parent.expression) {
    return valueFormulaOf(parent.expression, without(VALUE_KINDS, NULLISH), atoms);
  }
  if (ts.isCaseClause(parent) && child === parent.expression) return earlierCasesFail(parent, atoms);
  const hasStatements = ts.isBlock(parent) || ts.isCaseClause(parent) || ts.isDefaultClause(parent);
  if (!hasStatements || ts.isFunctionDeclaration(child)) return true;
  const earlier = parent.statements.filter((statement) => statement.end <= child.pos);
  const entered = ts.isBlock(parent) ? true : clauseEntered(parent, atoms);
  return allOf(entered, ...earlier.map((statement) => completes(statement, atoms)));
}

/** When control can go on to the next statement. */
export function completes(statement: ts.Statement, atoms: AtomReader): Formula {
  if (ts.isReturnStatement(statement) || ts.isThrowStatement(statement) || ts.isBreakOrContinueStatement(statement)) {
    return false;
  }
  if (ts.isBlock(statement)) return allOf(...statement.statements.map((each) => completes(each, atoms)));
  if (!ts.isIfStatement(statement)) return true;
  const whenTrue = completes(statement.thenStatement, atoms);
  const whenFalse = statement.elseStatement ? completes(statement.elseStatement, atoms) : true;
  if (whenTrue === whenFalse) return whenTrue;
  const test = formulaOf(statement.expression, atoms);
  return anyOf(allOf(test, whenTrue), allOf(negated(test), whenFalse));
}

/** The clauses of a `switch (true)`, which is a chain of tests. */
export function clausesAsChain(clause: ts.CaseOrDefaultClause): readonly ts.CaseOrDefaultClause[] | undefined {
  return clause.parent.parent.expression.kind === ts.SyntaxKind.TrueKeyword ? clause.parent.clauses : undefined;
}

function earlierCasesFail(clause: ts.CaseOrDefaultClause, atoms: AtomReader): Formula {
  const cases = clausesAsChain(clause)?.filter(ts.isCaseClause) ?? [];
  const earlier = cases.filter((each) => ts.isDefaultClause(clause) || each.end <= clause.pos);
  return allOf(...earlier.map(({ expression }) => negated(valueFormulaOf(expression, ["true"], atoms))));
}

function clauseEntered(clause: ts.CaseOrDefaultClause, atoms: AtomReader): Formula {
  const clauses = atoms.indirect ? clausesAsChain(clause) : undefined;
  if (!clauses) return true;
  const previous = clauses[clauses.indexOf(clause) - 1];
  if (previous?.statements.every((statement) => completes(statement, atoms) !== false)) return UNKNOWN;
  const matches = ts.isCaseClause(clause) ? formulaOf(clause.expression, atoms) : true;
  return allOf(earlierCasesFail(clause, atoms), matches);
}
