import { TRUTHY } from "../base/formula.js";
import { ts } from "../syntax/compiler.js";
import { isFunctionNode, memberName, unwrapped } from "../syntax/nodes.js";
import { bindingOf, constantValue } from "../syntax/scopes.js";
import { literalKindOf } from "./conditions.js";

/** What a caller passes only to satisfy a type. A library's `noop` cannot be read, and is known by its name. */
export function isFiller(value: ts.Expression): boolean {
  return isEmptyValue(value) || memberName(ts.isPropertyAccessExpression(value) ? value.name : value) === "noop";
}

/** `""`, `0`, `[]`, `() => {}`, or a name in its file for one of these. */
export function isEmptyValue(value: ts.Expression): boolean {
  const node = unwrapped(value);
  const declaration = ts.isIdentifier(node) ? bindingOf(node)?.parent : undefined;
  const constant = ts.isIdentifier(node) ? constantValue(bindingOf(node)) : undefined;
  const meant = constant ? unwrapped(constant) : (declaration ?? node);
  if (ts.isArrayLiteralExpression(meant)) return meant.elements.length === 0;
  const result = isFunctionNode(meant) ? meant.body : meant;
  if (result && ts.isBlock(result)) return result.statements.length === 0;
  const kind = result && literalKindOf(result);
  return kind !== undefined && !TRUTHY.includes(kind);
}
