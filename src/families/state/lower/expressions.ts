import { isReference } from "../../../semantics/evaluation.js";
import { functionBehind } from "../../../semantics/functions.js";
import { isAssigned } from "../../../syntax/assignments.js";
import { ts } from "../../../syntax/compiler.js";
import { descendants, enclosingFunction, isAccess, isFunctionNode, unwrapped } from "../../../syntax/nodes.js";
import { coercedBy, isNegation, operatorOf } from "../../../syntax/operators.js";
import { bindingOf, constantValue, isValueReference } from "../../../syntax/scopes.js";
import type { Term } from "../machine/machine.js";
import { tagAmong } from "../machine/rows.js";
import { ANY_PRESENT, ANY_TRUTHY, literal, refined, truthOf } from "../machine/values.js";
import { fieldsBehind } from "../read/dependencies.js";
import { spelledValue } from "../read/literals.js";
import { lowerAbortTest } from "./aborts.js";
import { ANY, constant, variable } from "./builder.js";
import { lowerCall, lowerEscape } from "./calls.js";
import { type Context, inBranch } from "./context.js";
import { markDeparture, markOwnTest } from "./departures.js";
import { testExcerptOf } from "./excerpts.js";
import { mayThrowOnOperation, mayThrowOnRead, mayThrowOnUse } from "./hazards.js";
import { lowerAwaited } from "./promises.js";
import { lowerWrite } from "./setters.js";
import { mountFlagReadBy } from "./stale-guards.js";
import { isFollowedController, readVariable, replyPathAt, writeVariable } from "./variables.js";

/** Emits what evaluating an expression does, and gives its value. */
export function lowerExpression(expression: ts.Expression, context: Context): Term {
  const node = unwrapped(expression);
  const read = context.readAt(node);
  if (read) {
    const sees = context.code.sees(read);
    if (sees === "current") return { kind: "current", field: read.field };
    return sees === "unknown" || context.stale.has(read.field) ? ANY : variable(read.field);
  }
  if (functionBehind(node) || context.code.dispatches.has(node)) {
    lowerEscape(node, context);
    return constant(ANY_TRUTHY);
  }
  if (ts.isJsxExpression(node.parent) && context.code.writes.has(node) && ts.isIdentifier(node)) {
    context.builder.obstacles.push({
      code: "setter-escapes",
      node,
      message: `\`${node.text}\` is handed to other code.`,
    });
  }
  if (ts.isIdentifier(node)) return lowerName(node, context);
  // Whether the owner is still mounted is kept out of sight, but every test of it in one run agrees.
  const mountFlag =
    context.relevance.refAt(node) || context.relevance.acts(node)
      ? undefined
      : mountFlagReadBy(node, context.code.types.workspace);
  if (mountFlag) return variable(context.builder.numberOf(mountFlag));
  const aborted = lowerAbortTest(node, context);
  if (aborted) return aborted;
  if (ts.isAwaitExpression(node)) return lowerAwaited(node.expression, context, "always");
  if (isNegation(node)) return not(lowerExpression(node.operand, context));
  const coerced = coercedBy(node);
  if (coerced) return not(not(lowerExpression(coerced, context)));
  if (ts.isCallExpression(node)) return lowerCall(node, context);
  if (ts.isNewExpression(node)) return lowerNew(node, context);
  if (ts.isPropertyAccessExpression(node)) return lowerAccess(node, context);
  if (ts.isBinaryExpression(node)) {
    const write = context.code.writes.get(node);
    if (write) return lowerWrite(write, context);
    const value = lowerBinary(node, context);
    mayThrowOnOperation(node, context);
    return value;
  }
  if ((ts.isPrefixUnaryExpression(node) || ts.isPostfixUnaryExpression(node)) && isAssigned(node.operand)) {
    return lowerAssignment(node, node.operand, ANY, context);
  }
  if (ts.isConditionalExpression(node)) {
    const { builder } = context;
    const result = builder.fresh();
    const arm = (value: ts.Expression) => (inner: Context) =>
      void builder.assign(result, lowerExpression(value, inner));
    lowerCondition(node.condition, context, arm(node.whenTrue), arm(node.whenFalse));
    return variable(result);
  }
  if (ts.isYieldExpression(node))
    context.builder.obstacles.push({ code: "unsupported-flow", node, message: "A generator is not followed." });
  lowerParts(node, context);
  if (ts.isElementAccessExpression(node)) mayThrowOnRead(node, context);
  else mayThrowOnOperation(node, context);
  const spelled = spelledValue(node);
  return spelled ? constant(spelled) : ANY;
}

