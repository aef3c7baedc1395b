import { hookWithDependencies } from "../../../react/hooks.js";
import { ts } from "../../../syntax/compiler.js";
import { isFunctionNode, isWrapper } from "../../../syntax/nodes.js";
import type { Carriers } from "./carriers.js";

/** Whether an expression's value goes somewhere as it is. The parts of a literal or a conditional are asked on their own. */
export function isHandedOver(node: ts.Expression): boolean {
  const { parent } = node;
  if (isMadeOfParts(node) || isOnlyTakenApart(node) || ts.isLiteralExpression(node)) return false;
  if (ts.isCallExpression(parent) || ts.isNewExpression(parent)) return parent.expression !== node;
  if (ts.isConditionalExpression(parent)) return parent.condition !== node;
  if (ts.isBinaryExpression(parent)) {
    const sign = signOf(parent);
    return parent.right === node ? /^(&&|\|\||\?\?)?=?$/.test(sign) : sign === "||" || sign === "??";
  }
  if (ts.isArrowFunction(parent)) return parent.body === node;
  return (
    ("initializer" in parent && parent.initializer === node) ||
    ts.isShorthandPropertyAssignment(parent) ||
    ts.isReturnStatement(parent) ||
    ts.isYieldExpression(parent) ||
    ts.isArrayLiteralExpression(parent) ||
    ts.isJsxExpression(parent) ||
    ts.isParenthesizedExpression(parent) ||
    ts.isAssertionExpression(parent)
  );
}

/** A callback with no annotation counts too: it takes its parameters' types from its place, and gives its results. */
function isMadeOfParts(node: ts.Expression): boolean {
  if (isFunctionNode(node)) return !node.type && node.parameters.every(({ type }) => !type);
  if (ts.isBinaryExpression(node)) return /^(&&|\|\||\?\?)$/.test(signOf(node));
  const isJsx =
    ts.isJsxElement(node) || ts.isJsxSelfClosingElement(node) || ts.isJsxFragment(node) || ts.isJsxExpression(node);
  return (
    isJsx ||
    ts.isParenthesizedExpression(node) ||
    ts.isConditionalExpression(node) ||
    ts.isArrayLiteralExpression(node) ||
    ts.isSpreadElement(node)
  );
}

function signOf({ operatorToken }: ts.BinaryExpression): string {
  return ts.tokenToString(operatorToken.kind) ?? "";
}

/** A pattern and a dependency array give a context too, but no value leaves through them. */
export function isOnlyTakenApart({ parent }: ts.Node): boolean {
  if (ts.isVariableDeclaration(parent)) return !parent.type;
  return hookWithDependencies(parent) !== undefined;
}

/**
 * Whether the place of a value can call for the type at all. To ask the checker for a value's context makes it resolve
 * every call and element around the value; to ask for the type of what is called is cheap.
 */
export function mayBeWanted(node: ts.Node, carriers: Carriers): boolean {
  const { parent } = node;
  const carries = (each: ts.Node): boolean => carriers.carries(carriers.checker.getTypeAtLocation(each));
  const isNamed = (each: ts.Node): boolean => ts.isIdentifier(each) || ts.isPropertyAccessExpression(each);
  if (ts.isJsxOpeningLikeElement(parent) || ts.isJsxElement(parent)) {
    const { tagName, typeArguments, attributes } = ts.isJsxElement(parent) ? parent.openingElement : parent;
    if (/^[a-z][\w-]*$/.test(tagName.getText())) return false;
    const isGeneric = (): boolean =>
      carriers.checker
        .getTypeAtLocation(tagName)
        .getCallSignatures()
        .some(({ typeParameters }) => typeParameters);
    const values = attributes.properties.flatMap(
      (each) =>
        (ts.isJsxAttribute(each) &&
          each.initializer &&
          ts.isJsxExpression(each.initializer) &&
          each.initializer.expression) ||
        [],
    );
    return typeArguments !== undefined || carries(tagName) || (isGeneric() && values.filter(isNamed).some(carries));
  }
  if (ts.isCallExpression(parent) || ts.isNewExpression(parent)) {
    const others = (parent.arguments ?? []).filter((each) => each !== node && (isNamed(each) || isFunctionNode(each)));
    // A generic function may take its type arguments from its other arguments, or from the place of its result.
    const isGeneric = (): boolean =>
      ts.isNewExpression(parent) ||
      carriers.checker
        .getTypeAtLocation(parent.expression)
        .getCallSignatures()
        .some(({ typeParameters }) => typeParameters);
    return (
      parent.typeArguments !== undefined ||
      carries(parent.expression) ||
      (isGeneric() && (others.some(carries) || mayBeWanted(parent, carriers)))
    );
  }
  if (ts.isVariableDeclaration(parent) || ts.isPropertyDeclaration(parent))
    return parent.type !== undefined && carries(parent.type);
  if (ts.isAssertionExpression(parent) || ts.isSatisfiesExpression(parent))
    return !ts.isConstTypeReference(parent.type) ? carries(parent.type) : mayBeWanted(parent, carriers);
  if (ts.isReturnStatement(parent) || ts.isArrowFunction(parent)) {
    const giver = ts.findAncestor(parent, ts.isFunctionLike);
    if (giver?.type) return carries(giver.type);
    return giver !== undefined && !ts.isFunctionDeclaration(giver) && mayBeWanted(giver, carriers);
  }
  if (ts.isBinaryExpression(parent) && signOf(parent).endsWith("=")) return true;
  if (ts.isExpressionStatement(parent) || ts.isJsxFragment(parent) || ts.isClassLike(parent)) return false;
  const passesOn =
    isWrapper(parent) ||
    ts.isObjectLiteralElement(parent) ||
    ts.isObjectLiteralExpression(parent) ||
    ts.isJsxAttributes(parent) ||
    ts.isAwaitExpression(parent) ||
    (ts.isExpression(parent) && isMadeOfParts(parent));
  return passesOn ? mayBeWanted(parent, carriers) : !ts.isPropertyAccessExpression(parent);
}
