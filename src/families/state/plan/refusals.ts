import { placeOfNode } from "../../../finding/diagnostic.js";
import { isPure } from "../../../semantics/effects.js";
import { isReference } from "../../../semantics/evaluation.js";
import { ts } from "../../../syntax/compiler.js";
import { returningFunction } from "../../../syntax/functions.js";
import { lineOf, wrapped } from "../../../syntax/nodes.js";
import type { Lowered } from "../lower/lower.js";
import { type Refusal, refusal } from "../machine/refusal.js";
import { isBusy, isFailure } from "../machine/rows.js";
import { isLiteral, type SetterPlan, type SetterPlans, targetsOf } from "../machine/setter-plans.js";
import { blankOf } from "../machine/shapes.js";
import { countRows } from "../machine/table.js";
import { valueKey } from "../machine/values.js";
import { nameOf, type Union } from "../machine/variants.js";
import type { FieldRead } from "../read/state-holders.js";
import type { ReadSite } from "../read/state-reads.js";
import { isGiven } from "../read/writes.js";
import type { Draft } from "./draft.js";
import { isKeptUnderKey, type Model } from "./model.js";
import { assignmentsAt, choiceAt, type Layout, type LocatedSlot } from "./setter-slots.js";
import { type Gap, gapsIn, mayRunBetween } from "./write-events.js";

export function whyNothingIsGained(model: Model, { variants }: Union): string | undefined {
  const { fields } = model.code;
  if (variants.length < 3 && variants.every(({ payload }) => payload.length === 0))
    return "one boolean would say as much";
  const unused = fields.findIndex(
    ({ role }, field) =>
      role !== "tag" && !variants.some((variant) => variant.field === field || variant.payload.includes(field)),
  );
  if (unused !== -1) return `${nameOf(fields, unused)} never makes a difference`;
  const everywhere = fields.findIndex((_, field) => variants.every(({ payload }) => payload.includes(field)));
  if (everywhere !== -1) return `every variant would repeat ${nameOf(fields, everywhere)}`;
  if (variants.length >= countRows(fields)) return "a union would remove no state";
  // Behind an obstacle there may be reads that were not found.
  const seesAllReads = model.exposure.kind === "local" && model.obstacles.length === 0;
  if (seesAllReads && model.sites.length === 0) return "nothing reads its fields";
  if (seesAllReads && model.sites.every((site) => isReturnedAsIs(site, model)))
    return "its fields are only returned, so a union would be turned straight back into them";
  const isBoundary = isKeptUnderKey(model) && variants.length === 2 && !fields.some(isBusy) && !model.code.store;
  return isBoundary && model.sites.every((site) => site.kind === "test" || isHandedOn(site.node))
    ? "nothing reads into its error, so every read would only get longer"
    : undefined;
}

function isReturnedAsIs({ node }: ReadSite, { code }: Model): boolean {
  const { parent } = wrapped(node);
  const holder = ts.isObjectLiteralElementLike(parent) ? parent.parent : parent;
  const isLiteralList = ts.isObjectLiteralExpression(holder) || ts.isArrayLiteralExpression(holder);
  return isLiteralList && returningFunction(wrapped(holder)) === code.owner.node;
}

function isHandedOn(node: ts.Expression): boolean {
  const { parent } = node;
  return (
    (ts.isJsxExpression(parent) && ts.isJsxAttribute(parent.parent)) ||
    (ts.isCallExpression(parent) && parent.expression !== node)
  );
}

/** With part of the code out of sight, only the names speak for a cluster. */
export function whyNotWorthBlocking({ code: { fields }, cluster }: Model): Refusal | undefined {
  const isTelling = fields.some(isBusy) ? fields.some(isFailure) : fields.every(({ name }) => /error$/i.test(name));
  return isTelling || cluster.declared
    ? undefined
    : refusal("not-followed", "not all of its code can be followed, and its names do not show that it is one state");
}

