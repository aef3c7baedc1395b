import { cellAt } from "../../../react/cells.js";
import { declaredFunction, isAsync, ownNodes } from "../../../react/functions.js";
import { ts } from "../../../syntax/compiler.js";
import { descendants, unwrapped } from "../../../syntax/nodes.js";
import { bindingOf } from "../../../syntax/scopes.js";
import { isCaught } from "../read/caught.js";
import { isTrusted } from "../read/trust.js";
import type { Context } from "./context.js";
import { callExcerptOf, excerptOf } from "./excerpts.js";

type Call = ts.CallExpression | ts.NewExpression;

const NEVER_THROWS =
  /^(console\.\w+|Math\.\w+|Date(\.now)?|Array\.isArray|String|Number|Boolean|\w*Error|AbortController|FormData|Set|Map|t|.*\.(preventDefault|stopPropagation|trim|toLowerCase|toUpperCase|includes|startsWith|endsWith))$/;
const OFTEN_THROWS =
  /^(JSON\.parse|URL|RegExp|BigInt|atob|decodeURI(Component)?|(window\.)?(local|session)Storage\.setItem)$/;

export function mayThrowOnCall(call: Call, context: Context): void {
  const callee = call.expression.getText();
  // To throw at once is to fail with no step in between, which the failure of the `await` covers.
  if (NEVER_THROWS.test(callee) || isSetterCall(call) || ts.isAwaitExpression(call.parent)) return;
  if (!context.inTry && !OFTEN_THROWS.test(callee) && !visiblyThrows(call, context)) return;
  context.builder.emit({ op: "may-throw", onThrow: context.exits.throw, about: callExcerptOf(call.expression) });
}

export function mayThrowOnRead(
  access: ts.PropertyAccessExpression | ts.ElementAccessExpression,
  context: Context,
): void {
  if (!ts.isOptionalChain(access)) mayThrowOnUse(access.expression, context);
}

/** Reading a property of it, destructuring it and walking it all throw where it is nullish. */
export function mayThrowOnUse(object: ts.Expression, context: Context): void {
  const root = unwrapped(object);
  const path = root.getText();
  if (context.checked.has(path)) return;
  context.checked.add(path);
  if (!mayBeMissing(object, context.code.types.checker)) return;
  context.builder.emit({
    op: "may-throw",
    onThrow: context.exits.throw,
    about: excerptOf(root, (text) => `reading from \`${text}\``),
  });
}

function mayBeMissing(object: ts.Expression, checker: ts.TypeChecker): boolean {
  const root = unwrapped(object);
  const binding = ts.isIdentifier(root) ? bindingOf(root) : undefined;
  const isGlobal = ts.isIdentifier(root) && (!binding || ts.findAncestor(binding, ts.isImportDeclaration));
  return !isGlobal && !isCaught(object) && !isTrusted(object, checker);
}

export function hasReadThatMayThrow(node: ts.Node, checker: ts.TypeChecker): boolean {
  return descendants(node, (each) => ts.isPropertyAccessExpression(each) || ts.isElementAccessExpression(each)).some(
    (access) => !ts.isOptionalChain(access) && mayBeMissing(access.expression, checker),
  );
}

export function isSetterCall({ expression }: Call): boolean {
  const binding = ts.isIdentifier(expression) ? bindingOf(expression) : undefined;
  const holder = binding && ts.isBindingElement(binding.parent) ? binding.parent.parent.parent : undefined;
  return holder !== undefined && (cellAt(holder, "useState") ?? cellAt(holder, "useReducer"))?.setter === binding;
}

function visiblyThrows(call: Call, context: Context, depth = 0): boolean {
  const fn = ts.isIdentifier(call.expression) ? declaredFunction(call.expression, context.code.types) : undefined;
  if (!fn || isAsync(fn)) return false;
  const isCaughtInside = (node: ts.Node): boolean =>
    ts.findAncestor(
      node,
      (each) => each === fn || (ts.isTryStatement(each.parent) && each.parent.tryBlock === each),
    ) !== fn;
  const throwsItself = ownNodes(fn, ts.isThrowStatement).some((node) => !isCaughtInside(node));
  const calls = depth > 1 ? [] : ownNodes(fn, ts.isCallExpression).filter((node) => !isCaughtInside(node));
  return (
    throwsItself ||
    calls.some((inner) => OFTEN_THROWS.test(inner.expression.getText()) || visiblyThrows(inner, context, depth + 1))
  );
}
