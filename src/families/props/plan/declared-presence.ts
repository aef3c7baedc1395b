import { camelCase, wordsOf } from "../../../base/naming.js";
import type { Options } from "../../../base/options.js";
import type { FindingPlan } from "../../../finding/plan.js";
import { commonDiagnostic } from "../../../finding/reasons.js";
import { memberName } from "../../../syntax/nodes.js";
import { isOpen } from "../read/sites.js";
import type { Selector } from "../table/body.js";
import { type Row, rungOf } from "../table/rungs.js";
import type { PropsDesign, Variant } from "./design.js";
import { migrationOf } from "./migration.js";
import { obstaclesIn } from "./obstacles.js";
import { type Hindrance, hindranceToUnion, sightingElsewhere } from "./plain-props.js";
import type { Survey } from "./survey.js";
import { needlessTestIn, presenceVariantOf, rowsAt } from "./tagless.js";
import type { Sketch } from "./variants.js";
import { listed } from "./words.js";

/** A declared union with no tag. Only the type changes, so what stands in the way is a caller that it would refuse. */
export function planByPresence(
  survey: Survey,
  selectors: readonly Selector[],
  sketches: readonly Sketch[],
  { namedVariants }: Options,
): FindingPlan<PropsDesign> | Hindrance[] {
  const fields = [...new Set(sketches.flatMap(({ payloads }) => payloads.map(({ name }) => name)))];
  const general = hindranceToUnion(survey, fields) ?? hindranceInBody(survey, fields, sketches);
  const hindrances = general ? [general] : fields.flatMap((name) => sightingElsewhere(survey, name) ?? []);
  if (hindrances.length > 0) return hindrances;

  const declared = sketches.map((sketch) => presenceVariantOf(survey, fields, sketch));
  const sites = survey.sites.filter((site) => !isOpen(site));
  const strays = sites.flatMap((site) =>
    rowsAt(survey, site, fields)
      .filter((row) => !declared.some((variant) => admits(variant, row)))
      .map((row) => ({ site, row })),
  );
  // With no tag there is no winner, so a combination that is passed stays in the type.
  const added = [...new Map(strays.map(({ row }) => [row.join(), row])).values()].map((row) => {
    const name = camelCase(row.length > 0 ? ["with", ...row.flatMap(wordsOf)] : ["none"]);
    return presenceVariantOf(survey, fields, { name, rungs: row.slice(0, 1).map(() => rungOf(row)), payloads: [] });
  });
  const variants = [...declared, ...added];
  const unmatched = sites.filter((site) => !isMatched(rowsAt(survey, site, fields), variants, selectors));
  if (unmatched.length > 0) {
    const why = `This caller passes ${listed(fields, "or")} only at times, which the compiler could not match to a union with no tag.`;
    return unmatched.map(({ node }) => ({ at: node, why }));
  }
  const undeclared = strays.map(({ site, row }) => {
    const passed = row.length > 0 ? `just ${listed(row, "and")}` : `none of ${listed(fields, "and")}`;
    const message = `This caller can pass ${passed}. It would show what it does today, and the union would get a member for that.`;
    return commonDiagnostic("undeclared-state", site.node, message);
  });
  const design: PropsDesign = { style: "presence", survey, selectors, variants, namedVariants };
  return migrationOf(design, [...obstaclesIn(survey, []), ...undeclared]);
}

function hindranceInBody(
  survey: Survey,
  fields: readonly string[],
  sketches: readonly Sketch[],
): Hindrance | undefined {
  const required = fields.map((name) => survey.owner.members.get(name)).find((member) => !member?.questionToken);
  if (required) {
    const why = `\`${memberName(required.name)}\` is required, and only a tag could tell the body where it is there.`;
    return { at: required, why };
  }
  const comeTogether = sketches.some(({ rungs }) => rungs.some((rung) => rung.selectors.length > 1));
  const retested = comeTogether ? needlessTestIn(survey) : undefined;
  return (
    retested && {
      at: retested.node,
      why: `The compiler would refuse this test of \`${retested.prop}\`, which it would know to be there.`,
    }
  );
}

function admits({ payloads }: Variant, row: Row): boolean {
  return (
    row.every((name) => payloads.some((payload) => payload.name === name)) &&
    payloads.every(({ name, required }) => !required || row.includes(name))
  );
}

/** The compiler matches "perhaps this one" to every variant that lacks it, those that need another too. */
function isMatched(rows: readonly Row[], variants: readonly Variant[], selectors: readonly Selector[]): boolean {
  return (
    variants.some((variant) => rows.every((row) => admits(variant, row))) ||
    (selectors.length === 1 && variants.length === 2)
  );
}
