import type { ts } from "../../project/compiler.js";
import { isTypeScript } from "../../project/paths.js";
import { shared, TRUTHY, type ValueKind, without } from "../../states/formula.js";
import { demandOn } from "../../uses/demand.js";
import { hookDependingOn, type PropRead } from "../../uses/prop-reads.js";
import { isOpen, type Site } from "../../uses/sites.js";
import { valuesOf } from "../../uses/value-kinds.js";
import { propsRemark } from "../reasons/props.js";
import type { Remark } from "../reasons/reason.js";
import type { Survey } from "./survey.js";
import { excerpt } from "./words.js";

/** A test of the tag gives `true` or `false`. Where a flag's own value is seen, is that what callers made it? */
export function flagValuesOf(
  survey: Survey,
  flags: readonly string[],
): { undefinedWhenOff: string[]; remarks: Remark[] } {
  const verdicts = flags.map((flag) => ({ flag, seen: offValueOf(survey, flag) }));
  return {
    undefinedWhenOff: verdicts.filter(({ seen }) => seen === "undefined").map(({ flag }) => flag),
    remarks: verdicts.flatMap(({ seen }) => (typeof seen === "string" ? [] : [seen])),
  };
}

function offValueOf(survey: Survey, flag: string): "false" | "undefined" | Remark {
  const { workspace, readers, relays, sites } = survey;
  const relayed = [...relays.values()].flat();
  const reads = readers.flatMap(({ use }) => use.reads).filter((read) => read.prop === flag && !relayed.includes(read));
  const isDependency = ({ node }: PropRead): boolean => hookDependingOn(node.parent) !== undefined;
  const seeing = (falsy: string): PropRead[] =>
    reads.filter((read) => !isDependency(read) && demandOn(read.node, workspace).falsy === falsy);
  const [shown, rendered, dependencies] = [seeing("differs"), seeing("rendered"), reads.filter(isDependency)];
  if (shown.length + rendered.length + dependencies.length === 0) return "false";

  const passed = sites
    .filter((site) => !relays.has(site) && (site.given.has(flag) || !(isOpen(site) || site.isPart)))
    .map((site) => ({ site, values: valuesAt(survey, site, flag) }));
  const offAt = (read: PropRead, values: readonly ValueKind[]): ValueKind[] => {
    const off = without(values, TRUTHY);
    const fallback = fallbackAt(survey, read);
    return [
      ...new Set(
        fallback === undefined
          ? off
          : off.flatMap((kind) => (kind !== "undefined" ? [kind] : fallback ? [] : (["false"] as const))),
      ),
    ];
  };
  const remark = (read: PropRead, site: Site, what: string): Remark =>
    propsRemark(
      "flag-value",
      site.node,
      `\`${flag}\` can be ${what} here, and ${excerpt(read.node.parent)} sees that. With a tag it would see \`false\`.`,
    );

  for (const read of [...rendered, ...shown]) {
    const untyped = passed.find(({ values }) => values.includes("falsy"));
    if (untyped) return remark(read, untyped.site, "`0`, or any other value,");
  }
  for (const read of dependencies) {
    const changing = passed.find(({ values }) => offAt(read, values).length > 1);
    if (changing) return remark(read, changing.site, "now `undefined` and now `false`");
  }
  const off = new Set(shown.flatMap((read) => passed.flatMap(({ values }) => offAt(read, values))));
  if (off.size === 1 && off.has("undefined")) return "undefined";
  for (const read of shown) {
    const other = passed.find(({ values }) => shared(offAt(read, values), ["undefined", "null"]).length > 0);
    if (other) return remark(read, other.site, other.values.includes("undefined") ? "`undefined`" : "`null`");
  }
  return "false";
}

function valuesAt({ workspace }: Survey, { given }: Site, flag: string): readonly ValueKind[] {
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
