import { allOf, is, isSatisfiable, negated, TRUTHY, type ValueKind } from "../base/formula.js";
import { isAssigned } from "../syntax/assignments.js";
import { ts } from "../syntax/compiler.js";
import { chainFrom, enclosingFunction, rootOf, unwrapped } from "../syntax/nodes.js";
import { bindingOf, referencesTo } from "../syntax/scopes.js";
import { guardReaderOf } from "./conditions.js";
import { guardOf } from "./guards.js";

/** Whether the tests on the way here show a name or a chain of members to be there: `if (reply.error) show(reply.error)`. */
export function isTestedAbove(expression: ts.Expression, values: readonly ValueKind[] = TRUTHY): boolean {
  const [root, subject] = [rootOf(expression), pathOf(expression)];
  const binding = ts.isIdentifier(root) ? bindingOf(root) : undefined;
  if (!binding || subject === undefined || referencesTo(binding).map(chainFrom).some(isAssigned)) return false;
  const subjectOf = (node: ts.Expression): string | undefined => {
    const other = rootOf(node);
    return ts.isIdentifier(other) && bindingOf(other) === binding ? pathOf(node) : undefined;
  };
  const guard = guardOf(expression, guardReaderOf({ subjectOf, indirect: false }, enclosingFunction(expression)));
  return !isSatisfiable(allOf(guard, negated(is(subject, values))));
}

/** A ref can change between the test and the use. */
function pathOf(expression: ts.Expression): string | undefined {
  const node = unwrapped(expression);
  if (ts.isIdentifier(node)) return node.text;
  if (!ts.isPropertyAccessExpression(node) || node.name.text === "current") return undefined;
  const holder = pathOf(node.expression);
  return holder && `${holder}.${node.name.text}`;
}