export function lowerParts(node: ts.Node, context: Context): void {
  ts.forEachChild(node, (child) => {
    if (ts.isTypeNode(child) || (ts.isIdentifier(child) && !isValueReference(child))) return;
    if (ts.isExpression(child) && !ts.isJsxAttributes(child)) lowerExpression(child, context);
    else if (isFunctionNode(child)) lowerEscape(child, context);
    else if (!ts.isFunctionLike(child) && !ts.isClassElement(child)) lowerParts(child, context);
    else if (context.relevance.acts(child))
      context.builder.obstacles.push({
        code: "unsupported-flow",
        node: child,
        message: "A setter in this member is not followed.",
      });
  });
}

export function lowerCondition(
  condition: ts.Expression,
  context: Context,
  whenTrue: (inner: Context) => void,
  whenFalse: (inner: Context) => void,
): void {
  const { builder } = context;
  const test = lowerExpression(condition, context);
  markOwnTest(condition, context);
  const arm = (outcome: boolean, lower: (inner: Context) => void) => (): void => {
    const inner = inBranch(context);
    if (outcome) inner.checked.add(unwrapped(condition).getText());
    lower(inner);
  };
  const decides = ts.isIfStatement(condition.parent) && descendants(condition.parent, isExit).length > 0;
  const about = decides || context.relevance.acts(condition.parent) ? testExcerptOf(condition, context) : undefined;
  builder.choose(test, arm(true, whenTrue), arm(false, whenFalse), about);
}

/** The value of a name or member whose type is one literal, such as an enum's member. */
export function typedConstant(expression: ts.Expression, { code }: Context): Term | undefined {
  const type =
    isReference(expression) || spelledValue(expression) ? code.types.checker.getTypeAtLocation(expression) : undefined;
  return type && (type.isStringLiteral() || type.isNumberLiteral()) ? constant(literal(type.value)) : undefined;
}

function not(operand: Term): Term {
  if (operand.kind === "value" && truthOf(operand.value) === undefined) return constant(ANY_PRESENT);
  return { kind: "not", operand };
}

function lowerName(name: ts.Identifier, context: Context): Term {
  const binding = bindingOf(name);
  if (!binding) return name.text === "undefined" ? constant(literal(undefined)) : ANY;
  const value = enclosingFunction(binding) === context.code.owner.node ? constantValue(binding) : undefined;
  const isDerived = value && !context.relevance.acts(value) && fieldsBehind(value, context.code.reads).length > 0;
  return isDerived ? lowerDerived(value, context) : readVariable(binding, context);
}

/** A constant that the render computed from the fields. Nothing of it runs again here. */
function lowerDerived(value: ts.Expression, context: Context): Term {
  const node = unwrapped(value);
  if (isNegation(node)) return not(lowerDerived(node.operand, context));
  if (context.readAt(node) || ts.isIdentifier(node)) return lowerExpression(node, context);
  if (!ts.isBinaryExpression(node) || !/^(&&|\|\|)$/.test(operatorOf(node) ?? "")) return ANY;
  return shortCircuit(node, context, lowerDerived);
}

function lowerAccess(access: ts.PropertyAccessExpression, context: Context): Term {
  const { builder, relevance, code } = context;
  const ref = relevance.refAt(access);
  if (ref) return builder.hold({ kind: "ref", ref: ref.index });
  const object = lowerExpression(access.expression, context);
  mayThrowOnRead(access, context);
  const name = access.name.text;
  if (name === "signal" && object.kind === "variable") return object;
  if (name === "aborted") return { kind: "content", box: object };
  const root = ts.isIdentifier(access.expression) ? bindingOf(access.expression) : undefined;
  const reducers = [...code.dispatches.values()];
  if (root && reducers.some(({ parameters }) => parameters[1]?.name === root))
    return variable(builder.numberOf(root, name));
  return (
    replyPathAt(access, context) ??
    ((reducers.length > 0 || tagAmong(code.fields)) && root && !enclosingFunction(root)
      ? typedConstant(access, context)
      : undefined) ??
    ANY
  );
}

