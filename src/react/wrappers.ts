import { closure } from "../base/collections.js";
import { reactCallOf } from "../semantics/react-calls.js";
import { outsidePathOf, ownFunctionOf } from "../semantics/referents.js";
import { ts } from "../syntax/compiler.js";
import {
  descendants,
  enclosingFunction,
  type FunctionNode,
  isAccess,
  keyReadBy,
  unwrapped,
  wrapped,
} from "../syntax/nodes.js";
import { referencesTo } from "../syntax/scopes.js";
import type { Workspace } from "../workspace/workspace.js";
import { componentMadeOf } from "./components.js";
import { knownWrapper } from "./known-components.js";
import { argumentOf, attributesOf, type PropList } from "./prop-lists.js";
import { propsUseOf } from "./prop-reads.js";

/** A call that makes a component which gives its own props to the one that it wraps. */
export interface Wrapper {
  memoises: boolean;
  /** Its code and its options, which may name a prop. */
  code: readonly ts.Node[];
  /** The parameters of a `memo` comparison. */
  comparedBy: readonly ts.ParameterDeclaration[];
  /** What it spreads into the component beside its own props. */
  supplies: readonly ts.Expression[];
}

export function wrapperOf(workspace: Workspace, call: ts.CallExpression): Wrapper | undefined {
  const callee = unwrapped(call.expression);
  const options = [...call.arguments.slice(1), ...(ts.isCallExpression(callee) ? callee.arguments : [])];
  const fn = ownFunctionOf(callee, workspace);
  if (fn) {
    const own = ownWrapperOf(fn, workspace);
    return own && { ...own, code: [...own.code, ...options] };
  }
  const path = `${outsidePathOf(callee, workspace)}()`;
  const known = knownWrapper(path);
  const [, comparison] = call.arguments;
  if (known?.memoises && comparison) return comparingWrapper(workspace, comparison);
  return known && { ...known, code: options, comparedBy: [], supplies: [] };
}

/** A library's comparison treats all props alike. */
function comparingWrapper(workspace: Workspace, comparison: ts.Expression): Wrapper | undefined {
  const fn = ownFunctionOf(comparison, workspace);
  if (!fn && outsidePathOf(comparison, workspace) === undefined) return undefined;
  return { memoises: true, code: [], comparedBy: fn?.parameters ?? [], supplies: [] };
}

/** A function that is generic in the props, only renders the component, and does nothing with the props but hand them on. */
function ownWrapperOf(fn: FunctionNode, workspace: Workspace): Wrapper | undefined {
  const inner = fn.parameters[0]?.name;
  const isGeneric = [fn, enclosingFunction(fn)].some((each) => each?.typeParameters !== undefined);
  if (!inner || !ts.isIdentifier(inner) || !isGeneric) return undefined;
  const uses = referencesTo(inner)
    .map(wrapped)
    .filter((use) => !onlyReadsStatics(use, workspace));
  const lists = uses.map(({ parent }) =>
    ts.isJsxOpeningLikeElement(parent)
      ? attributesOf(parent)
      : ts.isCallExpression(parent) && reactCallOf(parent) === "createElement"
        ? argumentOf(parent, 1)
        : undefined,
  );
  const supplies = lists.map((list) => list && suppliedBy(list));
  if (supplies.length === 0 || !supplies.every((each) => each !== undefined)) return undefined;
  const memoises = descendants(fn, ts.isCallExpression).some((call) => reactCallOf(call) === "memo");
  return { memoises, code: [fn], comparedBy: [], supplies: supplies.flat() };
}

function onlyReadsStatics(use: ts.Expression, workspace: Workspace): boolean {
  const { parent } = use;
  if (ts.isCallExpression(parent)) return outsidePathOf(parent.expression, workspace) === "hoist-non-react-statics:";
  return (
    ts.isJsxClosingElement(parent) ||
    ts.isTypeQueryNode(parent) ||
    (isAccess(parent) && ["name", "displayName"].includes(keyReadBy(parent) ?? ""))
  );
}

/** The spreads beside that of the props; `undefined` where those go anywhere else too, or do not get here. */
function suppliedBy({ node, entries }: PropList): ts.Expression[] | undefined {
  const homes = [...closure([node], (each) => (ts.isSourceFile(each) ? [] : [each.parent]))];
  const values = entries.filter(({ kind }) => kind === "spread").map(({ value }) => value && unwrapped(value));
  const use = homes
    .flatMap((home) => componentMadeOf(home) ?? [])
    .map(propsUseOf)
    .find(({ spreads }) => spreads.some((spread) => values.includes(spread.node)));
  if (!use || use.escapes.length > 0 || !values.every((value) => value !== undefined)) return undefined;
  const tagOf = (spread: ts.Node): string | undefined =>
    ts.findAncestor(spread, ts.isJsxOpeningLikeElement)?.tagName.getText();
  const goesElsewhere = use.spreads.some(
    (spread) => !values.includes(spread.node) && tagOf(spread.node) !== tagOf(node),
  );
  return goesElsewhere ? undefined : values.filter((value) => !use.spreads.some((spread) => spread.node === value));
}
