import { without } from "../../../base/formula.js";
import type { Diagnostic } from "../../../finding/diagnostic.js";
import type { PlanContext } from "../../../finding/family.js";
import { definitionOf } from "../../../semantics/definitions.js";
import { typeBindingOf } from "../../../semantics/type-names.js";
import { ts } from "../../../syntax/compiler.js";
import { bindingOf, identifiersNamed } from "../../../syntax/scopes.js";
import { isRefusal, type Refusal, refusal } from "../machine/refusal.js";
import { type Field, isBusy, isFailure, tagAmong } from "../machine/rows.js";
import { countTagTests } from "../machine/tag-tests.js";
import { literal } from "../machine/values.js";
import type { StateVariant } from "../machine/variants.js";
import { type SharedUnion, sharedUnionOf, type SharedVariant, type VariantRole } from "../read/shared-union.js";
import type { StateDesign } from "./design.js";
import type { Draft } from "./draft.js";
import { isKeptUnderKey, type StoreUses } from "./model.js";
import { planReadings, type Reading, type SubjectPlan } from "./readings.js";
import { stateDiagnostic } from "./reasons.js";

/** A variant of the shared type that one of the draft's takes. */
interface Match {
  local: StateVariant;
  shared: SharedVariant;
}

/** Loading state takes up the codebase's own type where it fits. Where it does not, a note says why. */
export function withSharedType<Uses extends StoreUses>(
  design: StateDesign<Uses>,
  { options, workspace }: PlanContext,
): { design: StateDesign<Uses>; note?: Diagnostic } {
  const { cluster, code } = design.draft.model;
  if (!options.sharedType || cluster.declared || cluster.rule === "mode-state" || tagAmong(code.fields))
    return { design };
  const fitted = fittedTo(sharedUnionOf(options.sharedType, workspace), design);
  if (!isRefusal(fitted)) return { design: fitted };
  return {
    design,
    note: stateDiagnostic("own-type", cluster.anchor, `It does not fit ${options.sharedType.name}: ${fitted.why}.`),
  };
}

function fittedTo<Uses extends StoreUses>(
  union: SharedUnion,
  { draft, names }: StateDesign<Uses>,
): StateDesign<Uses> | Refusal {
  const matches = matchesOf(draft, union);
  if (isRefusal(matches)) return matches;
  const text = typeText(draft, union, matches);
  if (typeof text !== "string") return text;
  const keys = names.keys.map(
    (own, field) => matches.find(({ local }) => local.payload.includes(field))?.shared.payloads[0]?.name ?? own,
  );
  const clash = whyNamesClash(draft, union);
  if (clash) return clash;
  const unused = without(
    union.variants,
    matches.map(({ shared }) => shared),
  );
  const widened = withUnusedVariants(draft, unused);
  if (!widened)
    return refusal("not-exact", `a read would no longer be narrowed, once the state can be "${unused[0]?.value}"`);

  const variants = [...matches.map(({ shared }) => shared), ...unused].map(({ value }) => value);
  const voids = matches.map(({ local, shared }) => (local.payload.length === 0 ? shared.payloads[0]?.name : undefined));
  return { draft: widened, names: { ...names, tag: union.tag, variants, keys, voids }, shared: { union, text } };
}

function matchesOf({ union: { variants }, model }: Draft, union: SharedUnion): Match[] | Refusal {
  const matches: Match[] = [];
  for (const local of variants) {
    const role = roleOfVariant(local, model.code.fields);
    const shared = union.variants.find((each) => each.role === role);
    if (!shared || matches.some((match) => match.shared === shared))
      return refusal("not-exact", `there is no variant for "${local.name}"`);
    const [payload, another] = shared.payloads;
    const mayBeVoid = union.parameters.some(({ name }) => name === payload?.type);
    if (
      another ||
      local.payload.length > shared.payloads.length ||
      (payload && local.payload.length === 0 && !mayBeVoid)
    )
      return refusal("not-exact", `"${local.name}" has other payloads than "${shared.value}"`);
    matches.push({ local, shared });
  }
  const held = variants.flatMap(({ payload }) => payload);
  return new Set(held).size < held.length ? refusal("not-exact", "two variants hold the same payload") : matches;
}

function roleOfVariant({ field, name }: StateVariant, fields: readonly Field[]): VariantRole {
  const own = fields[field ?? -1];
  if (!own) return name === "success" ? "success" : "idle";
  return isFailure(own) ? "error" : isBusy(own) ? "loading" : "success";
}

