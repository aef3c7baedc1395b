import { ts } from "../syntax/compiler.js";
import { type Code, code, type Edit, joinCode, replace, type CodeSource, spanOf, textOf, toCode } from "./edits.js";

/** How tightly an expression binds, loosest first. `??` is put below `||`, since the two never mix without brackets. */
export enum Precedence {
  Comma,
  /** Arrow functions and `yield` too. */
  Assignment,
  Conditional,
  Coalesce,
  Or,
  And,
  BitwiseOr,
  BitwiseXor,
  BitwiseAnd,
  Equality,
  /** `as` and `satisfies` too. */
  Relational,
  Shift,
  Additive,
  Multiplicative,
  Exponent,
  Unary,
  Update,
  /** Names, literals, calls, member access and anything in brackets. */
  Primary,
}

export interface Expression {
  code: Code;
  precedence: Precedence;
  /** The negation, where there is a better one than `!`. */
  opposite?: Expression;
}

const BINARY_OPERATORS: readonly (readonly [Precedence, readonly string[]])[] = [
  [Precedence.Comma, [","]],
  [Precedence.Coalesce, ["??"]],
  [Precedence.Or, ["||"]],
  [Precedence.And, ["&&"]],
  [Precedence.BitwiseOr, ["|"]],
  [Precedence.BitwiseXor, ["^"]],
  [Precedence.BitwiseAnd, ["&"]],
  [Precedence.Equality, ["===", "!==", "==", "!="]],
  [Precedence.Relational, ["<", ">", "<=", ">=", "in", "instanceof"]],
  [Precedence.Shift, ["<<", ">>", ">>>"]],
  [Precedence.Additive, ["+", "-"]],
  [Precedence.Multiplicative, ["*", "/", "%"]],
  [Precedence.Exponent, ["**"]],
];

const OPPOSITES = { "===": "!==", "!==": "===", "==": "!=", "!=": "==" } as const;

export type EqualityOperator = keyof typeof OPPOSITES;

/** Quotes a node of the file being edited, with any edits in it. */
export function expressionOf(node: ts.Expression): Expression {
  return { code: [spanOf(node)], precedence: precedenceOf(node) };
}

/** Code that never needs brackets: a name, a literal, a call, a member access. */
export function primary(source: CodeSource): Expression {
  return { code: toCode(source), precedence: Precedence.Primary };
}

/** The expression's code, in brackets if it binds less tightly than its place needs. */
export function operand(expression: Expression, needs: Precedence): Code {
  if (expression.precedence < needs) return code`(${expression.code})`;
  const [only, ...more] = expression.code;
  return typeof only === "object" && more.length === 0 ? [{ ...only, needs }] : expression.code;
}

export function not(expression: Expression): Expression {
  return expression.opposite ?? { code: code`!${operand(expression, Precedence.Unary)}`, precedence: Precedence.Unary };
}

export function and(...operands: Expression[]): Expression {
  return chain(operands, "&&", Precedence.And) ?? primary("true");
}

export function or(...operands: Expression[]): Expression {
  return chain(operands, "||", Precedence.Or) ?? primary("false");
}

export function coalesce(value: Expression, fallback: Expression): Expression {
  const sides = [value, fallback].map((side) =>
    operand(side, side.precedence === Precedence.Coalesce ? Precedence.Coalesce : Precedence.BitwiseOr),
  );
  return { code: joinCode(sides, " ?? "), precedence: Precedence.Coalesce };
}

export function conditional(test: Expression, whenTrue: Expression, whenFalse: Expression): Expression {
  const arm = (value: Expression): Code => operand(value, Precedence.Assignment);
  return {
    code: code`${operand(test, Precedence.Coalesce)} ? ${arm(whenTrue)} : ${arm(whenFalse)}`,
    precedence: Precedence.Conditional,
  };
}

export function compare(left: Expression, operator: EqualityOperator, right: Expression): Expression {
  const using = (sign: EqualityOperator): Expression => ({
    code: code`${operand(left, Precedence.Relational)} ${sign} ${operand(right, Precedence.Relational)}`,
    precedence: Precedence.Equality,
  });
  return { ...using(operator), opposite: { ...using(OPPOSITES[operator]), opposite: using(operator) } };
}

function chain(operands: readonly Expression[], operator: string, precedence: Precedence): Expression | undefined {
  if (operands.length < 2) return operands[0];
  const parts = operands.map((each) => operand(each, precedence));
  return { code: joinCode(parts, ` ${operator} `), precedence };
}

