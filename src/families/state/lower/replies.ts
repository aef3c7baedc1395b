import { traitsOfCallee } from "../../../semantics/callees.js";
import { functionBehind } from "../../../semantics/functions.js";
import { ts } from "../../../syntax/compiler.js";
import { chainFrom, wrapped } from "../../../syntax/nodes.js";
import { promiseMethodOf } from "../../../syntax/promises.js";
import { boundNames, referencesTo } from "../../../syntax/scopes.js";
import { isFailure } from "../machine/rows.js";
import type { StateCode } from "./context.js";

/** Whether a request's reply is dropped or only stored, so that it has no say in an error that is set afterwards. */
export function isReplyIgnored(request: ts.Expression, code: StateCode): boolean {
  const { parent } = wrapped(request);
  if (ts.isAwaitExpression(parent)) return isOnlyStored(parent, code);
  const link = parent.parent;
  const [callback] = ts.isCallExpression(link) && promiseMethodOf(link) === "then" ? link.arguments : [];
  const fn = callback && functionBehind(callback);
  return fn
    ? fn.parameters.every(({ name }) => areOnlyStored(name, code))
    : !!callback && stores(callback, callback, code);
}

function isOnlyStored(value: ts.Expression, code: StateCode): boolean {
  const { parent } = wrapped(chainFrom(value));
  if (ts.isVariableDeclaration(parent)) return areOnlyStored(parent.name, code);
  return ts.isCallExpression(parent) ? stores(parent.expression, parent, code) : ts.isExpressionStatement(parent);
}

function areOnlyStored(names: ts.BindingName, code: StateCode): boolean {
  return boundNames(names)
    .flatMap(referencesTo)
    .every((use) => isOnlyStored(use, code));
}

function stores(callee: ts.Expression, write: ts.Node, { types, writes, fields }: StateCode): boolean {
  const written = (writes.get(write)?.arms ?? []).flat().flatMap(({ field }) => fields[field] ?? []);
  return traitsOfCallee(callee, types.workspace).role === "setter" && !written.some(isFailure);
}
