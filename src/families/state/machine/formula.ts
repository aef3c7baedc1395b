import { atomsOf, type Formula, mapAtoms, outcomeOf } from "../../../base/formula.js";
import { type Row, valueIn } from "./rows.js";
import { areEqual, isNullish, type Literal, literal, type Truth, truthOf } from "./values.js";

export type Atom = { kind: "atom"; field: number } & (
  { test: "truthy" } | { test: "nullish" } | { test: "equals"; literal: Literal }
);

/** A condition on a row. */
export type RowFormula = Formula<Atom>;

/** What is left to test once the row is known. */
export function residue(formula: RowFormula, row: Row): RowFormula {
  return mapAtoms<Atom>(formula, (atom) => truthOfAtom(atom, row) ?? atom);
}

export function holdsIn(formula: RowFormula, row: Row): Truth {
  return outcomeOf(formula, (atom) => truthOfAtom(atom, row));
}

export function mayHoldIn(formula: RowFormula, row: Row): boolean {
  return holdsIn(formula, row) !== false;
}

export function fieldsOf(formula: RowFormula): number[] {
  return [...new Set(atomsOf(formula).map(({ field }) => field))];
}

export function formulaKey(formula: RowFormula): string {
  return JSON.stringify(formula);
}

function truthOfAtom(atom: Atom, row: Row): Truth {
  const value = valueIn(row, atom.field);
  switch (atom.test) {
    case "truthy":
      return truthOf(value);
    case "nullish":
      return isNullish(value);
    case "equals":
      return areEqual(value, literal(atom.literal));
  }
}
