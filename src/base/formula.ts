/** What a test can tell about a value. `falsy` is `0` or `""`, and `truthy` is all that is not `true`. */
export const VALUE_KINDS = ["undefined", "null", "false", "falsy", "true", "truthy"] as const;
export type ValueKind = (typeof VALUE_KINDS)[number];

export const TRUTHY: readonly ValueKind[] = ["true", "truthy"];
export const NULLISH: readonly ValueKind[] = ["undefined", "null"];
export const DEFINED: readonly ValueKind[] = without(VALUE_KINDS, ["undefined"]);

/** A condition on named subjects. A subject's values are value kinds, or the literals that it is compared with. */
export type Formula =
  | boolean
  | { kind: "is"; subject: string; values: readonly string[] }
  | { kind: "unknown" }
  | { kind: "not"; operand: Formula }
  | { kind: "and" | "or"; operands: readonly Formula[] };

/** The values that each subject may have. One that is not listed may have any. */
export type Facts = ReadonlyMap<string, readonly string[]>;

export const UNKNOWN: Formula = { kind: "unknown" };

/** Past this, a formula is taken to be satisfiable, which can only cost a finding. */
const MOST_CASES = 4096;

export function without<T>(items: readonly T[], removed: readonly T[]): T[] {
  return items.filter((item) => !removed.includes(item));
}

export function shared<T>(items: readonly T[], others: readonly T[]): T[] {
  return items.filter((item) => others.includes(item));
}

export function is(subject: string, values: readonly string[]): Formula {
  return { kind: "is", subject, values };
}

export function negated(operand: Formula): Formula {
  return typeof operand === "boolean" ? !operand : { kind: "not", operand };
}

export function allOf(...operands: Formula[]): Formula {
  return joined("and", operands);
}

export function anyOf(...operands: Formula[]): Formula {
  return joined("or", operands);
}

function joined(kind: "and" | "or", all: readonly Formula[]): Formula {
  const neutral = kind === "and";
  const [first = neutral, ...more] = all.filter((operand) => operand !== neutral);
  if (all.includes(!neutral)) return !neutral;
  return more.length === 0 ? first : { kind, operands: [first, ...more] };
}

/** `undefined` where the facts do not decide. */
export function evaluate(formula: Formula, facts: Facts): boolean | undefined {
  if (typeof formula === "boolean") return formula;
  switch (formula.kind) {
    case "unknown":
      return undefined;
    case "is": {
      const known = facts.get(formula.subject);
      if (known?.every((value) => formula.values.includes(value))) return true;
      return known?.every((value) => !formula.values.includes(value)) ? false : undefined;
    }
    case "not": {
      const value = evaluate(formula.operand, facts);
      return value === undefined ? undefined : !value;
    }
    case "and":
    case "or": {
      const decisive = formula.kind === "or";
      let result: boolean | undefined = !decisive;
      for (const operand of formula.operands) {
        const value = evaluate(operand, facts);
        if (value === decisive) return decisive;
        if (value === undefined) result = undefined;
      }
      return result;
    }
  }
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

export function atomsOf(formula: Formula): { subject: string; values: readonly string[] }[] {
  if (typeof formula === "boolean" || formula.kind === "unknown") return [];
  if (formula.kind === "is") return [formula];
  return formula.kind === "not" ? atomsOf(formula.operand) : formula.operands.flatMap(atomsOf);
}
