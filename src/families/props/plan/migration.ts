import type { Diagnostic } from "../../../finding/diagnostic.js";
import { type FindingPlan, findingPlan, type FindingSummary, type Plan } from "../../../finding/plan.js";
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
      after: new Set(variants.map(({ on, payloads }) => [...on, ...payloads.map(({ name }) => name)].join())).size,
    },
    table: propsTable(
      fields,
      flags,
      variants.flatMap((variant) => tabled(design, variant)),
    ),
    reasons: distinct.filter(({ severity }) => severity !== "note"),
    notes: distinct.filter(({ severity }) => severity === "note"),
    callers: survey.sites.map(({ node }) => node),
    obligations: propsObligationsOf(design),
    removed:
      design.style !== "presence" && design.old.kind === "kept"
        ? undefined
        : { names: flags, path: survey.home.getSourceFile().fileName, spreads: survey.typedSpreads },
  };
  return findingPlan(summary, design);
}

/** A finding that is blocked before it has variants. */
export function refusedPlan(
  fields: readonly string[],
  reasons: readonly Diagnostic[],
  after: number,
): Plan<PropsDesign> {
  return {
    kind: "blocked",
    fields,
    tag: null,
    variants: [],
    states: { before: 2 ** fields.length, after },
    table: { columns: [], rows: [], omittedRows: 0, transitions: [] },
    reasons,
    notes: [],
    callers: [],
  };
}

function tabled({ survey, selectors, style }: PropsDesign, { name, rungs, on, payloads }: Variant): TabledVariant[] {
  const given = payloads.map((payload) => payload.name);
  const optional = payloads.filter(({ required }) => !required).map((payload) => payload.name);
  return (rungs.length > 0 ? rungs.map((rung) => rung.selectors) : [on]).map((row) => {
    const index = selectors.findIndex((each) => each.name === row[0]);
    const winner = style === "presence" || row.length > 1 ? undefined : selectors[index];
    const masked = winner ? selectors.slice(index + 1).filter((loser) => masks(survey.body, winner, loser.name)) : [];
    return { name, has: [...row, ...given], ignores: [...masked.map((loser) => loser.name), ...optional] };
  });
}
