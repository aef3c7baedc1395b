import type { Demand } from "../../../base/demand.js";
import { NULLISH, shared, TRUTHY, type ValueKind, without } from "../../../base/formula.js";
import { isTypeScript } from "../../../base/paths.js";
import type { Diagnostic } from "../../../finding/diagnostic.js";
import { comparisonAround, demandOn } from "../../../react/demand.js";
import { hookWithDependencies } from "../../../react/hooks.js";
import { mayShareInstance } from "../../../react/positions.js";
import type { PropRead } from "../../../react/prop-reads.js";
import { equalityOf, kindTestOf } from "../../../semantics/conditions.js";
import { valuesOf } from "../../../semantics/value-kinds.js";
import { ts } from "../../../syntax/compiler.js";
import type { CallSite } from "../read/sites.js";
import { propsDiagnostic } from "./reasons.js";
import type { Survey } from "./survey.js";
import { codeSpan } from "./words.js";

/** A test of the tag gives `true` or `false`. Where a flag's own value is seen, is that what callers made it? */
export function flagValuesOf(
  survey: Survey,
  flags: readonly string[],
): { undefinedWhenOff: string[]; differences: Diagnostic[] } {
  const verdicts = flags.map((flag) => ({ flag, seen: offValueOf(survey, flag) }));
  return {
    undefinedWhenOff: verdicts.filter(({ seen }) => seen === "undefined").map(({ flag }) => flag),
    differences: verdicts.flatMap(({ seen }) => (typeof seen === "string" ? [] : [seen])),
  };
}

/** One read of a flag, with the ways in which one site can turn it off. */
interface Sighting {
  read: PropRead;
  site: CallSite;
  sees: Demand["falsy"] | "changes";
  off: readonly ValueKind[];
}

function offValueOf(survey: Survey, flag: string): "false" | "undefined" | Diagnostic {
  const sightings = sightingsOf(survey, flag);
  const diagnostic = ({ read, site }: Sighting, what: string): Diagnostic => {
    const message = `\`${flag}\` can be ${what} here, and ${codeSpan(read.node.parent)} sees that. With a tag it would see \`false\`.`;
    return propsDiagnostic("flag-value", site.node, message);
  };
  const untyped = sightings.find(({ sees, off }) => sees !== "changes" && off.includes("falsy"));
  if (untyped) return diagnostic(untyped, "`0`, or any other value,");
  for (const sighting of sightings) {
    const { values } = kindTestOf(comparisonAround(sighting.read.node) ?? sighting.read.node) ?? {};
    const told = values && sighting.off.find((kind) => values.includes(kind) !== values.includes("false"));
    if (told) return diagnostic(sighting, `\`${told}\``);
  }
  const watched = sightings.filter(({ sees }) => sees === "changes");
  const offInTurn = ({ read, site }: Sighting): ValueKind[] =>
    watched.flatMap((other) =>
      other.read === read && (other.site === site || mayShareInstance(other.site.node, site.node)) ? other.off : [],
    );
  const changing = watched.find((each) => each.off.length > 0 && new Set(offInTurn(each)).size > 1);
  if (changing) return diagnostic(changing, "now `undefined` and now `false`");

  const shown = sightings.filter(({ sees }) => sees === "differs");
  const nullish = shown.find(({ off }) => shared(off, NULLISH).length > 0);
  if (!nullish) return "false";
  const isAlwaysUndefined = shown.every(({ off }) => off.every((kind) => kind === "undefined"));
  return isAlwaysUndefined ? "undefined" : diagnostic(nullish, `\`${shared(nullish.off, NULLISH)[0]}\``);
}

function sightingsOf(survey: Survey, flag: string): Sighting[] {
  const { workspace, readers, relays, sites } = survey;
  const relayed = [...relays.values()].flat();
  const reads = readers.flatMap(({ use }) => use.reads).filter((read) => read.prop === flag && !relayed.includes(read));
  const deciding = sites.filter(
    (site) => !relays.has(site) && (site.given.has(flag) || !(site.isPart || isFedFromElsewhere(site))),
  );
  return reads.flatMap((read) => {
    const demand = isComparedStrictly(read) ? "rendered" : demandOn(read.node, workspace).falsy;
    const sees = asksIfChanged(read, reads) ? "changes" : demand;
    const fallback = fallbackAt(survey, read);
    const arriving = (kind: ValueKind): ValueKind =>
      kind === "undefined" && fallback !== undefined ? `${fallback}` : kind;
    return (sees === "same" ? [] : deciding).map((site): Sighting => {
      return { read, site, sees, off: without([...new Set(valuesAt(survey, site, flag).map(arriving))], TRUTHY) };
    });
  });
}

function isFedFromElsewhere({ carriers }: CallSite): boolean {
  return carriers.some(({ kind }) => kind === "forwarded" || kind === "unknown");
}

/** Like rendering, `=== true` tells a boolean from an untyped value of the same truthiness. */
function isComparedStrictly({ node }: PropRead): boolean {
  const comparison = comparisonAround(node);
  return ts.isCaseClause(node.parent) || (comparison !== undefined && equalityOf(comparison) !== undefined);
}

/** A hook's dependency, or `previous.flag !== this.props.flag`. */
function asksIfChanged({ node }: PropRead, reads: readonly PropRead[]): boolean {
  const equality = equalityOf(node.parent);
  const sides = equality ? [equality.operand, equality.other] : [];
  return (
    hookWithDependencies(node.parent) !== undefined ||
    (equality !== undefined && sides.every((side) => reads.some((read) => read.node === side)))
  );
}

/** An object that is only one of several that may be spread can leave the flag out. */
function valuesAt(survey: Survey, site: CallSite, flag: string): readonly ValueKind[] {
  const mayBeLeftOut =
    site.isPart &&
    survey.sites.some(({ carriers }) =>
      carriers.some((carrier) => carrier.kind === "one-of" && carrier.sites.includes(site)),
    );
  return [...valuesWritten(survey, site, flag), ...(mayBeLeftOut ? (["undefined"] as const) : [])];
}

function valuesWritten({ workspace }: Survey, { given }: CallSite, flag: string): readonly ValueKind[] {
  const entry = given.get(flag);
  if (!entry?.value) return [entry ? "true" : "undefined"];
  const values = valuesOf(workspace, entry.value);
  const isUnloaded = !workspace.typed && values.includes("falsy") && isTypeScript(entry.value.getSourceFile().fileName);
  return isUnloaded ? ["false", "true"] : values;
}

function fallbackAt({ body }: Survey, { prop, through }: PropRead): boolean | undefined {
  const fallback = body.props.find(({ name }) => name === prop)?.fallback;
  const own: ts.Node | undefined = "initializer" in through ? through.initializer : undefined;
  return typeof fallback === "boolean" ? fallback : own?.getText() === "false" ? false : undefined;
}
