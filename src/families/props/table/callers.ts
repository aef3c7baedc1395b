import { allOf, type Formula, isSatisfiable, negated } from "../../../base/formula.js";

/** When each selector is on at one caller, in terms of that caller's own expressions. */
export interface CallerRows {
  on: ReadonlyMap<string, Formula>;
}

/** The first of `tests` that is on wins; failing those, `otherwise`, which is `undefined` where none is on. */
export interface Choice {
  tests: readonly string[];
  otherwise: string | undefined;
}

export function choiceOf({ on }: CallerRows, order: readonly string[]): Choice {
  const tests: string[] = [];
  let earlierOff: Formula = true;
  for (const name of order) {
    const isOn = on.get(name) ?? false;
    if (isOn === false || !isSatisfiable(allOf(earlierOff, isOn))) continue;
    earlierOff = allOf(earlierOff, negated(isOn));
    if (!isSatisfiable(earlierOff)) return { tests, otherwise: name };
    tests.push(name);
  }
  return { tests, otherwise: undefined };
}

export function outcomesOf({ tests, otherwise }: Choice): (string | undefined)[] {
  return [...tests, otherwise];
}

/** The pairs that the caller can have on at once, the winner first. */
export function overlapsOf({ on }: CallerRows, order: readonly string[]): [winner: string, loser: string][] {
  const passed = order.filter((name) => (on.get(name) ?? false) !== false);
  const isOn = (name: string): Formula => on.get(name) ?? false;
  return passed.flatMap((winner, index) => {
    const wins = allOf(...passed.slice(0, index).map((name) => negated(isOn(name))), isOn(winner));
    const losers = passed.slice(index + 1).filter((loser) => isSatisfiable(allOf(wins, isOn(loser))));
    return losers.map((loser): [string, string] => [winner, loser]);
  });
}
