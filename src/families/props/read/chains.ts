import { clausesAsChain, guardReaderOf } from "../../../semantics/conditions.js";
import { hasEffects } from "../../../semantics/effects.js";
import { completes } from "../../../semantics/guards.js";
import { mentionsOf } from "../../../semantics/mentions.js";
import { ts } from "../../../syntax/compiler.js";
import { memberName, unwrapped, wrapped } from "../../../syntax/nodes.js";
import type { Workspace } from "../../../workspace/workspace.js";
import type { Chain } from "../table/body.js";

type Link = ts.IfStatement | ts.ConditionalExpression | ts.CaseClause;

const NO_SUBJECTS = guardReaderOf({ subjectOf: () => undefined, indirect: false });

/** A whole condition that asks whether a prop is on, or whether it is off. */
export interface Question {
  prop: string;
  isNegative: boolean;
}

/** The chains that these conditions are links of. */
export function chainsOf(questions: ReadonlyMap<ts.Node, Question>, workspace: Workspace): Chain[] {
  const links = new Map<Link, Question>();
  for (const [test, question] of questions) {
    const { parent } = test;
    const isCondition = ts.isConditionalExpression(parent) && parent.condition === test;
    if (isCondition || ts.isIfStatement(parent) || ts.isCaseClause(parent)) links.set(parent, question);
  }
  const heads = [...links.keys()].filter(
    (link) => !ts.isIfStatement(link) || !overwritersOf(link, workspace).some((later) => links.has(later)),
  );
  const seen = new Set<Link>();
  const chains: Chain[] = [];
  for (const head of heads.sort((a, b) => a.pos - b.pos)) {
    const props: string[] = [];
    for (let link: Link | undefined = head; link && !seen.has(link);) {
      const question = links.get(link);
      seen.add(link);
      if (question) props.push(question.prop);
      link = question?.isNegative ? firstLinkWithin(link) : nextAfter(link, workspace);
    }
    if (props.length > 0) chains.push({ props, slot: slotOf(head) });
  }
  return chains;
}

function nextAfter(link: Link, workspace: Workspace): Link | undefined {
  if (ts.isConditionalExpression(link)) return conditionalIn(link.whenFalse);
  if (ts.isCaseClause(link)) {
    const cases = clausesAsChain(link)?.filter(ts.isCaseClause);
    return cases?.find(({ pos }) => pos >= link.end);
  }
  if (link.elseStatement) return firstLinkIn([link.elseStatement]);
  const siblings: readonly ts.Statement[] = ts.isBlock(link.parent) ? link.parent.statements : [];
  if (completes(link.thenStatement, NO_SUBJECTS) === false) {
    return firstLinkIn(siblings.filter(({ pos }) => pos >= link.end));
  }
  return siblings.filter(ts.isIfStatement).findLast((earlier) => overwritersOf(earlier, workspace).includes(link));
}

/** After a test that a prop is off, the chain goes on in the first branch. */
function firstLinkWithin(link: Link): Link | undefined {
  if (ts.isConditionalExpression(link)) return conditionalIn(link.whenTrue);
  return ts.isIfStatement(link) ? firstLinkIn([link.thenStatement]) : undefined;
}

/** In `if (a) size = 1; if (b) size = 2;`, the later statements that undo an earlier one. */
export function overwritersOf(statement: ts.IfStatement, workspace: Workspace): ts.IfStatement[] {
  const target = plainTargetOf(statement, workspace);
  const siblings = ts.isBlock(statement.parent) ? statement.parent.statements : [];
  const next = siblings.find(({ pos }) => pos === statement.end);
  const undoes =
    target !== undefined && next !== undefined && ts.isIfStatement(next) && plainTargetOf(next, workspace) === target;
  return undoes ? [next, ...overwritersOf(next, workspace)] : [];
}

/** The variable that an `if` does nothing but assign, from nothing that depends on it. */
function plainTargetOf(statement: ts.IfStatement, workspace: Workspace): string | undefined {
  const assignment = statement.elseStatement ? undefined : assignmentIn(statement.thenStatement);
  const target = assignment && memberName(assignment.left);
  if (
    !assignment ||
    target === undefined ||
    hasEffects(assignment.right, workspace) ||
    hasEffects(statement.expression, workspace)
  ) {
    return undefined;
  }
  return mentionsOf(statement, [target]).filter(ts.isIdentifier).length === 1 ? target : undefined;
}

function assignmentIn(branch: ts.Statement): ts.BinaryExpression | undefined {
  const [only, ...more] = ts.isBlock(branch) ? branch.statements : [branch];
  const action = only && more.length === 0 && ts.isExpressionStatement(only) ? only.expression : undefined;
  return action && ts.isBinaryExpression(action) && action.operatorToken.kind === ts.SyntaxKind.EqualsToken
    ? action
    : undefined;
}

function firstLinkIn(statements: readonly ts.Statement[]): Link | undefined {
  for (const statement of statements) {
    if (ts.isBlock(statement)) return firstLinkIn(statement.statements);
    if (ts.isReturnStatement(statement)) return statement.expression && conditionalIn(statement.expression);
    const isAlone = statements.length === 1;
    if (ts.isIfStatement(statement) && (isAlone || completes(statement.thenStatement, NO_SUBJECTS) === false)) {
      return statement;
    }
  }
  return undefined;
}

function conditionalIn(expression: ts.Expression): ts.ConditionalExpression | undefined {
  const node = unwrapped(expression);
  return ts.isConditionalExpression(node) ? node : undefined;
}

function slotOf(head: Link): string | undefined {
  if (ts.isConditionalExpression(head)) {
    const { parent } = wrapped(head);
    return ts.isVariableDeclaration(parent) ? memberName(parent.name) : undefined;
  }
  return ts.isIfStatement(head) ? memberName(assignmentIn(head.thenStatement)?.left) : undefined;
}
