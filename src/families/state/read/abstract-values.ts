import { isCaught, isReply } from "../../../semantics/caught.js";
import { constituentsOf } from "../../../semantics/fields.js";
import { ownFunctionOf } from "../../../semantics/referents.js";
import { sourcesOf } from "../../../semantics/sources.js";
import { isTestedAbove } from "../../../semantics/tested-above.js";
import { isTrusted } from "../../../semantics/trust.js";
import { ts } from "../../../syntax/compiler.js";
import { isAsync, ownNodes, returnedBy } from "../../../syntax/functions.js";
import { calleeName, isWrapper, unwrapped } from "../../../syntax/nodes.js";
import { operatorOf } from "../../../syntax/operators.js";
import { bindingOf, isGlobal } from "../../../syntax/scopes.js";
import type { Types } from "../../../workspace/types.js";
import {
  ANY_PRESENT,
  ANY_TRUTHY,
  ANY_VALUE,
  asSymbolic,
  joined,
  type SymbolicValue,
  truthOf,
  type Value,
} from "../machine/values.js";
import { spelledValue } from "./literals.js";

/** What can be said of a value that is stored in a field. */
export interface AbstractValue {
  value: Value;
  /** Whether the payload's type must keep its `null` or `undefined`. */
  nullable: boolean;
  /** The error or translation that is taken to be truthy, by the third limit of `safe`. */
  assumed: ts.Node | undefined;
}

const DEEPEST = 6;

export function abstractValueOf(expression: ts.Expression, types: Types): AbstractValue {
  const evaluator = new AbstractEvaluator(types);
  const value = evaluator.valueOf(expression, 0);
  const nullable = evaluator.isNullable(expression, types.checker.getTypeAtLocation(expression), value);
  return { value, nullable, assumed: truthOf(value) ? evaluator.assumed : undefined };
}

/** The value that a promise is fulfilled with. */
export function abstractReplyOf(promise: ts.Expression, types: Types): AbstractValue {
  const evaluator = new AbstractEvaluator(types);
  const declared = types.checker.getTypeAtLocation(promise);
  const type = types.checker.getAwaitedType(declared) ?? declared;
  const value = evaluator.byType(promise, type);
  return { value, nullable: evaluator.isNullable(promise, type, value), assumed: undefined };
}

const NULLISH = ts.TypeFlags.Null | ts.TypeFlags.Undefined | ts.TypeFlags.Void;

class AbstractEvaluator {
  assumed: ts.Node | undefined;

  constructor(private readonly types: Types) {}

  isNullable(expression: ts.Expression, type: ts.Type, value: Value): boolean {
    if (constituentsOf(type).some(({ flags }) => flags & NULLISH)) return true;
    return asSymbolic(value).nullish && !this.trusts(expression);
  }

  byType(expression: ts.Expression, type: ts.Type): SymbolicValue {
    const { checker } = this.types;
    if (!this.trusts(expression)) return ANY_VALUE;
    return asSymbolic(
      constituentsOf(type)
        .map((each): Value => possibleIn(each, checker))
        .reduce(joined),
    );
  }

  valueOf(expression: ts.Expression, depth: number): Value {
    const spelled = spelledValue(expression);
    if (spelled) return spelled;
    if (isTestedAbove(expression)) return ANY_TRUTHY;
    if (isTruthyByConvention(expression)) {
      this.assumed ??= expression;
      return ANY_TRUTHY;
    }
    const declared = this.byType(expression, this.types.checker.getTypeAtLocation(expression));
    const found = depth < DEEPEST ? this.byParts(expression, depth + 1) : undefined;
    if (!found) return declared;
    const { truthy, falsy, nullish } = asSymbolic(found);
    const both = {
      truthy: truthy && declared.truthy,
      falsy: falsy && declared.falsy,
      nullish: nullish && declared.nullish,
    };
    return both.truthy || both.falsy || both.nullish ? { kind: "given", ...both } : declared;
  }

  private trusts(expression: ts.Expression): boolean {
    const { workspace, strictNullChecks, distrusts } = this.types;
    return strictNullChecks && !distrusts?.(expression) && isTrusted(expression, workspace);
  }

