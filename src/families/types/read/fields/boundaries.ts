import { genericOf } from "../../../../edit/derived-types.js";
import { type Call, isCall } from "../../../../semantics/callees.js";
import { isAssigned, valueAssignedTo } from "../../../../syntax/assignments.js";
import { ts } from "../../../../syntax/compiler.js";
import { attributeValue, elementOf, isIntrinsic } from "../../../../syntax/elements.js";
import { memberName, typeNameOf, unwrapped } from "../../../../syntax/nodes.js";
import { nodesIn } from "../../../../syntax/tree.js";
import type { Carriers, Member } from "../carriers.js";
import type { Flow } from "../flows.js";
import { isContainer } from "../generic-calls.js";
import { indexingIn } from "../type-uses.js";
import { declarationsIn } from "./members.js";
import type { FieldObstacle } from "./uses.js";

/** Whether a value enters or leaves the program's own types here. */
export function crossingsAt(flow: Flow, names: readonly string[], members: readonly Member[]): FieldObstacle[] {
  const { node, carriers } = flow;
  const isOwn = (each: ts.Declaration): boolean => members.includes(each);
  switch (flow.kind) {
    case "literal":
      return [];
    case "unchecked": {
      const isWrittenOut = ts.isExpression(node) && ts.isObjectLiteralExpression(unwrapped(node));
      return isWrittenOut
        ? []
        : [{ code: "wire-format", node, message: "A value gets the type here, and nothing checks it." }];
    }
    case "foreign": {
      const isOpen = flow.source.getStringIndexType() !== undefined;
      const declarations = [flow.source, flow.target].flatMap((type) => declarationsIn(type, names, carriers));
      return declarations.every(isOwn) && !isOpen
        ? []
        : [
            {
              code: "unfollowed-value",
              node,
              message: "A value of another type, with fields of the same names, is taken for this one here.",
            },
          ];
    }
    case "escape": {
      const isNamed = declarationsIn(flow.target, names, carriers).length > 0 && !isSpreadIntoDom(node);
      return isNamed
        ? [
            {
              code: "unfollowed-value",
              node,
              message: "A value is taken here for one of another type, with fields of the same names.",
            },
          ]
        : [{ code: "wire-format", node, message: "A value leaves its type here, for code that may see every key." }];
    }
  }
}

function isSpreadIntoDom(node: ts.Node): boolean {
  return ts.isJsxSpreadAttribute(node) && isIntrinsic(node.parent.parent);
}

/** The places that can get at the fields with no read or maker of their own. */
export function unnamedUsesIn(file: ts.SourceFile, carriers: Carriers, names: readonly string[]): FieldObstacle[] {
  const { checker } = carriers;
  const holds = (node: ts.Node): boolean => carriers.holds(checker.getTypeAtLocation(node));
  const carries = (node: ts.Node): boolean => carriers.carries(checker.getTypeAtLocation(node));
  const each = (nodes: readonly ts.Node[], code: FieldObstacle["code"], message: string): FieldObstacle[] =>
    nodes.map((node) => ({ code, node, message }));
  const computed = nodesIn(file, ts.isBindingElement).filter(
    ({ propertyName, parent }) => propertyName && ts.isComputedPropertyName(propertyName) && holds(parent),
  );
  const listing = [
    ...nodesIn(file, ts.isForInStatement).filter(({ expression }) => holds(expression)),
    ...nodesIn(file, ts.isTypeOperatorNode).filter(
      ({ operator, type }) => operator === ts.SyntaxKind.KeyOfKeyword && holds(type),
    ),
    ...nodesIn(file, ts.isJsxSpreadAttribute).filter((node) => isSpreadIntoDom(node) && holds(node.expression)),
    ...nodesIn(file, ts.isThrowStatement).filter(({ expression }) => carries(expression)),
  ];
  const assigning = nodesIn(file, ts.isObjectLiteralExpression).filter(
    (literal) =>
      isAssigned(literal) &&
      literal.properties.some(({ name }) => names.includes(memberName(name) ?? "")) &&
      carries(valueAssignedTo(literal) ?? literal),
  );
  const keys = nodesIn(file, ts.isStringLiteralLike).filter(
    (key) => names.includes(key.text) && namesMemberOf(key, holds),
  );
  const remade = nodesIn(file, ts.isTypeReferenceNode).filter(
    (type) => typeNameOf(type) === "Required" && type.typeArguments?.some(holds),
  );
  return [
    ...each([...indexingIn(file, carriers), ...computed], "unfollowed-value", "Any of the fields can be named here."),
    ...each(listing, "wire-format", "Every key of a value can be seen here."),
    ...each(assigning, "unfollowed-value", "The fields are assigned to variables here."),
    ...each([...keys, ...remade], "unfollowed-value", "Another type is made from some of the fields here."),
    ...each(
      genericUsesIn(file, carriers),
      "wire-format",
      "A value is handed to generic code here, which may see every key.",
    ),
  ];
}

/** `State["isLoading"]`, and `Pick<State, "isLoading">` with its like. */
function namesMemberOf({ parent }: ts.StringLiteralLike, holds: (node: ts.Node) => boolean): boolean {
  if (!ts.isLiteralTypeNode(parent)) return false;
  const user = ts.isUnionTypeNode(parent.parent) ? parent.parent.parent : parent.parent;
  return ts.isIndexedAccessTypeNode(user)
    ? holds(user.objectType)
    : (genericOf(user)?.typeArguments.some(holds) ?? false);
}

/** To the compiler a value keeps its type inside `save<T>(value: T)`, and no read in there is one of the fields'. */
function genericUsesIn(file: ts.SourceFile, carriers: Carriers): ts.Node[] {
  const { checker, workspace } = carriers;
  const carries = (node: ts.Node): boolean =>
    !ts.isLiteralExpression(node) && carriers.carries(checker.getTypeAtLocation(node));
  const isGeneric = (callee: ts.Node): boolean => {
    const type = checker.getTypeAtLocation(callee);
    return [...type.getCallSignatures(), ...type.getConstructSignatures()].some(({ typeParameters }) => typeParameters);
  };
  const takesAsItsOwn = (call: Call, index: number): boolean => {
    const parameters = [...(checker.getResolvedSignature(call)?.declaration?.parameters ?? [])];
    const parameter = parameters[Math.min(index, parameters.length - 1)];
    return parameter !== undefined && carries(parameter);
  };
  const calls = nodesIn(file, isCall).flatMap((call) =>
    (call.arguments ?? []).filter(
      (argument, index) =>
        isGeneric(call.expression) && carries(argument) && !isContainer(call, workspace) && !takesAsItsOwn(call, index),
    ),
  );
  const attributes = nodesIn(file, ts.isJsxAttribute).filter((attribute) => {
    const [element, value] = [elementOf(attribute), attributeValue(attribute)];
    return value !== undefined && !isIntrinsic(element) && isGeneric(element.tagName) && carries(value);
  });
  return [...calls, ...attributes];
}
