import type { Demand } from "../base/demand.js";
import { dropsFalsyItems, joinsClasses } from "../semantics/callees.js";
import { clausesAsChain, kindTestOf } from "../semantics/conditions.js";
import { definitionOf } from "../semantics/definitions.js";
import { ownFunctionOf } from "../semantics/referents.js";
import { ts } from "../syntax/compiler.js";
import { enclosingFunction, isFunctionNode, wrapped } from "../syntax/nodes.js";
import { coercedBy, isLogical, isNegation } from "../syntax/operators.js";
import { constantValue, referencesTo } from "../syntax/scopes.js";
import type { Workspace } from "../workspace/workspace.js";
import { componentDeclaredBy } from "./components.js";
import { hookWithDependencies } from "./hooks.js";
import { propsUseOf } from "./prop-reads.js";
import { styledOf, styleFunctionsOf } from "./styled.js";

const TESTED: Demand = { falsy: "same", truthy: false };
const USED_IF_TRUTHY: Demand = { falsy: "same", truthy: true };
const RENDERED: Demand = { falsy: "rendered", truthy: true };
const USED: Demand = { falsy: "differs", truthy: true };

/** React sets these by their truthiness. */
const BOOLEAN_ATTRIBUTE =
  /^(disabled|hidden|open|readOnly|required|multiple|autoFocus|autoPlay|controls|loop|noValidate|inert|reversed)$/;
const DEEPEST = 4;
/** Only constants are followed from this depth on. */
const IN_PLACE = DEEPEST;

/** What becomes of an expression's value. It is followed into the components and functions that it is passed to. */
export function demandOn(expression: ts.Expression, workspace: Workspace, depth = 0): Demand {
  const node = wrapped(expression);
  const { parent } = node;
  const onward = (next: ts.Expression): Demand => demandOn(next, workspace, depth);
  if (isTest(node)) return TESTED;
  if (isLogical(parent, "&&")) return parent.left === node ? { ...onward(parent), truthy: false } : onward(parent);
  if (isLogical(parent, "||")) return parent.left === node ? { ...onward(parent), falsy: "same" } : onward(parent);
  if (ts.isConditionalExpression(parent) || (isLogical(parent, "??") && parent.right === node)) return onward(parent);
  if (ts.isSpreadAssignment(parent) || ts.isJsxSpreadAttribute(parent) || isClassPart(node, workspace))
    return USED_IF_TRUTHY;
  if (ts.isPropertyAssignment(parent) || ts.isShorthandPropertyAssignment(parent)) {
    return isClassArgument(parent.parent, workspace) ? TESTED : USED;
  }
  if (ts.isJsxExpression(parent)) {
    return ts.isJsxAttribute(parent.parent) ? demandOnAttribute(parent.parent, workspace, depth) : RENDERED;
  }
  if (
    ts.isVariableDeclaration(parent) &&
    ts.isIdentifier(parent.name) &&
    constantValue(parent.name) &&
    depth < 2 * DEEPEST
  ) {
    const uses = referencesTo(parent.name).filter((use) => !hookWithDependencies(use.parent));
    return strongest(uses.map((use) => demandOn(use, workspace, depth + 1)));
  }
  if (ts.isCallExpression(parent) && depth < DEEPEST) {
    return demandOnArgument(parent, node, workspace, depth + 1);
  }
  return isStyle(node) ? RENDERED : USED;
}

/** The same, where what a component or a function does with it is not to count. */
export function demandInPlace(expression: ts.Expression, workspace: Workspace): Demand {
  return demandOn(expression, workspace, IN_PLACE);
}

/** Whether nothing depends on the value but whether it is there. */
export function isOnlyTested(expression: ts.Expression, workspace: Workspace): boolean {
  const { truthy, falsy } = demandInPlace(expression, workspace);
  return !truthy && falsy !== "differs";
}

function isTest(node: ts.Expression): boolean {
  const { parent } = node;
  if (ts.isIfStatement(parent) || ts.isWhileStatement(parent) || ts.isExpressionStatement(parent)) return true;
  if (ts.isConditionalExpression(parent)) return parent.condition === node;
  if (ts.isCaseClause(parent)) return clausesAsChain(parent) !== undefined;
  return isNegation(parent) || coercedBy(parent) === node || comparisonAround(node) !== undefined;
}

