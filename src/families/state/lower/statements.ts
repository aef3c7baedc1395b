import { functionBehind } from "../../../semantics/functions.js";
import { ts } from "../../../syntax/compiler.js";
import { isFunctionNode, memberName } from "../../../syntax/nodes.js";
import { boundNames } from "../../../syntax/scopes.js";
import type { Label, Term } from "../machine/machine.js";
import { ANY_TRUTHY, literal } from "../machine/values.js";
import { ANY, constant } from "./builder.js";
import { lowerReturn } from "./calls.js";
import { type Context, type Exits, inBranch } from "./context.js";
import { lowerCondition, lowerExpression, typedConstant } from "./expressions.js";
import { mayThrowOnPattern, mayThrowOnUse } from "./hazards.js";
import { awaitRequest, markCaught } from "./promises.js";
import { isSpare } from "./spare-places.js";
import { writeVariable } from "./variables.js";

export function lowerStatement(node: ts.Statement, context: Context): void {
  const { builder, exits } = context;
  if (ts.isBlock(node)) {
    for (const statement of node.statements) lowerStatement(statement, context);
    markIfSpare(node, context);
  } else if (ts.isExpressionStatement(node)) {
    lowerExpression(node.expression, context);
  } else if (ts.isVariableStatement(node)) {
    for (const declaration of node.declarationList.declarations) lowerDeclaration(declaration, context);
  } else if (ts.isIfStatement(node)) {
    const { elseStatement } = node;
    const whenFalse = (): void =>
      elseStatement ? lowerStatement(elseStatement, inBranch(context)) : markIfSpare(node, context);
    lowerCondition(node.expression, context, (inner) => lowerStatement(node.thenStatement, inner), whenFalse);
  } else if (ts.isReturnStatement(node)) {
    markIfSpare(node, context);
    lowerReturn(node.expression, context);
  } else if (ts.isThrowStatement(node)) {
    lowerExpression(node.expression, context);
    builder.jump(exits.throw);
  } else if (ts.isBreakOrContinueStatement(node)) {
    const target = ts.isBreakStatement(node) ? exits.break : exits.continue;
    if (target && !node.label) builder.jump(target);
    else builder.obstacles.push({ code: "unsupported-flow", node, message: "A jump to a label is not followed." });
  } else if (ts.isTryStatement(node)) {
    lowerTry(node, context);
  } else if (ts.isSwitchStatement(node)) {
    lowerSwitch(node, context);
  } else if (ts.isIterationStatement(node, false)) {
    lowerLoop(node, context);
  } else if (ts.isLabeledStatement(node)) {
    lowerStatement(node.statement, context);
  } else if (!ts.isFunctionDeclaration(node) && context.relevance.acts(node)) {
    builder.obstacles.push({ code: "unsupported-flow", node, message: "A setter in this statement is not followed." });
  }
}

function markIfSpare(node: ts.Block | ts.ReturnStatement | ts.IfStatement, context: Context): void {
  if (isSpare(node, context.code)) context.builder.mark({ kind: "spare", node });
}

function lowerDeclaration({ name, initializer, parent }: ts.VariableDeclaration, context: Context): void {
  const namesFunction =
    initializer && ts.isIdentifier(name) && parent.flags & ts.NodeFlags.Const && functionBehind(initializer);
  if (namesFunction) return;
  const value = initializer ? lowerExpression(initializer, context) : constant(literal(undefined));
  if (!ts.isIdentifier(name)) mayThrowOnPattern(name, context);
  bind(name, value, context);
}

export function bind(name: ts.BindingName, value: Term, context: Context): void {
  if (ts.isIdentifier(name)) return writeVariable(name, value, context);
  for (const binding of boundNames(name)) {
    const element = binding.parent;
    const isSignal =
      ts.isBindingElement(element) &&
      element.parent === name &&
      memberName(element.propertyName ?? binding) === "signal";
    if (ts.isBindingElement(element) && element.initializer && !isFunctionNode(element.initializer)) {
      context.builder.choose(ANY, () => void lowerExpression(element.initializer ?? binding, inBranch(context)));
    }
    writeVariable(binding, isSignal && value.kind === "variable" ? value : ANY, context);
  }
}