/** Only a declaration can have a payload in its first state. */
export function whyStartIsUnwritable(
  { code, cluster }: Model,
  { machine }: Lowered,
  union: Union,
): Refusal | undefined {
  const [field] = machine.starts.flatMap(({ row }, arm) => {
    const { payload = [], fills = [] } = union.variants[union.variantOf(row)] ?? {};
    const isSpelled = (each: number): boolean =>
      assignmentsAt([code.initial], arm).some((start) => start.field === each && start.expression);
    return cluster.declared
      ? payload.filter((each) => !isSpelled(each) && !fills.includes(each))
      : [...payload, ...row.flatMap(({ kind }, index) => (kind === "given" ? [index] : []))];
  });
  return field === undefined
    ? undefined
    : refusal(
        "not-exact",
        `${nameOf(machine.fields, field)} is used before anything has set it`,
        placeOfNode(code.initial.node),
      );
}

/** Only the end of a step is exact, and a reducer or an updater can read the state before that. */
export function whyReadTooEarly(draft: Draft): Refusal | undefined {
  const { code } = draft.model;
  const reads = code.reads.filter((read) => code.sees(read) === "current" || code.store?.takenAt(read));
  const gaps = reads.length > 0 ? draft.exploration.moves.flatMap((move) => gapsIn(draft, move)) : [];
  const fallsInto = (read: FieldRead, { after, before, differing }: Gap): boolean => {
    const taken = code.store?.takenAt(read);
    return differing.includes(read.field) && (!taken || mayRunBetween(taken, after, before));
  };
  const early = reads.find((read) => gaps.some((gap) => fallsInto(read, gap)));
  return (
    early &&
    refusal(
      "not-exact",
      `line ${lineOf(early.node)} can read the state between two setters of one step`,
      placeOfNode(early.node),
    )
  );
}

/** Each setter must do something, and each value that the author stores must land in a payload. */
export function whyUnwritable(
  model: Model,
  union: Union,
  { slots }: Layout,
  transitions: SetterPlans,
): Refusal | undefined {
  const isStart = (slot: LocatedSlot | undefined): boolean =>
    slot?.kind === "written" && slot.writes[0] === model.code.initial;
  if (model.code.writes.size > 0 && [...transitions.keys()].every((index) => isStart(slots[index])))
    return refusal(
      "no-gain",
      "no setter is reached that would change its first state",
      placeOfNode(model.code.initial.node),
    );
  for (const [index, arms] of transitions) {
    const slot = slots[index];
    const [first] = slot?.kind === "written" ? slot.writes : [];
    if (slot?.kind !== "written" || !first || (first === model.code.initial && arms.size === 0)) continue;
    const why = whySlotIsUnwritable(model, union, slot, arms);
    if (why) return refusal("not-exact", `the setter in line ${lineOf(first.node)} ${why}`, placeOfNode(first.node));
  }
  return undefined;
}

function whySlotIsUnwritable(
  { code }: Model,
  union: Union,
  { writes, canUpdate, isOmissible }: LocatedSlot & { kind: "written" },
  arms: ReadonlyMap<number, SetterPlan>,
): string | undefined {
  const choice = choiceAt(writes);
  if ([...arms.values()].flatMap(targetsOf).length === 0)
    return isOmissible ? undefined : "would never change the state";
  const namesIt = choice?.absent ? !isReference(choice.expression) : false;
  const isUpdater = code.traits.update === "one-field" && ![...arms.values()].every(isLiteral);
  if (choice && (arms.size < 2 || (!canUpdate && (namesIt || isUpdater)))) return "has a condition that cannot be kept";

  const isCallback = writes.some(({ node }) => ts.isIdentifier(node));
  for (const [arm, plan] of arms) {
    const assignments = assignmentsAt(writes, arm);
    const payload = targetsOf(plan).flatMap((target) => union.variants[target]?.payload ?? []);
    const lost = assignments.find(
      (each) =>
        !payload.includes(each.field) &&
        (isGiven(each, code.fields[each.field]) || (each.expression && !isPure(each.expression, code.types.workspace))),
    );
    // One that it does not write is carried over, or starts blank: `agrees` has seen to that.
    const unspelled = payload.find((field) => {
      const last = assignments.findLast((each) => each.field === field);
      const isBlank =
        last?.value.kind === "value" && valueKey(last.value.value) === valueKey(blankOf(code.fields, field));
      const isFilled = isBlank && targetsOf(plan).every((target) => union.variants[target]?.fills.includes(field));
      return last !== undefined && !last.expression && !isCallback && !isFilled;
    });
    const field = lost?.field ?? unspelled;
    if (field !== undefined) return `stores ${nameOf(code.fields, field)} where no variant can hold it`;
  }
  return undefined;
}
