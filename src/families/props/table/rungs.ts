import { allOf, type Facts, type Formula, isSatisfiable, negated, without } from "../../../base/formula.js";
import { type Body, factsWhere, isLive, type Selector } from "./body.js";

/** Selectors that pick a variant where all are on. Only a declaration puts several on one rung. */
export interface Rung {
  name: string;
  selectors: readonly string[];
}

/** The rung that wins somewhere, by its name; `undefined` where none holds. */
export type Outcome = string | undefined;

/** The selectors that are on. */
export type Row = readonly string[];

/** A row that a caller can give, and when it does. */
export interface ReachedRow {
  row: Row;
  where: Formula;
}

/** Past this, the rows of one caller are not listed. */
const MOST_ROWS = 1024;

export function rungOf(selectors: readonly string[]): Rung {
  return { name: selectors.join("+"), selectors };
}

/** `a+b` could never win behind `a`, so it goes before it. */
export function reachableOrder(rungs: readonly Rung[]): Rung[] {
  const order: Rung[] = [];
  for (const rung of rungs) {
    const hider = order.findIndex(({ selectors }) => without(selectors, rung.selectors).length === 0);
    order.splice(hider === -1 ? order.length : hider, 0, rung);
  }
  return order;
}

/** The row of an outcome on a ladder that has one selector to a rung. */
export function rowOf(outcome: Outcome): Row {
  return outcome === undefined ? [] : [outcome];
}

export function outcomeAt(rungs: readonly Rung[], row: Row): Outcome {
  return rungs.find(({ selectors }) => without(selectors, row).length === 0)?.name;
}

/** Adds when each rung holds to when each selector is on. */
export function withRungs(on: ReadonlyMap<string, Formula>, rungs: readonly Rung[]): Map<string, Formula> {
  const joint = rungs.filter(({ selectors }) => selectors.length > 1);
  return new Map([
    ...on,
    ...joint.map(({ name, selectors }) => [name, allOf(...selectors.map((each) => on.get(each) ?? true))] as const),
  ]);
}

/** `undefined` where there are too many. */
export function rowsReached(on: ReadonlyMap<string, Formula>, selectors: readonly string[]): ReachedRow[] | undefined {
  let rows: ReachedRow[] = [{ row: [], where: true }];
  for (const name of selectors) {
    const isOn = on.get(name) ?? false;
    rows = rows
      .flatMap(({ row, where }) => [
        { row, where: allOf(where, negated(isOn)) },
        { row: [...row, name], where: allOf(where, isOn) },
      ])
      .filter(({ where }) => isSatisfiable(where));
    if (rows.length > MOST_ROWS) return undefined;
  }
  return rows;
}

/** A selector whose change shows, and what is known of the others where it does. */
export interface Difference {
  selector: string;
  facts: Facts;
}

/** Two rows look alike if one leads to the other by changes, one at a time, of a selector that has no say just then. */
export function differenceBetween(
  body: Body,
  selectors: readonly Selector[],
  from: Row,
  to: Row,
): Difference | undefined {
  const changes = [...without(from, to), ...without(to, from)].map((selector) => {
    const others = selectors.filter(({ name }) => name !== selector);
    return { selector, facts: factsWhere(others, from) };
  });
  const unseen = changes.find(({ selector, facts }) => !isLive(body, selector, facts))?.selector;
  if (unseen === undefined) return changes[0];
  return differenceBetween(body, selectors, from.includes(unseen) ? without(from, [unseen]) : [...from, unseen], to);
}