function lowerNew(creation: ts.NewExpression, context: Context): Term {
  const { builder } = context;
  if (!isFollowedController(creation, context)) {
    lowerCall(creation, context);
    return constant(ANY_TRUTHY);
  }
  const site = builder.numberOf(creation);
  builder.emit({ op: "allocate", variable: site, site, content: constant(literal(false)) });
  return variable(site);
}

function lowerBinary(node: ts.BinaryExpression, context: Context): Term {
  const { builder } = context;
  const operator = operatorOf(node) ?? "";
  if (operator === "&&" || operator === "||" || operator === "??") return shortCircuit(node, context, lowerExpression);
  if (isAssigned(node.left)) {
    if (!/^(&&|\|\||\?\?)=$/.test(operator)) {
      const value = lowerExpression(node.right, context);
      return lowerAssignment(node, node.left, operator === "=" ? value : ANY, context);
    }
    builder.choose(
      ANY,
      () => void lowerAssignment(node, node.left, lowerExpression(node.right, inBranch(context)), context),
    );
    return ANY;
  }
  const left = builder.hold(lowerExpression(node.left, context));
  const right = lowerExpression(node.right, context);
  if (operator === ",") return right;
  if (left === ANY || right === ANY) return constant(ANY_PRESENT);
  const isNullish = right.kind === "value" && right.value.kind === "literal" && (right.value.literal ?? null) === null;
  const equal: Term | undefined =
    operator === "===" || operator === "!=="
      ? { kind: "equals", left, right }
      : /^[!=]=$/.test(operator) && isNullish
        ? { kind: "nullish", operand: left }
        : undefined;
  return equal ? (operator.startsWith("!") ? not(equal) : equal) : constant(ANY_PRESENT);
}

function shortCircuit(
  node: ts.BinaryExpression,
  context: Context,
  lower: (part: ts.Expression, inner: Context) => Term,
): Term {
  const { builder } = context;
  const operator = operatorOf(node);
  const left = lower(node.left, context);
  const result = builder.fresh();
  const subject =
    left.kind === "variable" || left.kind === "not" || left.kind === "value" ? left : builder.assign(result, left);
  const takesRight =
    operator === "&&" ? subject : operator === "||" ? not(subject) : { kind: "nullish" as const, operand: subject };
  const inner = inBranch(context);
  markOwnTest(node.left, context);
  if (operator === "&&") inner.checked.add(unwrapped(node.left).getText());
  const known = subject.kind === "value" && operator !== "??" ? refined(subject.value, operator === "||") : undefined;
  const kept = known ? constant(known) : subject.kind === "not" ? constant(literal(operator !== "&&")) : subject;
  builder.choose(
    takesRight,
    () => void builder.assign(result, lower(node.right, inner)),
    () => void builder.assign(result, kept),
    context.relevance.acts(node.right) ? testExcerptOf(node.left, context) : undefined,
  );
  return variable(result);
}

function lowerAssignment(assignment: ts.Node, target: ts.Expression, assigned: Term, context: Context): Term {
  const { builder } = context;
  const node = unwrapped(target);
  const ref = context.relevance.refAt(node);
  const value = builder.hold(assigned);
  markDeparture(node, context);
  if (ref?.isCounter) {
    const before = builder.hold({ kind: "ref", ref: ref.index });
    const number = builder.fresh();
    builder.emit({ op: "allocate", variable: number, site: counterSite(ref.index), content: undefined });
    builder.emit({ op: "set-ref", ref: ref.index, value: variable(number) });
    return ts.isPostfixUnaryExpression(assignment) ? before : variable(number);
  }
  const binding = ts.isIdentifier(node) ? bindingOf(node) : undefined;
  if (ref) builder.emit({ op: "set-ref", ref: ref.index, value });
  else if (binding) writeVariable(binding, value, context);
  else lowerParts(node, context);
  if (!ref && isAccess(node)) mayThrowOnUse(node.expression, context);
  return value;
}

export function counterSite(ref: number): number {
  return -1 - ref;
}

function isExit(node: ts.Node): node is ts.Statement {
  return ts.isReturnStatement(node) || ts.isThrowStatement(node) || ts.isBreakOrContinueStatement(node);
}
