import { ts } from "../project/compiler.js";
import { memberName, unwrapped, wrapped } from "../project/syntax.js";
import type { Chain } from "../states/props-body.js";
import { clausesAsChain, completes } from "./guards.js";

type Link = ts.IfStatement | ts.ConditionalExpression | ts.CaseClause;

const NO_SUBJECTS = { subjectOf: (): undefined => undefined, indirect: false };

/** The chains that these tests are links of. `tests` has, for each whole condition, the prop that it asks for. */
export function chainsOf(tests: ReadonlyMap<ts.Node, string>): Chain[] {
  const links = new Map<Link, string>();
  for (const [test, prop] of tests) {
    const { parent } = test;
    const isCondition = ts.isConditionalExpression(parent) && parent.condition === test;
    if (isCondition || ts.isIfStatement(parent) || ts.isCaseClause(parent)) links.set(parent, prop);
  }
  const seen = new Set<Link>();
  const chains: Chain[] = [];
  for (const head of [...links.keys()].sort((a, b) => a.pos - b.pos)) {
    const props: string[] = [];
    for (let link: Link | undefined = head; link && !seen.has(link); link = nextAfter(link)) {
      seen.add(link);
      const prop = links.get(link);
      if (prop !== undefined) props.push(prop);
    }
    if (props.length > 0) chains.push({ props, slot: slotOf(head) });
  }
  return chains;
}

function nextAfter(link: Link): Link | undefined {
  if (ts.isConditionalExpression(link)) return conditionalIn(link.whenFalse);
  if (ts.isCaseClause(link))
    return clausesAsChain(link)
      ?.filter(ts.isCaseClause)
      .find(({ pos }) => pos >= link.end);
  if (link.elseStatement) return firstLinkIn([link.elseStatement]);
  if (completes(link.thenStatement, NO_SUBJECTS) !== false || !ts.isBlock(link.parent)) return undefined;
  return firstLinkIn(link.parent.statements.filter(({ pos }) => pos >= link.end));
}

function firstLinkIn(statements: readonly ts.Statement[]): Link | undefined {
  for (const statement of statements) {
    if (ts.isBlock(statement)) return firstLinkIn(statement.statements);
    if (ts.isReturnStatement(statement)) return statement.expression && conditionalIn(statement.expression);
    const isAlone = statements.length === 1;
    if (ts.isIfStatement(statement) && (isAlone || completes(statement.thenStatement, NO_SUBJECTS) === false))
      return statement;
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
  const branch = ts.isIfStatement(head) ? head.thenStatement : undefined;
  const [only, ...more] = branch && ts.isBlock(branch) ? branch.statements : [branch];
  const action = only && more.length === 0 && ts.isExpressionStatement(only) ? only.expression : undefined;
  return action && ts.isBinaryExpression(action) ? memberName(action.left) : undefined;
}
