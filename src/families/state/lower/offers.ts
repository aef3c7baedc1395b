import { memoized } from "../../../base/collections.js";
import { allOf, anyOf, mapAtoms } from "../../../base/formula.js";
import { type CallbackUses, callbackUsesOf, mayFollow, precedesSubmit } from "../../../react/callbacks.js";
import { ts } from "../../../syntax/compiler.js";
import { isEventName } from "../../../syntax/elements.js";
import { memberName, valueOfProperty } from "../../../syntax/nodes.js";
import type { Workspace } from "../../../workspace/workspace.js";
import type { RowFormula } from "../machine/formula.js";
import { rowFormulaOf, rowGuardOf } from "../read/guards.js";
import { type FieldRead, HolderTracker } from "../read/state-holders.js";
import { fieldReaderOf } from "../read/state-reads.js";
import type { StateCode } from "./context.js";
import type { EntryPoint } from "./entries.js";

/** One place from which a handler is called today. */
interface Offer {
  when: RowFormula;
  /** Where the place is a prop of an element. */
  uses?: CallbackUses;
}

/**
 * When today's code lets a user call a handler, and no other with it. A rewrite must suit any consumer, so only the
 * report of a bug rests on this.
 */
export function offersAmong(entries: readonly EntryPoint[], code: StateCode): (entry: EntryPoint) => RowFormula {
  const { workspace } = code.types;
  const offersOf = memoized((entry: EntryPoint): Offer[] =>
    entry.runBy === "user"
      ? [{ when: true, uses: callbackUsesOf(entry.attribute, workspace) }]
      : entry.mentions.flatMap((mention) => offersAt(mention, code)),
  );
  const usesOf = (some: readonly EntryPoint[]): CallbackUses[] =>
    some.flatMap(offersOf).flatMap(({ uses }) => uses ?? []);
  // A child that calls a handler by itself takes steps that no user chooses.
  if (usesOf(entries).some(({ effects }) => effects.length > 0)) return () => false;
  return memoized((entry: EntryPoint): RowFormula => {
    const beside = usesOf(entries.filter((other) => other !== entry)).flatMap(({ triggers }) => triggers);
    const isPlain = ({ mayFreeze, triggers }: CallbackUses): boolean =>
      !mayFreeze &&
      !triggers.some((own) => beside.some((other) => mayFollow(own, other) || precedesSubmit(other, own)));
    return anyOf(...offersOf(entry).map(({ when, uses }) => (!uses || isPlain(uses)) && when));
  });
}

/** A hook or a provider hands its handlers to its consumers. */
function offersAt(mention: ts.Node, { fields, reads, types: { workspace } }: StateCode): Offer[] {
  const property = mention.parent;
  // Only a ref could call a method so. What `render` does with it is an entry point of its own.
  if (ts.isClassLike(property) || ts.isPropertyDeclaration(property)) return [];
  const key = ts.isObjectLiteralElementLike(property) ? memberName(property.name) : undefined;
  const object = property.parent;
  if (key === undefined || !ts.isObjectLiteralExpression(object))
    return [ts.findAncestor(mention, ts.isJsxAttribute) ? offerAt(mention, reads, workspace) : { when: true }];
  const keyOf = (field: number): string | undefined =>
    memberName(
      object.properties.find((each) =>
        reads.some((read) => read.field === field && read.node === valueOfProperty(each)),
      )?.name,
    );
  const holders = new HolderTracker(workspace, [...fields.map(({ name }, field) => keyOf(field) ?? name), key]);
  holders.follow(object);
  const calls = holders.reads.filter(({ field }) => field === fields.length);
  if (holders.escapes.length > 0 || holders.consumers.length === 0) return [{ when: true }];

  const fieldReads = holders.reads.filter((read) => !calls.includes(read));
  return calls.map(({ node }) => offerAt(node, fieldReads, workspace));
}

function offerAt(node: ts.Node, reads: readonly FieldRead[], workspace: Workspace): Offer {
  const view = fieldReaderOf(reads, true, () => undefined);
  const attribute = ts.findAncestor(node, ts.isJsxAttribute);
  const uses = attribute && callbackUsesOf(attribute, workspace);
  const isEventProp = isEventName(attribute?.name.getText() ?? "");
  // A child may only keep, compare or log a function.
  if (uses?.triggers.length === 0 && !isEventProp) return { uses, when: false };
  const enabled = uses?.escapes.length === 0 ? anyOf(...uses.triggers.map((trigger) => trigger.enabled)) : true;
  const isEnabled = mapAtoms(enabled, ({ expression }) => rowFormulaOf(expression, view));
  return { uses, when: allOf(rowGuardOf(node, view), isEnabled) };
}
