import { closure } from "../base/collections.js";
import { outsidePathOf, ownFunctionOf } from "../semantics/referents.js";
import { ts } from "../syntax/compiler.js";
import { elementOf } from "../syntax/elements.js";
import { ownNodes } from "../syntax/functions.js";
import { chainFrom, isAccess, keyReadBy, rootOf, unwrapped } from "../syntax/nodes.js";
import { bindingOf, referencesTo } from "../syntax/scopes.js";
import type { Workspace } from "../workspace/workspace.js";
import { mayHoldElement, type Trigger } from "./callbacks.js";

/** The DOM's methods that fire events before they return, with the handlers that those reach. */
const FIRED_BY = new Map([
  ["click", /^on(Click|Change|Submit|Press)/],
  ["focus", /^on(Focus|Blur)/],
  ["select", /^on(Focus|Blur|Select)/],
  ["blur", /^onBlur/],
  ["requestSubmit", /^onSubmit/],
  ["reset", /^onReset/],
  ["dispatchEvent", /^on/],
]);

const OUTSIDE_REACT: readonly (string | undefined)[] = ["", "document", "document.createElement()"];

/** A test for the triggers that a call can set off in the middle of a handler: itself, or through the workspace's functions. */
export function triggersFiredBy(call: ts.CallExpression, workspace: Workspace): (trigger: Trigger) => boolean {
  const callsBehind = ({ expression }: ts.CallExpression): ts.CallExpression[] => {
    const fn = ownFunctionOf(expression, workspace);
    return fn ? ownNodes(fn, ts.isCallExpression) : [];
  };
  const firings = [...closure([call], callsBehind)].flatMap(({ expression }) => {
    const callee = unwrapped(expression);
    const events = isAccess(callee) ? FIRED_BY.get(keyReadBy(callee) ?? "") : undefined;
    if (!events || !isAccess(callee) || ownFunctionOf(callee, workspace)) return [];
    const isOffPage = OUTSIDE_REACT.includes(outsidePathOf(callee.expression, workspace));
    return isOffPage ? [] : [{ events, element: elementHeldBy(callee.expression) }];
  });
  return ({ event, elements: [outermost] }) =>
    firings.some(
      ({ events, element }) => events.test(event) && (!element || !outermost || mayHoldElement(outermost, element)),
    );
}

/** For `input.current`: the one element that has `ref={input}`. */
function elementHeldBy(value: ts.Expression): ts.JsxOpeningLikeElement | undefined {
  const root = rootOf(value);
  const binding = ts.isIdentifier(root) ? bindingOf(root) : undefined;
  const [only, another] = binding ? referencesTo(binding).filter((use) => chainFrom(use) === use) : [];
  const attribute = only?.parent.parent;
  const isRef = attribute && !another && ts.isJsxAttribute(attribute) && attribute.name.getText() === "ref";
  return isRef && isAccess(unwrapped(value)) && root.parent === unwrapped(value) ? elementOf(attribute) : undefined;
}
