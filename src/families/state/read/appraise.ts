import { declaredFunction, returnedBy } from "../../../react/functions.js";
import { ts } from "../../../syntax/compiler.js";
import { isWrapper } from "../../../syntax/nodes.js";
import { bindingOf } from "../../../syntax/scopes.js";
import type { Workspace } from "../../../workspace/workspace.js";
import { asGiven, type Given, joined, PRESENT, truthOf, TRUTHY, UNKNOWN, type Value } from "../machine/values.js";
import { isReply, isTruthyByConvention } from "./caught.js";
import { operatorOf, spelledValue } from "./literals.js";
import { isTestedAbove } from "./tested-above.js";
import { isTrusted, sourcesOf } from "./trust.js";

/** What can be said of a value that is stored in a field. */
export interface Appraisal {
  value: Value;
  /** Whether the payload's type must keep its `null` or `undefined`. */
  nullable: boolean;
  /** The error or translation that is taken to be truthy, by the third limit of `safe`. */
  assumed: ts.Node | undefined;
}

export interface Types {
  workspace: Workspace;
  checker: ts.TypeChecker;
  strictNullChecks: boolean;
  /** Everything that an expression can be given, where the caller knows that. */
  sourcesOf?: (expression: ts.Expression) => readonly ts.Expression[] | undefined;
  /** Whether an expression may hold a value that its declared type does not cover, though it does not show that itself. */
  distrusts?: (expression: ts.Expression) => boolean;
}

const DEEPEST = 6;

export function appraise(expression: ts.Expression, types: Types): Appraisal {
  const appraiser = new Appraiser(types);
  const value = appraiser.valueOf(expression, 0);
  const nullable = appraiser.isNullable(expression, types.checker.getTypeAtLocation(expression), value);
  return { value, nullable, assumed: truthOf(value) ? appraiser.assumed : undefined };
}

/** The value that a promise is fulfilled with. */
export function appraiseReply(promise: ts.Expression, types: Types): Appraisal {
  const appraiser = new Appraiser(types);
  const declared = types.checker.getTypeAtLocation(promise);
  const type = types.checker.getAwaitedType(declared) ?? declared;
  const value = appraiser.byType(promise, type);
  return { value, nullable: appraiser.isNullable(promise, type, value), assumed: undefined };
}

export function constituentsOf(type: ts.Type): readonly ts.Type[] {
  return type.isUnion() ? type.types : [type];
}

const NULLISH = ts.TypeFlags.Null | ts.TypeFlags.Undefined | ts.TypeFlags.Void;

class Appraiser {
  assumed: ts.Node | undefined;

  constructor(private readonly types: Types) {}

  isNullable(expression: ts.Expression, type: ts.Type, value: Value): boolean {
    if (constituentsOf(type).some(({ flags }) => flags & NULLISH)) return true;
    return asGiven(value).nullish && !this.trusts(expression);
  }

  byType(expression: ts.Expression, type: ts.Type): Given {
    const { checker } = this.types;
    if (!this.trusts(expression)) return UNKNOWN;
    return asGiven(
      constituentsOf(type)
        .map((each): Value => possibleIn(each, checker))
        .reduce(joined),
    );
  }

  valueOf(expression: ts.Expression, depth: number): Value {
    const spelled = spelledValue(expression);
    if (spelled) return spelled;
    if (isTestedAbove(expression)) return TRUTHY;
    if (isTruthyByConvention(expression)) {
      this.assumed ??= expression;
      return TRUTHY;
    }
    const declared = this.byType(expression, this.types.checker.getTypeAtLocation(expression));
    const found = depth < DEEPEST ? this.byParts(expression, depth + 1) : undefined;
    if (!found) return declared;
    const { truthy, falsy, nullish } = asGiven(found);
    const both = {
      truthy: truthy && declared.truthy,
      falsy: falsy && declared.falsy,
      nullish: nullish && declared.nullish,
    };
    return both.truthy || both.falsy || both.nullish ? { kind: "given", ...both } : declared;
  }

  private trusts(expression: ts.Expression): boolean {
    const { checker, strictNullChecks, distrusts } = this.types;
    return strictNullChecks && !distrusts?.(expression) && isTrusted(expression, checker);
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
      return node.templateSpans.some((span) => truthOf(this.valueOf(span.expression, depth))) ? TRUTHY : PRESENT;
    }
    if (ts.isCallExpression(node)) return anyOf(this.resultsOf(node));
    const binding = ts.isIdentifier(node) ? bindingOf(node) : undefined;
    if (!binding || ts.isBindingElement(binding.parent) || isReply(binding)) return undefined;
    return anyOf(sourcesOf(binding));
  }

  private ofOperation(node: ts.BinaryExpression, depth: number): Value | undefined {
    const operator = operatorOf(node);
    if (operator !== "||" && operator !== "??" && operator !== "+") return undefined;
    const [left, right] = [asGiven(this.valueOf(node.left, depth)), asGiven(this.valueOf(node.right, depth))];
    if (operator === "+") {
      const hasText = [node.left, node.right].some((side) => ts.isStringLiteralLike(side) && side.text !== "");
      return hasText || (ts.isBinaryExpression(node.left) && truthOf(left)) ? TRUTHY : PRESENT;
    }
    if (truthOf(left)) return left;
    return joined({ ...left, nullish: false, falsy: operator === "??" && left.falsy }, right);
  }

  /** What a plain function of the workspace returns, such as one that words an error. */
  private resultsOf(call: ts.CallExpression): ts.Expression[] | undefined {
    const fn = ts.isIdentifier(call.expression) ? declaredFunction(call.expression, this.types) : undefined;
    const body = fn?.body;
    const alwaysReturns = body && (!ts.isBlock(body) || ts.isReturnStatement(body.statements.at(-1) ?? body));
    const hasBareReturn = body && /\breturn\s*(;|\n|\})/.test(body.getText());
    return fn && alwaysReturns && !hasBareReturn && !fn.modifiers?.some(isAsyncKeyword) ? returnedBy(fn) : undefined;
  }
}

function isAsyncKeyword({ kind }: ts.Node): boolean {
  return kind === ts.SyntaxKind.AsyncKeyword;
}

function possibleIn(type: ts.Type, checker: ts.TypeChecker): Given {
  if (type.flags & NULLISH) return { kind: "given", truthy: false, falsy: false, nullish: true };
  if (type.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown | ts.TypeFlags.Instantiable)) return UNKNOWN;
  if (type.isStringLiteral() || type.isNumberLiteral()) return type.value ? TRUTHY : PRESENT;
  const isObject = type.flags & (ts.TypeFlags.Object | ts.TypeFlags.NonPrimitive | ts.TypeFlags.Intersection);
  const admitsPrimitives = [checker.getStringType(), checker.getNumberType()].some(
    (primitive) => checker.isTypeAssignableTo(primitive, type) || checker.isTypeAssignableTo(type, primitive),
  );
  return isObject && !admitsPrimitives ? TRUTHY : PRESENT;
}