/** The type with its arguments. One that only an unused variant has is `never`, and one with nothing to hold is `void`. */
function typeText({ payloadTypes }: Draft, union: SharedUnion, matches: readonly Match[]): string | Refusal {
  const given = new Map<string, string>();
  for (const { local, shared } of matches) {
    const [payload] = shared.payloads;
    if (!payload) continue;
    const text = payloadTypes[local.payload[0] ?? -1]?.text ?? "void";
    const wanted = union.parameters.some(({ name }) => name === payload.type)
      ? (given.get(payload.type) ?? text)
      : payload.type;
    if (wanted !== text)
      return refusal("not-exact", `its \`${payload.name}\` is \`${wanted}\`, and here that is \`${text}\``);
    given.set(payload.type, text);
  }
  const texts = union.parameters.map(({ name, fallback }) => given.get(name) ?? fallback ?? "never");
  const needed = texts.findLastIndex((text, index) => text !== union.parameters[index]?.fallback) + 1;
  return needed > 0 ? `${union.name}<${texts.slice(0, needed).join(", ")}>` : union.name;
}

function whyNamesClash({ model }: Draft, union: SharedUnion): Refusal | undefined {
  const { owner, types } = model.code;
  const keys = [union.tag, ...union.variants.flatMap(({ payloads }) => payloads.map(({ name }) => name))];
  const key = isKeptUnderKey(model) ? undefined : keys.find((each) => model.holders.neighbours.has(each));
  if (key !== undefined) return refusal("not-exact", `\`${key}\` stands beside the state already`);
  const homes = new Set(
    [owner.node, ...model.declaredTypes.flatMap((type) => type ?? [])].map((node) => node.getSourceFile()),
  );
  const isTheirs = (name: ts.Identifier): boolean => {
    const binding = typeBindingOf(name) === name || bindingOf(name) === name;
    const home = binding ? definitionOf(types.workspace, name, "type")?.getSourceFile().fileName : union.path;
    return (
      home === union.path ||
      (union.exists &&
        ts.isImportSpecifier(name.parent) &&
        home !== undefined &&
        types.workspace.importersOf(home).includes(union.path))
    );
  };
  return [...homes].flatMap((file) => identifiersNamed(file, union.name)).every(isTheirs)
    ? undefined
    : refusal("not-exact", `this file has another \`${union.name}\``);
}

/**
 * The compiler counts on the variants that this state never takes, so the tests must leave them out where a payload is
 * read. They go with whichever variant that has no payload makes the tests shortest.
 */
function withUnusedVariants<Uses extends StoreUses>(
  draft: Draft<Uses>,
  unused: readonly SharedVariant[],
): Draft<Uses> | undefined {
  const { model, union, payloadTypes } = draft;
  if (unused.length === 0) return draft;
  const blank = model.code.fields.map(({ cleared }) => (cleared.kind === "literal" ? cleared : literal(undefined)));
  const rows = [blank, ...union.variants.filter(({ payload }) => payload.length === 0).map(({ row }) => row)];
  const readingsOf = (subjects: readonly SubjectPlan[]): Reading[] => subjects.flatMap(({ readings }) => readings);
  const detours = (subjects: readonly SubjectPlan[]): number =>
    subjects.flatMap(({ derived }) => derived).length +
    readingsOf(subjects).filter(({ kind }) => kind === "picked").length;
  const length = ({ subjects }: Draft): number =>
    readingsOf(subjects).reduce((sum, each) => sum + (each.kind === "test" ? countTagTests(each.test) : 0), 0);
  const drafts = rows.flatMap((row): Draft<Uses>[] => {
    const more = unused.map(({ value }) => ({
      name: value,
      field: undefined,
      row,
      payload: [],
      optional: [],
      fills: [],
    }));
    const variants = [...union.variants, ...more];
    const nullable = payloadTypes.map((type) => type.nullable);
    const subjects = planReadings({
      model,
      variants,
      nullable,
      workspace: model.code.types.workspace,
      requested: true,
    });
    return isRefusal(subjects) || detours(subjects) > detours(draft.subjects)
      ? []
      : [{ ...draft, union: { ...union, variants }, subjects }];
  });
  return drafts.toSorted((a, b) => length(a) - length(b))[0];
}
