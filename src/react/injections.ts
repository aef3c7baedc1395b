import { memoized } from "../base/collections.js";
import { mentionsOf } from "../semantics/mentions.js";
import { reactCallOf } from "../semantics/react-calls.js";
import { ts } from "../syntax/compiler.js";
import {
  type Access,
  isAccess,
  isThis,
  keyReadBy,
  keyTakenBy,
  memberName,
  unwrapped,
  wrapped,
} from "../syntax/nodes.js";
import { identifiersNamed } from "../syntax/scopes.js";
import { nodesIn } from "../syntax/tree.js";
import { areLinked, keysNamed } from "../workspace/search.js";
import type { Workspace } from "../workspace/workspace.js";
import { declaredNamesOf } from "./declared-props.js";
import { demandInPlace } from "./demand.js";
import { ElementFlow } from "./element-flow.js";
import { LIBRARY_CHILD_PROPS } from "./known-components.js";
import { originsOf } from "./origins.js";
import { type PropsUse, propsUseBy, propsUseIn } from "./prop-reads.js";

/** The code that these elements can reach, and that sets or reads one of the props behind its type's back. */
export function injectionsReaching(
  elements: readonly ts.Expression[],
  props: readonly string[],
  workspace: Workspace,
): ts.Node[] {
  const { inspections, exposures, libraryParents, losses } = flowOf(elements, workspace);
  // An element that has gone out of sight can turn up wherever the prop is named.
  const lostIn = [...new Set(losses.map((loss) => loss.getSourceFile().fileName))];
  const isNear = (node: ts.Node): boolean =>
    lostIn.some((path) => areLinked(path, node.getSourceFile().fileName, workspace));
  return [
    ...new Set([
      ...inspections.filter((node) => mayTouch(node, props, workspace)),
      ...exposures,
      ...(losses.length > 0 ? inspectionsIn(workspace).filter((node) => namesProp(node, props) && isNear(node)) : []),
      ...(props.some((prop) => LIBRARY_CHILD_PROPS.has(prop)) ? libraryParents : []),
    ]),
  ];
}

/** One component's elements are asked about once for each prop. */
const flowsIn = memoized((_workspace: Workspace) => new Map<string, ElementFlow>(), new WeakMap());

function flowOf(elements: readonly ts.Expression[], workspace: Workspace): ElementFlow {
  const key = elements.map((element) => `${element.getSourceFile().fileName}:${element.pos}`).join();
  const flow =
    flowsIn(workspace).get(key) ?? elements.reduce((each, element) => each.follow(element), new ElementFlow(workspace));
  flowsIn(workspace).set(key, flow);
  return flow;
}

type Inspection = ElementFlow["inspections"][number];

const inspectionsIn = memoized((workspace: Workspace): Inspection[] => {
  const mayInspect = (path: string): boolean =>
    /cloneElement|(?<!\bthis|\.\.)\.props\b|[{,]\s*props\s*[:,}]/.test(workspace.textOf(path));
  return workspace.paths
    .filter(mayInspect)
    .flatMap((path) => workspace.sourceFile(path) ?? [])
    .flatMap((file) => [
      ...nodesIn(file, ts.isCallExpression).filter((call) => reactCallOf(call) === "cloneElement"),
      ...identifiersNamed(file, "props").flatMap(({ parent }): Inspection[] => {
        if (ts.isBindingElement(parent)) return keyTakenBy(parent) === "props" ? [parent] : [];
        return ts.isPropertyAccessExpression(parent) && parent.name.text === "props" && !isThis(parent.expression)
          ? [parent]
          : [];
      }),
    ]);
}, new WeakMap());

function mayTouch(node: Inspection, props: readonly string[], workspace: Workspace): boolean {
  if (namesProp(node, props)) return true;
  if (!ts.isCallExpression(node)) return isUsedWhole(node, workspace);
  const [, given] = node.arguments;
  const objects = given ? objectsGiving(given, props, workspace) : [];
  if (objects) return objects.some((object) => hasKey(object, props));
  const isLinked = (key: ts.Node): boolean =>
    areLinked(key.getSourceFile().fileName, node.getSourceFile().fileName, workspace);
  return props.some((prop) => keysNamed(prop, workspace).some(isLinked));
}

function useOfProps(node: Access | ts.BindingElement): PropsUse {
  return ts.isBindingElement(node) ? propsUseIn(node) : propsUseBy([], [node]);
}

function namesProp(node: Inspection, props: readonly string[]): boolean {
  if (ts.isCallExpression(node)) return node.arguments.slice(1, 2).some((given) => mentionsOf(given, props).length > 0);
  const { reads, bindings, entangled } = useOfProps(node);
  return props.some((name) => entangled.has(name) || [...reads, ...bindings].some(({ prop }) => prop === name));
}

/** To copy an element's props into its own clone changes nothing. */
function isUsedWhole(node: Access | ts.BindingElement, workspace: Workspace): boolean {
  const { spreads, escapes } = useOfProps(node);
  const isCopied = (use: ts.Expression): boolean =>
    ts.isSpreadAssignment(wrapped(use).parent) &&
    reactCallOf(ts.findAncestor(use, ts.isCallExpression)) === "cloneElement";
  return [...spreads, ...escapes].some(({ node: use }) => !isCopied(use) && demandInPlace(use, workspace).truthy);
}

function hasKey({ properties }: ts.ObjectLiteralExpression, props: readonly string[]): boolean {
  return properties.some(
    ({ name }) => name !== undefined && (ts.isComputedPropertyName(name) || props.includes(memberName(name) ?? "")),
  );
}

/** The literals that make up a clone's props, apart from the element's own; `undefined` where not all are known. */
function objectsGiving(
  given: ts.Expression,
  props: readonly string[],
  workspace: Workspace,
): ts.ObjectLiteralExpression[] | undefined {
  const node = unwrapped(given);
  if (isAccess(node) && keyReadBy(node) === "props") return [];
  if (declaredNamesOf(workspace, node)?.every((name) => !props.includes(name))) return [];
  const objects = originsOf(workspace, given)
    ?.filter((origin) => origin !== undefined)
    .filter(ts.isObjectLiteralExpression);
  const spread = objects
    ?.flatMap(({ properties }) => properties.filter(ts.isSpreadAssignment))
    .map(({ expression }) => objectsGiving(expression, props, workspace));
  return objects && spread?.every((each) => each !== undefined) ? [...objects, ...spread.flat()] : undefined;
}
