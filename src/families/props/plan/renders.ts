import { TRUTHY, without } from "../../../base/formula.js";
import type { Diagnostic } from "../../../finding/diagnostic.js";
import { mayShareInstance } from "../../../react/positions.js";
import { renderObserversOf } from "../../../react/render-observers.js";
import { literalKindOf } from "../../../semantics/conditions.js";
import { valuesOf } from "../../../semantics/value-kinds.js";
import { ts } from "../../../syntax/compiler.js";
import { type Caller, isDynamic } from "./callers.js";
import type { ConfirmedLadder } from "./confirm-ladder.js";
import { armsOf, flagsOf, hasPayload, isPickedBy, payloadsOf, type PropsDesign, type TaggedDesign } from "./design.js";
import { propsDiagnostic } from "./reasons.js";
import { codeSpan } from "./words.js";

/** A memoised component must not render more often. */
export function freshObjects({ survey, style, callerPlans }: TaggedDesign): Diagnostic[] {
  if (style === "flat" || ![...survey.typeUses.components.values()].some(({ memoised }) => memoised)) return [];
  return callerPlans.flatMap(({ feed, site }) => {
    const changing = armsOf(feed)
      .flatMap(({ payloads }) => payloads)
      .find(({ value }) => value && !literalKindOf(value));
    const message =
      changing && `${codeSpan(changing.entry.node)} would go into a new object on each render of this caller.`;
    return message ? [propsDiagnostic("memo-defeated", site.node, message)] : [];
  });
}

/** Nor less often, if it does something on each render: a value that the union hides used to render it again. */
export function skippedRenders(design: PropsDesign, { callers, overlaps }: ConfirmedLadder): Diagnostic[] {
  const { workspace, typeUses } = design.survey;
  const [action] = [...typeUses.components].flatMap(([member, { memoised }]) =>
    memoised && member.kind !== "styled" ? renderObserversOf([member.node], workspace) : [],
  );
  if (!action) return [];
  const isHidden = (caller: Caller, name: string): boolean => {
    const value = caller.site.given.get(name)?.value;
    const isOutranked = overlaps.some((overlap) => overlap.caller === caller && overlap.loser === name);
    if (!value || literalKindOf(value)) {
      const isDropped =
        isOutranked || (value !== undefined && flagsOf(design).includes(name) && literalKindOf(value) !== "true");
      return isDropped && callers.some((other) => mayShareInstance(other.site.node, caller.site.node));
    }
    if (flagsOf(design).includes(name)) return isOutranked || without(valuesOf(workspace, value), TRUTHY).length > 1;
    const isPassed = design.variants.some(
      (variant) => isPickedBy(variant, caller.choice.otherwise) && hasPayload(variant, name),
    );
    return (isDynamic(caller) || !isPassed) && !ts.isConditionalExpression(value);
  };
  return callers.flatMap((caller) => {
    const hidden = [...flagsOf(design), ...payloadsOf(design)].find((name) => isHidden(caller, name));
    const message = `A change of \`${hidden}\` that shows nothing runs ${codeSpan(action)} again today, and would no longer.`;
    return hidden === undefined ? [] : [propsDiagnostic("fewer-renders", caller.site.node, message)];
  });
}
