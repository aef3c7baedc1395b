import { memoized } from "../../../base/collections.js";
import type { Diagnostic } from "../../../finding/diagnostic.js";
import { isEffect } from "../../../react/hooks.js";
import { renderObserversOf } from "../../../react/render-observers.js";
import { actingUpdatersOf } from "../../../react/updaters.js";
import type { ts } from "../../../syntax/compiler.js";
import { enclosingFunction } from "../../../syntax/nodes.js";
import { type Move, wordsAlong } from "../machine/explore.js";
import { isSet, rowKey, valueIn } from "../machine/rows.js";
import { writesAlong } from "../machine/setter-plans.js";
import { areEqual } from "../machine/values.js";
import type { Draft } from "./draft.js";
import { homesOfCallers, type Model } from "./model.js";
import { stateDiagnostic } from "./reasons.js";

/** The code that can tell each render that the cluster causes: in the owner, its callers, and all that they render. */
export function observersOf(model: Model): ts.Node[] {
  const { code, exposure, cluster } = model;
  const homes = [code.owner.node, ...homesOfCallers(model)];
  const assumedFresh = exposure.kind === "exposed" ? exposure.object.dependencies : (model.rebuilt ?? []);
  const known = searchesFor(cluster);
  const key = JSON.stringify(
    [homes, assumedFresh].map((nodes) => nodes.map((node) => [node.getSourceFile().fileName, node.pos, node.end])),
  );
  const observers = known.get(key) ?? [
    // What `connect` builds goes to a component that is not followed.
    ...(model.rebuilt ?? []).filter((call) => !enclosingFunction(call)),
    ...renderObserversOf(homes, code.types.workspace, assumedFresh),
  ];
  known.set(key, observers);
  return observers;
}

/** Many parts of one cluster are tried, and most ask the same. */
const searchesFor = memoized((_: Model["cluster"]) => new Map<string, ts.Node[]>(), new WeakMap());

/** The differences that lie in how often React renders. */
export function extraRenders(draft: Draft): Diagnostic[] {
  const move = moveWithOtherRenders(draft);
  const observers = move ? observersOf(draft.model) : [];
  const setting =
    move && rendersOtherwise(draft, move) ? observers.find((effect) => draft.lowered.effects.has(effect)) : undefined;
  const observer = setting ?? observers[0];
  if (!move) return [];
  if (!observer) return repeatedWrites(draft);
  const trace = wordsAlong(move.trace);
  const what = isEffect(observer)
    ? "this effect would run a different number of times, since it runs after every render"
    : "the owner would render a different number of times, and this code can tell";
  return [
    stateDiagnostic("extra-render", observer, `${sentence(trace)}: ${what}.`, {
      trace,
      ...(setting && { severity: "blocked" }),
    }),
  ];
}

function repeatedWrites({ model: { code, callers } }: Draft): Diagnostic[] {
  const message =
    "This takes the whole state or builds an object from it, and renders once more where an action stores what is there already.";
  return code.store ? callers.slice(0, 1).map((node) => stateDiagnostic("repeated-write", node, message)) : [];
}

/** Setters that are merged, dropped or added change whether an update is pending, and so when React runs any updater. */
export function actingUpdaters({ model }: Draft): Diagnostic[] {
  const [updater] = actingUpdatersOf([model.code.owner.node, ...homesOfCallers(model)], model.code.types.workspace);
  const message =
    "This updater or reducer may have effects, and React could run it at another moment, or another number of times.";
  return updater ? [stateDiagnostic("impure-updater", updater, message)] : [];
}

export function moveWithOtherRenders(draft: Draft): Move | undefined {
  return (
    draft.exploration.moves.find((move) => rendersOtherwise(draft, move)) ?? replayedUpdater(draft) ?? roundTrip(draft)
  );
}

function rendersOtherwise({ model, union, layout, transitions, payloadTypes }: Draft, move: Move): boolean {
  const [from, to] = [union.variantOf(move.from), union.variantOf(move.to)];
  const written = move.passed.flatMap(({ fields }) => fields);
  const renders = writesAlong(transitions, from, layout.hitsOn(move));
  if (model.code.traits.rendersOn === "every-write") return written.length > 0 && !renders;
  // A reply may be the very value that its cell holds, and React then does not render.
  const mayStay = move.from.every((value, field) => areEqual(value, valueIn(move.to, field)) !== false);
  if (from !== to) return mayStay;
  // A new `[]`, or another reply, is a change to React though the row stays the same.
  const mayBeNew = (field: number): boolean => valueIn(move.to, field).kind !== "literal";
  if (!renders) return rowKey(move.from) !== rowKey(move.to) || written.some(mayBeNew);
  const isNewObject = (field: number): boolean =>
    valueIn(move.to, field).kind === "empty" ||
    (isSet(valueIn(move.to, field)) && payloadTypes[field]?.isObject === true);
  return (mayStay || rowKey(move.from) === rowKey(move.to)) && !written.some(isNewObject);
}

/**
 * From 18 on, React keeps an update that changed nothing in its queue. If the next one has another priority, as a reply
 * has after a click, both are run again, and an updater that makes an object then makes a second one.
 */
function replayedUpdater({ exploration: { moves }, union, layout, transitions, lowered }: Draft): Move | undefined {
  const updates = (move: Move): boolean =>
    layout.hitsOn(move).some(({ slot, arm }) => transitions.get(slot)?.get(arm)?.cases.length);
  const writes = (move: Move): boolean => writesAlong(transitions, union.variantOf(move.from), layout.hitsOn(move));
  const hasLayoutEffect = lowered.machine.effects.some(({ isLayout }) => isLayout);
  const priorities = ({ kind, isBatched }: Move): string[] => {
    const isEither = kind === "event" ? !isBatched : kind === "effect" && hasLayoutEffect;
    return isEither ? ["urgent", "default"] : [kind === "event" ? "urgent" : "default"];
  };
  const updating = moves.filter(updates);
  const idle = updating.filter((move) => !writes(move));
  return updating
    .filter(writes)
    .find((move) =>
      idle.some(
        (earlier) =>
          union.variantOf(earlier.to) === union.variantOf(move.from) &&
          new Set([...priorities(earlier), ...priorities(move)]).size > 1,
      ),
    );
}

/**
 * Other code can call two handlers in one batch, the second undoing the first. React then finds each flag as it was and
 * goes no further, but the union is a new object.
 */
function roundTrip({ exploration: { moves }, lowered, model }: Draft): Move | undefined {
  if (model.code.traits.rendersOn === "every-write") return undefined;
  const escaped = new Set(lowered.machine.handlers.filter((handler) => handler.escaped).map(({ words }) => words));
  const calls = moves.filter(
    ({ kind, words, from, to }) => kind === "event" && escaped.has(words) && rowKey(from) !== rowKey(to),
  );
  // The rest of a handler that has paused is in one batch with the next call too.
  const rests = moves.filter(({ words, from, to }) => lowered.pauseWords.has(words) && rowKey(from) !== rowKey(to));
  for (const there of [...calls, ...rests]) {
    const back = calls.find(({ from, to }) => rowKey(from) === rowKey(there.to) && rowKey(to) === rowKey(there.from));
    if (back) return { ...back, trace: { ...back.trace, words: `at once ${back.words}`, before: there.trace } };
  }
  return undefined;
}

export function sentence(trace: readonly string[]): string {
  const text = trace.join(", ") || "it renders";
  return /^(it|click|submit|the|an?) /.test(text) ? text.charAt(0).toUpperCase() + text.slice(1) : text;
}
