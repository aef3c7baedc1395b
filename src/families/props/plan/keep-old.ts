import type { Diagnostic, SourcePlace } from "../../../finding/diagnostic.js";
import { demandOn } from "../../../react/demand.js";
import { type CallSite, isOpen, ownEntries } from "../read/sites.js";
import { masks, propNamed } from "../table/body.js";
import { callerPlansOf, type Shape } from "./caller-plans.js";
import type { Caller } from "./callers.js";
import type { ConfirmedLadder } from "./confirm-ladder.js";
import type { Variant } from "./design.js";
import { propsDiagnostic } from "./reasons.js";
import { readsIn } from "./survey.js";
import { listed } from "./words.js";

/** These stand only in the way of removing the flags. */
const ABOUT_REMOVAL = [
  "published-export",
  "component-escapes",
  "unknown-spread",
  "overriding-spread",
  "shared-object",
  "shared-props-type",
];

export function stillStands({ code }: Diagnostic): boolean {
  return !ABOUT_REMOVAL.includes(code);
}

/** A tag wins over every flag, so a caller gets one only where no flag can be added to what it passes. */
export function callersToRewrite(shape: Shape): Caller[] {
  const { survey, callers } = shape.confirmed;
  const { sites, flow, copies, typeUses, readers, selectors } = survey;
  if (
    [...typeUses.components.values()].some(
      ({ supplied, styledBy }) => supplied.length > 0 || styledBy.some(({ styled }) => styled.fixedProps.length > 0),
    )
  )
    return [];
  const fits = (caller: Caller): boolean =>
    !isOpen(caller.site) && callerPlansOf(shape, [caller]).refusals.length === 0;
  const usesObjects = ({ site }: Caller): boolean => site.isPart || site.carriers.length > 0;
  const passesOn = ({ carriers }: CallSite): boolean =>
    carriers.some((each) => each.kind === "forwarded" || (each.kind === "unknown" && each.why === "split"));
  const mixes = sites.some((site) => passesOn(site) && site.carriers.length + ownEntries(site, selectors).length > 1);
  const areObjectsFree =
    !mixes &&
    flow.strays.length + copies.length + typeUses.lost.length === 0 &&
    callers.every(
      (caller) =>
        fits(caller) ||
        (!caller.site.isPart && caller.site.carriers.every(({ kind }) => kind === "unknown" || kind === "forwarded")),
    );
  const goesStraight = ({ site }: Caller): boolean =>
    !mixes || readers.some(({ receiver, use }) => receiver === site.of && use.spreads.length === 0);
  return callers.filter((caller) => fits(caller) && goesStraight(caller) && (areObjectsFree || !usesObjects(caller)));
}

/** What would change for a caller that cannot be seen, and that still passes the flags. */
export function changesForOldCallers(
  { survey, order }: ConfirmedLadder,
  variants: readonly Variant[],
  unseen: SourcePlace | undefined,
): Diagnostic[] {
  if (!unseen) return [];
  const at = { path: unseen.path, line: unseen.line };
  const hasVariant = (a: string, b: string): boolean => variants.some(({ on }) => on.includes(a) && on.includes(b));
  const [pair] = order.flatMap((winner, index) =>
    order
      .slice(index + 1)
      .flatMap(({ name }) =>
        masks(survey.body, winner, name) || hasVariant(winner.name, name) ? [] : [[winner.name, name]],
      ),
  );
  const merged = variants.flatMap(({ name, rungs: [, ...others] }) =>
    others.map((rung) => ({ name, flag: rung.name })),
  );
  const messages = [
    ...(pair
      ? [
          `A caller that is not rewritten can pass both ${listed(pair, "and")}. Both show today, and only \`${pair[0]}\` would.`,
        ]
      : []),
    ...merged.map(
      ({ name, flag }) => `A caller that is not rewritten can pass \`${flag}\`, which would show as \`${name}\` does.`,
    ),
  ];
  const shown = order
    .flatMap(({ name }) => readsIn(survey, name))
    .find(
      (read) =>
        demandOn(read.node, survey.workspace).falsy === "differs" &&
        propNamed(survey.body, read.prop)?.fallback === undefined,
    );
  const hint = "Check that no such caller matters, and apply it with --unsafe.";
  return [
    ...messages.map((message) => propsDiagnostic("conflicting-flags", at, message, { severity: "review", hint })),
    ...(shown
      ? [
          propsDiagnostic(
            "flag-value",
            shown.node,
            `This sees whether \`${shown.prop}\` is \`false\` or left out, and a caller that is not rewritten can pass either.`,
          ),
        ]
      : []),
  ];
}
