import { type Row, valueIn } from "./rows.js";
import { areEqual, isNullish, literal, type Literal, type Truth, truthOf } from "./values.js";

export type Atom = { kind: "atom"; field: number } & (
  { test: "truthy" } | { test: "nullish" } | { test: "equals"; literal: Literal }
);

/** A condition on a row. `unknown` stands for whatever it says of things outside the cluster. */
export type Formula =
  | { kind: "constant"; value: boolean }
  | { kind: "unknown" }
  | Atom
  | { kind: "not"; operand: Formula }
  | { kind: "and" | "or"; left: Formula; right: Formula };

export const ALWAYS: Formula = { kind: "constant", value: true };
export const NEVER: Formula = { kind: "constant", value: false };
export const MAYBE: Formula = { kind: "unknown" };

export function negation(operand: Formula): Formula {
  if (operand.kind === "constant") return operand.value ? NEVER : ALWAYS;
  if (operand.kind === "unknown") return operand;
  return operand.kind === "not" ? operand.operand : { kind: "not", operand };
}

export function both(left: Formula, right: Formula): Formula {
  if (left.kind === "constant") return left.value ? right : NEVER;
  if (right.kind === "constant") return right.value ? left : NEVER;
  return left.kind === "unknown" && right.kind === "unknown" ? MAYBE : { kind: "and", left, right };
}

export function either(left: Formula, right: Formula): Formula {
  if (left.kind === "constant") return left.value ? ALWAYS : right;
  if (right.kind === "constant") return right.value ? ALWAYS : left;
  return left.kind === "unknown" && right.kind === "unknown" ? MAYBE : { kind: "or", left, right };
}

export function mapAtoms(formula: Formula, change: (atom: Atom) => Formula): Formula {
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
export function residue(formula: Formula, row: Row): Formula {
  return mapAtoms(formula, (atom) => {
    const truth = truthOfAtom(atom, row);
    return truth === undefined ? atom : truth ? ALWAYS : NEVER;
  });
}

export function holds(formula: Formula, row: Row): Truth {
  const left = residue(formula, row);
  return left.kind === "constant" ? left.value : undefined;
}

export function mayHold(formula: Formula, row: Row): boolean {
  return holds(formula, row) !== false;
}

export function fieldsOf(formula: Formula): number[] {
  const fields = new Set<number>();
  const visit = (part: Formula): void => {
    if (part.kind === "atom") fields.add(part.field);
    else if (part.kind === "not") visit(part.operand);
    else if (part.kind === "and" || part.kind === "or") [part.left, part.right].forEach(visit);
  };
  visit(formula);
  return [...fields];
}

export function formulaKey(formula: Formula): string {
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
