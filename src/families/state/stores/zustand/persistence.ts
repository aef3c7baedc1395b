import { ts } from "../../../../syntax/compiler.js";
import { returnedBy } from "../../../../syntax/functions.js";
import { contains, memberName, valueOfProperty } from "../../../../syntax/nodes.js";
import type { Workspace } from "../../../../workspace/workspace.js";
import { mayHoldKey } from "../../read/keys.js";
import { objectBehind } from "../../read/state-objects.js";
import type { Obstacle } from "../../read/writes.js";
import type { StoreReads } from "../shared/reads.js";

/** What an earlier visit has stored must still be read. */
export function storedFields(
  persist: ts.CallExpression,
  isField: (key: string | undefined) => boolean,
  reads: StoreReads,
  workspace: Workspace,
): Obstacle[] {
  const properties = (persist.arguments[1] && objectBehind(persist.arguments[1], workspace)?.literal.properties) ?? [];
  const optionOf = (key: string): ts.Node | undefined => {
    const property = properties.find(({ name }) => memberName(name) === key);
    return property && (valueOfProperty(property) ?? property);
  };
  const stored = (node: ts.Node, message: string): Obstacle => ({ code: "persisted-state", node, message });
  const [chooser, onRehydrate] = [optionOf("partialize"), optionOf("onRehydrateStorage")];
  const partialize = chooser && reads.followGiven(chooser, 1);
  if (!partialize) return [stored(persist, "The whole state is stored, and read again on the next visit.")];

  const before = onRehydrate && reads.followGiven(onRehydrate, 1);
  for (const after of before ? returnedBy(before) : []) reads.followGiven(after, 1);
  const isOpaque = (property: ts.ObjectLiteralElementLike): boolean =>
    /^(merge|migrate)$/.test(memberName(property.name) ?? "merge");
  const direct = reads.holders.reads.filter(({ node }) => contains(partialize, node)).map(({ node }) => node);
  const results =
    direct.length > 0 ? [] : returnedBy(partialize).filter((each) => mayHoldKey(each, isField, workspace));
  return [
    ...direct.map((node) => stored(node, `\`${node.getText()}\` is stored, and read again on the next visit.`)),
    ...results.map((node) => stored(node, "This may store one of the fields.")),
    ...properties.filter(isOpaque).map((node) => stored(node, "This can put what was stored into any field.")),
  ];
}
