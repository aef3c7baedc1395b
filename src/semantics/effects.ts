import { isWritten } from "../syntax/assignments.js";
import { ts } from "../syntax/compiler.js";
import { enclosingFunction, isFunctionNode } from "../syntax/nodes.js";
import { bindingOf, isValueReference, referencesTo } from "../syntax/scopes.js";

const READING_METHODS =
  /^(includes|has|startsWith|endsWith|trim|toLowerCase|toUpperCase|toString|toFixed|indexOf|at|join|slice|isArray|keys|some|every|find|filter|map)$/;
const CHANGING_METHODS = /^(push|pop|shift|unshift|splice|sort|reverse|add|delete|set|clear)$/;
const CONVERSIONS = /^(Boolean|String|Number)$/;

/** Whether evaluating it more often, less often or earlier could be noticed. Reading a property could not. */
export function hasEffects(node: ts.Node): boolean {
  if (isFunctionNode(node)) return false;
  if (ts.isCallExpression(node) && onlyReads(node)) {
    const runs = (part: ts.Node): boolean => hasEffects(isFunctionNode(part) && part.body ? part.body : part);
    return hasEffects(node.expression) || node.arguments.some(runs);
  }
  const acts =
    ts.isCallExpression(node) ||
    ts.isTaggedTemplateExpression(node) ||
    ts.isAwaitExpression(node) ||
    ts.isYieldExpression(node) ||
    (ts.isNewExpression(node) && !/^(\w*Error|Set|Map)$/.test(node.expression.getText())) ||
    ((ts.isIdentifier(node) || ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node)) &&
      isWritten(node));
  return acts || (ts.forEachChild(node, hasEffects) ?? false);
}

function onlyReads({ expression: callee, arguments: given }: ts.CallExpression): boolean {
  if (ts.isIdentifier(callee)) return CONVERSIONS.test(callee.text);
  if (!ts.isPropertyAccessExpression(callee) || !READING_METHODS.test(callee.name.text)) return false;
  const takesCallback = /^(some|every|find|filter|map)$/.test(callee.name.text);
  return !takesCallback || given.every((argument) => isFunctionNode(argument) || CONVERSIONS.test(argument.getText()));
}

/** Whether a call could change what it gives. Props, state and a function's constants do not change during a render. */
export function isVolatile(node: ts.Node): boolean {
  if (isFunctionNode(node)) return false;
  if (ts.isPropertyAccessExpression(node) && node.name.text === "current") return true;
  const binding = ts.isIdentifier(node) && isValueReference(node) ? bindingOf(node) : undefined;
  if (!binding) return ts.forEachChild(node, isVolatile) ?? false;
  const isRead = ts.isPropertyAccessExpression(node.parent) || ts.isElementAccessExpression(node.parent);
  const isShared = !enclosingFunction(binding) && !/^\p{Lu}|^(styles|classes|css)$/u.test(binding.text);
  return (isRead && isShared) || referencesTo(binding).some(isChanged);
}

/** Whether this use assigns the variable, or something in it. */
function isChanged(use: ts.Expression): boolean {
  const { parent } = use;
  const isMember =
    (ts.isPropertyAccessExpression(parent) || ts.isElementAccessExpression(parent)) && parent.expression === use;
  if (!isMember) return isWritten(use);
  return (ts.isPropertyAccessExpression(parent) && CHANGING_METHODS.test(parent.name.text)) || isChanged(parent);
}
