import { cellAt } from "../../../react/cells.js";
import { dependenciesOf, isMemo } from "../../../react/hooks.js";
import { reactCallOf } from "../../../semantics/react-calls.js";
import { isReassigned } from "../../../syntax/assignments.js";
import { ts } from "../../../syntax/compiler.js";
import { contains, descendants, isFunctionNode, isMarkup, unwrapped } from "../../../syntax/nodes.js";
import { bindingOf, constantValue, isValueReference } from "../../../syntax/scopes.js";
import { excerpt } from "./literals.js";
import type { FieldRead } from "./state-holders.js";

/** What makes an effect run again, or a memoised function be made anew. */
export interface HookDependencies {
  fields: Set<number>;
  /** The fields that its other dependencies are computed from. */
  sources: Set<number>;
  /** With the setter, where the dependency is a cell of the same owner. */
  triggers: { name: string; setter: ts.Identifier | undefined }[];
  /** It has no array, or something in the array is made afresh on each render. */
  everyRender: boolean;
}

export function dependenciesAt(hook: ts.CallExpression, owner: ts.Node, reads: readonly FieldRead[]): HookDependencies {
  const found: HookDependencies = { fields: new Set(), sources: new Set(), triggers: [], everyRender: false };
  const seen = new Set<ts.Node>();
  const addHook = (call: ts.CallExpression): void => {
    const items = dependenciesOf(call)?.elements;
    if (items) items.forEach(addItem);
    else found.everyRender = true;
  };
  const addItem = (item: ts.Expression): void => {
    const node = unwrapped(item);
    if (seen.has(node)) return;
    seen.add(node);
    const read = reads.find((each) => each.node === node);
    if (read) return void found.fields.add(read.field);
    if (isFresh(node)) found.everyRender = true;
    const binding = ts.isIdentifier(node) ? bindingOf(node) : undefined;
    if (ts.isIdentifier(node) && (!binding || (!contains(owner, binding) && !isReassigned(binding)))) return;

    const value = constantValue(binding);
    const holder = binding && ts.isBindingElement(binding.parent) ? binding.parent.parent.parent : undefined;
    const cell = holder && (cellAt(holder, "useState") ?? cellAt(holder, "useReducer"));
    if ((cell?.setter === binding && cell) || reactCallOf(value) === "useRef") return;
    if (value && ts.isCallExpression(value) && isMemo(value)) return addHook(value);
    if ((value && isFresh(unwrapped(value))) || (binding && ts.isFunctionDeclaration(binding.parent)))
      found.everyRender = true;
    for (const field of fieldsBehind(node, reads)) found.sources.add(field);
    const setter = cell && reactCallOf(cell.call) === "useState" ? cell.setter : undefined;
    found.triggers.push({ name: excerpt(node), setter });
  };
  addHook(hook);
  if (found.everyRender) found.triggers.push({ name: "anything", setter: undefined });
  return found;
}

function isFresh(node: ts.Node): boolean {
  const isLiteral = ts.isObjectLiteralExpression(node) || ts.isArrayLiteralExpression(node);
  return isLiteral || isFunctionNode(node) || ts.isNewExpression(node) || isMarkup(node);
}

/** The fields that an expression reads, itself or through constants. */
export function fieldsBehind(node: ts.Node, reads: readonly FieldRead[], depth = 0): number[] {
  const own = reads.filter((read) => contains(node, read.node)).map(({ field }) => field);
  const names =
    depth > 2 ? [] : [node, ...descendants(node, ts.isIdentifier)].filter(ts.isIdentifier).filter(isValueReference);
  const values = names
    .flatMap((name) => constantValue(bindingOf(name)) ?? [])
    .filter((value) => !isFunctionNode(value) && !isMemo(value));
  return [...own, ...values.flatMap((value) => fieldsBehind(value, reads, depth + 1))];
}
