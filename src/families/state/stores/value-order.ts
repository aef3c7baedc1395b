import { isPure } from "../../../semantics/effects.js";
import { isVolatile } from "../../../semantics/volatility.js";
import { ts } from "../../../syntax/compiler.js";
import { isFunctionNode, memberName, valueOfProperty } from "../../../syntax/nodes.js";
import type { Workspace } from "../../../workspace/workspace.js";
import type { Obstacle } from "../read/writes.js";
import type { ObjectWrites } from "./object-writes.js";

type Property = ts.ObjectLiteralElementLike;

/** The fields' values are gathered in one place. That is at the first of these, so that its effects keep their order. */
export function orderedFirst(
  gone: readonly Property[],
  object: ts.ObjectLiteralExpression,
  workspace: Workspace,
): Property[] {
  const ordered = valuesInOrder(object, workspace);
  return gone.toSorted((a, b) => Number(ordered.includes(b)) - Number(ordered.includes(a)));
}

/** Where no one place keeps the order. Behind a spread, and in the arms of a choice, the fields come last. */
export function reorderedWrites(writes: ObjectWrites, workspace: Workspace): Obstacle[] {
  return [...writes.byNode].flatMap(([object, { choice }]): Obstacle[] => {
    if (!ts.isObjectLiteralExpression(object)) return [];
    const isOurs = ({ name }: Property): boolean => writes.isField(memberName(name));
    const ordered = valuesInOrder(object, workspace);
    const [first, last] = [ordered.find(isOurs), ordered.findLast(isOurs)];
    if (!first || !last) return [];
    const goesLast = object.properties.some((each) => ts.isSpreadAssignment(each) && each.pos > first.pos);
    const isPassed = ({ pos }: Property): boolean =>
      choice !== undefined || (pos > first.pos && (goesLast || pos < last.pos));
    const message = "A field's value would be worked out on the other side of this.";
    return ordered
      .filter((each) => !isOurs(each) && isPassed(each))
      .map((node) => ({ code: "unsupported-write", node, message }));
  });
}

/** The properties that have effects, and those that could tell. */
function valuesInOrder(object: ts.ObjectLiteralExpression, workspace: Workspace): Property[] {
  const valueOf = (property: Property): ts.Node => valueOfProperty(property) ?? property;
  const values = object.properties.filter((each) => !isFunctionNode(valueOf(each)));
  const acting = values.filter((each) => !isPure(valueOf(each), workspace));
  return acting.length > 0
    ? values.filter((each) => acting.includes(each) || isVolatile(valueOf(each), workspace))
    : [];
}
