import { ts } from "../../../syntax/compiler.js";
import { contains, descendants } from "../../../syntax/nodes.js";
import { operatorOf } from "../../../syntax/operators.js";
import type { Subject } from "./state-holders.js";

/** `get()` in `get().error`. Each call gives the state anew, so no test of one narrows another. */
export function isSnapshotCall(subject: Subject): boolean {
  return subject.kind === "object" && subject.text.includes("(");
}

/** The statement before which a constant can take the state in this read's stead, with nothing to run in between. */
export function statementStartingWith(read: ts.Node): ts.Statement | undefined {
  const statement = ts.findAncestor(read, (node) => ts.isStatement(node) || !evaluatesAtOnce(node, read));
  if (!statement || !ts.isStatement(statement) || !ts.isBlock(statement.parent) || !runsOnce(statement))
    return undefined;
  return descendants(statement, mayAct).some(({ end }) => end <= read.pos) ? undefined : statement;
}

function evaluatesAtOnce(outer: ts.Node, read: ts.Node): boolean {
  if (ts.isConditionalExpression(outer)) return contains(outer.condition, read);
  if (ts.isBinaryExpression(outer) && /^(&&|\|\||\?\?)=?$/.test(operatorOf(outer) ?? ""))
    return contains(outer.left, read);
  if (ts.isOptionalChain(outer)) return contains(outer.expression, read);
  return !ts.isFunctionLike(outer) && !ts.isClassLike(outer) && !ts.isBindingElement(outer);
}

function runsOnce(statement: ts.Statement): boolean {
  if (ts.isVariableStatement(statement)) return statement.declarationList.declarations.length === 1;
  return (
    ts.isExpressionStatement(statement) ||
    ts.isReturnStatement(statement) ||
    ts.isThrowStatement(statement) ||
    ts.isIfStatement(statement)
  );
}

function mayAct(node: ts.Node): node is ts.Expression {
  const isChange = /^(\+\+|--|(?![!=<>]=)\W*=)$/.test(operatorOf(node) ?? "");
  return (
    isChange ||
    ts.isCallLikeExpression(node) ||
    ts.isAwaitExpression(node) ||
    ts.isYieldExpression(node) ||
    ts.isSpreadElement(node)
  );
}
