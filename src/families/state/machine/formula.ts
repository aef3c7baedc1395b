import { type Row, valueIn } from "./rows.js";
import { areEqual, isNullish, literal, type Literal, type Truth, truthOf } from "./values.js";

export type Atom = { kind: "atom"; field: number } & (
  { test: "truthy" } | { test: "nullish" } | { test: "equals"; literal: Literal }
);

/** A condition on a row. `unknown` stands for whatever it says of things outside the cluster. */
export type RowFormula =
  | { kind: "constant"; value: boolean }
  | { kind: "unknown" }
  | Atom
  | { kind: "not"; operand: RowFormula }
  | { kind: "and" | "or"; left: RowFormula; right: RowFormula };

export const ALWAYS: RowFormula = { kind: "constant", value: true };
export const NEVER: RowFormula = { kind: "constant", value: false };
export const MAYBE: RowFormula = { kind: "unknown" };

export function negation(operand: RowFormula): RowFormula {
  if (operand.kind === "constant") return operand.value ? NEVER : ALWAYS;
  if (operand.kind === "unknown") return operand;
  return operand.kind === "not" ? operand.operand : { kind: "not", operand };
}

export function both(left: RowFormula, right: RowFormula): RowFormula {
  if (left.kind === "constant") return left.value ? right : NEVER;
  if (right.kind === "constant") return right.value ? left : NEVER;
  return left.kind === "unknown" && right.kind === "unknown" ? MAYBE : { kind: "and", left, right };
}

export function either(left: RowFormula, right: RowFormula): RowFormula {
  if (left.kind === "constant") return left.value ? ALWAYS : right;
  if (right.kind === "constant") return right.value ? ALWAYS : left;
  return left.kind === "unknown" && right.kind === "unknown" ? MAYBE : { kind: "or", left, right };
}

export function mapAtoms(formula: RowFormula, change: (atom: Atom) => RowFormula): RowFormula {
  switch (formula.kind) {
    case "constant":
    case "unknown":
      return formula;
    case "atom":
      return change(formula);
    case "not":
      return negation(mapAtoms(formula.operand, change));
    case "and":
      return both(mapAtoms(formula.left, change), mapAtoms(formula.right, change));
    case "or":
      return either(mapAtoms(formula.left, change), mapAtoms(formula.right, change));
  }
}

/** What is left to test once the row is known. */
export function residue(formula: RowFormula, row: Row): RowFormula {
  return mapAtoms(formula, (atom) => {
    const truth = truthOfAtom(atom, row);
    return truth === undefined ? atom : truth ? ALWAYS : NEVER;
  });
}

export function holdsIn(formula: RowFormula, row: Row): Truth {
  const left = residue(formula, row);
  return left.kind === "constant" ? left.value : undefined;
}

export function mayHoldIn(formula: RowFormula, row: Row): boolean {
  return holdsIn(formula, row) !== false;
}

export function fieldsOf(formula: RowFormula): number[] {
  const fields = new Set<number>();
  const visit = (part: RowFormula): void => {
    if (part.kind === "atom") fields.add(part.field);
    else if (part.kind === "not") visit(part.operand);
    else if (part.kind === "and" || part.kind === "or") [part.left, part.right].forEach(visit);
  };
  visit(formula);
  return [...fields];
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
