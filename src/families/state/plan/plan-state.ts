import { groupBy } from "../../../base/collections.js";
import { capitalized } from "../../../base/naming.js";
import { type Diagnostic, placeOfNode } from "../../../finding/diagnostic.js";
import type { PlanContext } from "../../../finding/family.js";
import { leftAlone } from "../../../finding/left-alone.js";
import { findingPlan, type FindingSummary, type Plan } from "../../../finding/plan.js";
import { commonDiagnostic } from "../../../finding/reasons.js";
import { unmendedBug } from "./bugs/diagnostics.js";
import { searchBugs } from "./bugs/search.js";
import { explore, MOST_CONFIGURATIONS, wordsAlong } from "../machine/explore.js";
import { changesBehaviour } from "../machine/fit.js";
import { type Field, type Row, rowKey } from "../machine/rows.js";
import { isLiteral } from "../machine/setter-plans.js";
import { type Bug, BUGS } from "../machine/symptoms.js";
import { countRows, rowInWords, stateTable } from "../machine/table.js";
import type { StateCluster, StoreTraits } from "../read/cluster.js";
import { declarableOf, fieldOf, type Member } from "../read/members.js";
import { staleMediaError } from "./bugs/stale-media.js";
import type { StateDesign } from "./design.js";
import { notesFor, obstacleDiagnostics, reasonsFor } from "./diagnostics.js";
import { type Attempt, attempt, type Draft } from "./draft.js";
import type { StoreUses } from "./model.js";
import { namesFor } from "./names.js";
import { obligationsOf } from "./obligations.js";
import { asOverlap, statesOfOperations } from "./operations.js";
import { stateDiagnostic } from "./reasons.js";
import { whyNotWorthBlocking } from "./refusals.js";
import { withSharedType } from "./shared-type.js";
import { lastSetterOf } from "./write-events.js";

/** All that the planner knows of a store. `read` gives one reading for each way to treat consumers, best first. */
export interface StoreView<Uses extends StoreUses> {
  traits: StoreTraits;
  read(members: readonly Member[]): Iterable<Uses>;
}

type JudgedDraft<Uses extends StoreUses> = Draft<Uses> & { reasons: Diagnostic[] };
type Judged<Uses extends StoreUses = StoreUses> = Exclude<Attempt<Uses>, { kind: "draft" }> | JudgedDraft<Uses>;

/** The union for a cluster, unless it has a bug that the union would keep. A bug is never left alone. */
export function planState<Uses extends StoreUses>(
  cluster: StateCluster,
  store: StoreView<Uses>,
  context: PlanContext,
): Plan<StateDesign<Uses>> {
  const plan = planWholeOrPart(cluster, store, context);
  const reasons = plan.kind === "left-alone" ? [] : plan.reasons;
  // An exact union has seen the other bugs itself, and with every field in view.
  const kinds: readonly Bug[] = plan.kind === "migration" && !cluster.declared ? ["stuck-loading"] : BUGS;
  const wanted = kinds.filter((bug) => !reasons.some(({ code }) => code === bug));
  const sightings = searchBugs(cluster.members, (members) => store.read(members), wanted);
  const bugs = [
    ...sightings.map(unmendedBug),
    ...(cluster.members.length === 1 ? [...store.read(cluster.members)].slice(-1) : []).flatMap(staleMediaError),
  ];
  if (bugs.length === 0 && plan.kind === "left-alone") {
    const overlapping = plan.code === "set-together" ? planOverlapping(cluster, store, context) : undefined;
    return overlapping ?? { ...plan, declarable: cluster.members.map(declarableOf) };
  }
  if (bugs.length === 0) return plan;
  if (plan.kind === "left-alone") return blockedPlan(cluster.members.map(fieldOf), bugs);
  // The union keeps such a failure as it is, and is worth having all the same.
  return cluster.declared || sightings.every(({ isUncaught }) => isUncaught)
    ? { ...plan, notes: [...bugs.map((bug): Diagnostic => ({ ...bug, severity: "note" })), ...plan.notes] }
    : { ...plan, kind: "blocked", reasons: [...bugs, ...reasons] };
}

