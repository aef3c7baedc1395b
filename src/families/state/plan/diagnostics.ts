import { hasNullGuard } from "../../../edit/narrowing.js";
import type { Diagnostic } from "../../../finding/diagnostic.js";
import { commonDiagnostic } from "../../../finding/reasons.js";
import type { ts } from "../../../syntax/compiler.js";
import { type Move, wordsAlong } from "../machine/explore.js";
import { fieldsOf } from "../machine/formula.js";
import { observedIn } from "../machine/liveness.js";
import { indicesOf, isBusy, isFailure, isSet, type Row, valueIn } from "../machine/rows.js";
import { nameOf } from "../machine/variants.js";
import { type Draft, type FoundBug, looksDifferent } from "./draft.js";
import { stateDiagnostic } from "./reasons.js";
import { earlierRenders } from "./render-order.js";
import { actingUpdaters, extraRenders, sentence } from "./renders.js";
import { rowsInBetween } from "./unbatched.js";

export function reasonsFor(draft: Draft): Diagnostic[] {
  const blocking = draft.obstacles.map(({ code, node, message }) => stateDiagnostic(code, node, message));
  if (blocking.length > 0)
    return blocking.filter(
      (each, index) =>
        blocking.findIndex(({ message, line }) => message === each.message && line === each.line) === index,
    );
  return [
    ...draft.bugs.map((bug) => bugDiagnostic(draft, bug)),
    ...extraRenders(draft),
    ...earlierRenders(draft),
    ...actingUpdaters(draft),
    ...rowsInBetween(draft),
    ...reachDiagnostics(draft),
  ];
}

export function notesFor(draft: Draft): Diagnostic[] {
  const { model, exploration, observations } = draft;
  const tested = observations.flatMap((each) => (each.kind === "test" ? fieldsOf(each.formula) : []));
  const assignments = [...model.code.writes.values()].flatMap(({ arms }) => arms.flat());
  const guarded = model.sites.flatMap((site) =>
    site.kind === "value" && hasNullGuard("optional-chain", site.node) ? [site.field] : [],
  );
  const assumed = assignments.find((each) => each.assumed && [...tested, ...guarded].includes(each.field));
  const race = exploration.moves.find(({ raced, to }) => raced && looksDifferent(raced, to, observations));
  const trace = race && wordsAlong(race.trace);
  return [
    ...(assumed?.assumed
      ? [
          stateDiagnostic(
            "assumed-truthy",
            assumed.assumed,
            `What is stored in ${nameOf(model.code.fields, assumed.field)} here is taken never to be empty.`,
          ),
        ]
      : []),
    ...(race && trace
      ? [
          stateDiagnostic(
            "racing-requests",
            placeOf(draft, race),
            `${sentence(trace)}: the request that settles last decides what shows.`,
            { trace },
          ),
        ]
      : []),
  ];
}

function bugDiagnostic(draft: Draft, { bug, move, mended }: FoundBug): Diagnostic {
  const { fields } = draft.model.code;
  const trace = wordsAlong(move.trace);
  const named = (test: typeof isBusy, row: Row): string =>
    nameOf(fields, indicesOf(fields, test).find((field) => isSet(valueIn(row, field))) ?? 0);
  const shown = [...observedIn(mended, draft.observations)].sort().find((field) => isSet(valueIn(mended, field)));
  const result = shown === undefined ? undefined : `${nameOf(fields, shown)} shows`;
  const difference = {
    "sticky-error": () => `today ${named(isFailure, move.to)} still shows; after the change ${result ?? "it is gone"}`,
    "stuck-loading": () =>
      `today ${named(isBusy, move.to)} stays on for good; after the change it ends${result ? ` and ${result}` : ""}`,
    "unguarded-finally": () =>
      `today ${named(isBusy, mended)} goes off while the next request is under way; after the change it stays on`,
  }[bug]();
  return stateDiagnostic(bug, placeOf(draft, move), `${sentence(trace)}: ${difference}.`, { trace });
}

/** The last setter, or spare place, that a step passes. */
function placeOf({ lowered, model }: Draft, { passed }: Move): ts.Node {
  const last = passed.findLast(({ fields }) => fields.length > 0) ?? passed.at(-1);
  const site = last && lowered.sites[last.site];
  return site ? (site.kind === "write" ? site.write.node : site.node) : model.cluster.anchor;
}

/** A state object that leaves its owner may reach code that cannot be seen. */
function reachDiagnostics({ model }: Draft): Diagnostic[] {
  const { found } = model.holders;
  const { anchor, owner } = model.cluster;
  const publisher = found.find(({ publishedBy }) => publishedBy !== undefined)?.publishedBy;
  const opaque = new Map(found.flatMap(({ opaqueFiles }) => opaqueFiles).map((file) => [file.path, file]));
  return [
    ...[...opaque.values()].map(({ path, why }) =>
      commonDiagnostic("opaque-file", { path, line: 1 }, `This file may use the state of ${owner}, and ${why}.`),
    ),
    ...(publisher
      ? [commonDiagnostic("published-export", anchor, `${publisher} publishes the shape of this state.`)]
      : []),
  ];
}
