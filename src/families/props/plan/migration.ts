import type { Diagnostic } from "../../../finding/diagnostic.js";
import { type FindingPlan, findingPlan, type FindingSummary } from "../../../finding/plan.js";
import { masks } from "../table/body.js";
import { propsTable, type TabledVariant } from "../table/table.js";
import { flagsOf, payloadsOf, type PropsDesign, type Variant } from "./design.js";
import { propsObligationsOf } from "./obligations.js";

export function migrationOf(design: PropsDesign, diagnostics: readonly Diagnostic[]): FindingPlan<PropsDesign> {
  const { survey } = design;
  const flags = flagsOf(design);
  const position = (name: string): number => survey.owner.members.get(name)?.pos ?? 0;
  const fields = [...flags, ...payloadsOf(design)].sort((a, b) => position(a) - position(b));
  const variants = design.variants.filter(
    (variant, index, all) => all.findLastIndex(({ name }) => name === variant.name) === index,
  );
  const distinct = [
    ...new Map(
      diagnostics.map((diagnostic) => [`${diagnostic.path}:${diagnostic.line}:${diagnostic.message}`, diagnostic]),
    ).values(),
  ];
  const summary: FindingSummary = {
    fields,
    tag: design.style === "presence" ? null : design.tag,
    variants: variants.map(({ name }) => name),
    states: {
      before: 2 ** fields.length,
      after: new Set(variants.map(({ selector, payloads }) => [selector, ...payloads.map(({ name }) => name)].join()))
        .size,
    },
    table: propsTable(
      fields,
      flags,
      variants.map((variant) => tabled(design, variant)),
    ),
    reasons: distinct.filter(({ severity }) => severity !== "note"),
    notes: distinct.filter(({ severity }) => severity === "note"),
    callers: survey.sites.map(({ node }) => node),
    obligations: propsObligationsOf(design),
    removed: { names: flags, path: survey.home.getSourceFile().fileName, spreads: survey.typedSpreads },
  };
  return findingPlan(summary, design);
}

function tabled({ survey, selectors, style }: PropsDesign, { name, selector, payloads }: Variant): TabledVariant {
  const index = selectors.findIndex((each) => each.name === selector);
  const winner = style === "presence" ? undefined : selectors[index];
  const masked = winner ? selectors.slice(index + 1).filter((loser) => masks(survey.body, winner, loser.name)) : [];
  return {
    name,
    has: [...(selector === undefined ? [] : [selector]), ...payloads.map((payload) => payload.name)],
    ignores: [...masked, ...payloads.filter(({ required }) => !required)].map((field) => field.name),
  };
}