  private byParts(node: ts.Expression, depth: number): Value | undefined {
    const anyOf = (parts: readonly ts.Expression[] | undefined): Value | undefined =>
      parts?.length ? parts.map((part) => this.valueOf(part, depth)).reduce(joined) : undefined;
    const known = this.types.sourcesOf?.(node);
    if (known) return anyOf(known);
    if (isWrapper(node)) return this.valueOf(node.expression, depth);
    if (ts.isConditionalExpression(node)) return anyOf([node.whenTrue, node.whenFalse]);
    if (ts.isBinaryExpression(node)) return this.ofOperation(node, depth);
    if (ts.isTemplateExpression(node)) {
      return node.templateSpans.some((span) => truthOf(this.valueOf(span.expression, depth)))
        ? ANY_TRUTHY
        : ANY_PRESENT;
    }
    if (ts.isCallExpression(node)) return anyOf(this.resultsOf(node));
    const binding = ts.isIdentifier(node) ? bindingOf(node) : undefined;
    if (!binding || ts.isBindingElement(binding.parent) || isReply(binding)) return undefined;
    return anyOf(sourcesOf(binding));
  }

  private ofOperation(node: ts.BinaryExpression, depth: number): Value | undefined {
    const operator = operatorOf(node);
    if (operator !== "||" && operator !== "??" && operator !== "+") return undefined;
    const [left, right] = [asSymbolic(this.valueOf(node.left, depth)), asSymbolic(this.valueOf(node.right, depth))];
    if (operator === "+") {
      const hasText = [node.left, node.right].some((side) => ts.isStringLiteralLike(side) && side.text !== "");
      return hasText || (ts.isBinaryExpression(node.left) && truthOf(left)) ? ANY_TRUTHY : ANY_PRESENT;
    }
    if (truthOf(left)) return left;
    return joined({ ...left, nullish: false, falsy: operator === "??" && left.falsy }, right);
  }

  /** What a plain function of the workspace returns, such as one that words an error. */
  private resultsOf(call: ts.CallExpression): ts.Expression[] | undefined {
    const fn = ownFunctionOf(call.expression, this.types.workspace);
    const body = fn?.body;
    const alwaysReturns = body && (!ts.isBlock(body) || ts.isReturnStatement(body.statements.at(-1) ?? body));
    const hasBareReturn = fn && ownNodes(fn, ts.isReturnStatement).some(({ expression }) => !expression);
    return fn && alwaysReturns && !hasBareReturn && !isAsync(fn) ? returnedBy(fn) : undefined;
  }
}

function possibleIn(type: ts.Type, checker: ts.TypeChecker): SymbolicValue {
  if (type.flags & NULLISH) return { kind: "given", truthy: false, falsy: false, nullish: true };
  if (type.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown | ts.TypeFlags.Instantiable)) return ANY_VALUE;
  if (type.isStringLiteral() || type.isNumberLiteral()) return type.value ? ANY_TRUTHY : ANY_PRESENT;
  const isObject = type.flags & (ts.TypeFlags.Object | ts.TypeFlags.NonPrimitive | ts.TypeFlags.Intersection);
  const admitsPrimitives = [checker.getStringType(), checker.getNumberType()].some(
    (primitive) => checker.isTypeAssignableTo(primitive, type) || checker.isTypeAssignableTo(type, primitive),
  );
  return isObject && !admitsPrimitives ? ANY_TRUTHY : ANY_PRESENT;
}

/** The third limit of `safe`: a caught error, its message, and a translated text. */
function isTruthyByConvention(expression: ts.Expression): boolean {
  const node = unwrapped(expression);
  if (ts.isPropertyAccessExpression(node))
    return node.name.text === "message" && !node.questionDotToken && isCaught(node.expression);
  if (!ts.isCallExpression(node)) return isCaught(node);
  const [argument] = node.arguments;
  const name = calleeName(node);
  if (isGlobal(node.expression, "String")) return argument !== undefined && isCaught(argument);
  if (name === "toString")
    return ts.isPropertyAccessExpression(node.expression) && isCaught(node.expression.expression);
  return (
    /^(t|translate|formatMessage)$/.test(name ?? "") && argument !== undefined && spelledValue(argument) !== undefined
  );
}
