import { isAssigned } from "../syntax/assignments.js";
import { ts } from "../syntax/compiler.js";
import { isFunctionNode, unwrapped } from "../syntax/nodes.js";
import { promiseSlotOf } from "../syntax/promises.js";
import { type Binding, bindingOf, referencesTo } from "../syntax/scopes.js";
import { sourcesOf } from "./sources.js";

export function isReply(binding: Binding): boolean {
  return slotOf(binding, "value");
}

/** The variable of a `catch`, or the parameter of a rejection handler. */
export function isCaught(expression: ts.Expression): boolean {
  const node = unwrapped(expression);
  const binding = ts.isIdentifier(node) ? bindingOf(node) : undefined;
  if (!binding || referencesTo(binding).some(isAssigned)) return false;
  if (ts.isCatchClause(binding.parent.parent)) return true;
  if (ts.isBindingElement(binding.parent) || isReply(binding)) return false;
  return (
    slotOf(binding, "error") ||
    (sourcesOf(binding)?.every((source) => source !== expression && isCaughtAlias(source)) ?? false)
  );
}

function isCaughtAlias(source: ts.Expression): boolean {
  const node = unwrapped(source);
  const binding = ts.isIdentifier(node) ? bindingOf(node) : undefined;
  return binding !== undefined && (ts.isCatchClause(binding.parent.parent) || slotOf(binding, "error"));
}

/** Whether a promise ever hands this to the parameter, through a named callback too. */
function slotOf({ parent: parameter }: Binding, slot: "value" | "error"): boolean {
  const fn = parameter.parent;
  if (!ts.isParameter(parameter) || !isFunctionNode(fn) || fn.parameters[0] !== parameter) return false;
  const isSlot = (node: ts.Node): boolean =>
    ts.isCallExpression(node.parent) && promiseSlotOf(node.parent, node) === slot;
  if (isSlot(fn)) return true;
  const name = ts.isVariableDeclaration(fn.parent) ? fn.parent.name : fn.name;
  const uses = name && ts.isIdentifier(name) ? referencesTo(name) : [];
  return slot === "value" ? uses.some(isSlot) : uses.length > 0 && uses.every(isSlot);
}
