import { groupBy } from "../../../base/collections.js";
import { without } from "../../../base/formula.js";
import type { Diagnostic } from "../../../finding/diagnostic.js";
import { commonDiagnostic } from "../../../finding/reasons.js";
import { wordsAlong } from "../machine/explore.js";
import { isSet, valueIn } from "../machine/rows.js";
import { heldBy, shapeFor, shapesOf } from "../machine/shapes.js";
import { rowInWords } from "../machine/table.js";
import { nameOf } from "../machine/variants.js";
import type { Draft } from "./draft.js";
import { sentence } from "./renders.js";
import type { FoundDeparture } from "./uniting.js";
import { lastSetterOf } from "./write-events.js";

/** One reason for each combination of fields that is reached, and that the declaration leaves out. */
export function undeclaredStates(draft: Draft): Diagnostic[] {
  const { model, lowered, departures } = draft;
  const order = ({ move }: FoundDeparture): number => wordsAlong(move?.trace).length;
  const distinct = groupBy(
    departures.toSorted((a, b) => order(a) - order(b)),
    ({ row }) => rowInWords(model.code.fields, row),
  );
  const reasons = [...distinct.values()].flatMap((same) =>
    same.slice(0, 1).map((departure) => {
      const { move } = departure;
      const trace = wordsAlong(move?.trace);
      const place = move ? lastSetterOf(model, lowered, move) : model.cluster.anchor;
      const message = `${move ? sentence(trace) : "At the start"}: ${differenceAt(draft, departure)}.`;
      return commonDiagnostic("undeclared-state", place, message, { trace });
    }),
  );
  if (!draft.missed) return reasons;
  const trace = wordsAlong(draft.missed.trace);
  const message = `${sentence(trace)}: what shows today depends on more than one variant can remember. After the change each setter selects its own variant.`;
  return [
    ...reasons,
    commonDiagnostic("undeclared-state", lastSetterOf(model, lowered, draft.missed), message, { trace }),
  ];
}

function differenceAt({ model, union }: Draft, departure: FoundDeparture): string {
  const { fields } = model.code;
  const { row, move } = departure;
  const listed = (some: readonly number[]): string => some.map((field) => nameOf(fields, field)).join(" and ");
  const shapes = model.cluster.declared ? shapesOf(model.cluster.declared, fields) : [];
  const shape = shapeFor(
    shapes,
    fields,
    row,
    move?.passed.flatMap((each) => each.fields),
  );
  const variant = `"${shape?.name ?? union.variants.at(-1)?.name}"`;
  const set = [...row.keys()].filter((field) => isSet(valueIn(row, field)));
  const named = (field: number): string =>
    fields[field]?.role === "tag" ? `${nameOf(fields, field)} is ${variant}` : `${nameOf(fields, field)} is set`;
  switch (departure.kind) {
    case "left-out": {
      const lost = without(set, shape ? heldBy(shape, row) : []);
      return `today ${set.map(named).join(" and ")}; after the change the state is ${variant}, without ${listed(lost.length > 0 ? lost : departure.lost)}`;
    }
    case "blurred":
      return `today ${listed([departure.field])} makes a difference within ${variant}; after the change it does not`;
    case "nothing-rests":
      return `no variant is selected, so the union gets one more, ${variant}`;
    case "lacks-payload":
      return `the state is ${variant} and ${listed([departure.field])} is not set, so it can be missing there`;
  }
}
