import { isPure } from "../../../semantics/effects.js";
import { isReference } from "../../../semantics/evaluation.js";
import { ts } from "../../../syntax/compiler.js";
import { lineOf } from "../../../syntax/nodes.js";
import type { Lowered } from "../lower/lower.js";
import { isBusy, isFailure } from "../machine/rows.js";
import { isLiteral, type SetterPlans, targetsOf } from "../machine/transitions.js";
import { nameOf, type Union } from "../machine/variants.js";
import { isGiven } from "../read/writes.js";
import type { Model } from "./model.js";
import { assignmentsAt, choiceAt, type Layout } from "./setter-slots.js";

export function whyNothingIsGained({ code: { fields } }: Model, { variants }: Union): string | undefined {
  if (variants.length < 3 && variants.every(({ payload }) => payload.length === 0))
    return "one boolean would say as much";
  const unused = fields.findIndex(
    (_, field) => !variants.some((variant) => variant.field === field || variant.payload.includes(field)),
  );
  if (unused !== -1) return `${nameOf(fields, unused)} never makes a difference`;
  const everywhere = fields.findIndex((_, field) => variants.every(({ payload }) => payload.includes(field)));
  if (everywhere !== -1) return `every variant would repeat ${nameOf(fields, everywhere)}`;
  return variants.length >= 2 ** fields.length ? "a union would remove no state" : undefined;
}

/** With part of the code out of sight, only the names speak for a cluster. */
export function whyNotWorthBlocking({ code: { fields } }: Model): string | undefined {
  const isTelling = fields.some(isBusy) ? fields.some(isFailure) : fields.every(({ name }) => /error$/i.test(name));
  return isTelling ? undefined : "not all of its code can be followed, and its names do not show that it is one state";
}

export function whyStartIsUnwritable({ machine }: Lowered, union: Union): string | undefined {
  const [field] = machine.starts.flatMap(({ row }) => [
    ...(union.variants[union.variantOf(row)]?.payload ?? []),
    ...row.flatMap(({ kind }, index) => (kind === "given" ? [index] : [])),
  ]);
  return field === undefined ? undefined : `${nameOf(machine.fields, field)} is used before anything has set it`;
}

/** Each setter must do something, and each value that the author stores must land in a payload. */
export function whyUnwritable(
  { code }: Model,
  union: Union,
  { slots }: Layout,
  transitions: SetterPlans,
): string | undefined {
  for (const [index, arms] of transitions) {
    const slot = slots[index];
    const [first] = slot?.kind === "written" ? slot.writes : [];
    if (slot?.kind !== "written" || !first || (first === code.initial && arms.size === 0)) continue;
    const place = `the setter in line ${lineOf(first.node)}`;
    const choice = choiceAt(slot.writes);
    if ([...arms.values()].flatMap(targetsOf).length === 0) return `${place} would never change the state`;
    const namesIt = choice?.absent ? !isReference(choice.expression) : false;
    const isUpdater = code.traits.update === "one-field" && ![...arms.values()].every(isLiteral);
    if (choice && (arms.size < 2 || (!slot.canUpdate && (namesIt || isUpdater))))
      return `${place} has a condition that cannot be kept`;
    for (const [arm, transition] of arms) {
      const assignments = assignmentsAt(slot.writes, arm);
      const payload = targetsOf(transition).flatMap((target) => union.variants[target]?.payload ?? []);
      const lost = assignments.find(
        (each) =>
          !payload.includes(each.field) &&
          (isGiven(each, code.fields[each.field]) ||
            (each.expression && !isPure(each.expression, code.types.workspace))),
      );
      const unspelled = payload.find(
        (field) => !assignments.findLast((each) => each.field === field)?.expression && !ts.isIdentifier(first.node),
      );
      const field = lost?.field ?? unspelled;
      if (field !== undefined) return `${place} stores ${nameOf(code.fields, field)} where no variant can hold it`;
    }
  }
  return undefined;
}
