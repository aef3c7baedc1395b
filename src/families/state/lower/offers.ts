import { allOf, anyOf, mapAtoms } from "../../../base/formula.js";
import { callbackUsesOf } from "../../../react/callbacks.js";
import { ts } from "../../../syntax/compiler.js";
import { memberName, valueOfProperty } from "../../../syntax/nodes.js";
import type { RowFormula } from "../machine/formula.js";
import { rowFormulaOf, rowGuardOf } from "../read/guards.js";
import { HolderTracker } from "../read/state-holders.js";
import { fieldReaderOf } from "../read/state-reads.js";
import type { StateCode } from "./context.js";

/**
 * When today's consumers let a user call a handler that a hook or a provider hands out. A rewrite must suit any
 * consumer, so only the report of a bug rests on this.
 */
export function offeredWhen(mention: ts.Node, { fields, reads, types: { workspace } }: StateCode): RowFormula {
  const property = mention.parent;
  const given = ts.findAncestor(mention, ts.isJsxAttribute);
  if (given && callbackUsesOf(given, workspace).mayFreeze) return false;
  // Only a ref could call a method so. What `render` does with it is an entry point of its own.
  if (ts.isClassLike(property) || ts.isPropertyDeclaration(property)) return false;
  const key = ts.isObjectLiteralElementLike(property) ? memberName(property.name) : undefined;
  const object = property.parent;
  if (key === undefined || !ts.isObjectLiteralExpression(object)) return true;
  const keyOf = (field: number): string | undefined =>
    memberName(
      object.properties.find((each) =>
        reads.some((read) => read.field === field && read.node === valueOfProperty(each)),
      )?.name,
    );
  const holders = new HolderTracker(workspace, [...fields.map(({ name }, field) => keyOf(field) ?? name), key]);
  holders.follow(object);
  const uses = holders.reads.filter(({ field }) => field === fields.length);
  if (holders.escapes.length > 0 || holders.consumers.length === 0) return true;

  const view = fieldReaderOf(
    holders.reads.filter((read) => !uses.includes(read)),
    true,
    () => undefined,
  );
  const enabledAt = ({ parent: { parent: attribute } }: ts.Node): RowFormula => {
    const found = ts.isJsxAttribute(attribute) ? callbackUsesOf(attribute, workspace) : undefined;
    if (!found || found.escapes.length > 0) return true;
    return mapAtoms(anyOf(...found.triggers.map(({ enabled }) => enabled)), ({ expression }) =>
      rowFormulaOf(expression, view),
    );
  };
  return anyOf(...uses.map(({ node }) => allOf(rowGuardOf(node, view), enabledAt(node))));
}