/** The `x === undefined`, `typeof x !== "undefined"` or `x ?? false` around `x`. */
export function comparisonAround(expression: ts.Expression): ts.Expression | undefined {
  const { parent } = wrapped(expression);
  const around = ts.isTypeOfExpression(parent) ? parent.parent : parent;
  const operand = kindTestOf(around)?.operand;
  return operand && wrapped(operand) === wrapped(expression) && ts.isExpression(around) ? around : undefined;
}

function isClassArgument(node: ts.Node, workspace: Workspace): boolean {
  const { parent } = node;
  if (ts.isArrayLiteralExpression(parent)) return isClassArgument(parent, workspace);
  return joinsClasses(parent, workspace);
}

function isClassPart(node: ts.Node, workspace: Workspace): boolean {
  return (ts.isArrayLiteralExpression(node.parent) && dropsFalsyItems(node.parent)) || isClassArgument(node, workspace);
}

/** What a styled component's function returns. */
function isStyle(node: ts.Node): boolean {
  const giver = isFunctionNode(node.parent) || ts.isReturnStatement(node.parent) ? enclosingFunction(node) : undefined;
  const around = giver && ts.findAncestor(giver, (each) => styledOf(each) !== undefined);
  const styled = around && styledOf(around);
  return giver !== undefined && styled !== undefined && styleFunctionsOf(styled).includes(giver);
}

function demandOnArgument(
  call: ts.CallExpression,
  argument: ts.Expression,
  workspace: Workspace,
  depth: number,
): Demand {
  const parameter = ownFunctionOf(call.expression, workspace)?.parameters[call.arguments.indexOf(argument)];
  if (
    !parameter ||
    !ts.isIdentifier(parameter.name) ||
    parameter.dotDotDotToken ||
    call.arguments.some(ts.isSpreadElement)
  ) {
    return USED;
  }
  if (parameter.initializer) return parameter.initializer.getText() === "false" ? USED_IF_TRUTHY : USED;
  return strongest(referencesTo(parameter.name).map((use) => demandInChild(use, workspace, depth)));
}

function demandOnAttribute(attribute: ts.JsxAttribute, workspace: Workspace, depth: number): Demand {
  return demandOnProp(attribute.parent.parent, attribute.name.getText(), workspace, depth);
}

function demandOnProp(
  { tagName }: ts.JsxOpeningLikeElement,
  name: string,
  workspace: Workspace,
  depth: number,
): Demand {
  if (/^[a-z][^.]*$/.test(tagName.getText())) return BOOLEAN_ATTRIBUTE.test(name) ? TESTED : USED;
  const child = depth < DEEPEST ? componentDeclaredBy(definitionOf(workspace, tagName, "value")) : undefined;
  const keepsIt = child?.kind === "function" || (child?.kind === "styled" && name.startsWith("$"));
  if (!child || !keepsIt || child.node.getSourceFile().text.includes("defaultProps")) return USED;
  const { reads, bindings, spreads, escapes, entangled } = propsUseOf(child);
  const defaults = bindings.filter(({ prop }) => prop === name).map(({ element }) => element.initializer?.getText());
  if (entangled.has(name) || escapes.some(({ without }) => !without.has(name))) return USED;
  if (defaults.some((text) => text !== undefined && text !== "false")) return USED;
  const own = reads.filter(({ prop }) => prop === name).map(({ node }) => demandInChild(node, workspace, depth + 1));
  const passedOn = spreads
    .filter(({ without }) => !without.has(name))
    .map(({ node }) => wrapped(node).parent)
    .map((spread) =>
      ts.isJsxSpreadAttribute(spread) ? demandOnProp(spread.parent.parent, name, workspace, depth + 1) : USED,
    );
  const isDefaulted = defaults.length > 0 && defaults.every((text) => text === "false");
  return strongest([...(isDefaulted ? [USED_IF_TRUTHY] : own), ...passedOn]);
}

function demandInChild(read: ts.Expression, workspace: Workspace, depth: number): Demand {
  if (hookWithDependencies(read.parent)) return TESTED;
  const comparison = comparisonAround(read);
  const values = comparison && kindTestOf(comparison)?.values;
  return values && values.includes("undefined") !== values.includes("false") ? USED : demandOn(read, workspace, depth);
}

function strongest(demands: readonly Demand[]): Demand {
  const has = (falsy: Demand["falsy"]): boolean => demands.some((demand) => demand.falsy === falsy);
  return {
    falsy: has("differs") ? "differs" : has("rendered") ? "rendered" : "same",
    truthy: demands.some((demand) => demand.truthy),
  };
}
