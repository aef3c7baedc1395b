import { memoized } from "../../../../base/collections.js";
import { isHookName } from "../../../../react/hooks.js";
import { referencesToFunction } from "../../../../react/function-calls.js";
import { ts } from "../../../../syntax/compiler.js";
import { returnedBy } from "../../../../syntax/functions.js";
import {
  calleeName,
  type FunctionNode,
  enclosingFunction,
  isFunctionNode,
  keyTakenBy,
  memberName,
  unwrapped,
} from "../../../../syntax/nodes.js";
import { referencesTo } from "../../../../syntax/scopes.js";
import type { Workspace } from "../../../../workspace/workspace.js";
import { type Field, tagAmong } from "../../machine/rows.js";
import type { FieldRead, Subject } from "../../read/state-holders.js";
import { fieldsAt, isRendered, type ReadSite } from "../../read/state-reads.js";

/**
 * The reads as a user meets them. A selector that only hands a field to a constant shows nothing: that constant's uses
 * do, and they may stand under a test of another field that the component selects.
 */
export function throughSelectors(reads: readonly FieldRead[], workspace: Workspace): FieldRead[] {
  const subjectOf = memoized((_component: ts.Node | undefined): Subject => ({ kind: "new-variable" }));
  return reads.flatMap((read) => {
    const names = namesGiven(read.node, workspace);
    const uses = names?.flatMap((name) =>
      referencesTo(name).map((node) => ({ node, field: read.field, subject: subjectOf(enclosingFunction(name)) })),
    );
    return uses ?? [read];
  });
}

/**
 * A status can hide its payloads from anywhere: through another selector, or in a parent or a child. So one is sure to
 * show only where it is rendered by code that reads the status too, and whose tests of that are thus in sight.
 */
export function surelyShown(sites: readonly ReadSite[], fields: readonly Field[]): ReadSite[] {
  const tag = tagAmong(fields)?.field;
  if (tag === undefined) return [...sites];
  const readsTag = (site: ReadSite): boolean => fieldsAt(site).includes(tag);
  const knowing = new Set(sites.filter(readsTag).map(({ subject }) => subject));
  return sites.filter((site) => readsTag(site) || (knowing.has(site.subject) && isRendered(site)));
}

/** `error` in `const error = useStore((state) => state.error)`, and the same for a member of an object that is selected. */
function namesGiven(read: ts.Expression, workspace: Workspace): ts.Identifier[] | undefined {
  const property = ts.isPropertyAssignment(read.parent) ? read.parent : undefined;
  const selector = ts.findAncestor(read, isFunctionNode);
  const [result, another] = selector ? returnedBy(selector).map(unwrapped) : [];
  if (!selector || another || result !== (property?.parent ?? read)) return undefined;
  const names = hooksTaking(selector, workspace).map(({ parent }) => {
    const whole = ts.isVariableDeclaration(parent) ? parent.name : undefined;
    if (!property) return whole;
    const elements = whole && ts.isObjectBindingPattern(whole) ? whole.elements : undefined;
    return elements?.find((element) => keyTakenBy(element) === memberName(property.name))?.name;
  });
  return names.length > 0 && names.every((name) => name !== undefined && ts.isIdentifier(name)) ? names : undefined;
}

/** `useStore(selector)` and `useStore(useShallow(selector))`, where the selector stands there or is named there. */
function hooksTaking(selector: FunctionNode, workspace: Workspace): ts.CallExpression[] {
  const hookAround = ({ parent }: ts.Node): ts.CallExpression | undefined =>
    ts.isCallExpression(parent) && isHookName(calleeName(parent)) ? (hookAround(parent) ?? parent) : undefined;
  const inline = hookAround(selector);
  return inline
    ? [inline]
    : referencesToFunction(workspace, selector).references.flatMap((use) => hookAround(use) ?? []);
}
