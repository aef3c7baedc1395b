import { ts } from "../syntax/compiler.js";
import { isIntrinsic } from "../syntax/elements.js";
import { calleeName, descendants } from "../syntax/nodes.js";
import type { Workspace } from "../workspace/workspace.js";
import { isHookName } from "./hooks.js";
import { type ElementTarget, elementTargetsOf } from "./targets.js";

const READ_AT_MOUNT = /^(default[A-Z]|initial|autoFocus$)/;

/** Whether an element around this value may go on with what it was when the element mounted. */
export function mayKeepFirstValue(value: ts.Node, workspace: Workspace): boolean {
  const keeps = (node: ts.Node): boolean => {
    if (ts.isJsxAttribute(node)) return READ_AT_MOUNT.test(node.name.getText());
    const element = ts.isJsxElement(node) ? node.openingElement : node;
    return ts.isJsxOpeningLikeElement(element) && elementTargetsOf(element, workspace).some(mayRemember);
  };
  return ts.findAncestor(value, keeps) !== undefined;
}

function mayRemember(target: ElementTarget): boolean {
  if (target.kind !== "own") return target.kind === "unknown";
  const { node } = target.component;
  return (
    target.memo === "compared" ||
    ts.isClassLike(node) ||
    descendants(node, ts.isCallExpression).some((call) => isHookName(calleeName(call))) ||
    !descendants(node, ts.isJsxOpeningLikeElement).every(isIntrinsic)
  );
}
