import { dependenciesAt } from "../../flow/dependencies.js";
import { declaredFunction, functionBehind, nameOfFunction } from "../../flow/functions.js";
import { memoized } from "../../project/collections.js";
import { ts } from "../../project/compiler.js";
import { bindingOf } from "../../project/scopes.js";
import { contains, descendants, enclosingFunction, isFunctionNode, memberName } from "../../project/syntax.js";
import { effectsOnEveryRender, onlyKeepsRef } from "../../react/children.js";
import { isIntrinsic } from "../../react/enabled.js";
import { dependenciesOf, hookDependingOn, isEffect, isMemo, reactCallOf } from "../../react/hooks.js";
import { isClearing } from "../../react/setter-uses.js";
import { type Move, wordsAlong } from "../../states/machine/explore.js";
import { holds, mayHold } from "../../states/machine/formula.js";
import { isSet, type Row, rowKey, valueIn } from "../../states/machine/rows.js";
import { writesAlong } from "../../states/machine/transitions.js";
import type { Truth } from "../../states/machine/values.js";
import { fieldsAt } from "../../uses/state-reads.js";
import type { Remark } from "../reasons/reason.js";
import { stateRemark } from "../reasons/state.js";
import type { Draft } from "./draft.js";
import type { Model } from "./model.js";

/** The effects that run after every render that the cluster causes: the owner's, its callers' and their children's. */
export const restlessEffectsOf = memoized(({ code, callers, checkerFor }: Model): ts.Node[] => {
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
      const child = declaredFunction(element.tagName, checkerFor(element.getSourceFile()));
      return child ? effectsOnEveryRender(child, element, isFresh) : [];
    });
    const lifecycle = ts.isClassLike(home)
      ? home.members.filter(({ name }) => memberName(name) === "componentDidUpdate")
      : [];
    return [...own, ...ofChildren, ...lifecycle];
  });
}, new WeakMap());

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
      !written.some(
        (field) =>
          valueIn(move.to, field).kind === "empty" ||
          (isSet(valueIn(move.to, field)) && draft.payloadTypes[field]?.isObject),
      )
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

function rowInBetween(draft: Draft): Remark[] {
  for (const move of draft.exploration.moves.filter(({ kind }) => kind !== "event" && kind !== "effect")) {
    const found = seenByEffect(draft, move) ?? flicker(draft, move) ?? lateNeighbour(draft, move);
    const trace = wordsAlong(move.trail);
    if (found) return [stateRemark("unbatched-updates", found.node, `${sentence(trace)}: ${found.what}.`, { trace })];
  }
  return [];
}

interface Sighting {
  node: ts.Node;
  what: string;
}

function seenByEffect({ model }: Draft, { passed }: Move): Sighting | undefined {
  const writes = passed.filter(({ fields }) => fields.length > 0);
  const ofCallers = model.callers.flatMap((call) => descendants(enclosingFunction(call) ?? call, ts.isCallExpression));
  const seeingAll = [...restlessEffectsOf(model), ...(model.outlet ? [] : ofCallers.filter(isEffect))];
  const listing = model.sites
    .flatMap(({ node }) => hookDependingOn(node) ?? [])
    .filter((hook) => reactCallOf(hook) !== "useCallback");
  const watched = new Set(
    model.sites.filter(({ node }) => listing.some((hook) => contains(hook, node))).flatMap(fieldsAt),
  );
  const seen = writes.filter(({ fields }) => fields.some((field) => watched.has(field)));
  const node = writes.length > 1 ? (seeingAll[0] ?? (seen.length > 0 ? listing[0] : undefined)) : undefined;
  return node && { node, what: "today this hook can run between two setters; after the change there is only one" };
}

/** A branch that shows, or goes, only between two setters mounts or unmounts what is in it. */
function flicker({ model }: Draft, { from, to, passed }: Move): Sighting | undefined {
  const between = passed.map((_, index) => {
    const written = passed.slice(0, index).flatMap(({ fields }) => fields);
    return from.map((value, field) => (written.includes(field) ? valueIn(to, field) : value));
  });
  const site = model.sites.find((each) => {
    if (each.kind !== "test" || each.isValue) return false;
    const outcomeIn = (row: Row): Truth | "unreached" =>
      mayHold(each.guard, row) ? holds(each.formula, row) : "unreached";
    return between.some(
      (row) => outcomeIn(row) !== "unreached" && outcomeIn(row) !== outcomeIn(from) && outcomeIn(row) !== outcomeIn(to),
    );
  });
  return (
    site && {
      node: site.node,
      what: "today this condition flips for one render between two setters; after the change it does not",
    }
  );
}

function lateNeighbour({ lowered, layout, transitions }: Draft, move: Move): Sighting | undefined {
  const { passed } = move;
  const lastKept = passed.findLastIndex((passing) =>
    layout.visitsOn({ ...move, passed: [passing] }).some(({ point }) => transitions.has(point)),
  );
  const lastWrite = passed.findLastIndex(({ fields }) => fields.length > 0);
  const late = passed
    .slice(lastKept + 1, lastWrite)
    .map(({ site }) => lowered.sites[site])
    .find((site) => site?.kind === "neighbour" && !isClearing(site.node.arguments[0]));
  return late?.kind === "neighbour" && lastKept !== -1
    ? {
        node: late.node,
        what: "today the wait ends once this is set; after the change the page first renders without it",
      }
    : undefined;
}

export function sentence(trace: readonly string[]): string {
  const text = trace.join(", ") || "it renders";
  return /^(it|click|submit|the|an?) /.test(text) ? text.charAt(0).toUpperCase() + text.slice(1) : text;
}