/** Puts an expression in a node's place, with the brackets and the key that this place calls for. */
export function replaceExpression(node: ts.Expression, expression: Expression): Edit {
  const { parent } = node;
  const text = textOf(expression.code, node.getSourceFile());
  const needs = neededAt(node, expression.precedence);
  const bracketed = expression.precedence < needs || isMisreadAt(node, text);
  const value = bracketed ? code`(${expression.code})` : operand(expression, needs);
  if (ts.isShorthandPropertyAssignment(parent) && parent.name === node && text !== parent.name.text) {
    return replace(node, code`${parent.name.text}: ${value}`);
  }
  const guard = (bracketed || /^[([`]/.test(text)) && followsOpenStatement(node) ? ";" : "";
  const edit = replace(node, guard ? code`${guard}${value}` : value);
  return { ...edit, precedence: bracketed ? Precedence.Primary : expression.precedence };
}

export function precedenceOf(node: ts.Expression): Precedence {
  if (ts.isBinaryExpression(node)) {
    const sign = ts.tokenToString(node.operatorToken.kind) ?? "";
    return BINARY_OPERATORS.find(([, signs]) => signs.includes(sign))?.[0] ?? Precedence.Assignment;
  }
  if (ts.isArrowFunction(node) || ts.isYieldExpression(node)) return Precedence.Assignment;
  if (ts.isConditionalExpression(node)) return Precedence.Conditional;
  if (ts.isAsExpression(node) || ts.isSatisfiesExpression(node)) return Precedence.Relational;
  if (ts.isPostfixUnaryExpression(node) || (ts.isNewExpression(node) && !node.arguments)) return Precedence.Update;
  return isPrefixed(node) ? Precedence.Unary : Precedence.Primary;
}

function isPrefixed(node: ts.Node): boolean {
  return (
    ts.isPrefixUnaryExpression(node) ||
    ts.isAwaitExpression(node) ||
    ts.isTypeOfExpression(node) ||
    ts.isVoidExpression(node) ||
    ts.isDeleteExpression(node) ||
    ts.isTypeAssertionExpression(node)
  );
}

function neededAt(node: ts.Expression, offered: Precedence): Precedence {
  const { parent } = node;
  if (ts.isBinaryExpression(parent)) return neededInBinary(parent, parent.left === node, offered);
  if (ts.isConditionalExpression(parent) && parent.condition === node) return Precedence.Coalesce;
  if (isPrefixed(parent) || ts.isAsExpression(parent) || ts.isSatisfiesExpression(parent)) return Precedence.Unary;
  if (isHeadOf(parent, node) || ts.isPostfixUnaryExpression(parent)) return Precedence.Primary;
  return ts.isParenthesizedExpression(parent) || ts.isExpressionStatement(parent)
    ? Precedence.Comma
    : Precedence.Assignment;
}

function neededInBinary(binary: ts.BinaryExpression, isLeft: boolean, offered: Precedence): Precedence {
  const own = precedenceOf(binary);
  switch (own) {
    case Precedence.Coalesce:
      return offered === own ? own : Precedence.BitwiseOr;
    case Precedence.Comma:
    case Precedence.Assignment:
    case Precedence.Or:
    case Precedence.And:
      return own;
    case Precedence.Exponent:
      return isLeft ? Precedence.Update : own;
    case Precedence.Equality:
      return Precedence.Relational;
    default:
      return isLeft ? own : own + 1;
  }
}

function isHeadOf(parent: ts.Node, node: ts.Node): boolean {
  if (ts.isTaggedTemplateExpression(parent)) return parent.tag === node;
  const hasHead =
    ts.isPropertyAccessExpression(parent) ||
    ts.isElementAccessExpression(parent) ||
    ts.isCallExpression(parent) ||
    ts.isNewExpression(parent) ||
    ts.isNonNullExpression(parent) ||
    ts.isExpressionWithTypeArguments(parent);
  return hasHead && parent.expression === node;
}

/** Whether the text would be taken for a block, a declaration or a longer number there. */
function isMisreadAt(node: ts.Expression, text: string): boolean {
  if (/^\d+$/.test(text) && ts.isPropertyAccessExpression(node.parent)) return true;
  const outermost = outermostStartingWith(node);
  const { parent } = outermost;
  if (ts.isExpressionStatement(parent)) return /^(\{|(async\s+)?function\b|class\b)/.test(text);
  return ts.isArrowFunction(parent) && parent.body === outermost && text.startsWith("{");
}

/** Without a semicolon before it, a statement that starts with a bracket would continue the last one. */
function followsOpenStatement(node: ts.Expression): boolean {
  const statement = outermostStartingWith(node).parent;
  if (!ts.isExpressionStatement(statement) || !("statements" in statement.parent)) return false;
  const previous = ts.forEachChild(statement.parent, (child) => (child.end === statement.pos ? child : undefined));
  if (!previous || !ts.isStatement(previous)) return false;
  const last = previous.getLastToken();
  const endsInBlock = last !== undefined && ts.isBlock(last.parent) && !ts.isExpression(last.parent.parent);
  return last?.kind !== ts.SyntaxKind.SemicolonToken && !endsInBlock;
}

function outermostStartingWith(node: ts.Node): ts.Node {
  const { parent } = node;
  return ts.isExpression(parent) && parent.getStart() === node.getStart() ? outermostStartingWith(parent) : node;
}
