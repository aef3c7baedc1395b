import { memoized } from "../../../base/collections.js";
import type { Diagnostic } from "../../../finding/diagnostic.js";
import { effectsOnEveryRender, onlyKeepsRef } from "../../../react/children.js";
import { isIntrinsic } from "../../../react/enabled.js";
import { declaredFunction, functionBehind, nameOfFunction } from "../../../react/functions.js";
import { dependenciesOf, isEffect, isMemo } from "../../../react/hooks.js";
import { ts } from "../../../syntax/compiler.js";
import { contains, descendants, enclosingFunction, isFunctionNode, memberName } from "../../../syntax/nodes.js";
import { bindingOf } from "../../../syntax/scopes.js";
import { typesFor } from "../../../workspace/types.js";
import { type Move, wordsAlong } from "../machine/explore.js";
import { isSet, rowKey, valueIn } from "../machine/rows.js";
import { writesAlong } from "../machine/transitions.js";
import { dependenciesAt } from "../read/dependencies.js";
import type { Draft } from "./draft.js";
import type { Model } from "./model.js";
import { stateDiagnostic } from "./reasons.js";

/** The effects that run after every render that the cluster causes: the owner's, its callers' and their children's. */
export const everyRenderEffectsOf = memoized(({ code, callers }: Model): ts.Node[] => {
  const homes = new Set([code.owner.node, ...callers.flatMap((call) => enclosingFunction(call) ?? [])]);
  const handedOut = new Set(
    descendants(code.owner.node, isFunctionNode)
      .filter((fn) => !isMemo(fn.parent))
      .map(nameOfFunction),
  );
  return [...homes].flatMap((home) => {
    const isFresh = (value: ts.Expression): boolean => {
      const fn = functionBehind(value);
      const element = home !== code.owner.node && ts.isIdentifier(value) ? bindingOf(value)?.parent : undefined;
      const isHandedOut =
        element && ts.isBindingElement(element) && handedOut.has(memberName(element.propertyName ?? element.name));
      return fn ? contains(home, fn) && !isMemo(fn.parent) : Boolean(isHandedOut);
    };
    const own = descendants(home, ts.isCallExpression).filter((call) => {
      if (!isEffect(call) || onlyKeepsRef(call)) return false;
      return dependenciesAt(call, home, code.reads).everyRender || dependenciesOf(call)?.elements.some(isFresh);
    });
    const elements = descendants(home, ts.isJsxOpeningLikeElement).filter((each) => !isIntrinsic(each));
    const ofChildren = elements.flatMap((element) => {
      const child = declaredFunction(element.tagName, typesFor(element, code.types.workspace));
      return child ? effectsOnEveryRender(child, element, isFresh) : [];
    });
    const lifecycle = ts.isClassLike(home)
      ? home.members.filter(({ name }) => memberName(name) === "componentDidUpdate")
      : [];
    return [...own, ...ofChildren, ...lifecycle];
  });
}, new WeakMap());

/** The differences that lie in how often React renders. */
export function extraRenders(draft: Draft): Diagnostic[] {
  const { model, exploration, union, layout, transitions } = draft;
  const effects = everyRenderEffectsOf(model);
  const differs = (move: Move): boolean => {
    const [from, to] = [union.variantOf(move.from), union.variantOf(move.to)];
    const written = move.passed.flatMap(({ fields }) => fields);
    const renders = writesAlong(transitions, from, layout.hitsOn(move));
    if (model.code.traits.rendersOn === "every-write") return written.length > 0 && !renders;
    if (from !== to) return false;
    if (rowKey(move.from) !== rowKey(move.to)) return !renders;
    return (
      renders &&
      !written.some(
        (field) =>
          valueIn(move.to, field).kind === "empty" ||
          (isSet(valueIn(move.to, field)) && draft.payloadTypes[field]?.isObject),
      )
    );
  };
  if (effects.length === 0) return [];
  const direct = exploration.moves.find(differs);
  const move = direct ?? replayedUpdater(draft) ?? roundTrip(draft);
  const setting = direct && effects.find((effect) => draft.lowered.effects.has(effect));
  const effect = setting ?? effects[0];
  if (!move || !effect) return [];
  const trace = wordsAlong(move.trace);
  const message = `${sentence(trace)}: this effect would run a different number of times, since it runs after every render.`;
  return [stateDiagnostic("extra-render", effect, message, { trace, ...(setting && { severity: "blocked" }) })];
}

/**
 * From 18 on, React keeps an update that changed nothing in its queue. If the next one has another priority, as a reply
 * has after a click, both are run again, and an updater that makes an object then makes a second one.
 */
function replayedUpdater({ exploration: { moves }, union, layout, transitions }: Draft): Move | undefined {
  const updates = (move: Move): boolean =>
    layout.hitsOn(move).some(({ slot, arm }) => transitions.get(slot)?.get(arm)?.cases.length);
  const writes = (move: Move): boolean => writesAlong(transitions, union.variantOf(move.from), layout.hitsOn(move));
  const priorities = ({ kind }: Move): string[] =>
    kind === "event" ? ["urgent"] : kind === "effect" ? ["urgent", "default"] : ["default"];
  const updating = moves.filter(updates);
  const idle = updating.filter((move) => !writes(move) && move.trace.before !== undefined);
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
  for (const there of calls) {
    const back = calls.find(({ from, to }) => rowKey(from) === rowKey(there.to) && rowKey(to) === rowKey(there.from));
    if (back) return { ...back, trace: { ...back.trace, words: `at once ${back.words}`, before: there.trace } };
  }
  return undefined;
}

export function sentence(trace: readonly string[]): string {
  const text = trace.join(", ") || "it renders";
  return /^(it|click|submit|the|an?) /.test(text) ? text.charAt(0).toUpperCase() + text.slice(1) : text;
}
