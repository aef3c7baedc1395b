import { outsideCallAt, outsidePathOf } from "../../../../semantics/referents.js";
import { ts } from "../../../../syntax/compiler.js";
import { unwrapped } from "../../../../syntax/nodes.js";
import type { Workspace } from "../../../../workspace/workspace.js";

export const SELECTING_HOOK = /^react-redux:(useSelector|createSelectorHook\(\))(\.withTypes\(\))?$/;
const COMBINER =
  /^(@reduxjs\/toolkit|reselect):create(Selector|DraftSafeSelector|SelectorCreator\(\))(\.withTypes\(\))?$/;
const SHALLOW = /^zustand(\/react)?\/shallow:useShallow$/;
const BY_KEYS = /^(react-redux:shallowEqual|zustand(\/vanilla)?\/shallow:(shallow)?)$/;

export interface CombinerParts {
  inputs: ts.Expression[];
  combiner: ts.Expression | undefined;
}

/** For `createSelector([a, b], combine, options)` and `createSelector(a, b, combine)`. */
export function combinerPartsOf(call: ts.CallExpression, workspace: Workspace): CombinerParts | undefined {
  if (!COMBINER.test(outsideCallAt(call, workspace))) return undefined;
  const parts = call.arguments.map(unwrapped).filter((each) => !ts.isObjectLiteralExpression(each));
  const inputs = parts
    .slice(0, -1)
    .flatMap((each) => (ts.isArrayLiteralExpression(each) ? [...each.elements] : [each]));
  return { inputs, combiner: parts.at(-1) };
}

export function isShallowCall(node: ts.Node, workspace: Workspace): node is ts.CallExpression {
  return SHALLOW.test(outsideCallAt(node, workspace));
}

export function comparesByKeys(comparer: ts.Expression | undefined, workspace: Workspace): boolean {
  return comparer !== undefined && BY_KEYS.test(outsidePathOf(comparer, workspace) ?? "");
}
