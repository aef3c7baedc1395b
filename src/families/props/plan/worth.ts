import { shared, without } from "../../../base/formula.js";
import { wordsOf } from "../../../base/naming.js";
import { placeOfNode } from "../../../finding/diagnostic.js";
import { leftAlone, type NoFinding } from "../../../finding/left-alone.js";
import { usesOf } from "../../../react/component-uses.js";
import { isNullishLiteral } from "../../../semantics/conditions.js";
import { ts } from "../../../syntax/compiler.js";
import { unwrapped } from "../../../syntax/nodes.js";
import type { Workspace } from "../../../workspace/workspace.js";
import type { PropsOwner } from "../read/candidates.js";
import { isOpen, ownEntries } from "../read/sites.js";
import { masks } from "../table/body.js";
import type { Ladder } from "../table/ladders.js";
import { areOneFamily, isIndependentName, isLinkOrClick, variantNameOf } from "../table/names.js";
import { type Caller, isDynamic, passes } from "./callers.js";
import type { ConfirmedLadder } from "./confirm-ladder.js";
import { fedAt } from "./fed.js";
import { callersCounted, listed } from "./words.js";

const SHOWCASE = /\.(stor(y|ies)|test|spec)\.[cm]?[jt]sx?$/;

/** Most optionals that look like one choice have a caller that plainly says otherwise. Seeing that needs no checker. */
export function plainObjectionTo(
  workspace: Workspace,
  { component }: PropsOwner,
  ladder: Ladder,
): NoFinding | undefined {
  if (ladder.kind === "flags") return undefined;
  const names = ladder.selectors.map(({ name }) => name);
  const callers = usesOf(workspace, component).callers.map((caller) => {
    const given = ownEntries(caller, names).filter(({ value }) => !isNullishLiteral(value));
    const always = given.filter(({ value }) => !value || !ts.isConditionalExpression(unwrapped(value)));
    return {
      given,
      place: placeOfNode(caller.node),
      always: always.map(({ name }) => name),
      spreads: caller.entries.some(({ kind }) => kind === "spread"),
    };
  });
  if (ladder.kind === "together") {
    const partial = callers.find(
      ({ given, always, spreads }) => !spreads && always.length > 0 && given.length < names.length,
    );
    return (
      partial &&
      leftAlone("not-exact", `A caller can pass ${listed(partial.always, "and")} alone.`, { place: partial.place })
    );
  }
  const both = callers.filter(({ always }) => always.length === names.length);
  return both.length > 0
    ? leftAlone(
        "set-together",
        `${callersCounted(both.length)} can pass ${listed(names, "and")} together, so they do not exclude each other.`,
        { place: both[0]?.place },
      )
    : undefined;
}

/** Why a union of these would be noise, if it would. */
export function doubtAbout(
  { order, callers, overlaps, survey }: ConfirmedLadder,
  ladder: Ladder,
): NoFinding | undefined {
  const names = order.map(({ name }) => name);
  const passing = witnessesAmong(callers.filter((caller) => names.some((name) => passes(caller, name))));
  const share = (test: (caller: Caller) => boolean): number => passing.filter(test).length / passing.length;
  const isOrdered = order.every((selector, index) =>
    names.slice(index + 1).every((loser) => masks(survey.body, selector, loser)),
  );

  const hasCompanion = shared(names, ladder.companions ?? []).length > 0;
  const isUsed =
    survey.typeUses.publishedBy !== undefined ||
    [...survey.typeUses.components.values()].some(
      ({ escapes, opaqueFiles }) => escapes.length + opaqueFiles.length > 0,
    );
  if (survey.sites.length === 0 && !isUsed) {
    return leftAlone("not-shown", "Nothing in the workspace renders it, so its props may come from a framework.");
  }
  if (names.length === 1) {
    const isWorthIt = passing.length > 0 && share(isDynamic) <= 0.5;
    return isWorthIt
      ? undefined
      : leftAlone("reads-worse", "It is one flag with its payload, and most callers would need a conditional spread.");
  }
  if (passing.length === 0) {
    const isChain = isOrdered && without(names, ladder.chained).length === 0;
    return isChain
      ? undefined
      : leftAlone("not-shown", "The body lets them be on together, and no caller shows that they exclude each other.");
  }
  if (ladder.restsOnFiller) return undefined;
  if (share((caller) => overlaps.some((overlap) => overlap.caller === caller && !overlap.ordered)) > 0.5) {
    return leftAlone("set-together", "Most callers can pass two of them, and both show.");
  }
  if (ladder.kind === "either") {
    if (share(isDynamic) > 0.5) return leftAlone("reads-worse", "Most callers would need a conditional spread.");
    const passesNone = callers.some(
      ({ site, choice }) => !site.isPart && !isOpen(site) && choice.otherwise === undefined,
    );
    return passesNone && !names.every(isLinkOrClick)
      ? leftAlone("not-shown", "Some callers pass none of them, and nothing else shows that they are one choice.")
      : undefined;
  }
  if (areOneFamily(without(names, ladder.companions ?? [])) && share(isDynamic) <= (hasCompanion ? 0.5 : 1))
    return undefined;

  const readAsFacts = order.some(
    (selector) => isIndependentName(selector.name) || wordsOf(variantNameOf(selector)).length > 1,
  );
  const overlapping = share((caller) => overlaps.some((overlap) => overlap.caller === caller));
  if (overlapping === 1 || (readAsFacts && overlapping > 0.5)) {
    return leftAlone(
      "set-together",
      "Most callers can pass two of them, so a tag would only move the body's chain into the callers.",
    );
  }
  return readAsFacts && share(isDynamic) === 1
    ? leftAlone(
        "reads-worse",
        "Every caller passes them as facts that it has worked out, and would need a conditional.",
      )
    : undefined;
}

/** A story or a test shows each flag alone, however the application uses them. */
function witnessesAmong(callers: readonly Caller[]): readonly Caller[] {
  const real = callers.filter(({ site }) => !SHOWCASE.test(site.node.getSourceFile().fileName));
  return real.length > 0 ? real : callers;
}

/** Callers that get their flags from a union already are worth it all the same. */
export function needsOnlySpreads({ survey, order, callers }: ConfirmedLadder): boolean {
  const optionals = order.filter(({ kind }) => kind === "optional");
  const closed = callers.filter(({ site }) => !isOpen(site));
  const spreads = closed.filter(
    (caller) => isDynamic(caller) && optionals.some(({ name }) => caller.site.given.has(name)),
  );
  return (
    closed.length > 0 && spreads.length === closed.length && !closed.every((caller) => fedAt(survey, caller, order))
  );
}
