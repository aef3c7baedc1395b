import { ts } from "../../syntax/compiler.js";
import { contains, descendants, enclosingFunction } from "../../syntax/nodes.js";
import { bindingOf, boundNames, constantValue, identifiersNamed, referencesTo } from "../../syntax/scopes.js";
import { nodesIn } from "../../syntax/tree.js";

/** What a branch runs for some of a tag's values. */
export interface ChainArm {
  values: readonly string[];
  statements: readonly ts.Statement[];
  /** The braces that held the statements, if there were any. */
  block?: ts.Block;
}

/** `if`s that test one subject and, with what follows them, cover every value that it has. */
export interface TagChain {
  subject: ts.Expression;
  arms: ChainArm[];
  first: ts.IfStatement;
  last: ts.Statement;
}

interface Test {
  subject: ts.Expression;
  values: string[];
}

/** `values` are texts of code; strings among them have double quotes. */
export function chainFrom(first: ts.IfStatement, values: readonly string[]): TagChain | undefined {
  const subject = testOf(first.expression)?.subject;
  const siblings = statementsAround(first);
  if (!subject || !siblings) return undefined;
  const arms: ChainArm[] = [];
  const remaining = (): string[] => values.filter((value) => !arms.some((arm) => arm.values.includes(value)));
  const continues = (statement: ts.Statement | undefined): statement is ts.IfStatement => {
    const test = statement && ts.isIfStatement(statement) ? testOf(statement.expression) : undefined;
    return test?.subject.getText() === subject.getText() && test.values.every((value) => remaining().includes(value));
  };

  let index = siblings.indexOf(first);
  let otherwise: ts.Statement | undefined = first;
  for (;;) {
    for (; continues(otherwise); otherwise = otherwise.elseStatement) {
      arms.push(armOf(testOf(otherwise.expression)?.values ?? [], otherwise.thenStatement));
    }
    if (otherwise || !arms.every(leaves) || !continues(siblings[index + 1])) break;
    otherwise = siblings[++index];
  }

  const tested = arms.length;
  const rest = !otherwise && remaining().length > 0 && arms.every(leaves) ? siblings.slice(index + 1) : [];
  if (tested < (remaining().length === 1 ? 1 : 2) || (otherwise && remaining().length === 0)) return undefined;
  if (otherwise) arms.push(armOf(remaining(), otherwise));
  else if (rest.length > 0) arms.push({ values: remaining(), statements: rest });
  const last = rest.at(-1) ?? siblings[index];
  const keepsMeaning =
    !arms.some(breaksOut) && !rest.some((each) => isUsedEarlier(each, rest)) && !mayBeNarrowed(subject, first);
  return last && remaining().length === 0 && keepsMeaning ? { subject, arms, first, last } : undefined;
}

export function testOf(condition: ts.Expression): Test | undefined {
  if (ts.isParenthesizedExpression(condition)) return testOf(condition.expression);
  if (ts.isIdentifier(condition)) return aliasedTest(condition);
  if (!ts.isBinaryExpression(condition)) return undefined;
  const { left, right, operatorToken } = condition;
  if (operatorToken.kind === ts.SyntaxKind.EqualsEqualsEqualsToken) {
    return isPath(left)
      ? { subject: left, values: [ts.isStringLiteral(right) ? JSON.stringify(right.text) : right.getText()] }
      : undefined;
  }
  const [a, b] = operatorToken.kind === ts.SyntaxKind.BarBarToken ? [testOf(left), testOf(right)] : [];
  return a && b?.subject.getText() === a.subject.getText() ? { ...a, values: [...a.values, ...b.values] } : undefined;
}

/** `const isSaving = state.status === "saving"` stands for its test, as long as the `switch` leaves it some use. */
function aliasedTest(name: ts.Identifier): Test | undefined {
  const binding = bindingOf(name);
  const value = constantValue(binding);
  const isCondition = (use: ts.Node): boolean =>
    ts.isIfStatement(use.parent) || (ts.isBinaryExpression(use.parent) && isCondition(use.parent));
  return binding &&
    value &&
    ts.isBinaryExpression(value) &&
    value.end <= name.pos &&
    !referencesTo(binding).every(isCondition)
    ? testOf(value)
    : undefined;
}

