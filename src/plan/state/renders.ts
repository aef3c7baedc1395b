import { dependenciesAt } from "../../flow/dependencies.js";
import { ts } from "../../project/compiler.js";
import { contains, descendants, enclosingFunction } from "../../project/syntax.js";
import { hookDependingOn, isEffect } from "../../react/hooks.js";
import type { Move } from "../../states/machine/explore.js";
import { wordsAlong } from "../../states/machine/explore.js";
import { rowKey, valueIn } from "../../states/machine/rows.js";
import { writesAlong } from "../../states/machine/transitions.js";
import { fieldsAt } from "../../uses/state-reads.js";
import type { Remark } from "../reasons/reason.js";
import { stateRemark } from "../reasons/state.js";
import type { Draft } from "./draft.js";
import type { Model } from "./model.js";

/** The effects that run after every render that the cluster causes: the owner's, and those of a hook's callers. */
export function restlessEffectsOf({ code, callers }: Model): ts.CallExpression[] {
  const homes = new Set([code.owner.node, ...callers.flatMap((call) => enclosingFunction(call) ?? [])]);
  return [...homes].flatMap((home) =>
    descendants(home, ts.isCallExpression).filter(
      (call) => isEffect(call) && dependenciesAt(call, home, code.reads).everyRender,
    ),
  );
}

/** The differences that lie in when, and how often, React renders. */
export function renderRemarks(draft: Draft): Remark[] {
  return [...extraRender(draft), ...(draft.model.code.unbatched ? rowInBetween(draft) : [])];
}

function extraRender(draft: Draft): Remark[] {
  const { model, exploration, union, layout, transitions } = draft;
  const effects = restlessEffectsOf(model);
  const differs = (move: Move): boolean => {
    const [from, to] = [union.variantOf(move.from), union.variantOf(move.to)];
    const written = move.passed.flatMap(({ fields }) => fields);
    const renders = writesAlong(transitions, from, layout.visitsOn(move));
    if (model.shape) return written.length > 0 && !renders;
    if (from !== to) return false;
    if (rowKey(move.from) !== rowKey(move.to)) return !renders;
    return (
      renders &&
      !written.some((field) => valueIn(move.to, field).kind === "empty" || draft.payloadTypes[field]?.isObject)
    );
  };
  const move = effects.length > 0 ? exploration.moves.find(differs) : undefined;
  const setting = effects.find((effect) => draft.lowered.effects.has(effect));
  const effect = setting ?? effects[0];
  if (!move || !effect) return [];
  const trace = wordsAlong(move.trail);
  const message = `${sentence(trace)}: this effect would run a different number of times, since it runs after every render.`;
  return [stateRemark("extra-render", effect, message, { trace, ...(setting && { gravity: "blocked" }) })];
}

function rowInBetween({ model, exploration, lowered, layout, transitions }: Draft): Remark[] {
  const effects = [...new Set(model.sites.flatMap(({ node }) => hookDependingOn(node) ?? []))].filter(isEffect);
  const watching = [...effects, ...restlessEffectsOf(model)];
  const watched = new Set(
    model.sites.filter(({ node }) => watching.some((effect) => contains(effect, node))).flatMap(fieldsAt),
  );
  for (const move of exploration.moves.filter(({ kind }) => kind !== "event" && kind !== "effect")) {
    const trace = wordsAlong(move.trail);
    const writes = move.passed.filter(({ fields }) => fields.length > 0);
    const seen = writes.filter(({ fields }) => fields.some((field) => watched.has(field)));
    const [effect] = watching;
    if (effect && (seen.length > 1 || (writes.length > 1 && effects.length < watching.length))) {
      return [
        stateRemark(
          "unbatched-updates",
          effect,
          `${sentence(trace)}: today this effect runs between two setters; after the change there is one.`,
          { trace },
        ),
      ];
    }
    const isKept = (index: number): boolean =>
      layout
        .visitsOn({ ...move, passed: move.passed.slice(index, index + 1) })
        .some(({ point }) => transitions.has(point));
    const [lastKept, lastWrite] = [
      move.passed.findLastIndex((_, index) => isKept(index)),
      move.passed.findLastIndex(({ fields }) => fields.length > 0),
    ];
    const late = move.passed
      .slice(lastKept + 1, lastWrite)
      .map(({ site }) => lowered.sites[site])
      .find((site) => site?.kind === "neighbour");
    if (late && lastKept !== -1) {
      return [
        stateRemark(
          "unbatched-updates",
          late.node,
          `${sentence(trace)}: today the flag clears after this setter; after the change the page renders before it.`,
          { trace },
        ),
      ];
    }
  }
  return [];
}

export function sentence(trace: readonly string[]): string {
  const text = trace.join(", ") || "it renders";
  return /^(it|click|submit|the|an?) /.test(text) ? text.charAt(0).toUpperCase() + text.slice(1) : text;
}
