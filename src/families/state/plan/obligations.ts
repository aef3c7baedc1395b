import { nullGuardsAt } from "../../../edit/narrowing.js";
import { type MetObligation, obligation } from "../../../finding/plan.js";
import { mayHoldIn } from "../machine/formula.js";
import { nameOf } from "../machine/variants.js";
import { isInFinally } from "../read/written-cells.js";
import type { Draft } from "./draft.js";
import type { StateNames } from "./names.js";
import { moveWithOtherRenders } from "./renders.js";

export function obligationsOf(draft: Draft, names: StateNames): MetObligation[] {
  return [
    ...droppedGuards(draft),
    ...setterObligations(draft),
    ...newObjects(draft),
    ...unreachedHandlers(draft, names),
  ];
}

function droppedGuards({ subjects, payloadTypes, model }: Draft): MetObligation[] {
  return subjects
    .flatMap(({ readings }) => readings)
    .flatMap((reading) => {
      const type = reading.kind === "payload" ? payloadTypes[reading.field] : undefined;
      if (reading.kind !== "payload" || !type?.isPresent || nullGuardsAt(reading.node, type.text).length === 0)
        return [];
      return [
        obligation(
          reading.node,
          "drop a guard",
          `Nothing that is stored in ${nameOf(model.code.fields, reading.field)} can be missing, by any of its origins.`,
        ),
      ];
    });
}

function setterObligations({ layout, transitions, model, exploration }: Draft): MetObligation[] {
  const steps = `${exploration.moves.length} steps`;
  const batching = model.code.unbatched
    ? "No effect, branch or child sees a row between them."
    : "React renders them as one, and nothing between them throws.";
  const slots = layout.slots.flatMap((slot, index): MetObligation[] => {
    const node = slot.kind === "written" ? slot.writes[0]?.node : undefined;
    if (slot.kind !== "written" || !node || slot.writes[0] === model.code.initial) return [];
    if (transitions.has(index)) return slot.writes.length > 1 ? [obligation(node, "merge setters", batching)] : [];
    return [
      isInFinally(node)
        ? obligation(node, "fold a `finally`", "Each way to it, by a throw too, passes a setter that does its work.")
        : obligation(node, "drop a setter", `Each of the ${steps} ends in the same state without it.`),
    ];
  });
  const fact = `Each of the ${steps} that events, effects and replies can take ends as it does today. Where that depends on the state before, the setter reads it.`;
  return [obligation(model.cluster.anchor, "write whole variants", fact), ...slots];
}

function newObjects(draft: Draft): MetObligation[] {
  const move = moveWithOtherRenders(draft);
  const fact = move
    ? "A step may render once more or less, and no effect, hook or child can tell."
    : "Each step renders as often as before.";
  return [obligation(draft.model.cluster.anchor, "write new objects", fact)];
}

function unreachedHandlers({ lowered, union }: Draft, names: StateNames): MetObligation[] {
  return lowered.entries.flatMap((entry) => {
    if (entry.runBy !== "user") return [];
    const closed = names.variants.filter((_, index) => !mayHoldIn(entry.enabled, union.variants[index]?.row ?? []));
    const fact = `Each way to call it ends in an element that is disabled or not shown in ${closed.map((name) => `"${name}"`).join(", ")}.`;
    return closed.length > 0
      ? [obligation(entry.attribute, `rule out \`${entry.attribute.name.getText()}\``, fact)]
      : [];
  });
}
