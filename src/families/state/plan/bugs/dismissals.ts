import { memoized } from "../../../../base/collections.js";
import { hookDependingOn } from "../../../../react/hooks.js";
import { ts } from "../../../../syntax/compiler.js";
import { callOf, enclosingFunction, memberName } from "../../../../syntax/nodes.js";
import type { Workspace } from "../../../../workspace/workspace.js";
import type { Member } from "../../read/members.js";
import { HolderTracker } from "../../read/state-holders.js";
import type { StoreUses } from "../model.js";

export type Reader = (members: readonly Member[]) => Iterable<StoreUses>;

/**
 * A hook often hands out its error's setter for a close button. That keeps it from being rewritten, and mends no bug:
 * the user need not press it.
 */
export function pastDismissals(read: Reader, errors: readonly Member[]): Reader {
  const isDismissal = memoized((node: ts.Node): boolean =>
    errors.some((error) => {
      const [uses] = read([error]);
      const isOwn = uses?.obstacles.some((obstacle) => obstacle.node === node) ?? false;
      return uses !== undefined && isOwn && isOnlyForButtons(node, uses.code.types.workspace);
    }),
  );
  return function* (members) {
    for (const uses of read(members)) {
      const obstacles = uses.obstacles.filter(({ code, node }) => code !== "setter-escapes" || !isDismissal(node));
      yield { ...uses, obstacles };
    }
  };
}

function isOnlyForButtons({ parent: property }: ts.Node, workspace: Workspace): boolean {
  const key = ts.isObjectLiteralElementLike(property) ? memberName(property.name) : undefined;
  if (key === undefined || !ts.isObjectLiteralExpression(property.parent)) return false;
  const holders = new HolderTracker(workspace, [key]);
  holders.follow(property.parent);
  const isFollowed = holders.escapes.length === 0 && holders.consumers.length > 0;
  return isFollowed && holders.reads.every(({ node }) => hookDependingOn(node) ?? isAllThatAHandlerDoes(node));
}

function isAllThatAHandlerDoes(setter: ts.Expression): boolean {
  const [call, handler] = [callOf(setter), enclosingFunction(setter)];
  if (!call || !handler?.body || !ts.isJsxExpression(handler.parent)) return false;
  const [only, ...others] = ts.isBlock(handler.body) ? handler.body.statements : [handler.body];
  const attribute = handler.parent.parent;
  const isByUser = ts.isJsxAttribute(attribute) && /^on(Click|Press|Close|Dismiss)$/.test(attribute.name.getText());
  return isByUser && others.length === 0 && (only === call || only === call.parent);
}
