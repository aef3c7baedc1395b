/** What a test can tell about a value. `falsy` is `0` or `""`, and `truthy` is all that is not `true`. */
export const VALUE_KINDS = ["undefined", "null", "false", "falsy", "true", "truthy"] as const;
export type ValueKind = (typeof VALUE_KINDS)[number];

export const TRUTHY: readonly ValueKind[] = ["true", "truthy"];
export const NULLISH: readonly ValueKind[] = ["undefined", "null"];
export const DEFINED: readonly ValueKind[] = without(VALUE_KINDS, ["undefined"]);

export interface AnyAtom {
  kind: "atom";
}

/** A subject's values are value kinds, or the literals that it is compared with. */
export interface ValueAtom {
  kind: "atom";
  subject: string;
  values: readonly string[];
}

/** A condition made of atoms. `unknown` stands for whatever it says of other things. */
export type Formula<Atom extends AnyAtom = ValueAtom> =
  | boolean
  | Atom
  | { kind: "unknown" }
  | { kind: "not"; operand: Formula<Atom> }
  | { kind: "and" | "or"; operands: readonly Formula<Atom>[] };

export const UNKNOWN: { kind: "unknown" } = { kind: "unknown" };

/** The values that each subject may have. One that is not listed may have any. */
export type Facts = ReadonlyMap<string, readonly string[]>;

/** Past this, a formula is taken to be satisfiable, which can only cost a finding. */
const MOST_CASES = 4096;

export function without<T>(items: readonly T[], removed: readonly T[]): T[] {
  return items.filter((item) => !removed.includes(item));
}

export function shared<T>(items: readonly T[], others: readonly T[]): T[] {
  return items.filter((item) => others.includes(item));
}

export function is(subject: string, values: readonly string[]): Formula {
  return { kind: "atom", subject, values };
}

export function negated<Atom extends AnyAtom = ValueAtom>(operand: Formula<Atom>): Formula<Atom> {
  if (typeof operand === "boolean") return !operand;
  if (operand.kind === "unknown") return operand;
  return operand.kind === "not" ? operand.operand : { kind: "not", operand };
}

export function allOf<Atom extends AnyAtom = ValueAtom>(...operands: Formula<Atom>[]): Formula<Atom> {
  return junction("and", operands);
}

export function anyOf<Atom extends AnyAtom = ValueAtom>(...operands: Formula<Atom>[]): Formula<Atom> {
  return junction("or", operands);
}

function junction<Atom extends AnyAtom>(kind: "and" | "or", all: readonly Formula<Atom>[]): Formula<Atom> {
  const neutral = kind === "and";
  if (all.includes(!neutral)) return !neutral;
  const operands = all.filter((operand, index) => operand !== neutral && all.indexOf(operand) === index);
  return operands.length > 1 ? { kind, operands } : (operands[0] ?? neutral);
}

export function mapAtoms<From extends AnyAtom, To extends AnyAtom = From>(
  formula: Formula<From>,
  change: (atom: From) => Formula<To>,
): Formula<To> {
  if (typeof formula === "boolean") return formula;
  if (formula.kind === "atom") return change(formula);
  if (formula.kind === "unknown") return UNKNOWN;
  if (formula.kind === "not") return negated(mapAtoms(formula.operand, change));
  return junction(
    formula.kind,
    formula.operands.map((operand) => mapAtoms(operand, change)),
  );
}

export function atomsOf<Atom extends AnyAtom>(formula: Formula<Atom>): Atom[] {
  if (typeof formula === "boolean" || formula.kind === "unknown") return [];
  if (formula.kind === "atom") return [formula];
  return formula.kind === "not" ? atomsOf(formula.operand) : formula.operands.flatMap((operand) => atomsOf(operand));
}

/** `undefined` where the atoms that are known do not decide. */
export function outcomeOf<Atom extends AnyAtom>(
  formula: Formula<Atom>,
  truth: (atom: Atom) => boolean | undefined,
): boolean | undefined {
  if (typeof formula === "boolean") return formula;
  if (formula.kind === "atom") return truth(formula);
  if (formula.kind === "unknown") return undefined;
  if (formula.kind === "not") {
    const value = outcomeOf(formula.operand, truth);
    return value === undefined ? undefined : !value;
  }
  const decisive = formula.kind === "or";
  let result: boolean | undefined = !decisive;
  for (const operand of formula.operands) {
    const value = outcomeOf(operand, truth);
    if (value === decisive) return decisive;
    if (value === undefined) result = undefined;
  }
  return result;
}

export function evaluate(formula: Formula, facts: Facts): boolean | undefined {
  return outcomeOf(formula, ({ subject, values }) => {
    const known = facts.get(subject);
    if (known?.every((value) => values.includes(value))) return true;
    return known?.every((value) => !values.includes(value)) ? false : undefined;
  });
}

export function mayHold(formula: Formula, facts: Facts): boolean {
  return evaluate(formula, facts) !== false;
}

/** Unlike `mayHold`, this sees that `a && !a` cannot hold: it tries each value that the formula can tell apart. */
export function isSatisfiable(formula: Formula): boolean {
  const atoms = atomsOf(formula);
  const subjects = [...new Set(atoms.map(({ subject }) => subject))];
  let budget = MOST_CASES;
  const search = (known: Facts, index: number): boolean => {
    const subject = subjects[index];
    const value = evaluate(formula, known);
    if (value !== undefined || subject === undefined || budget-- <= 0) return value !== false;
    const tests = atoms.filter((atom) => atom.subject === subject);
    const domain = [...tests.flatMap(({ values }) => values), "another"];
    const cases = new Map(domain.map((each) => [tests.map(({ values }) => values.includes(each)).join(), each]));
    return [...cases.values()].some((each) => search(new Map(known).set(subject, [each]), index + 1));
  };
  return search(new Map(), 0);
}
