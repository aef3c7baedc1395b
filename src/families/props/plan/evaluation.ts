import type { Entry, PropEntry } from "../../../react/prop-lists.js";
import { equalityOf } from "../../../semantics/conditions.js";
import { hasEffects } from "../../../semantics/effects.js";
import { hoistingPlaceOf, isPlainName } from "../../../semantics/evaluation.js";
import { mayThrow } from "../../../semantics/throws.js";
import { isVolatile } from "../../../semantics/volatility.js";
import { ts } from "../../../syntax/compiler.js";
import { alternativesOf, withoutBrackets } from "../../../syntax/operators.js";
import { bindingOf, constantValue } from "../../../syntax/scopes.js";
import { type Caller, needsConstant, type Test } from "./callers.js";
import type { CallerPlan, Evaluation } from "./design.js";

/** Past this many tests, a caller gets a helper in place of nested conditionals. */
const MOST_INLINE_TESTS = 3;

/** How the entries that are `used` in the new value can move there unnoticed; `undefined` where they cannot. */
export function evaluationOf(
  caller: Caller,
  { site, removed, place }: CallerPlan,
  tests: readonly Test[],
  used: readonly PropEntry[],
): Evaluation | undefined {
  const moved = removed.filter((entry) => used.includes(entry));
  const isPayload = (entry: PropEntry): boolean =>
    caller.tests.get(entry.name)?.entry !== entry || used.indexOf(entry) !== used.lastIndexOf(entry);
  const positions = [...moved, ...(place.kind === "at" ? [place.entry] : place.kind === "after" ? [place] : [])].map(
    ({ node }) => node.pos,
  );
  const crossed = site.entries.filter(
    ({ node }) => Math.min(...positions) <= node.pos && node.pos <= Math.max(...positions),
  );
  const acts = ({ node }: Entry): boolean => hasEffects(node, caller.workspace);
  const mustKeepPlace = (entry: Entry): boolean => acts(entry) || isVolatile(entry.node, caller.workspace);
  // A later test is not worked out once an earlier one holds, so it would no longer throw.
  const mayBeSkipped = (entry: PropEntry): boolean =>
    tests.slice(1).some((test) => test.entry === entry) && mayThrow(entry.node, caller.workspace);
  const fragile = moved.filter(
    (entry) =>
      mayBeSkipped(entry) ||
      isNarrowedByName(entry, tests) ||
      (isPayload(entry) && needsConstant(caller, entry)) ||
      (crossed.some(acts) && mustKeepPlace(entry)),
  );

  const [first, ...later] = fragile;
  const last = fragile.at(-1);
  const takesHelper = !moved.some(isPayload) && place.kind === "at";
  if (!first || !last)
    return tests.length > MOST_INLINE_TESTS && takesHelper ? { kind: "helper", carried: [] } : { kind: "inline" };

  const [test] = tests;
  const runsOnce = !test || (test.entry === first && !isPayload(first) && test.asks !== "undefined-or-truthy");
  const staysPut = place.kind === "at" && place.entry === first;
  if (later.length === 0 && runsOnce && staysPut) return { kind: "inline" };

  const entries = site.entries.filter(
    (entry) => entry.node.pos <= last.node.pos && (mustKeepPlace(entry) || fragile.some((each) => each === entry)),
  );
  const hoistingPlace = entries.every(canBeHoisted) ? hoistingPlaceOf(site.node, caller.workspace) : undefined;
  if (hoistingPlace) return { kind: "constants", entries, place: hoistingPlace };
  const between = entries.filter((entry) => entry.node.pos > first.node.pos && !fragile.some((each) => each === entry));
  const carried = between.filter(canBeCarried);
  const crossesSpread = carried.length > 0 && crossed.some(({ kind }) => kind === "spread");
  return takesHelper && staysPut && carried.length === between.length && !crossesSpread
    ? { kind: "helper", carried }
    : undefined;
}

/** Behind `isOpen`, the compiler rejects the `dialog.status === "open"` that it names, though that may have changed since. */
function isNarrowedByName(entry: PropEntry, tests: readonly Test[]): boolean {
  const at = tests.findIndex((test) => test.entry === entry);
  const comparison = tests[at] && equalityOf(tests[at].expression);
  const names = ({ expression }: Test): boolean =>
    ts.isIdentifier(expression) && constantValue(bindingOf(expression))?.getText() === tests[at]?.expression.getText();
  return comparison !== undefined && tests.slice(0, at).some(names);
}

/** In a constant, the strings of an object that is spread would no longer fit a tag. */
function canBeHoisted({ kind, value }: Entry): boolean {
  const hasTag = (part: ts.Expression): boolean => {
    const node = withoutBrackets(part);
    return ts.isObjectLiteralExpression(node)
      ? node.properties.some((each) => ts.isPropertyAssignment(each) && ts.isStringLiteralLike(each.initializer))
      : (alternativesOf(node)?.some(hasTag) ?? false);
  };
  return value !== undefined && !(kind === "spread" && hasTag(value));
}

function canBeCarried(entry: Entry): entry is PropEntry {
  return entry.kind === "prop" && entry.value !== undefined && entry.name !== "key" && isPlainName(entry.name);
}