function planWholeOrPart<Uses extends StoreUses>(
  cluster: StateCluster,
  store: StoreView<Uses>,
  context: PlanContext,
): Plan<StateDesign<Uses>> {
  const parts = [...groupBy(cluster.members, ({ part }) => part).values()];
  const planOf = (members: readonly Member[]): Plan<StateDesign<Uses>> => {
    const hasSiblings = cluster.hasSiblings || members !== cluster.members;
    const plan = planUnion({ ...cluster, members, hasSiblings }, store, context);
    return isOnlyDialogs(members) && !context.requested ? onlyIfSafe(plan) : plan;
  };
  const whole = planOf(cluster.members);
  for (const members of whole.kind === "left-alone" && parts.length > 1 ? parts : []) {
    const plan = planOf(members);
    if (plan.kind === "migration") return plan;
  }
  return whole;
}

/** No handler turns one of its flags on and another off. */
function isOnlyDialogs(members: readonly Member[]): boolean {
  const parts = members.filter(({ role }) => role === "flag").map(({ part }) => part);
  return parts.length > 0 && !parts.includes(undefined) && new Set(parts).size === parts.length;
}

/** Too little speaks for such a union to ask for anyone's time. */
function onlyIfSafe<Design>(plan: Plan<Design>): Plan<Design> {
  if (plan.kind === "left-alone") return { ...plan, unlisted: true };
  const [reason] = plan.reasons;
  return reason
    ? leftAlone("not-exact", `A union meets an obstacle (${reason.code}).`, { place: reason, unlisted: true })
    : plan;
}

function planOverlapping<Uses extends StoreUses>(
  cluster: StateCluster,
  store: StoreView<Uses>,
  context: PlanContext,
): Plan<StateDesign<Uses>> | undefined {
  const members = cluster.members.filter(({ optional }) => !optional);
  const [uses] = store.read(members);
  const declared = uses && statesOfOperations(uses);
  const plan = declared && planUnion({ ...cluster, members, declared, isProposed: true }, store, context);
  return plan?.kind === "migration" ? { ...plan, reasons: plan.reasons.map(asOverlap) } : undefined;
}

/** Takes the largest part of a cluster that is exact. Its flags and errors are united or left together. */
function planUnion<Uses extends StoreUses>(
  cluster: StateCluster,
  store: StoreView<Uses>,
  context: PlanContext,
): Plan<StateDesign<Uses>> {
  const optional = cluster.members.filter((member) => member.optional);
  const tried = new Map<string, Judged<Uses> | undefined>();
  const tryWith = (chosen: readonly Member[]): Judged<Uses> | undefined => {
    const members = cluster.members.filter((member) => !member.optional || chosen.includes(member));
    const key = members.map(({ name }) => name).join();
    if (!tried.has(key))
      tried.set(
        key,
        members.length < 2 && !cluster.declared ? undefined : judge(cluster, store.read(members), context),
      );
    return tried.get(key);
  };

  const core = tryWith([]);
  if (core?.kind === "too-large") return toPlan<Uses>(core, context);
  // Another flag can keep a handler from running. Data only ever adds to what must fit.
  const mayBeGuarded = optional.some(({ role }) => role !== "data") || store.traits.update !== "one-field";
  if (core?.kind === "refusal" && core.row && !mayBeGuarded) return toPlan<Uses>(core, context);
  const fits = (part: Judged | undefined): boolean => rankOf(part) === 0 && !readsWorse(part, core);
  const whole = tryWith(optional);
  if (whole && fits(whole)) return toPlan(whole, context);
  const fitting = optional.filter((member) => fits(tryWith([member])));
  const parts = [tryWith(fitting), ...fitting.map((member) => tryWith([member])), core, whole, ...tried.values()];
  const [best] = parts
    .filter((part) => part !== undefined)
    .filter((part) => !readsWorse(part, core))
    .sort((a, b) => rankOf(a) - rankOf(b));
  return best ? toPlan<Uses>(best, context) : leftAlone("no-gain", "it has only one field", { unlisted: true });
}

/** Data that has to be derived again is not worth another variant or another updater. */
function readsWorse(part: Judged | undefined, core: Judged | undefined): boolean {
  if (part?.kind !== "draft" || core?.kind !== "draft" || rankOf(core) > 0) return false;
  const { fields } = part.model.code;
  const derivesData = part.subjects.some(({ derived }) => derived.some(({ field }) => fields[field]?.role === "data"));
  const updaters = ({ transitions }: Draft): number =>
    [...transitions.values()].filter((arms) => ![...arms.values()].every(isLiteral)).length;
  return derivesData && (part.union.variants.length > core.union.variants.length || updaters(part) > updaters(core));
}

