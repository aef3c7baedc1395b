import { allOf, anyOf, type Formula, negated, NULLISH, UNKNOWN, VALUE_KINDS, without } from "../base/formula.js";
import { ts } from "../syntax/compiler.js";
import { formulaOf, isLogical, valueFormulaOf, type Vocabulary } from "./conditions.js";

/** What must hold for a node to be evaluated, going by the branches and early exits around it, up to `boundary`. */
export function guardOf(node: ts.Node, boundary: ts.Node, vocabulary: Vocabulary): Formula {
  const conditions: Formula[] = [];
  for (let child = node; child !== boundary && child.parent; child = child.parent) {
    conditions.push(conditionFor(child, vocabulary));
  }
  return allOf(...conditions);
}

/** What must hold, once a node's parent is reached, for the node to be reached too. */
export function conditionFor(child: ts.Node, vocabulary: Vocabulary): Formula {
  const { parent } = child;
  const truth = (expression: ts.Expression): Formula => formulaOf(expression, vocabulary);
  if (ts.isIfStatement(parent) && child !== parent.expression) {
    return child === parent.thenStatement ? truth(parent.expression) : negated(truth(parent.expression));
  }
  if (ts.isConditionalExpression(parent) && child !== parent.condition) {
    return child === parent.whenTrue ? truth(parent.condition) : negated(truth(parent.condition));
  }
  if (isLogical(parent, "&&") && child === parent.right) return truth(parent.left);
  if (isLogical(parent, "||") && child === parent.right) return negated(truth(parent.left));
  if (isLogical(parent, "??") && child === parent.right) return valueFormulaOf(parent.left, NULLISH, vocabulary);
  if (ts.isCallExpression(parent) && parent.questionDotToken && child !== parent.expression) {
    return valueFormulaOf(parent.expression, without(VALUE_KINDS, NULLISH), vocabulary);
  }
  if (ts.isCaseClause(parent) && child === parent.expression) return earlierCasesFail(parent, vocabulary);
  const hasStatements = ts.isBlock(parent) || ts.isCaseClause(parent) || ts.isDefaultClause(parent);
  if (!hasStatements || ts.isFunctionDeclaration(child)) return true;
  const earlier = parent.statements.filter((statement) => statement.end <= child.pos);
  const entered = ts.isBlock(parent) ? true : clauseEntered(parent, vocabulary);
  return allOf(entered, ...earlier.map((statement) => completes(statement, vocabulary)));
}

/** When control can go on to the next statement. */
export function completes(statement: ts.Statement, vocabulary: Vocabulary): Formula {
  if (ts.isReturnStatement(statement) || ts.isThrowStatement(statement) || ts.isBreakOrContinueStatement(statement)) {
    return false;
  }
  if (ts.isBlock(statement)) return allOf(...statement.statements.map((each) => completes(each, vocabulary)));
  if (!ts.isIfStatement(statement)) return true;
  const whenTrue = completes(statement.thenStatement, vocabulary);
  const whenFalse = statement.elseStatement ? completes(statement.elseStatement, vocabulary) : true;
  if (whenTrue === whenFalse) return whenTrue;
  const test = formulaOf(statement.expression, vocabulary);
  return anyOf(allOf(test, whenTrue), allOf(negated(test), whenFalse));
}

/** The clauses of a `switch (true)`, which is a chain of tests. */
export function clausesAsChain(clause: ts.CaseOrDefaultClause): readonly ts.CaseOrDefaultClause[] | undefined {
  return clause.parent.parent.expression.kind === ts.SyntaxKind.TrueKeyword ? clause.parent.clauses : undefined;
}

function earlierCasesFail(clause: ts.CaseOrDefaultClause, vocabulary: Vocabulary): Formula {
  const cases = clausesAsChain(clause)?.filter(ts.isCaseClause) ?? [];
  const earlier = cases.filter((each) => ts.isDefaultClause(clause) || each.end <= clause.pos);
  return allOf(...earlier.map(({ expression }) => negated(valueFormulaOf(expression, ["true"], vocabulary))));
}

function clauseEntered(clause: ts.CaseOrDefaultClause, vocabulary: Vocabulary): Formula {
  const clauses = vocabulary.indirect ? clausesAsChain(clause) : undefined;
  if (!clauses) return true;
  const previous = clauses[clauses.indexOf(clause) - 1];
  if (previous?.statements.every((statement) => completes(statement, vocabulary) !== false)) return UNKNOWN;
  const matches = ts.isCaseClause(clause) ? formulaOf(clause.expression, vocabulary) : true;
  return allOf(earlierCasesFail(clause, vocabulary), matches);
}
