import { type Atom, fieldsOf, residue, type RowFormula } from "./formula.js";
import type { StateVariant } from "./variants.js";

/** A condition on the union: on its tag, and on payloads where the tag is not enough. */
export type TagTest =
  | { kind: "constant"; value: boolean }
  | { kind: "tag"; variant: number; is: boolean }
  | { kind: "payload"; atom: Atom; is: boolean }
  | { kind: "all" | "any"; parts: readonly TagTest[] };

/** The shortest test that comes out as `formula` does, in each of the variants that reach it. */
export function tagTestFor(formula: RowFormula, variants: readonly StateVariant[], reach: readonly number[]): TagTest {
  const left = new Map(reach.map((index) => [index, residue(formula, variants[index]?.row ?? [])]));
  const where = (value: boolean): number[] => reach.filter((index) => left.get(index) === value);
  const [holding, failing] = [where(true), where(false)];
  const open = reach.filter((index) => !holding.includes(index) && !failing.includes(index));
  const named = fieldsOf(formula);
  const parting = (yes: readonly number[], no: readonly number[]): TagTest => {
    const other = variants[no[0] ?? -1]?.field;
    const narrows = yes.some((index) => variants[index]?.payload.length || variants[index]?.field !== undefined);
    return partingTest(yes, no, !narrows && other !== undefined && named.includes(other));
  };
  if (open.length === 0) return parting(holding, failing);

  const payloadTest = (index: number): TagTest => fromFormula(left.get(index) ?? formula);
  const [only] = open;
  if (only !== undefined && open.length === 1 && failing.length === 0) {
    return combined("any", [
      holding.length === 1 ? parting(holding, open) : opposite(isOneOf(open, reach)),
      payloadTest(only),
    ]);
  }
  const rest = [...open, ...failing];
  const byPayload = open.map((index) => combined("all", [isOneOf([index], rest), payloadTest(index)]));
  return combined("any", [parting(holding, rest), ...byPayload]);
}

/** Holds in `yes` and fails in `no`. */
export function partingTest(yes: readonly number[], no: readonly number[], negativeOnTie = false): TagTest {
  if (yes.length === 0 || no.length === 0) return { kind: "constant", value: yes.length > 0 };
  const isNegative = no.length < yes.length || (no.length === yes.length && negativeOnTie);
  return isNegative
    ? combined(
        "all",
        no.map((variant) => ({ kind: "tag", variant, is: false })),
      )
    : combined(
        "any",
        yes.map((variant) => ({ kind: "tag", variant, is: true })),
      );
}

export function countTagTests(test: TagTest): number {
  if (test.kind === "all" || test.kind === "any") return test.parts.reduce((sum, part) => sum + countTagTests(part), 0);
  return test.kind === "tag" ? 1 : 0;
}

function isOneOf(chosen: readonly number[], among: readonly number[]): TagTest {
  return partingTest(
    chosen,
    among.filter((index) => !chosen.includes(index)),
  );
}

export function opposite(test: TagTest): TagTest {
  switch (test.kind) {
    case "constant":
      return { ...test, value: !test.value };
    case "tag":
    case "payload":
      return { ...test, is: !test.is };
    case "all":
    case "any":
      return { kind: test.kind === "all" ? "any" : "all", parts: test.parts.map(opposite) };
  }
}

function combined(kind: "all" | "any", parts: readonly TagTest[]): TagTest {
  const neutral = kind === "all";
  const kept = parts.filter((part) => part.kind !== "constant" || part.value !== neutral);
  const decided = kept.find((part) => part.kind === "constant");
  return decided ?? (kept.length > 1 ? { kind, parts: kept } : (kept[0] ?? { kind: "constant", value: neutral }));
}

function fromFormula(formula: RowFormula): TagTest {
  if (typeof formula === "boolean") return { kind: "constant", value: formula };
  switch (formula.kind) {
    case "atom":
      return { kind: "payload", atom: formula, is: true };
    case "not":
      return opposite(fromFormula(formula.operand));
    case "and":
    case "or":
      return combined(formula.kind === "and" ? "all" : "any", formula.operands.map(fromFormula));
    case "unknown":
      throw new Error("a test of the cluster holds something unknown");
  }
}
