import { DEFINED, NULLISH, shared, VALUE_KINDS, type ValueKind, without } from "../../../base/formula.js";
import { camelCase, wordsOf } from "../../../base/naming.js";
import type { PlanContext } from "../../../finding/family.js";
import { leftAlone } from "../../../finding/left-alone.js";
import type { Plan } from "../../../finding/plan.js";
import { isOnlyTested } from "../../../react/demand.js";
import type { PropRead } from "../../../react/prop-reads.js";
import { valuesOf } from "../../../semantics/value-kinds.js";
import { ts } from "../../../syntax/compiler.js";
import { contains, enclosingFunction, isThis, rootOf, wrapped } from "../../../syntax/nodes.js";
import { isNegation } from "../../../syntax/operators.js";
import type { PropsOwner } from "../read/candidates.js";
import { type CallSite, isOpen } from "../read/sites.js";
import type { Ladder } from "../table/ladders.js";
import { isLinkOrClick, variantNameOf } from "../table/names.js";
import { rungOf } from "../table/rungs.js";
import type { Payload, PropsDesign, Variant } from "./design.js";
import { migrationOf } from "./migration.js";
import { obstaclesIn } from "./obstacles.js";
import { canBeCertain } from "./payloads.js";
import { hindranceToUnion, sightingElsewhere } from "./plain-props.js";
import { type Survey, surveyOf } from "./survey.js";
import type { Sketch } from "./variants.js";
import { listed } from "./words.js";

/** A caller with more rows than this fits no union anyway. */
const MOST_ROWS = 64;

/** Optionals that presence tells apart. Only types change, so every caller must already fit one of the variants. */
export function planTagless(
  owner: PropsOwner,
  ladder: Ladder,
  { workspace, options, requested }: PlanContext,
): Plan<PropsDesign> {
  const names = ladder.selectors.map(({ name }) => name);
  const required = names.find((name) => !owner.members.get(name)?.questionToken);
  if (required !== undefined) {
    return leftAlone("not-exact", `\`${required}\` is required, and a union would let callers leave it out.`);
  }
  const survey = surveyOf(workspace, owner, names, []);
  if (names.some((name) => sightingElsewhere(survey, name)) || hindranceToUnion(survey, names)) {
    return leftAlone("not-followed", `Some uses cannot pass ${listed(names, "and")} as part of a union.`);
  }

  const retested = ladder.kind === "together" ? needlessTestIn(survey) : undefined;
  if (retested)
    return leftAlone(
      "reads-worse",
      `The compiler would refuse a test of \`${retested.prop}\`, which it would know to be there.`,
    );

  const sites = survey.sites.filter((site) => !isOpen(site));
  const rows = sites.flatMap((site) => rowsAt(survey, site, names));
  const groups = ladder.kind === "together" ? [names] : names.map((name) => [name]);
  const isGroup = (row: readonly string[], group: readonly string[]): boolean => row.join() === group.join();
  const stray = rows.find((row) => row.length > 0 && !groups.some((group) => isGroup(row, group)));
  if (stray) {
    return leftAlone(
      stray.length < names.length ? "not-exact" : "set-together",
      `A caller can pass ${listed(stray, "and")}${stray.length < names.length ? " alone" : " together"}.`,
    );
  }
  // The compiler matches "perhaps this one" to every variant that lacks it, those that need another too.
  if (groups.length > 1 && sites.some((site) => rowsAt(survey, site, names).length > 1)) {
    return leftAlone(
      "reads-worse",
      `A caller passes ${listed(names, "or")} only at times, which the compiler could not match to a union.`,
    );
  }
  const unused = groups.find((group) => !rows.some((row) => isGroup(row, group)));
  if (unused && !requested) return leftAlone("not-shown", `No caller passes ${listed(unused, "and")}.`);

  const rests = rows.some((row) => row.length === 0);
  const isShown =
    ladder.kind === "together" ? rests : !rests || options.style === "presence" || names.every(isLinkOrClick);
  if (!isShown && !requested) {
    return leftAlone(
      "not-shown",
      rests
        ? "Some callers pass none of them, and nothing else shows that they are one choice."
        : "Every caller passes them all.",
    );
  }

  const canRest = ladder.kind === "together" || rests || names.every((name) => ladder.chained.includes(name));
  const variants = [...groups, ...(canRest ? [[]] : [])].map((group) =>
    presenceVariantOf(survey, names, {
      name: nameOf(ladder, group),
      rungs: group.slice(0, 1).map(() => rungOf(group)),
      payloads: [],
    }),
  );

  const diagnostics = obstaclesIn(survey, []);
  if (!names.every(isLinkOrClick) && !requested && diagnostics.some(({ severity }) => severity === "blocked")) {
    return leftAlone(
      "not-followed",
      "Only its callers could show how they go together, and not all of them can be seen.",
    );
  }
  return migrationOf(
    { style: "presence", survey, selectors: ladder.selectors, variants, namedVariants: options.namedVariants },
    diagnostics,
  );
}