function lowerTry({ tryBlock, catchClause, finallyBlock }: ts.TryStatement, context: Context): void {
  const { builder } = context;
  const through = (exit: Label): Label => (finallyBlock ? builder.label() : exit);
  const { exits: outer } = context;
  const exits: Exits = {
    throw: through(outer.throw),
    return: through(outer.return),
    break: outer.break && through(outer.break),
    continue: outer.continue && through(outer.continue),
  };
  const [caught, completed, done] = [builder.label(), builder.label(), builder.label()];
  lowerStatement(tryBlock, {
    ...inBranch(context),
    inTry: true,
    exits: { ...exits, throw: catchClause ? caught : exits.throw },
  });
  builder.jump(completed);
  builder.place(caught);
  if (catchClause) {
    markCaught(catchClause, context);
    if (catchClause.variableDeclaration) bind(catchClause.variableDeclaration.name, constant(ANY_TRUTHY), context);
    lowerStatement(catchClause.block, { ...inBranch(context), exits });
  }
  builder.place(completed);
  if (!finallyBlock) return;

  lowerStatement(finallyBlock, inBranch(context));
  builder.jump(done);
  for (const kind of ["throw", "return", "break", "continue"] as const) {
    const [inner, next] = [exits[kind], outer[kind]];
    if (!inner || !next || !builder.isUsed(inner)) continue;
    builder.place(inner);
    lowerStatement(finallyBlock, inBranch(context));
    builder.jump(next);
  }
  builder.place(done);
}

function lowerSwitch({ expression, caseBlock }: ts.SwitchStatement, context: Context): void {
  const { builder } = context;
  const subject = builder.hold(lowerExpression(expression, context));
  const done = builder.label();
  const clauses = caseBlock.clauses.map((clause) => ({ clause, start: builder.label() }));
  for (const { clause, start } of clauses) {
    if (!ts.isCaseClause(clause)) continue;
    const right = typedConstant(clause.expression, context) ?? lowerExpression(clause.expression, inBranch(context));
    builder.choose({ kind: "equals", left: subject, right }, () => builder.jump(start));
  }
  builder.jump(clauses.find(({ clause }) => ts.isDefaultClause(clause))?.start ?? done);
  for (const { clause, start } of clauses) {
    builder.place(start);
    const inner = { ...inBranch(context), exits: { ...context.exits, break: done } };
    for (const statement of clause.statements) lowerStatement(statement, inner);
  }
  builder.place(done);
}

function lowerLoop(loop: ts.IterationStatement, context: Context): void {
  const { builder } = context;
  const [again, body, next, done] = [builder.label(), builder.label(), builder.label(), builder.label()];
  const walks = ts.isForOfStatement(loop) || ts.isForInStatement(loop);
  const head = walks || ts.isForStatement(loop) ? loop.initializer : undefined;
  const declarations = head && ts.isVariableDeclarationList(head) ? head.declarations : [];
  if (walks) lowerExpression(loop.expression, context);
  else if (head && !ts.isVariableDeclarationList(head)) lowerExpression(head, context);
  else for (const declaration of declarations) lowerDeclaration(declaration, context);
  if (ts.isForOfStatement(loop)) mayThrowOnUse(loop.expression, context);
  if (ts.isDoStatement(loop)) builder.jump(body);

  builder.place(again);
  if (ts.isForOfStatement(loop) && loop.awaitModifier) awaitRequest(loop.expression, context);
  const condition = ts.isForStatement(loop)
    ? loop.condition
    : ts.isWhileStatement(loop) || ts.isDoStatement(loop)
      ? loop.expression
      : undefined;
  const test = condition ? lowerExpression(condition, inBranch(context)) : walks ? ANY : constant(ANY_TRUTHY);
  builder.emit({ op: "branch", test, otherwise: done });
  builder.place(body);
  if (walks) for (const { name } of declarations) bind(name, ANY, context);
  lowerStatement(loop.statement, { ...inBranch(context), exits: { ...context.exits, break: done, continue: next } });
  builder.place(next);
  if (ts.isForStatement(loop) && loop.incrementor) lowerExpression(loop.incrementor, inBranch(context));
  builder.jump(again);
  builder.place(done);
}
