import { isProgressName } from "../../../base/flag-words.js";
import { allOf, isSatisfiable, negated, NULLISH, shared, UNKNOWN, type ValueKind } from "../../../base/formula.js";
import { formulaOf, literalKindOf, valueFormulaOf } from "../../../semantics/conditions.js";
import { isReference } from "../../../semantics/evaluation.js";
import { isFiller } from "../../../semantics/fillers.js";
import { valuesAllowedBy, valuesOf, valuesOfType } from "../../../semantics/value-kinds.js";
import { ts } from "../../../syntax/compiler.js";
import type { PropsOwner } from "../read/candidates.js";
import { type CallSite, isOpen } from "../read/sites.js";
import { type Body, factsWhere, isLive, propNamed, readsOf, type Selector } from "../table/body.js";
import { outcomesOf } from "../table/callers.js";
import { isHandler, isNamedAfter } from "../table/names.js";
import { type Outcome, rowOf, withRungs } from "../table/rungs.js";
import {
  armOf,
  atomReaderAt,
  type Caller,
  needsConstant,
  type PayloadOwners,
  selectorsOn,
  valueWhere,
} from "./callers.js";
import { outcomesPicking, type Payload, type Variant } from "./design.js";
import type { Survey } from "./survey.js";

/** The props that the body reads in one variant only, each with that variant's selector. */
export function payloadOwnersOf(owner: PropsOwner, body: Body, selectors: readonly Selector[]): PayloadOwners {
  const names = selectors.map(({ name }) => name);
  const home = owner.members.get(names[0] ?? "")?.parent;
  const rival = new Set(
    owner.ladders
      .filter(({ kind }) => kind !== "together")
      .flatMap((ladder) => ladder.selectors.map(({ name }) => name)),
  );
  const owners = new Map<string, Outcome[]>();
  for (const { name, kind } of body.props) {
    if (kind === "flag" || rival.has(name) || owner.members.get(name)?.parent !== home) continue;
    const liveIn = [...names, undefined].filter((chosen) => isLive(body, name, factsWhere(selectors, rowOf(chosen))));
    const [only] = liveIn;
    const isData = only !== undefined || (kind === "optional" && names.some(isProgressName) && !isHandler(name));
    if (liveIn.length === 1 && isData) owners.set(name, liveIn);
  }
  return owners;
}

/** A required prop joins the union where it is named after its flag, or where some caller has nothing to give for it. */
export function isWorthMoving({ body, sites }: Survey, name: string, [flag]: readonly Outcome[]): boolean {
  if (propNamed(body, name)?.kind !== "required") return true;
  if (flag === undefined) return false;
  const fills = ({ given }: CallSite): boolean => {
    const [state, value] = [given.get(flag), given.get(name)?.value];
    const isOff = !state || (state.value !== undefined && literalKindOf(state.value) === "false");
    return isOff && value !== undefined && isFiller(value);
  };
  return isNamedAfter(name, flag) || sites.some(fills);
}

/** A payload is required only if every caller passes it there, and the body has no default for it. */
export function payloadOf(
  survey: Survey,
  callers: readonly Caller[],
  name: string,
  variant: Pick<Variant, "rungs">,
  wanted: "required" | "optional" | "as-passed",
): Payload {
  const { body } = survey;
  const selects = variant.rungs.length > 0 && variant.rungs.every(({ selectors }) => selectors.includes(name));
  const passings = passingsOf(survey, callers, name, variant);
  const prop = propNamed(body, name);
  const isExpected =
    wanted === "required" ||
    prop?.kind === "required" ||
    passings.length > 0 ||
    readsOf(body, name).every(({ demand }) => demand.truthy);
  const isAlwaysThere = passings.every(({ mayLack }) => !mayLack);
  const mayBeLeftOut = wanted === "optional" || (wanted === "as-passed" && prop?.fallback !== undefined);
  const required = selects || (isExpected && !mayBeLeftOut && isAlwaysThere);
  const isNeverNullish = passings.every(({ values }) => shared(values, NULLISH).length === 0);
  return { name, required, certain: required && isNeverNullish && canBeCertain(survey, name) };
}

/** What each caller that can end in a variant passes for one of its payloads there. */
export function passingsOf(
  survey: Survey,
  callers: readonly Caller[],
  name: string,
  variant: Pick<Variant, "rungs">,
): { caller: Caller; values: ValueKind[]; mayLack: boolean }[] {
  const { strictNullChecks } = survey.workspace.projectOf(survey.home.getSourceFile().fileName);
  const isDemanded = propNamed(survey.body, name)?.kind === "required";
  return callers
    .filter(({ site }) => !isOpen(site))
    .flatMap((caller) =>
      shared(outcomesOf(caller.choice), outcomesPicking(variant)).map((outcome) => {
        const values = valuesPassed(survey, caller, name, outcome);
        const mayBeUndefined = strictNullChecks && !isDemanded && values.includes("undefined");
        return { caller, values, mayLack: !caller.site.given.has(name) || mayBeUndefined };
      }),
    );
}

/** Whether the compiler rules out `null` and `undefined` once the prop's own `| null` and `?` are gone. */
export function canBeCertain({ workspace, owner, home }: Survey, name: string): boolean {
  const file = home.getSourceFile();
  const member = owner.members.get(name);
  if (!workspace.projectOf(file.fileName).strictNullChecks || !member) return false;
  if (ts.isMethodSignature(member) || !member.type) return ts.isMethodSignature(member);
  const hidesNullish = (type: ts.TypeNode): boolean =>
    shared(valuesAllowedBy(type), NULLISH).length > 0 &&
    shared(valuesOfType(workspace.checkerFor(file).getTypeFromTypeNode(type)), NULLISH).length > 0;
  const parts = ts.isUnionTypeNode(member.type) ? member.type.types : [member.type];
  return !parts.some((part) => !/^(null|undefined)$/.test(part.getText()) && hidesNullish(part));
}

/** What the value can be in that variant, as far as the compiler will see. */
function valuesPassed({ workspace }: Survey, caller: Caller, name: string, owner: Outcome): ValueKind[] {
  const entry = caller.site.given.get(name);
  if (!entry?.value) return [entry ? "truthy" : "undefined"];
  const value = valueWhere(entry.value, armOf(caller, owner), atomReaderAt(caller.site, workspace));
  const values = valuesOf(workspace, value);
  const direct = atomReaderAt(caller.site, workspace, false);
  const tested = new Map(
    [...caller.tests].map(([selector, { expression, asks }]) => {
      const isDefined = negated(valueFormulaOf(expression, ["undefined"], direct));
      return [selector, asks === "truthy" ? formulaOf(expression, direct) : asks === "defined" ? isDefined : UNKNOWN];
    }),
  );
  const isNamed = selectorsOn(caller, owner).includes(name) && needsConstant(caller, entry);
  if (!isReference(value) && !isNamed) return values;
  if (isNamed) {
    return values.filter(
      (kind) => kind !== "undefined" && (kind !== "null" || caller.tests.get(name)?.asks === "defined"),
    );
  }
  return values.filter((kind) =>
    isSatisfiable(allOf(armOf(caller, owner, withRungs(tested, caller.rungs)), valueFormulaOf(value, [kind], direct))),
  );
}
