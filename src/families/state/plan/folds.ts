import { commentsWithin } from "../../../edit/comments.js";
import { equalityOf } from "../../../semantics/conditions.js";
import { isAssigned } from "../../../syntax/assignments.js";
import { ts } from "../../../syntax/compiler.js";
import { elementOf, isIntrinsic } from "../../../syntax/elements.js";
import { contains, descendants } from "../../../syntax/nodes.js";
import { operatorOf } from "../../../syntax/operators.js";
import { bindingOf, isValueReference, referencesTo } from "../../../syntax/scopes.js";
import { isBoolean } from "../read/roles.js";

/** What is left of the code around a test that always comes out the same. */
export type Fold = { dead: readonly ts.Node[] } & (
  | { kind: "keep"; whole: ts.Expression; kept: ts.Expression }
  | { kind: "constant"; whole: ts.Expression; value: boolean }
  | { kind: "drop"; whole: ts.Statement | ts.JsxAttribute | ts.JsxExpression }
);

/** `undefined` where folding would take a comment, a setter or a variable's last use with it. */
export function foldOf(test: ts.Expression, value: boolean, setters: readonly ts.Node[]): Fold | undefined {
  const fold = foldAround(test, value, []);
  if (!fold) return undefined;
  const kept = fold.kind === "keep" ? commentsWithin(fold.kept).length : 0;
  const isPlain = (dead: ts.Node): boolean =>
    !setters.some((setter) => contains(dead, setter)) && !holdsLastUse(dead, fold.dead);
  return commentsWithin(fold.whole).length === kept && fold.dead.every(isPlain) ? fold : undefined;
}

/** The code that never runs because a test always comes out the same, whether or not it can be folded. */
export function deadAround(test: ts.Node, value: boolean): readonly ts.Node[] {
  const { parent } = test;
  if (ts.isParenthesizedExpression(parent)) return deadAround(parent, value);
  if (ts.isBinaryExpression(parent) && operatorOf(parent) === (value ? "||" : "&&"))
    return [...(parent.left === test ? [parent.right] : []), ...deadAround(parent, value)];
  if (ts.isConditionalExpression(parent) && parent.condition === test)
    return [value ? parent.whenFalse : parent.whenTrue];
  const lost = ts.isIfStatement(parent) ? (value ? parent.elseStatement : parent.thenStatement) : undefined;
  return lost ? [lost] : [];
}

function foldAround(node: ts.Expression, value: boolean, dead: readonly ts.Node[]): Fold | undefined {
  const { parent } = node;
  const operator = operatorOf(parent);
  if (ts.isParenthesizedExpression(parent)) return foldAround(parent, value, dead);
  if (ts.isBinaryExpression(parent) && (operator === "&&" || operator === "||")) {
    const decides = value === (operator === "||");
    if (parent.left === node)
      return decides
        ? foldAround(parent, value, [...dead, parent.right])
        : { kind: "keep", whole: parent, kept: parent.right, dead };
    return !decides && (isCondition(parent) || continuesWith(parent, operator) || endsInBoolean(parent.left, operator))
      ? { kind: "keep", whole: parent, kept: parent.left, dead }
      : { kind: "constant", whole: node, value, dead };
  }
  if (ts.isConditionalExpression(parent) && parent.condition === node) {
    const [kept, lost] = value ? [parent.whenTrue, parent.whenFalse] : [parent.whenFalse, parent.whenTrue];
    return { kind: "keep", whole: parent, kept, dead: [...dead, lost] };
  }
  if (ts.isIfStatement(parent)) {
    const canGo = !value && !parent.elseStatement && ts.isBlock(parent.parent);
    return canGo ? { kind: "drop", whole: parent, dead: [...dead, parent.thenStatement] } : undefined;
  }
  if (isCompared(node)) return undefined;
  if (ts.isJsxSpreadAttribute(parent) || ts.isSpreadAssignment(parent)) return undefined;
  if (ts.isJsxExpression(parent) && !value) {
    const attribute = ts.isJsxAttribute(parent.parent) ? parent.parent : undefined;
    if (!attribute) return standsOnOwnLines(parent) ? { kind: "drop", whole: parent, dead } : undefined;
    const isDefault =
      attribute.name.getText() === "disabled" &&
      isIntrinsic(elementOf(attribute)) &&
      !attribute.parent.properties.some(ts.isJsxSpreadAttribute);
    if (isDefault) return { kind: "drop", whole: attribute, dead };
  }
  return { kind: "constant", whole: node, value, dead };
}

/** The compiler refuses `true === false`, so such a test must not be known to it. */
export function isCompared({ parent }: ts.Node): boolean {
  return ts.isParenthesizedExpression(parent) ? isCompared(parent) : equalityOf(parent) !== undefined;
}

/** `a || false || b` is `a || b`. */
function continuesWith(node: ts.Node, operator: string): boolean {
  return ts.isBinaryExpression(node.parent) && node.parent.left === node && operatorOf(node.parent) === operator;
}

/** In `a && !b && true`, only a value of `!b` gets as far as the `true`. */
function endsInBoolean(node: ts.Expression, operator: string): boolean {
  return isBoolean(ts.isBinaryExpression(node) && operatorOf(node) === operator ? node.right : node, undefined);
}

function isCondition({ parent, pos }: ts.Node): boolean {
  if (ts.isParenthesizedExpression(parent)) return isCondition(parent);
  return ts.isIfStatement(parent) || (ts.isConditionalExpression(parent) && parent.condition.pos === pos);
}

/** It can go without joining any texts, or moving a later child to a place where React would mount it anew. */
function standsOnOwnLines(child: ts.JsxExpression): boolean {
  const siblings = ts.isJsxElement(child.parent) || ts.isJsxFragment(child.parent) ? child.parent.children : [];
  const beside = siblings.filter(({ pos, end }) => end === child.pos || pos === child.end);
  return (
    beside.length === 2 &&
    siblings.length > 3 &&
    siblings.at(-2) === child &&
    beside.every((each) => ts.isJsxText(each) && each.containsOnlyTriviaWhiteSpaces)
  );
}

export function holdsLastUse(dead: ts.Node, allDead: readonly ts.Node[]): boolean {
  const names = [dead, ...descendants(dead, ts.isIdentifier)].filter(ts.isIdentifier).filter(isValueReference);
  return names.some((name) => {
    const binding = bindingOf(name);
    if (!binding || contains(dead, binding) || ts.findAncestor(binding, ts.isImportDeclaration)) return false;
    return referencesTo(binding).every((use) => isAssigned(use) || allDead.some((each) => contains(each, use)));
  });
}
