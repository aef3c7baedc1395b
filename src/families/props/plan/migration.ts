import type { Remark } from "../../../finding/diagnostic.js";
import type { Migration } from "../../../finding/plan.js";
import { rewriteProps } from "../rewrite/rewrite.js";
import { masks } from "../table/body.js";
import { propsTable, type TabledVariant } from "../table/table.js";
import { type Design, flagsOf, payloadsOf, type Variant } from "./design.js";

export function migrationOf(design: Design, remarks: readonly Remark[]): Migration {
  const { survey, tag } = design;
  const flags = flagsOf(design);
  const position = (name: string): number => survey.owner.members.get(name)?.pos ?? 0;
  const fields = [...flags, ...payloadsOf(design)].sort((a, b) => position(a) - position(b));
  const variants = design.variants.filter(
    (variant, index, all) => all.findLastIndex(({ name }) => name === variant.name) === index,
  );
  const distinct = [
    ...new Map(remarks.map((remark) => [`${remark.path}:${remark.line}:${remark.message}`, remark])).values(),
  ];
  return {
    kind: "migration",
    fields,
    tag: tag ?? null,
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
    reasons: distinct.filter(({ gravity }) => gravity !== "note"),
    notes: distinct.filter(({ gravity }) => gravity === "note"),
    callers: survey.sites.map(({ node }) => node),
    rewrite: () => rewriteProps(design),
  };
}

function tabled({ survey, selectors, tag }: Design, { name, selector, payloads }: Variant): TabledVariant {
  const index = selectors.findIndex((each) => each.name === selector);
  const winner = tag === undefined ? undefined : selectors[index];
  const masked = winner ? selectors.slice(index + 1).filter((loser) => masks(survey.body, winner, loser.name)) : [];
  return {
    name,
    has: [...(selector === undefined ? [] : [selector]), ...payloads.map((payload) => payload.name)],
    ignores: [...masked, ...payloads.filter(({ required }) => !required)].map((field) => field.name),
  };
}
