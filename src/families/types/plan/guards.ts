import { ts } from "../../../syntax/compiler.js";
import { isFunctionNode } from "../../../syntax/nodes.js";

/** What is known about the tests in some code, for one value of a tag. `undefined` is "either". */
export interface Knowledge {
  /** For a condition that is no `!`, `&&` or `||`. */
  holds(test: ts.Expression): boolean | undefined;
  /** The clauses at which a `switch` can start, with `undefined` for none of them. */
  entries(statement: ts.SwitchStatement): readonly (ts.CaseOrDefaultClause | undefined)[] | undefined;
  /** Whether what was tested outside a callback still holds in it. */
  lastsIntoCallbacks: boolean;
}

/** Whether control can get to a node, past the tests around it and the early exits before it. */
export function canReach(node: ts.Node, knowledge: Knowledge): boolean {
  const { parent } = node;
  if (ts.isSourceFile(node) || ts.isClassLike(node)) return true;
  const isCallback = ts.isArrowFunction(node) || ts.isFunctionExpression(node);
  if (isFunctionNode(node) && !(isCallback && knowledge.lastsIntoCallbacks)) return true;
  return isEntered(node, knowledge) && canReach(parent, knowledge);
}

function isEntered(node: ts.Node, knowledge: Knowledge): boolean {
  const { parent } = node;
  const mayBe = (condition: ts.Expression, outcome: boolean): boolean => evaluate(condition, knowledge) !== !outcome;
  if (ts.isIfStatement(parent) && parent.expression !== node)
    return mayBe(parent.expression, parent.thenStatement === node);
  if (ts.isConditionalExpression(parent) && parent.condition !== node)
    return mayBe(parent.condition, parent.whenTrue === node);
  if (ts.isBinaryExpression(parent) && parent.right === node) {
    const outcome = outcomeThatGoesOn(parent);
    return outcome === undefined || mayBe(parent.left, outcome);
  }
  if (ts.isCaseOrDefaultClause(node)) return clausesRun(node.parent.parent, knowledge).includes(node);
  if (!ts.isBlock(parent) && !ts.isCaseOrDefaultClause(parent)) return true;
  return parent.statements.every((statement) => statement.end > node.pos || completes(statement, knowledge));
}

/** The outcome of its left side on which `&&` or `||` looks at its right. */
function outcomeThatGoesOn({ operatorToken: { kind } }: ts.BinaryExpression): boolean | undefined {
  if (kind === ts.SyntaxKind.AmpersandAmpersandToken) return true;
  return kind === ts.SyntaxKind.BarBarToken ? false : undefined;
}

export function evaluate(condition: ts.Expression, knowledge: Knowledge): boolean | undefined {
  if (ts.isParenthesizedExpression(condition)) return evaluate(condition.expression, knowledge);
  if (ts.isPrefixUnaryExpression(condition) && condition.operator === ts.SyntaxKind.ExclamationToken) {
    const operand = evaluate(condition.operand, knowledge);
    return operand === undefined ? undefined : !operand;
  }
  const goesOn = ts.isBinaryExpression(condition) ? outcomeThatGoesOn(condition) : undefined;
  if (goesOn === undefined || !ts.isBinaryExpression(condition)) return knowledge.holds(condition);
  const sides = [evaluate(condition.left, knowledge), evaluate(condition.right, knowledge)];
  if (sides.includes(!goesOn)) return !goesOn;
  return sides.includes(undefined) ? undefined : goesOn;
}

function completes(statement: ts.Statement, knowledge: Knowledge): boolean {
  if (ts.isReturnStatement(statement) || ts.isThrowStatement(statement) || ts.isBreakOrContinueStatement(statement))
    return false;
  if (ts.isBlock(statement)) return statement.statements.every((each) => completes(each, knowledge));
  if (ts.isSwitchStatement(statement)) return leavesByItsEnd(statement, knowledge);
  if (ts.isTryStatement(statement)) {
    return (
      completes(statement.tryBlock, knowledge) ||
      (statement.catchClause !== undefined && completes(statement.catchClause.block, knowledge))
    );
  }
  if (!ts.isIfStatement(statement)) return true;
  const { expression, thenStatement, elseStatement } = statement;
  const outcome = evaluate(expression, knowledge);
  const otherwise = (): boolean => !elseStatement || completes(elseStatement, knowledge);
  return (outcome !== false && completes(thenStatement, knowledge)) || (outcome !== true && otherwise());
}

function entriesOf(
  statement: ts.SwitchStatement,
  knowledge: Knowledge,
): readonly (ts.CaseOrDefaultClause | undefined)[] {
  const { clauses } = statement.caseBlock;
  return knowledge.entries(statement) ?? (clauses.some(ts.isDefaultClause) ? clauses : [...clauses, undefined]);
}

function clausesRun(statement: ts.SwitchStatement, knowledge: Knowledge): ts.CaseOrDefaultClause[] {
  const entries = entriesOf(statement, knowledge);
  let fallsThrough = false;
  return statement.caseBlock.clauses.filter((clause) => {
    const runs = fallsThrough || entries.includes(clause);
    fallsThrough = runs && clause.statements.every((each) => completes(each, knowledge));
    return runs;
  });
}

function leavesByItsEnd(statement: ts.SwitchStatement, knowledge: Knowledge): boolean {
  const breaks = (node: ts.Node): boolean => ts.isBreakStatement(node) || (ts.forEachChild(node, breaks) ?? false);
  const runsOff = (clause: ts.CaseOrDefaultClause): boolean =>
    clause === statement.caseBlock.clauses.at(-1) && clause.statements.every((each) => completes(each, knowledge));
  return (
    entriesOf(statement, knowledge).includes(undefined) ||
    clausesRun(statement, knowledge).some((clause) => breaks(clause) || runsOff(clause))
  );
}