function isPath(node: ts.Expression): boolean {
  if (ts.isPropertyAccessExpression(node)) return !node.questionDotToken && isPath(node.expression);
  return ts.isIdentifier(node) || node.kind === ts.SyntaxKind.ThisKeyword;
}

export function statementsAround({ parent }: ts.Statement): readonly ts.Statement[] | undefined {
  return ts.isBlock(parent) || ts.isSourceFile(parent) || ts.isCaseOrDefaultClause(parent)
    ? parent.statements
    : undefined;
}

function armOf(values: readonly string[], body: ts.Statement): ChainArm {
  return ts.isBlock(body) ? { values, statements: body.statements, block: body } : { values, statements: [body] };
}

/** Whether control never runs off the arm's end. */
export function leaves({ statements }: Pick<ChainArm, "statements">): boolean {
  const last = statements.at(-1);
  if (!last) return false;
  if (ts.isBlock(last)) return leaves(last);
  if (ts.isIfStatement(last))
    return [last.thenStatement, last.elseStatement].every((each) => each && leaves({ statements: [each] }));
  if (ts.isTryStatement(last)) return leaves(last.tryBlock) && (!last.catchClause || leaves(last.catchClause.block));
  return ts.isReturnStatement(last) || ts.isThrowStatement(last) || ts.isBreakOrContinueStatement(last);
}

/** A `break` that a new `switch` would catch. */
function breaksOut({ statements }: ChainArm): boolean {
  const escapes = (node: ts.Node): boolean => {
    if (ts.isBreakStatement(node)) return !node.label;
    return (
      !ts.isSwitchStatement(node) && !ts.isIterationStatement(node, false) && (ts.forEachChild(node, escapes) ?? false)
    );
  };
  return statements.some(escapes);
}

export function namesDeclaredBy(statement: ts.Statement): ts.Identifier[] {
  if (ts.isVariableStatement(statement))
    return statement.declarationList.declarations.flatMap(({ name }) => boundNames(name));
  const name = ts.isDeclarationStatement(statement) ? statement.name : undefined;
  return name && ts.isIdentifier(name) ? [name] : [];
}

/** A declaration that moves into a `case` is out of reach for the code before it. */
function isUsedEarlier(statement: ts.Statement, rest: readonly ts.Statement[]): boolean {
  const scope = ts.isCaseOrDefaultClause(statement.parent) ? statement.parent.parent : statement.parent;
  return namesDeclaredBy(statement).some((name) =>
    identifiersNamed(name.getSourceFile(), name.text).some(
      (use) => contains(scope, use) && !rest.some((each) => contains(each, use)),
    ),
  );
}

/** After an earlier test, the compiler may refuse a `case` for a value that it has ruled out. */
function mayBeNarrowed(subject: ts.Expression, first: ts.IfStatement): boolean {
  const text = subject.getText();
  const aliasesIn = (node: ts.Node): ts.Expression[] =>
    [node, ...descendants(node, ts.isIdentifier)].flatMap(
      (each) => (ts.isIdentifier(each) && constantValue(bindingOf(each))) || [],
    );
  const mentions = (node: ts.Node): boolean => [node, ...aliasesIn(node)].some((each) => each.getText().includes(text));
  return nodesIn(first.getSourceFile(), ts.isIfStatement)
    .map((statement): [ts.Node, ts.Node] => [statement, statement.expression])
    .concat(nodesIn(first.getSourceFile(), ts.isSwitchStatement).map((statement) => [statement, statement.expression]))
    .some(
      ([statement, condition]) =>
        statement.pos < first.pos &&
        mentions(condition) &&
        contains(enclosingFunction(statement) ?? statement.parent, first),
    );
}
