import { isNullishLiteral } from "../../../semantics/conditions.js";
import { ownFunctionOf } from "../../../semantics/referents.js";
import { isReassigned } from "../../../syntax/assignments.js";
import { ts } from "../../../syntax/compiler.js";
import { returnedBy } from "../../../syntax/functions.js";
import { type FunctionNode, isFunctionNode, memberName, unwrapped } from "../../../syntax/nodes.js";
import { isLogical } from "../../../syntax/operators.js";
import { boundNames } from "../../../syntax/scopes.js";
import type { Excerpt, Term } from "../machine/machine.js";
import { literal } from "../machine/values.js";
import { mayHoldKey } from "../read/keys.js";
import { propertyOf } from "../read/state-objects.js";
import type { Write } from "../read/writes.js";
import { ANY, constant } from "./builder.js";
import { inline } from "./calls.js";
import { type Context, inBranch } from "./context.js";
import { DEPARTURE } from "./departures.js";
import { testExcerptOf } from "./excerpts.js";
import { lowerCondition, lowerExpression, lowerParts, typedConstant } from "./expressions.js";
import { lowerAtomically } from "./store-entries.js";

/** What these hold is not known, so no bug is put down to them. */
const ANY_ACTION: Excerpt = { text: "with any action", isUntracked: true, isRare: true };
const OLD_CLOSURE: Excerpt = { text: "in a closure from an earlier render", isUntracked: true, isRare: true };

export function lowerWrite(write: Write, context: Context): Term {
  const { builder } = context;
  const { choice, node } = write;
  const store = (arm: number) => (): void => {
    const assignments = write.arms[arm] ?? [];
    for (const { expression } of assignments) {
      if (expression && expression !== choice?.expression && !ts.isObjectLiteralExpression(node))
        lowerExpression(expression, choice ? inBranch(context) : context);
    }
    const fields = assignments.map(({ field, value }) => {
      const isStale = value.kind === "variable" && context.stale.has(value.variable);
      return { field, value: isStale ? ANY : value };
    });
    if (fields.some(({ value }) => value === ANY)) builder.assume(OLD_CLOSURE);
    builder.emit({ op: "write", site: builder.siteOf({ kind: "write", write, arm }), fields });
    for (const trigger of context.code.seeksBugs ? context.relevance.triggersSetBy(node) : [])
      builder.emit({ op: "touch", trigger });
  };
  if (ts.isObjectLiteralExpression(node)) {
    for (const property of node.properties) if (!ts.isSpreadAssignment(property)) lowerParts(property, context);
  }
  if (!choice) store(0)();
  else {
    const value = choice.expression === node ? ANY : lowerExpression(choice.expression, context);
    builder.choose(
      choice.absent ? ANY : value,
      store(0),
      store(1),
      choice.absent || choice.expression === node ? undefined : testExcerptOf(choice.expression, context),
    );
  }
  return constant(literal(undefined));
}

/** An expression that gives a state object's next value, or the updater that does. */
export function lowerNextState(expression: ts.Expression, context: Context): void {
  const node = unwrapped(expression);
  const write = context.code.writes.get(node);
  if (write) lowerWrite(write, context);
  else if (isFunctionNode(node) && context.code.store?.recipes.has(node)) lowerAtomically([node], context);
  else if (isFunctionNode(node)) lowerUpdater(node, context);
  else if (ts.isConditionalExpression(node)) {
    lowerCondition(
      node.condition,
      context,
      (inner) => lowerNextState(node.whenTrue, inner),
      (inner) => lowerNextState(node.whenFalse, inner),
    );
  } else if (isLogical(node, "&&")) {
    context.builder.choose(ANY, () => lowerNextState(node.right, inBranch(context)));
  } else if (ts.isObjectLiteralExpression(node)) {
    for (const property of node.properties) if (!ts.isSpreadAssignment(property)) lowerParts(property, context);
  } else if (context.code.store) {
    lowerExpression(node, context);
  } else if (isNullishLiteral(node) && context.code.traits.update === "replace") {
    // With no state nothing shows, so a flag that is left on is no bug.
    context.builder.emit({ op: "touch", trigger: DEPARTURE });
  }
}

function lowerUpdater(updater: FunctionNode, context: Context): void {
  const { builder } = context;
  const hazardsBefore = builder.hazards;
  inline(updater, undefined, { ...context, inTry: false, checked: new Set(context.checked) }, { kind: "state" });
  if (builder.hazards > hazardsBefore) builder.throwingUpdaters.add(updater);
}

/** A dispatch counts as the reducer's case for its action; as any case, where the action is unknown. */
export function lowerDispatch(reducer: FunctionNode, action: ts.Expression | undefined, context: Context): Term {
  const { builder } = context;
  if (action) lowerExpression(action, context);
  const parameter = reducer.parameters[1]?.name;
  const known = parameter && boundNames(parameter).some(isReassigned) ? undefined : action;
  const whole = (known && typedConstant(known, context)) ?? ANY;
  const tags = new Map(["type", "kind"].map((key) => [key, tagOf(known, key, context)]));
  if (action && [whole, ...tags.values()].every((term) => term === ANY)) builder.assume(ANY_ACTION);
  if (parameter && ts.isIdentifier(parameter)) {
    builder.assign(builder.numberOf(parameter), whole);
    for (const [key, tag] of tags) builder.assign(builder.numberOf(parameter, key), tag);
  } else {
    for (const binding of parameter ? boundNames(parameter) : []) {
      const key = ts.isBindingElement(binding.parent) ? memberName(binding.parent.propertyName ?? binding) : undefined;
      builder.assign(builder.numberOf(binding), tags.get(key ?? "") ?? ANY);
    }
  }
  builder.spawn((end) => {
    inline(reducer, undefined, { ...context, inTry: false, exits: { throw: end, return: end } }, { kind: "state" });
  });
  return constant(literal(undefined));
}

function tagOf(action: ts.Expression | undefined, key: string, context: Context): Term {
  const { checker, workspace } = context.code.types;
  const node = action && unwrapped(action);
  const mayOverride = (property: ts.ObjectLiteralElementLike): boolean =>
    ts.isSpreadAssignment(property) && mayHoldKey(property.expression, (each) => each === key, workspace);
  if (node && ts.isObjectLiteralExpression(node)) {
    const last = node.properties.findLast((each) => memberName(each.name) === key || mayOverride(each));
    if (last && ts.isSpreadAssignment(last)) return ANY;
  }
  const creator = node && ts.isCallExpression(node) ? ownFunctionOf(node.expression, workspace) : undefined;
  const [made, another] = creator ? returnedBy(creator).map(unwrapped) : [];
  const spelled = made && !another ? propertyOf(made, key) : undefined;
  const property = action && checker.getTypeAtLocation(action).getProperty(key);
  const types = [
    ...(property ? [checker.getTypeOfSymbolAtLocation(property, action)] : []),
    ...(spelled ? [checker.getTypeAtLocation(spelled)] : []),
  ];
  const type = types.find((each) => each.isStringLiteral() || each.isNumberLiteral());
  return type ? constant(literal(type.value)) : ANY;
}
