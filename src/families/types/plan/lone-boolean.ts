import { isProgressName, isSize } from "../../../base/flag-words.js";
import { firstFree, spellVariant, stateNameOf } from "../../../base/naming.js";
import { genericOf } from "../../../edit/derived-types.js";
import type { PlanContext } from "../../../finding/family.js";
import { findingPlan, type FindingSummary, type Plan } from "../../../finding/plan.js";
import { ts } from "../../../syntax/compiler.js";
import { descendants, enclosingFunction, memberName } from "../../../syntax/nodes.js";
import { isNameFree } from "../../../syntax/scopes.js";
import { nodesIn } from "../../../syntax/tree.js";
import type { NamedStatesCluster } from "../read/clusters.js";
import { isTested, testOfFlag } from "../read/flag-tests.js";
import type { Flow } from "../read/flows.js";
import { type Slot, slotReadsOf, type SlotUses, slotUsesOf } from "../read/slots.js";
import { oppositeOf } from "../table/opposites.js";
import type { TwoStates } from "./design.js";
import { unseenUsers } from "./obstacles.js";
import { typesDiagnostic } from "./reasons.js";

export function planLoneBoolean({ slot, owner, anchor }: NamedStatesCluster, context: PlanContext): Plan<TwoStates> {
  const { workspace, options, names } = context;
  const field = memberName(slot.name) ?? "";
  const uses = slotUsesOf(workspace, slot);
  const state = stateNameOf(field);
  const [on = state, off = state] = [state, oppositeOf(state)].map((name) =>
    spellVariant(name, options.tagCase, names),
  );
  const chosen = names.tag ?? options.discriminant;
  const tag = firstFree(
    chosen === undefined ? usualTags(slot, uses) : [chosen],
    (name) => name === field || isFree(name, slot, uses),
  );

  const strings = (uses.type?.files ?? [])
    .flatMap(({ file }) => nodesIn(file, ts.isStringLiteralLike))
    .filter(({ text }) => text === field);
  const keys = strings.filter((key) => isKeyOfFilter(key, uses));
  const withoutDefault = { ...uses, locals: uses.locals.filter(({ initializer }) => !initializer) };
  const readsOfMissing = uses.isLeftOut ? slotReadsOf(withoutDefault) : [];
  const mayBeUndefined = (expression: ts.Expression): boolean => {
    if (ts.isOptionalChain(expression) || readsOfMissing.includes(expression)) return true;
    const file = expression.getSourceFile();
    const type = workspace.checkerFor(file).getTypeAtLocation(expression);
    if (workspace.projectOf(file.fileName).strictNullChecks && !(type.flags & ts.TypeFlags.Any))
      return type !== type.getNonNullableType();
    return slot.questionToken !== undefined;
  };
  const keepsUndefined = tellsUndefinedApart(uses, mayBeUndefined);
  const design: TwoStates = {
    kind: "two-states",
    slot,
    uses,
    names: { tag, on, off },
    keys,
    keepsUndefined,
    mayBeUndefined,
  };
  const unfollowed = [
    ...uses.unfollowed,
    ...(uses.type?.lookups ?? []),
    ...strings.filter((key) => !keys.includes(key) && mayBeKey(key)),
    ...unrepeatableValues(design),
  ];
  const leaving = (uses.type?.flows ?? []).filter((flow) => showsMember(flow, field)).map(({ node }) => node);
  const summary: FindingSummary = {
    fields: [field],
    tag,
    variants: [on, off],
    states: { before: 2, after: 2 },
    table: {
      columns: [field],
      rows: [
        { cells: ["true"], variant: on },
        { cells: ["false"], variant: off },
      ],
      omittedRows: 0,
      transitions: [],
    },
    reasons: [
      ...[...new Set(uses.unchecked)].map((node) =>
        typesDiagnostic("wire-format", node, `A value with \`${field}\` arrives here unchecked.`),
      ),
      ...[...new Set(leaving)].map((node) =>
        typesDiagnostic("wire-format", node, `A value with \`${field}\` leaves its type here.`),
      ),
      ...unseenUsers(`${owner}'s \`${field}\``, anchor, { ...uses, unfollowed }),
    ],
    notes: [],
    callers: uses.writes.flatMap(({ entry, value }) => entry ?? value ?? []),
  };
  return findingPlan(summary, design);
}

