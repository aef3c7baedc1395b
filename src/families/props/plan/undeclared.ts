import {
  allOf,
  DEFINED,
  type Facts,
  type Formula,
  isSatisfiable,
  mayHold,
  shared,
  without,
} from "../../../base/formula.js";
import { basename } from "../../../base/paths.js";
import type { Diagnostic } from "../../../finding/diagnostic.js";
import { commonDiagnostic } from "../../../finding/reasons.js";
import { valueFormulaOf } from "../../../semantics/conditions.js";
import { valuesOf } from "../../../semantics/value-kinds.js";
import { ts } from "../../../syntax/compiler.js";
import { isWrapper, lineOf } from "../../../syntax/nodes.js";
import { isNegation } from "../../../syntax/operators.js";
import { isOpen } from "../read/sites.js";
import { asSelector, isLive, propNamed, readsOf } from "../table/body.js";
import { differenceBetween, outcomeAt, type ReachedRow, type Row, rowsReached } from "../table/rungs.js";
import { atomReaderAt, type Caller, valueWhere } from "./callers.js";
import type { ConfirmedLadder } from "./confirm-ladder.js";
import { hasPayload, isPickedBy, type Variant } from "./design.js";
import { flagBesideForced, overridesAlike } from "./overrides.js";
import { passingsOf } from "./payloads.js";
import { readsIn, type Survey } from "./survey.js";
import { defaultRowOf, type Sketch } from "./variants.js";
import { codeSpan, listed } from "./words.js";

/** For each caller, the first thing that it can pass which the declaration leaves out, and which shows. */
export function undeclaredStates(
  confirmed: ConfirmedLadder,
  variants: readonly Variant[],
  sketches: readonly Sketch[],
): Diagnostic[] {
  return confirmed.callers.flatMap((caller) => {
    const rows = rowsReached(caller.rows.on, confirmed.survey.selectors);
    const beside =
      isOpen(caller.site) && caller.site.given.size > 0 && !overridesAlike(caller, confirmed)
        ? flagBesideForced(caller, confirmed)
        : undefined;
    if (beside !== undefined)
      return [
        commonDiagnostic(
          "undeclared-state",
          caller.site.node,
          `The props that are passed on here can add \`${beside}\`. Both show today, and only the earlier variant would.`,
        ),
      ];
    // A spread may bring no flag, and then those that are on by default count.
    const mayTakeDefaults =
      defaultRowOf(confirmed.survey.body).length > 0 && caller.site.carriers.some(({ kind }) => kind !== "forwarded");
    const isGivenElsewhere = isOpen(caller.site) && caller.site.given.size === 0 && !mayTakeDefaults;
    const [message] = isGivenElsewhere
      ? []
      : rows
        ? rows.flatMap((reached) => whatIsLeftOut(confirmed, variants, sketches, caller, reached) ?? [])
        : ["This caller computes too many flags for their combinations to be listed. The earliest variant would win."];
    return message === undefined ? [] : [commonDiagnostic("undeclared-state", caller.site.node, message)];
  });
}

function whatIsLeftOut(
  confirmed: ConfirmedLadder,
  variants: readonly Variant[],
  sketches: readonly Sketch[],
  caller: Caller,
  { row, where }: ReachedRow,
): string | undefined {
  const { survey, rungs, payloadOwners } = confirmed;
  const outcome = outcomeAt(rungs, row);
  const variant = variants.findLast((each) => isPickedBy(each, outcome));
  const sketch = sketches.find((each) => isPickedBy(each, outcome));
  if (!variant) return undefined;
  const passing = `This caller can pass ${row.length > 0 ? listed(row, "and") : `none of ${listed(survey.selectors, "and")}`}`;
  if (!sketch) {
    return `${passing}, and no variant is declared for that. It would show what it does today, as \`${variant.name}\`.`;
  }
  const change = changeOfRow(confirmed, row, variant);
  if (change !== undefined) return `${passing}${row.length > 1 ? " together" : ""}. ${change}`;

  const stray = [...payloadOwners.keys()].find(
    (name) =>
      !survey.selectors.includes(name) &&
      !hasPayload(variant, name) &&
      isLive(survey.body, name, variant.facts) &&
      mayGive(survey, caller, name, where),
  );
  if (stray !== undefined) {
    const today = `Today ${useOf(survey, stray, variant.facts)} sees it`;
    return `This caller can pass \`${stray}\` where it is \`${variant.name}\`. ${today}, and it would get \`undefined\`.`;
  }
  const lacking = sketch.payloads.find(
    ({ name, wanted }) =>
      wanted === "required" &&
      !variant.on.includes(name) &&
      passingsOf(survey, [caller], name, variant).some(({ mayLack }) => mayLack),
  );
  return (
    lacking &&
    `This caller can be \`${variant.name}\` without \`${lacking.name}\`. It would show what it does today, and the payload would stay optional, as \`${lacking.name}?\` declares it.`
  );
}

/** What shows for a row today and would not in its variant, or the reverse. */
function changeOfRow({ survey, order }: ConfirmedLadder, row: Row, variant: Variant): string | undefined {
  const kept = row.filter((name) => hasPayload(variant, name));
  const difference = differenceBetween(survey.body, order, row, [...new Set([...variant.on, ...kept])]);
  if (!difference) return undefined;
  const { selector, facts } = difference;
  const [today, then] = row.includes(selector) ? ["with", "without"] : ["without", "with"];
  return `Today ${useOf(survey, selector, facts)} shows as it does ${today} \`${selector}\`. As \`${variant.name}\`, it would show as it does ${then}.`;
}

/** Whether the caller can give a value that the body tells from none. */
function mayGive({ body, workspace }: Survey, { site }: Caller, name: string, where: Formula): boolean {
  const entry = site.given.get(name);
  if (!entry?.value) return entry !== undefined;
  const prop = propNamed(body, name);
  const selector = prop && asSelector(body, prop);
  const seen = without(DEFINED, selector?.off ?? []);
  const atoms = atomReaderAt(site, workspace);
  const value = valueWhere(entry.value, where, atoms);
  return isSatisfiable(allOf(where, valueFormulaOf(value, shared(valuesOf(workspace, value), seen), atoms)));
}

/** The code around the first read of a prop that has a say, with its place. */
function useOf(survey: Survey, name: string, facts: Facts): string {
  const index = readsOf(survey.body, name).findIndex(({ matters }) => mayHold(matters, facts));
  const read = readsIn(survey, name)[index]?.node;
  if (!read) return "the body";
  const isPartOfTest = (node: ts.Node): boolean => isNegation(node) || isWrapper(node) || ts.isJsxExpression(node);
  const around = ts.findAncestor(read.parent, (node) => !isPartOfTest(node)) ?? read;
  return `${codeSpan(around)} (${basename(read.getSourceFile().fileName)}:${lineOf(read)})`;
}
