import { ts } from "../../../syntax/compiler.js";
import { isFunctionNode } from "../../../syntax/nodes.js";

/** What is known about the tests in some code, for one value of a tag. `undefined` is "either". */
export interface TestReader {
  /** For a condition that is no `!`, `&&` or `||`. */
  holds(test: ts.Expression): boolean | undefined;
  /** The clauses at which a `switch` can start, with `undefined` for none of them. */
  entries(statement: ts.SwitchStatement): readonly (ts.CaseOrDefaultClause | undefined)[] | undefined;
  /** Whether what was tested outside a callback still holds in it. */
  lastsIntoCallbacks: boolean;
}

/** Whether control can get to a node, past the tests around it and the early exits before it. */
export function canReach(node: ts.Node, tests: TestReader): boolean {
  const { parent } = node;
  if (ts.isSourceFile(node) || ts.isClassLike(node)) return true;
  const isCallback = ts.isArrowFunction(node) || ts.isFunctionExpression(node);
  if (isFunctionNode(node) && !(isCallback && tests.lastsIntoCallbacks)) return true;
  return isEntered(node, tests) && canReach(parent, tests);
}

function isEntered(node: ts.Node, tests: TestReader): boolean {
  const { parent } = node;
  const mayBe = (condition: ts.Expression, outcome: boolean): boolean => outcomeOfTest(condition, tests) !== !outcome;
  if (ts.isIfStatement(parent) && parent.expression !== node)
    return mayBe(parent.expression, parent.thenStatement === node);
  if (ts.isConditionalExpression(parent) && parent.condition !== node)
    return mayBe(parent.condition, parent.whenTrue === node);
  if (ts.isBinaryExpression(parent) && parent.right === node) {
    const outcome = outcomeThatGoesOn(parent);
    return outcome === undefined || mayBe(parent.left, outcome);
  }
  if (ts.isCaseOrDefaultClause(node)) return clausesRun(node.parent.parent, tests).includes(node);
  if (!ts.isBlock(parent) && !ts.isCaseOrDefaultClause(parent)) return true;
  return parent.statements.every((statement) => statement.end > node.pos || completes(statement, tests));
}

/** The outcome of its left side on which `&&` or `||` looks at its right. */
function outcomeThatGoesOn({ operatorToken: { kind } }: ts.BinaryExpression): boolean | undefined {
  if (kind === ts.SyntaxKind.AmpersandAmpersandToken) return true;
  return kind === ts.SyntaxKind.BarBarToken ? false : undefined;
}

export function outcomeOfTest(condition: ts.Expression, tests: TestReader): boolean | undefined {
  if (ts.isParenthesizedExpression(condition)) return outcomeOfTest(condition.expression, tests);
  if (ts.isPrefixUnaryExpression(condition) && condition.operator === ts.SyntaxKind.ExclamationToken) {
    const operand = outcomeOfTest(condition.operand, tests);
    return operand === undefined ? undefined : !operand;
  }
  const goesOn = ts.isBinaryExpression(condition) ? outcomeThatGoesOn(condition) : undefined;
  if (goesOn === undefined || !ts.isBinaryExpression(condition)) return tests.holds(condition);
  const sides = [outcomeOfTest(condition.left, tests), outcomeOfTest(condition.right, tests)];
  if (sides.includes(!goesOn)) return !goesOn;
  return sides.includes(undefined) ? undefined : goesOn;
}

function completes(statement: ts.Statement, tests: TestReader): boolean {
  if (ts.isReturnStatement(statement) || ts.isThrowStatement(statement) || ts.isBreakOrContinueStatement(statement))
    return false;
  if (ts.isBlock(statement)) return statement.statements.every((each) => completes(each, tests));
  if (ts.isSwitchStatement(statement)) return leavesByItsEnd(statement, tests);
  if (ts.isTryStatement(statement)) {
    return (
      completes(statement.tryBlock, tests) ||
      (statement.catchClause !== undefined && completes(statement.catchClause.block, tests))
    );
  }
  if (!ts.isIfStatement(statement)) return true;
  const { expression, thenStatement, elseStatement } = statement;
  const outcome = outcomeOfTest(expression, tests);
  const otherwise = (): boolean => !elseStatement || completes(elseStatement, tests);
  return (outcome !== false && completes(thenStatement, tests)) || (outcome !== true && otherwise());
}

function entriesOf(statement: ts.SwitchStatement, tests: TestReader): readonly (ts.CaseOrDefaultClause | undefined)[] {
  const { clauses } = statement.caseBlock;
  return tests.entries(statement) ?? (clauses.some(ts.isDefaultClause) ? clauses : [...clauses, undefined]);
}

function clausesRun(statement: ts.SwitchStatement, tests: TestReader): ts.CaseOrDefaultClause[] {
  const entries = entriesOf(statement, tests);
  let fallsThrough = false;
  return statement.caseBlock.clauses.filter((clause) => {
    const runs = fallsThrough || entries.includes(clause);
    fallsThrough = runs && clause.statements.every((each) => completes(each, tests));
    return runs;
  });
}

function leavesByItsEnd(statement: ts.SwitchStatement, tests: TestReader): boolean {
  const breaks = (node: ts.Node): boolean => ts.isBreakStatement(node) || (ts.forEachChild(node, breaks) ?? false);
  const runsOff = (clause: ts.CaseOrDefaultClause): boolean =>
    clause === statement.caseBlock.clauses.at(-1) && clause.statements.every((each) => completes(each, tests));
  return (
    entriesOf(statement, tests).includes(undefined) ||
    clausesRun(statement, tests).some((clause) => breaks(clause) || runsOff(clause))
  );
}