function tellsUndefinedApart(uses: SlotUses, mayBeUndefined: TwoStates["mayBeUndefined"]): boolean {
  const hasOtherDefault = uses.locals.some(
    ({ initializer }) => initializer && initializer.kind !== ts.SyntaxKind.FalseKeyword,
  );
  const isBlind = (read: ts.Expression): boolean =>
    testOfFlag(read)?.state === "on" || (!testOfFlag(read) && isTested(read));
  return hasOtherDefault || slotReadsOf(uses).some((read) => mayBeUndefined(read) && !isBlind(read));
}

/** The values that would have to be evaluated twice to keep `undefined` apart from `false`, and cannot be. */
function unrepeatableValues({ uses, keepsUndefined, mayBeUndefined }: TwoStates): ts.Expression[] {
  const reads = slotReadsOf(uses);
  const written = keepsUndefined
    ? uses.writes.flatMap(({ value }) => (value && !reads.includes(value) ? [value] : []))
    : [];
  const shown = reads.filter((each) => !isTested(each) && !testOfFlag(each));
  const calls = (node: ts.Node): boolean =>
    [node, ...descendants(node, ts.isExpression)].some(
      (each) => ts.isCallExpression(each) || ts.isAwaitExpression(each),
    );
  return [...written, ...shown].filter((each) => calls(each) && mayBeUndefined(each));
}

function usualTags(slot: Slot, { type }: SlotUses): string[] {
  const name = memberName(slot.name) ?? "";
  const isData = type !== undefined && !type.isProps && !ts.isParameter(slot.parent.parent);
  return [...(isSize(name) ? ["size"] : isData || isProgressName(name) ? ["status"] : []), "variant", "kind", "mode"];
}

function isFree(name: string, slot: Slot, { locals, type }: SlotUses): boolean {
  const isMember = (type?.constructions ?? []).some(
    ({ target, carriers }) => target && carriers.propertyOf(target.getNonNullableType(), name),
  );
  const [home] = type?.files ?? [];
  const holder = ts.isIntersectionTypeNode(slot.parent.parent) ? slot.parent.parent : slot.parent;
  const isSibling = home?.carriers.propertyOf(home.carriers.checker.getTypeAtLocation(holder), name);
  const isPassed = type?.constructions.some(({ list }) =>
    list.entries.some((entry) => entry.kind === "prop" && entry.name === name),
  );
  return (
    !isMember &&
    !isSibling &&
    !isPassed &&
    locals.every((local) => isNameFree(name, enclosingFunction(local) ?? local.getSourceFile()))
  );
}

function isKeyOfFilter({ parent }: ts.StringLiteralLike, { type }: SlotUses): boolean {
  const filter = ts.isLiteralTypeNode(parent)
    ? genericOf(ts.isUnionTypeNode(parent.parent) ? parent.parent.parent : parent.parent)
    : undefined;
  const [filtered] = filter && /(Omit|Pick)$/.test(filter.name.text) ? filter.typeArguments : [];
  const carriers = type?.files.find(({ file }) => file === parent.getSourceFile())?.carriers;
  return (
    filtered !== undefined && carriers !== undefined && carriers.holds(carriers.checker.getTypeFromTypeNode(filtered))
  );
}

/** As in `sortBy(list, "name")` and `T["name"]`. A class name or a label that is spelt the same is no key. */
function mayBeKey({ parent }: ts.StringLiteralLike): boolean {
  if (ts.isLiteralTypeNode(parent)) return ts.isIndexedAccessTypeNode(parent.parent);
  if (ts.isBinaryExpression(parent)) return /^(prop|key|name|field)/i.test(parent.left.getText());
  return ts.isCallExpression(parent) || ts.isArrayLiteralExpression(parent);
}

/** Whether code beyond a flow can see the member: by its name, or by listing all that the value has. */
function showsMember(flow: Flow, name: string): boolean {
  if (flow.kind !== "escape") return false;
  const target = flow.target.getNonNullableType();
  const isOpaque = target.getProperties().length === 0 || target.getStringIndexType() !== undefined;
  const reachesDom = ts.isJsxSpreadAttribute(flow.node);
  return isOpaque || reachesDom || flow.carriers.propertyOf(target, name) !== undefined;
}