/** A test of a function that cannot be missing is an error, unless the compiler sees that same function used under it. */
export function needlessTestIn({ readers, selectors, owner, workspace }: Survey): PropRead | undefined {
  const reads = readers.flatMap(({ use }) => use.reads).filter(({ prop }) => selectors.includes(prop));
  const tests = reads.filter(({ node }) => isOnlyTested(node, workspace));
  return tests.find(({ prop, node }) => {
    const member = owner.members.get(prop);
    const isFunction =
      member !== undefined &&
      workspace.checkerFor(member.getSourceFile()).getTypeAtLocation(member).getNonNullableType().getCallSignatures()
        .length > 0;
    if (
      !isFunction ||
      isNegation(wrapped(node).parent) ||
      !tests.some((other) => other.prop !== prop && other.node.end <= node.pos)
    )
      return false;
    const scope = ts.findAncestor(node, (each) => ts.isStatement(each) || ts.isJsxExpression(each)) ?? node;
    return !reads.some(
      (use) =>
        use.prop === prop &&
        use.node.pos >= node.end &&
        contains(scope, use.node) &&
        (!isThis(rootOf(use.node)) || enclosingFunction(use.node) === enclosingFunction(node)),
    );
  });
}

function valuesAt({ workspace }: Survey, { given, node }: CallSite, name: string): readonly ValueKind[] {
  const entry = given.get(name);
  if (!entry?.value) return [entry ? "truthy" : "undefined"];
  const values = valuesOf(workspace, entry.value);
  const isChecked =
    workspace.projectOf(node.getSourceFile().fileName).strictNullChecks &&
    (workspace.typed || values.length < DEFINED.length);
  return isChecked || values.length === 1 ? values : shared(values, DEFINED);
}

/** The sets of props that the compiler takes a site to be able to give. */
export function rowsAt(survey: Survey, site: CallSite, names: readonly string[]): string[][] {
  return names.reduce<string[][]>(
    (rows, name) => {
      const values = valuesAt(survey, site, name);
      const given = shared(values, DEFINED).length > 0 ? rows.map((row) => [...row, name]) : [];
      return [...given, ...(values.includes("undefined") ? rows : [])].slice(0, MOST_ROWS);
    },
    [[]],
  );
}

function nameOf({ kind, selectors }: Ladder, [first]: readonly string[]): string {
  if (kind === "together")
    return camelCase([first === undefined ? "without" : "with", ...wordsOf(selectors[0]?.name ?? "")]);
  return first === undefined ? "default" : variantNameOf({ name: first, kind: "optional" });
}

/** A variant that has its rung's props, may have its other payloads, and lacks the rest of `fields`. */
export function presenceVariantOf(survey: Survey, fields: readonly string[], sketch: Sketch): Variant {
  const sites = survey.sites.filter((site) => !isOpen(site));
  const narrows = survey.selectors.every((name) => canBeCertain(survey, name));
  const on = sketch.rungs[0]?.selectors ?? [];
  const payloads = [...new Set([...on, ...sketch.payloads.map(({ name }) => name)])].map((name): Payload => {
    const required =
      on.includes(name) || sketch.payloads.some((each) => each.name === name && each.wanted === "required");
    const passesNull = sites.some((site) => valuesAt(survey, site, name).includes("null"));
    return { name, required, certain: required && narrows && !passesNull && canBeCertain(survey, name) };
  });
  const valuesOfField = (name: string): readonly ValueKind[] => {
    const payload = payloads.find((each) => each.name === name);
    if (!payload?.required) return payload ? VALUE_KINDS : ["undefined"];
    return payload.certain ? without(DEFINED, NULLISH) : DEFINED;
  };
  const facts = new Map(fields.map((name) => [name, valuesOfField(name)]));
  return { name: sketch.name, value: undefined, rungs: sketch.rungs, on, payloads, facts };
}
