import { allOf, type AnyAtom, anyOf, type Formula, negated } from "../base/formula.js";
import { ts } from "../syntax/compiler.js";
import { descendants } from "../syntax/nodes.js";
import { isLogical, isNegation, withoutBrackets } from "../syntax/operators.js";

/** How one analysis reads the tests in some code. */
export interface GuardReader<Atom extends AnyAtom> {
  truthOf(test: ts.Expression): Formula<Atom>;
  nullishOf(value: ts.Expression): Formula<Atom>;
  /** When a `switch` starts at this clause, or with `undefined` at none. Left out, it can start anywhere. */
  startsAt?(statement: ts.SwitchStatement, clause: ts.CaseOrDefaultClause | undefined): Formula<Atom> | undefined;
  /** Where what was tested further out counts no more. At run time it lasts longer than the compiler's narrowing does. */
  endsAt(node: ts.Node): boolean;
}

/** What must hold for a node to be evaluated, going by the branches and early exits around it. */
export function guardOf<Atom extends AnyAtom>(node: ts.Node, reader: GuardReader<Atom>): Formula<Atom> {
  const conditions: Formula<Atom>[] = [];
  for (let child = node; child.parent && !reader.endsAt(child); child = child.parent) {
    conditions.unshift(conditionFor(child, reader));
  }
  return allOf(...conditions);
}

/** What must hold, once a node's parent is reached, for the node to be reached too. */
export function conditionFor<Atom extends AnyAtom>(child: ts.Node, reader: GuardReader<Atom>): Formula<Atom> {
  const { parent } = child;
  const taken = (test: ts.Expression, outcome: boolean): Formula<Atom> =>
    outcome ? reader.truthOf(test) : negated(reader.truthOf(test));
  if (ts.isIfStatement(parent) && child !== parent.expression)
    return taken(parent.expression, child === parent.thenStatement);
  if (ts.isConditionalExpression(parent) && child !== parent.condition)
    return taken(parent.condition, child === parent.whenTrue);
  if (isLogical(parent, "&&") && child === parent.right) return taken(parent.left, true);
  if (isLogical(parent, "||") && child === parent.right) return taken(parent.left, false);
  if (isLogical(parent, "??") && child === parent.right) return reader.nullishOf(parent.left);
  if (ts.isCallExpression(parent) && parent.questionDotToken && child !== parent.expression)
    return negated(reader.nullishOf(parent.expression));
  if (ts.isCaseClause(parent) && child === parent.expression) return isLabelReached(parent, reader);
  if ((!ts.isBlock(parent) && !ts.isCaseOrDefaultClause(parent)) || ts.isFunctionDeclaration(child)) return true;
  const earlier = parent.statements.filter(({ end }) => end <= child.pos);
  return allOf(ts.isBlock(parent) || isClauseRun(parent, reader), allComplete(earlier, reader));
}

/** When control can go on to the next statement. */
export function completes<Atom extends AnyAtom>(statement: ts.Statement, reader: GuardReader<Atom>): Formula<Atom> {
  if (ts.isReturnStatement(statement) || ts.isThrowStatement(statement) || ts.isBreakOrContinueStatement(statement))
    return false;
  if (ts.isBlock(statement)) return allComplete(statement.statements, reader);
  if (ts.isSwitchStatement(statement)) return leavesByItsEnd(statement, reader);
  if (ts.isTryStatement(statement)) {
    const { tryBlock, catchClause } = statement;
    return anyOf(completes(tryBlock, reader), catchClause !== undefined && completes(catchClause.block, reader));
  }
  if (!ts.isIfStatement(statement)) return true;
  const whenTrue = completes(statement.thenStatement, reader);
  const whenFalse = statement.elseStatement ? completes(statement.elseStatement, reader) : true;
  if (whenTrue === whenFalse) return whenTrue;
  const test = reader.truthOf(statement.expression);
  return anyOf(allOf(test, whenTrue), allOf(negated(test), whenFalse));
}

function allComplete<Atom extends AnyAtom>(
  statements: readonly ts.Statement[],
  reader: GuardReader<Atom>,
): Formula<Atom> {
  return allOf(...statements.map((statement) => completes(statement, reader)));
}

function startsAt<Atom extends AnyAtom>(
  statement: ts.SwitchStatement,
  clause: ts.CaseOrDefaultClause | undefined,
  reader: GuardReader<Atom>,
): Formula<Atom> {
  return (
    reader.startsAt?.(statement, clause) ??
    (clause !== undefined || !statement.caseBlock.clauses.some(ts.isDefaultClause))
  );
}

function isLabelReached<Atom extends AnyAtom>(clause: ts.CaseClause, reader: GuardReader<Atom>): Formula<Atom> {
  const notEarlier = clause.parent.clauses.filter((each) => each.pos >= clause.pos || ts.isDefaultClause(each));
  return anyOf(...[...notEarlier, undefined].map((each) => startsAt(clause.parent.parent, each, reader)));
}

function isClauseRun<Atom extends AnyAtom>(clause: ts.CaseOrDefaultClause, reader: GuardReader<Atom>): Formula<Atom> {
  const { clauses, parent: statement } = clause.parent;
  const previous = clauses[clauses.indexOf(clause) - 1];
  return anyOf(startsAt(statement, clause, reader), previous !== undefined && runsOff(previous, reader));
}

function runsOff<Atom extends AnyAtom>(clause: ts.CaseOrDefaultClause, reader: GuardReader<Atom>): Formula<Atom> {
  const goesOn = allComplete(clause.statements, reader);
  return goesOn !== false && allOf(isClauseRun(clause, reader), goesOn);
}

function leavesByItsEnd<Atom extends AnyAtom>(statement: ts.SwitchStatement, reader: GuardReader<Atom>): Formula<Atom> {
  const { clauses } = statement.caseBlock;
  const breaking = clauses.filter((clause) => descendants(clause, ts.isBreakStatement).length > 0);
  const last = clauses.at(-1);
  return anyOf(
    startsAt(statement, undefined, reader),
    last !== undefined && runsOff(last, reader),
    ...breaking.map((clause) => isClauseRun(clause, reader)),
  );
}

/** A test by its `!`, `&&` and `||`, with `part` for whatever else it is made of. */
export function testFormulaOf<Atom extends AnyAtom>(
  test: ts.Expression,
  part: (node: ts.Expression) => Formula<Atom>,
): Formula<Atom> {
  const node = withoutBrackets(test);
  if (isNegation(node)) return negated(testFormulaOf(node.operand, part));
  if (isLogical(node, "&&")) return allOf(testFormulaOf(node.left, part), testFormulaOf(node.right, part));
  if (isLogical(node, "||")) return anyOf(testFormulaOf(node.left, part), testFormulaOf(node.right, part));
  return part(node);
}
