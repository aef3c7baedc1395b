import type { SetterUse } from "../../../react/setter-uses.js";
import { constituentsOf } from "../../../semantics/fields.js";
import { isTrusted } from "../../../semantics/trust.js";
import { ts } from "../../../syntax/compiler.js";
import { returnedBy } from "../../../syntax/functions.js";
import { isFunctionNode, unwrapped } from "../../../syntax/nodes.js";
import { isNegation } from "../../../syntax/operators.js";
import { receiverOf } from "../../../syntax/promises.js";
import type { Types } from "../../../workspace/types.js";
import type { Term } from "../machine/machine.js";
import { type Field, isPayload } from "../machine/rows.js";
import { ANY_TRUTHY, asSymbolic, literal, truthOf, type Value } from "../machine/values.js";
import { abstractReplyOf, type AbstractValue, abstractValueOf } from "./abstract-values.js";
import { spelledValue } from "./literals.js";
import { tagValueAt } from "./tags.js";

export interface Assignment extends Omit<AbstractValue, "value"> {
  field: number;
  value: Term;
  /** What is stored. A setter that is a promise's callback has none, and nor has a flag. */
  expression: ts.Expression | undefined;
}

/** What picks between the two arms of a write. */
export interface WriteCondition {
  expression: ts.Expression;
  /** The first arm is taken where the expression is truthy; or, with this, where it is not this value. */
  absent?: "null" | "undefined";
}

/** A setter's call, a setter as a callback, or an object that becomes the state. */
export interface Write {
  node: ts.Expression;
  choice: WriteCondition | undefined;
  arms: readonly (readonly Assignment[])[];
  /** The setter goes to code that is known by its type alone. */
  isLentBlindly?: boolean;
}

export type ObstacleCode =
  | "setter-escapes"
  | "state-escapes"
  | "unsupported-write"
  | "unsupported-flow"
  | "write-in-render"
  | "shared-state-type"
  | "persisted-state"
  | "unknown-middleware";

/** Something that the analysis cannot see through. */
export interface Obstacle {
  code: ObstacleCode;
  node: ts.Node;
  message: string;
}

export function obstaclesAt(nodes: readonly ts.Node[], code: ObstacleCode, message: string): Obstacle[] {
  return nodes.map((node) => ({ code, node, message }));
}

export function isObstacle(value: object): value is Obstacle {
  return "code" in value;
}

export function fixed(field: number, value: Value, expression?: ts.Expression): Assignment {
  return { field, value: { kind: "value", value }, expression, nullable: false, assumed: undefined };
}

export function cellWrite(
  use: SetterUse & { kind: "call" | "callback" },
  index: number,
  field: Field,
  types: Types,
): Write | Obstacle {
  const { node } = use;
  if (use.kind === "call") {
    const stored = use.argument ? storing(use.argument, index, field, types) : single(fixed(index, literal(undefined)));
    return isObstacle(stored) ? stored : { node, ...stored };
  }
  if (!isPayload(field)) return unsupported(node, field, "is set to whatever a promise gives");
  const abstractValue: AbstractValue =
    use.receives === "error"
      ? { value: ANY_TRUTHY, nullable: false, assumed: node }
      : abstractReplyOf(receiverOf(use.link), types);
  return { node, ...single(appraised(index, abstractValue, undefined)) };
}

/** What storing an expression in a field comes to. */
export function storing(
  expression: ts.Expression,
  index: number,
  field: Field,
  types: Types,
): Omit<Write, "node"> | Obstacle {
  const node = unwrapped(expression);
  if (field.role === "tag") return storingTag(node, index, field, types);
  const isFlag = field.role === "flag";
  if (isFunctionNode(node) && isFlag && isToggle(node)) {
    return single({ ...fixed(index, ANY_TRUTHY), value: { kind: "not", operand: { kind: "current", field: index } } });
  }
  const spelled = spelledValue(node);
  const type = spelled ? undefined : types.checker.getTypeAtLocation(expression);
  if (isFunctionNode(node) || (type && constituentsOf(type).some((each) => each.getCallSignatures().length > 0))) {
    return unsupported(expression, field, "is computed from its previous value");
  }
  if (spelled) return single(fixed(index, spelled, isFlag ? undefined : expression));
  if (isFlag) {
    const isPlain = type && constituentsOf(type).every(({ flags }) => flags & ts.TypeFlags.BooleanLike);
    if (!isPlain) return unsupported(expression, field, "is set to something that may not be a boolean");
    return { choice: { expression }, arms: [[fixed(index, literal(true))], [fixed(index, literal(false))]] };
  }
  const abstractValue = abstractValueOf(expression, types);
  const chosen =
    type && (field.role === "error" || field.selects)
      ? errorOrNone(expression, index, field, type, abstractValue, types)
      : undefined;
  return chosen ?? single(appraised(index, abstractValue, expression));
}

