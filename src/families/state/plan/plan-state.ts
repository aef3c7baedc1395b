import type { Remark } from "../../../finding/diagnostic.js";
import type { Migration, Plan, PlanContext } from "../../../finding/plan.js";
import { MOST_CONFIGURATIONS, wordsAlong } from "../machine/explore.js";
import { rowKey } from "../machine/rows.js";
import { rowInWords, stateTable } from "../machine/table.js";
import { isLiteral } from "../machine/transitions.js";
import type { StateNominee } from "../read/nominee.js";
import type { Member } from "../read/store.js";
import { rewriteState } from "../rewrite/rewrite-state.js";
import { cellModel } from "../stores/cell-model.js";
import { objectModel } from "../stores/object-model.js";
import { type Attempt, attempt, type Draft } from "./draft.js";
import { namesFor } from "./names.js";
import { stateRemark } from "./reasons.js";
import { whyNotWorthBlocking } from "./refusals.js";
import { notesFor, reasonsFor } from "./remarks.js";

type Judged = Exclude<Attempt, Draft> | (Draft & { reasons: Remark[] });

/** Takes the largest part of a cluster that is exact. Its flags and errors are united or left together. */
export function planState(nominee: StateNominee, context: PlanContext): Plan {
  const optional = nominee.members.filter((member) => member.optional);
  const tried = new Map<string, Judged | undefined>();
  const tryWith = (chosen: readonly Member[]): Judged | undefined => {
    const members = nominee.members.filter((member) => !member.optional || chosen.includes(member));
    const key = members.map(({ name }) => name).join();
    if (!tried.has(key)) tried.set(key, members.length < 2 ? undefined : judge(nominee, members, context));
    return tried.get(key);
  };

  const core = tryWith([]);
  if (core?.kind === "too-large") return toPlan(core, context);
  // Another flag can keep a handler from running. Data only ever adds to what must fit.
  const mayBeGuarded = optional.some(({ role }) => role !== "data") || nominee.store.kind !== "cells";
  if (core?.kind === "misfit" && core.row && !mayBeGuarded) return toPlan(core, context);
  const fits = (part: Judged | undefined): boolean => rankOf(part) === 0 && !readsWorse(part, core);
  const whole = tryWith(optional);
  if (whole && fits(whole)) return toPlan(whole, context);
  const fitting = optional.filter((member) => fits(tryWith([member])));
  const parts = [tryWith(fitting), ...fitting.map((member) => tryWith([member])), core, whole, ...tried.values()];
  const [best] = parts
    .filter((part) => part !== undefined)
    .filter((part) => !readsWorse(part, core))
    .sort((a, b) => rankOf(a) - rankOf(b));
  return best ? toPlan(best, context) : { kind: "left-alone", why: "it has only one field" };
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
  if (judged?.kind !== "draft") return judged?.kind === "misfit" ? 3 : 4;
  if (judged.reasons.some(({ gravity }) => gravity === "blocked")) return 2;
  return judged.reasons.length > judged.bugs.length ? 1 : 0;
}

/** Consumers are rewritten where they all can be. Otherwise the owner keeps its outer shape. */
function judge(nominee: StateNominee, members: readonly Member[], context: PlanContext): Judged | undefined {
  const { store } = nominee;
  const { workspace } = context;
  const models =
    store.kind === "cells"
      ? [true, false].map((exposed) => () => cellModel(nominee, members, exposed, workspace))
      : [() => objectModel(nominee, store, members, workspace)];
  let best: Judged | undefined;
  for (const build of models) {
    const model = build();
    const result = model && attempt(model, context);
    const judged = result?.kind === "draft" ? { ...result, reasons: reasonsFor(result, workspace) } : result;
    if (!best || rankOf(judged) < rankOf(best)) best = judged;
    // Keeping the outer shape shows more of each row, so it parts no two rows that rewritten consumers would.
    if (rankOf(best) === 0 || best?.kind === "too-large" || (best?.kind === "misfit" && best.row)) break;
    // What a consumer makes of a row in between would only go out of sight.
    if (best?.kind === "draft" && best.reasons.every(({ code }) => code === "unbatched-updates")) break;
  }
  return best;
}

function toPlan(judged: Judged, context: PlanContext): Plan {
  const { fields } = judged.model.code;
  if (judged.kind === "draft") return migrationOf(judged, context);
  if (judged.kind === "too-large") {
    const doubt = whyNotWorthBlocking(judged.model);
    if (doubt) return { kind: "left-alone", why: doubt };
    const message = `Its handlers, effects and requests combine in more ways than the ${MOST_CONFIGURATIONS.toLocaleString("en")} that are explored.`;
    const columns = fields.map(({ name }) => name);
    const before = 2 ** fields.length;
    const table = { columns, rows: [], omittedRows: before, transitions: [] };
    const reasons = [stateRemark("too-many-configurations", judged.model.nominee.anchor, message)];
    const rewrite = (): ReturnType<Migration["rewrite"]> => ({ edits: [], declares: [] });
    return {
      kind: "migration",
      fields: columns,
      tag: null,
      variants: [],
      states: { before, after: before },
      table,
      reasons,
      notes: [],
      callers: [],
      rewrite,
    };
  }
  const { exploration, row } = judged;
  const steps = row && exploration?.moves.find(({ to }) => rowKey(to) === rowKey(row))?.trail;
  const why = steps ? `${judged.why}, after: ${wordsAlong(steps).join(", ")}` : judged.why;
  return {
    kind: "left-alone",
    why,
    table: exploration && stateTable(fields, exploration, (each) => rowInWords(fields, each)),
  };
}

function migrationOf(draft: Draft & { reasons: Remark[] }, context: PlanContext): Migration {
  const { model, union, exploration, reasons } = draft;
  const { fields } = model.code;
  const names = namesFor(draft, context);
  return {
    kind: "migration",
    fields: fields.map(({ name }) => name),
    tag: names.tag,
    variants: names.variants,
    states: { before: 2 ** fields.length, after: union.variants.length },
    table: stateTable(fields, exploration, (row) => names.variants[union.variantOf(row)] ?? ""),
    reasons,
    notes: notesFor(draft),
    callers: model.trail?.consumers ?? [],
    rewrite: () => rewriteState(draft, names, context),
  };
}
