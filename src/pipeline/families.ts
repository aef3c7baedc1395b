import { type RuleName, RULES } from "../base/rules.js";
import { propsFamily } from "../families/props/index.js";
import { stateFamily } from "../families/state/index.js";
import { typesFamily } from "../families/types/index.js";
import type { ReasonKind } from "../finding/diagnostic.js";
import type { Family, Rule } from "../finding/family.js";
import { LEFT_ALONE_REASONS } from "../finding/left-alone.js";
import { COMMON_REASONS } from "../finding/reasons.js";

export const FAMILIES: readonly Family[] = [stateFamily, propsFamily, typesFamily];

/** Every reason code. */
export const CATALOGUE: Readonly<Record<string, ReasonKind>> = Object.fromEntries(
  [COMMON_REASONS, LEFT_ALONE_REASONS, ...FAMILIES.map(({ reasons }) => reasons)].flatMap((reasons) =>
    Object.entries(reasons),
  ),
);

export interface FamilyRule {
  rule: Rule;
  family: Family;
}

/** The rules that are wanted, or all where none is named, in the order in which their findings are applied. */
export function rulesOf(families: readonly Family[], wanted: readonly RuleName[]): FamilyRule[] {
  return families
    .flatMap((family) => family.rules.map((rule) => ({ rule, family })))
    .filter(({ rule }) => wanted.length === 0 || wanted.includes(rule.name))
    .sort((a, b) => RULES[a.rule.name].order - RULES[b.rule.name].order);
}
