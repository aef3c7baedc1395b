import { UserError } from "../base/user-error.js";
import { type Diagnostic, placeOfNode, type SourcePlace } from "../finding/diagnostic.js";
import type { PlanContext, Rewrite } from "../finding/family.js";
import { leftAlone } from "../finding/left-alone.js";
import type { FindingSummary } from "../finding/plan.js";
import { commonDiagnostic } from "../finding/reasons.js";
import { lineOf } from "../syntax/nodes.js";
import { leftoversOf } from "../verify/leftovers.js";
import type { Workspace } from "../workspace/workspace.js";
import { roughTexts } from "./apply.js";
import { namesFor } from "./chosen-names.js";
import { isIgnored } from "./ignore-comments.js";
import type { Candidate } from "./nominate.js";
import { blocked, type FindingOutcome, internalError, type Outcome } from "./outcome.js";
import { selects } from "./selectors.js";
import type { Session } from "./session.js";

const UNPLANNED: Omit<FindingOutcome, keyof Candidate | "line" | "texts"> = {
  tag: null,
  variants: [],
  states: { before: 0, after: 0 },
  table: { columns: [], rows: [], omittedRows: 0, transitions: [] },
  reasons: [],
  notes: [],
  callers: [],
};

/** Plans a cluster and, where it can be migrated, gathers its edits. `undefined` for one that was not asked for. */
export function assess(
  candidate: Candidate,
  workspace: Workspace,
  session: Session,
  earlierTags: readonly string[] = [],
): Outcome | undefined {
  const { id, formerIds, rule, owner, path, fields, nomination } = candidate;
  const requested = session.only.some((selector) => selects(selector, candidate));
  if (session.only.length > 0 && !requested && candidate.kind !== "failed") return undefined;

  const placed = { id, formerIds, rule, owner, path, fields, texts: workspace.texts, line: lineOf(nomination.anchor) };
  if (isIgnored(nomination.declaration) || isIgnored(nomination.anchor)) {
    return requested ? { ...placed, ...leftAlone("ignored", "An unflag-ignore comment silences it.") } : undefined;
  }

  let finding: FindingOutcome = { ...placed, ...UNPLANNED, kind: "finding", declaration: nomination.declared?.text };
  try {
    if (candidate.kind === "failed") throw candidate.error;
    if (candidate.kind === "refused") return blocked(finding, [candidate.reason]);
    const { family } = candidate;
    const context: PlanContext = {
      workspace,
      options: session.options,
      requested: (requested && !session.settings.onlyNarrows) || nomination.declared !== undefined,
      names: namesFor(candidate, session),
      earlierTags,
    };
    const plan = family.plan(nomination, context);
    if (plan.kind === "left-alone") {
      if (!nomination.declared) return { ...placed, ...plan };
      return blocked(finding, [commonDiagnostic("cannot-declare", nomination.anchor, plan.why)]);
    }
    finding = { ...finding, ...plainData(plan) };
    if (plan.kind === "blocked") return finding;
    const foreign = foreignJsxIn([finding, ...finding.callers], workspace);
    if (foreign.length > 0) return blocked(finding, foreign);
    if (session.settings.kind === "scan") return finding;
    const rewrite = family.rewrite(plan.design, context);
    const leftovers = plan.removed ? leftoversOf(plan.removed, rewrite.edits, workspace) : [];
    if (leftovers.length > 0) return blocked(finding, leftovers);
    return withRewrite(finding, session.options.exhaustive ? rewrite : { ...rewrite, tags: [] }, workspace);
  } catch (error) {
    if (error instanceof UserError) throw error;
    return blocked(finding, [internalError(placed, error)]);
  }
}

function plainData(plan: FindingSummary): Pick<FindingOutcome, Exclude<keyof FindingSummary, "removed">> {
  const { fields, tag, variants, states, table, reasons, notes, obligations } = plan;
  return { fields, tag, variants, states, table, reasons, notes, obligations, callers: plan.callers.map(placeOfNode) };
}

function withRewrite(finding: FindingOutcome, rewrite: Rewrite, workspace: Workspace): FindingOutcome {
  const proposal = { ...finding, rewrite };
  const paths = [...roughTexts([proposal], workspace).keys()];
  if (paths.length === 0) throw new Error("the rewrite changes nothing");
  const refusals = paths.flatMap((path) => readOnlyDiagnostics(path, rewrite, workspace));
  return refusals.length > 0 ? blocked(finding, refusals) : proposal;
}

function foreignJsxIn(places: readonly SourcePlace[], workspace: Workspace): Diagnostic[] {
  const place = places.find(({ path }) => path.endsWith("x") && workspace.reactOf(path).foreignJsx !== undefined);
  return place
    ? [
        commonDiagnostic(
          "foreign-jsx",
          { path: place.path, line: place.line },
          `This JSX is for ${workspace.reactOf(place.path).foreignJsx}, and not for React.`,
        ),
      ]
    : [];
}

function readOnlyDiagnostics(path: string, { edits }: Rewrite, workspace: Workspace): Diagnostic[] {
  const why = workspace.whyReadOnly(path);
  if (why === undefined) return [];
  const start = Math.min(...edits.filter((edit) => edit.path === path).map((edit) => edit.start));
  const line = workspace.textOf(path).slice(0, start).split("\n").length;
  return [commonDiagnostic("read-only-file", { path, line }, `This file would have to change, and ${why}.`)];
}
