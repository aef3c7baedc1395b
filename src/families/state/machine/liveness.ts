import type { Exploration } from "./explore.js";
import { fieldsOf, formulaKey, mayHoldIn, residue, type RowFormula } from "./formula.js";
import { isSet, type Row, rowKey, valueIn } from "./rows.js";
import { ANY_VALUE, valueKey } from "./values.js";

/** A place where the code looks at the cluster. It is reached in the rows where `guard` may hold. */
export type Observation = { guard: RowFormula } & (
  { kind: "test"; formula: RowFormula } | { kind: "value"; field: number }
);

/** The fields whose values make a difference to what the code does in this row. */
export function observedIn(row: Row, observations: readonly Observation[]): Set<number> {
  const observed = new Set<number>();
  for (const observation of observations) {
    if (!mayHoldIn(observation.guard, row)) continue;
    const fields = observation.kind === "value" ? [observation.field] : decisiveFields(observation.formula, row);
    for (const field of fields) observed.add(field);
  }
  return observed;
}

/** Forgets one field after another, what is off first and flags that are on last, for as long as the test comes out the same. */
function decisiveFields(formula: RowFormula, row: Row): number[] {
  const result = formulaKey(residue(formula, row));
  const open = fieldsOf(residue(formula, row));
  const weight = (field: number): number =>
    !isSet(valueIn(row, field)) ? 0 : valueIn(row, field).kind === "given" ? 1 : 2;
  let known = row;
  return fieldsOf(formula)
    .toReversed()
    .sort((a, b) => weight(a) - weight(b))
    .filter((field) => {
      const without = known.with(field, ANY_VALUE);
      if (open.includes(field) || formulaKey(residue(formula, without)) !== result) return true;
      known = without;
      return false;
    });
}

/** By row key: the fields that are observed there, or after steps that do not overwrite them. */
export function liveFields(
  { rows, moves }: Exploration,
  observations: readonly Observation[],
): Map<string, Set<number>> {
  const live = new Map(rows.map((row) => [rowKey(row), observedIn(row, observations)]));
  const links = moves.map(({ from, to, passed }) => {
    const written = passed.flatMap(({ fields }) => fields);
    const isKept = (field: number): boolean => valueKey(valueIn(from, field)) === valueKey(valueIn(to, field));
    const kept = [...from.keys()].filter((field) => !written.includes(field) && isKept(field));
    return { before: live.get(rowKey(from)), after: live.get(rowKey(to)), kept };
  });
  for (let changed = true; changed;) {
    changed = false;
    for (const { before, after, kept } of links) {
      for (const field of kept.filter((each) => after?.has(each) && before?.has(each) === false)) {
        before?.add(field);
        changed = true;
      }
    }
  }
  return live;
}

export function fieldsRead(observations: readonly Observation[]): Set<number> {
  return new Set(observations.flatMap((each) => (each.kind === "value" ? [each.field] : fieldsOf(each.formula))));
}

/** Whether the code uses a field's value in this row, and not only a test of it. */
export function showsValue(row: Row, field: number, observations: readonly Observation[]): boolean {
  return observations.some((each) => each.kind === "value" && each.field === field && mayHoldIn(each.guard, row));
}
