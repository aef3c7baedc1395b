import { hasNullGuard } from "../../../edit/narrowing.js";
import type { Diagnostic } from "../../../finding/diagnostic.js";
import { commonDiagnostic } from "../../../finding/reasons.js";
import { isDereferenced } from "../../../syntax/nodes.js";
import { wordsAlong } from "../machine/explore.js";
import { fieldsOf } from "../machine/formula.js";
import { observedIn } from "../machine/liveness.js";
import { indicesOf, isBusy, isFailure, isSet, type Row, valueIn } from "../machine/rows.js";
import { nameOf } from "../machine/variants.js";
import type { Obstacle } from "../read/writes.js";
import type { Draft } from "./draft.js";
import { stateDiagnostic } from "./reasons.js";
import { earlierRenders, rendersAtAwait } from "./render-order.js";
import { actingUpdaters, extraRenders, sentence } from "./renders.js";
import { rowsInBetween } from "./unbatched.js";
import { undeclaredStates } from "./undeclared.js";
import { type FoundBug, looksDifferent } from "./uniting.js";
import { lastSetterOf } from "./write-events.js";

export function reasonsFor(draft: Draft): Diagnostic[] {
  if (draft.obstacles.length > 0) return obstacleDiagnostics(draft.obstacles);
  return [
    ...undeclaredStates(draft),
    ...draft.bugs.map((bug) => bugDiagnostic(draft, bug)),
    ...sharedBlanks(draft),
    ...lentSetters(draft),
    ...extraRenders(draft),
    ...earlierRenders(draft),
    ...rendersAtAwait(draft),
    ...actingUpdaters(draft),
    ...draft.lowered
      .reentries()
      .map((call) =>
        stateDiagnostic(
          "callback-between-setters",
          call,
          "This can run a callback that sets the state, between two of the setters.",
        ),
      ),
    ...rowsInBetween(draft),
    ...reachDiagnostics(draft),
    ...mockedStores(draft),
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
  const race =
    draft.race ?? exploration.moves.find(({ raced, to }) => raced && looksDifferent(raced, to, observations));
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
            lastSetterOf(draft.model, draft.lowered, race),
            `${sentence(trace)}: the request that settles last decides what shows.`,
            { trace },
          ),
        ]
      : []),
  ];
}

function bugDiagnostic(draft: Draft, { bug, move, mended, isHidden }: FoundBug): Diagnostic {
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
    "error-while-busy": () => `today ${named(isFailure, move.to)} still shows; after the change it is gone`,
    "unguarded-finally": () =>
      `today ${named(isBusy, mended)} goes off while the next request is under way; after the change it stays on`,
  }[bug]();
  const place = lastSetterOf(draft.model, draft.lowered, move);
  if (!isHidden) return stateDiagnostic(bug, place, `${sentence(trace)}: ${difference}.`, { trace });
  const message = `${sentence(trace)}: once the other bug is mended, ${difference.replace(/^today /, "")}.`;
  return { ...stateDiagnostic(bug, place, message, { trace }), bug: undefined };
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

function mockedStores({ model }: Draft): Diagnostic[] {
  const message = "This mock stands in for the store, and will lack the union that the code under test reads.";
  return (model.code.store?.mocks ?? []).map((mock) => stateDiagnostic("mocked-store", mock, message));
}

export function obstacleDiagnostics(obstacles: readonly Obstacle[]): Diagnostic[] {
  const all = obstacles.map(({ code, node, message }) => stateDiagnostic(code, node, message));
  return [...new Map(all.map((each) => [`${each.line} ${each.message}`, each])).values()];
}

function lentSetters({ model }: Draft): Diagnostic[] {
  const hint = "Check that it does not mind a new function on each render, and apply it with --unsafe.";
  return [...model.code.writes.values()]
    .filter(({ isLentBlindly }) => isLentBlindly)
    .map(({ node }) =>
      stateDiagnostic(
        "setter-escapes",
        node,
        `\`${node.getText()}\` is handed to code that is not read. A function that calls the new setter takes its place.`,
        { severity: "review", hint },
      ),
    );
}

/** One constant stands in for every empty list, where each `[]` that was set was a new one. */
function sharedBlanks({ model, subjects }: Draft): Diagnostic[] {
  const { writes, fields } = model.code;
  const isEmptied = (field: number): boolean =>
    [...writes.values()].some(
      (write) =>
        write !== model.code.initial &&
        write.arms
          .flat()
          .some((each) => each.field === field && each.value.kind === "value" && each.value.value.kind === "empty"),
    );
  const lists = subjects
    .flatMap(({ derived }) => derived)
    .filter(({ field, otherwise }) => otherwise?.kind === "empty" && isEmptied(field));
  const site = model.sites.find(
    (each) => each.kind !== "test" && lists.some(({ field }) => field === each.field) && !isDereferenced(each.node),
  );
  if (!site || site.kind === "test") return [];
  const message = `Each empty ${nameOf(fields, site.field)} is a new list today, and would be the same one; this code can tell.`;
  return [stateDiagnostic("extra-render", site.node, message)];
}