/** A named bug lies in the flags themselves, so no smaller part would be free of it. */
function rankOf(judged: Judged | undefined): number {
  if (judged?.kind !== "draft") return judged?.kind === "refusal" ? 3 : 4;
  if (judged.reasons.some(({ severity }) => severity === "blocked")) return 2;
  return judged.reasons.length > judged.bugs.length ? 1 : 0;
}

/** Consumers are rewritten where they all can be. Otherwise the owner keeps its outer shape. */
function judge<Uses extends StoreUses>(
  cluster: StateCluster,
  readings: Iterable<Uses>,
  context: PlanContext,
): Judged<Uses> | undefined {
  let best: Judged<Uses> | undefined;
  for (const uses of readings) {
    const result = attempt<Uses>({ ...uses, cluster }, context);
    const judged = result.kind === "draft" ? { ...result, reasons: reasonsFor(result) } : result;
    if (!best || rankOf(judged) < rankOf(best)) best = judged;
    // Keeping the outer shape shows more of each row, so it parts no two rows that rewritten consumers would.
    if (rankOf(best) === 0 || best?.kind === "too-large" || (best?.kind === "refusal" && best.row)) break;
    // What a consumer makes of a row in between would only go out of sight.
    if (best?.kind === "draft" && best.reasons.every(({ code }) => code === "unbatched-updates")) break;
  }
  return best;
}

function toPlan<Uses extends StoreUses>(judged: Judged<Uses>, context: PlanContext): Plan<StateDesign<Uses>> {
  const { fields } = judged.model.code;
  if (judged.kind === "draft") return migrationOf(judged, context);
  if (judged.kind === "too-large") {
    const doubt = whyNotWorthBlocking(judged.model);
    if (doubt) return leftAlone(doubt.code, doubt.why);
    const message = `Its handlers, effects and requests combine in more ways than the ${MOST_CONFIGURATIONS.toLocaleString("en")} that are explored.`;
    return blockedPlan(fields, [stateDiagnostic("too-many-configurations", judged.model.cluster.anchor, message)]);
  }
  if (judged.model.cluster.declared) {
    const { obstacles, cluster } = judged.model;
    const reason = commonDiagnostic("cannot-declare", judged.place ?? cluster.anchor, `${capitalized(judged.why)}.`);
    return blockedPlan(fields, obstacles.length > 0 ? obstacleDiagnostics(obstacles) : [reason]);
  }
  const { exploration, row } = judged;
  const move = row && exploration.moves.find(({ to }) => rowKey(to) === rowKey(row));
  const why = move ? `${judged.why}, after: ${wordsAlong(move.trace).join(", ")}` : judged.why;
  const setter = judged.model.obstacles[0]?.node ?? (move && lastSetterOf(judged.model, judged.lowered, move));
  return leftAlone(judged.code, why, {
    place: judged.place ?? (setter && placeOfNode(setter)),
    table: stateTable(fields, exploration, (each) => rowInWords(fields, each)),
  });
}

function migrationOf<Uses extends StoreUses>(draft: JudgedDraft<Uses>, context: PlanContext): Plan<StateDesign<Uses>> {
  const { model, union, exploration, reasons } = draft;
  const { fields } = model.code;
  const { design, note } = withSharedType({ draft, names: namesFor(draft, context) }, context);
  const { names } = design;
  const summary: FindingSummary = {
    fields: fields.map(({ name }) => name),
    tag: names.tag,
    variants: names.variants.slice(0, union.variants.length),
    states: { before: countRows(fields), after: union.variants.length },
    table: stateTable(fields, exploration, (row) => names.variants[union.variantOf(row)] ?? "", rowsOfToday(draft)),
    reasons,
    notes: [...notesFor(draft), ...(note ? [note] : [])],
    obligations: obligationsOf(draft, names),
    callers: model.holders.consumers,
  };
  return findingPlan(summary, design);
}

function rowsOfToday({ bugs, departures, lowered }: Draft): readonly Row[] {
  const differs = bugs.length > 0 || departures.some(changesBehaviour);
  return differs ? explore(lowered.machine, { mends: new Set(), lastDecides: true }, MOST_CONFIGURATIONS).rows : [];
}

function blockedPlan(fields: readonly Field[], reasons: readonly Diagnostic[]): FindingSummary & { kind: "blocked" } {
  const columns = fields.map(({ name }) => name);
  const before = countRows(fields);
  const table = { columns, rows: [], omittedRows: before, transitions: [] };
  return {
    kind: "blocked",
    fields: columns,
    tag: null,
    variants: [],
    states: { before, after: before },
    table,
    reasons,
    notes: [],
    callers: [],
  };
}