function storingTag(
  node: ts.Expression,
  index: number,
  field: Field & { role: "tag" },
  types: Types,
): Omit<Write, "node"> | Obstacle {
  const isChoice = ts.isConditionalExpression(node);
  const values = (isChoice ? [node.whenTrue, node.whenFalse] : [node]).map((arm) =>
    tagValueAt(arm, field.values, types),
  );
  if (values.includes(undefined)) return unsupported(node, field, "is set to a value that is not spelled out");
  return {
    choice: isChoice ? { expression: node.condition } : undefined,
    arms: values.map((value) => [fixed(index, literal(value?.literal))]),
  };
}

/** `setError(ok ? null : "Failed")` and `setError(validate(text))` set an error or clear it. */
function errorOrNone(
  expression: ts.Expression,
  index: number,
  field: Field,
  type: ts.Type,
  abstractValue: AbstractValue,
  types: Types,
): Omit<Write, "node"> | undefined {
  const node = unwrapped(expression);
  if (ts.isConditionalExpression(node) && [node.whenTrue, node.whenFalse].some(isNothing)) {
    const arms = [node.whenTrue, node.whenFalse].map((arm) => [appraised(index, abstractValueOf(arm, types), arm)]);
    return { choice: { expression: node.condition }, arms };
  }
  const isError = field.role === "error";
  if (truthOf(abstractValue.value) || (isError && isOnFailurePath(node)) || !isTrusted(expression, types.workspace))
    return undefined;
  const nullish = constituentsOf(type).filter(({ flags }) => flags & (ts.TypeFlags.Null | ts.TypeFlags.Undefined));
  const present = { ...abstractValue, nullable: false, value: { ...asSymbolic(abstractValue.value), nullish: false } };
  const [only] = nullish;
  if (only && nullish.length === 1) {
    const absent = only.flags & ts.TypeFlags.Null ? "null" : "undefined";
    const none = fixed(index, literal(absent === "null" ? null : undefined));
    return { choice: { expression, absent }, arms: [[appraised(index, present, expression)], [none]] };
  }
  const isText =
    isError && type.flags & ts.TypeFlags.String && field.cleared.kind === "literal" && field.cleared.literal === "";
  const arms = [[appraised(index, { ...present, value: ANY_TRUTHY }, expression)], [fixed(index, literal(""))]];
  return isText ? { choice: { expression }, arms } : undefined;
}

function isNothing(expression: ts.Expression): boolean {
  const value = spelledValue(expression);
  return value !== undefined && truthOf(value) === false;
}

/** There the author means an error, whatever its text. */
function isOnFailurePath(node: ts.Node): boolean {
  const place = ts.findAncestor(
    node,
    (each) => ts.isCatchClause(each) || ts.isIfStatement(each) || ts.isCaseClause(each) || isFunctionNode(each),
  );
  return place !== undefined && (!isFunctionNode(place) || /^(catch|onError)$/.test(labelOf(place)));
}

function labelOf({ parent }: ts.Node): string {
  if (ts.isCallExpression(parent) && ts.isPropertyAccessExpression(parent.expression))
    return parent.expression.name.text;
  return ts.isPropertyAssignment(parent) ? parent.name.getText() : "";
}

function isToggle(fn: ts.Node): boolean {
  if (!ts.isArrowFunction(fn) || ts.isBlock(fn.body)) return false;
  const [result] = returnedBy(fn).map(unwrapped);
  return result !== undefined && isNegation(result) && result.operand.getText() === fn.parameters[0]?.name.getText();
}

function appraised(
  field: number,
  { value, nullable, assumed }: AbstractValue,
  expression: ts.Expression | undefined,
): Assignment {
  return { field, value: { kind: "value", value }, expression, nullable, assumed };
}

function single(assignment: Assignment): Omit<Write, "node"> {
  return { choice: undefined, arms: [[assignment]] };
}

function unsupported(node: ts.Node, field: Field, what: string): Obstacle {
  return { code: "unsupported-write", node, message: `\`${field.name}\` ${what}.` };
}

/** Several stores as one write. Only one of them may have a choice. */
export function together(node: ts.Expression, stores: readonly (Omit<Write, "node"> | Obstacle)[]): Write | Obstacle {
  const known = stores.flatMap((each) => (isObstacle(each) ? [] : [each]));
  const [choice, another] = known.flatMap((each) => each.choice ?? []);
  if (another) return { code: "unsupported-write", node, message: "Two fields are computed in one step." };
  const arms = (choice ? [0, 1] : [0]).map((arm) => known.flatMap(({ arms: own }) => own[arm] ?? own[0] ?? []));
  return stores.find(isObstacle) ?? { node, choice, arms };
}

/** Whether an assignment stores something that must not be lost. */
export function isGiven({ value }: Assignment, field: Field | undefined): boolean {
  return isPayload(field) && value.kind === "value" && value.value.kind !== "empty" && truthOf(value.value) !== false;
}
