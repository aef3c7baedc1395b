import { isVariantName } from "../choices.js";
import { closest } from "../closest.js";
import type { DeclaredPayload, DeclaredStates, DeclaredVariant, OwnerField } from "../declared-states.js";
import { camelCase, wordsOf } from "../naming.js";
import { StatesError, type Word, type WrittenStates, type WrittenVariant } from "./syntax.js";

interface Matched extends DeclaredVariant {
  at: Word;
}

/** Matches a declaration's names to an owner's fields. Throws a `StatesError`. */
export function resolveStates(written: WrittenStates, fields: readonly OwnerField[]): DeclaredStates {
  const tag = written.tag && fieldAt(written.tag, fields);
  const variants = tag ? valuesOf(tag, written, fields) : newVariants(written, fields);
  const named = variants.flatMap(({ selectors, payloads }) => [...selectors, ...payloads.map(({ field }) => field)]);
  return {
    text: written.text,
    tag: tag?.name,
    variants: variants.map(({ name, selectors, payloads }) => ({ name, selectors, payloads })),
    fields: [...new Set([...(tag ? [tag.name] : []), ...named])],
  };
}

/** The field that a variant's own name selects: `saving` gives `isSaving`. A flag goes before a value. */
export function fieldCalled(variant: string, fields: readonly OwnerField[]): OwnerField | undefined {
  const exact = fields.filter(({ name }) => areSameWords(name, variant));
  const found = [...exact, ...fields.filter(({ name }) => areSameWords(variantNameOf(name), variant))];
  return found.find(({ kind }) => kind === "flag") ?? found[0];
}

/** A field's name less `is`, `has` or `show`. */
export function variantNameOf(field: string): string {
  const [first = "", ...rest] = wordsOf(field);
  return camelCase(["is", "has", "show"].includes(first) && rest.length > 0 ? rest : [first, ...rest]);
}

/** Whatever `--tag-case` has made of them. */
export function areSameWords(a: string, b: string): boolean {
  return wordsOf(a).join("") === wordsOf(b).join("");
}

function fieldAt(word: Word, fields: readonly OwnerField[]): OwnerField {
  const field = fields.find(({ name }) => name === word.text);
  if (field) return field;
  const names = fields.map(({ name }) => name);
  const guess = fieldCalled(word.text, fields)?.name ?? closest(word.text, names);
  throw new StatesError(`there is no field \`${word.text}\``, word, guess);
}

function payloadsOf({ payloads }: WrittenVariant, fields: readonly OwnerField[]): DeclaredPayload[] {
  const repeated = repeatIn(payloads, (a, b) => a.field.text === b.field.text);
  if (repeated) throw new StatesError(`\`${repeated.field.text}\` stands twice in one variant`, repeated.field);
  return payloads.map(({ field, optional }) => ({ field: fieldAt(field, fields).name, optional }));
}

function repeatIn<Item>(items: readonly Item[], isSame: (earlier: Item, later: Item) => boolean): Item | undefined {
  return items.find((item, index) => items.slice(0, index).some((earlier) => isSame(earlier, item)));
}

function valuesOf(
  tag: OwnerField,
  { variants, others }: WrittenStates,
  fields: readonly OwnerField[],
): DeclaredVariant[] {
  const values = tag.kind === "tag" ? tag.values : tag.kind === "flag" ? ["true", "false"] : undefined;
  if (others && !values)
    throw new StatesError(`\`${tag.name}\` is no closed set of values, so \`*\` stands for nothing`, others);
  const repeated = repeatIn(variants, (a, b) => a.name.text === b.name.text);
  if (repeated) throw new StatesError(`\`${repeated.name.text}\` stands twice`, repeated.name);

  const listed = variants.map((variant): DeclaredVariant => {
    const { name, selectors, payloads } = variant;
    if (selectors[0]) throw new StatesError(`\`${tag.name}\` selects the variants, so none takes \`=\``, selectors[0]);
    if (values && !values.includes(name.text)) {
      const message = `\`${tag.name}\` has no value \`${name.text}\`, only ${values.join(", ")}`;
      throw new StatesError(message, name, closest(name.text, values));
    }
    const itself = payloads.find(({ field }) => field.text === tag.name);
    if (itself) throw new StatesError(`\`${tag.name}\` is the tag, and cannot be a payload too`, itself.field);
    return { name: name.text, selectors: [], payloads: payloadsOf(variant, fields) };
  });
  const rest = (values ?? []).filter((value) => !listed.some(({ name }) => name === value));
  return [...listed, ...rest.map((name) => ({ name, selectors: [], payloads: [] }))];
}

function newVariants({ text, variants, others }: WrittenStates, fields: readonly OwnerField[]): Matched[] {
  if (others) throw new StatesError("`*` stands for the other values of a tag, as in `kind: a(x) | *`", others);
  const matched = withOptionalSelectors(variants.map((variant) => matchedVariant(variant, fields)));
  assertOneResting(matched, fields);
  assertOneMeaning(matched);
  if (new Set(matched.map(({ name }) => name)).size < 2)
    throw new StatesError("a union needs two variants or more", { start: 0, end: text.length });
  return matched;
}

function matchedVariant(variant: WrittenVariant, fields: readonly OwnerField[]): Matched {
  const { name } = variant;
  if (!isVariantName(name.text))
    throw new StatesError("a variant's name starts with a letter, and has only letters, digits, `_` and `-`", name);
  const payloads = payloadsOf(variant, fields);
  const own = fieldCalled(name.text, fields);
  const selecting =
    variant.selectors.length > 0 ? variant.selectors.map((word) => fieldAt(word, fields)) : own && [own];
  if (!selecting) {
    const selectors = payloads.filter(({ optional }) => !optional).map(({ field }) => field);
    return { name: name.text, at: name, selectors, payloads };
  }
  const staying = [...new Set(selecting)]
    .filter((field) => field.kind !== "flag" && !payloads.some((payload) => payload.field === field.name))
    .map((field) => ({ field: field.name, optional: false }));
  const selectors = [...new Set(selecting.map((field) => field.name))];
  return { name: name.text, at: name, selectors, payloads: [...staying, ...payloads] };
}

/** Optional payloads select a variant only where a bare one rests already. */
function withOptionalSelectors(variants: readonly Matched[]): Matched[] {
  const hasBare = variants.some(({ selectors, payloads }) => selectors.length + payloads.length === 0);
  return variants.map((variant) =>
    hasBare && variant.selectors.length === 0
      ? { ...variant, selectors: variant.payloads.map(({ field }) => field) }
      : variant,
  );
}

function assertOneResting(variants: readonly Matched[], fields: readonly OwnerField[]): void {
  const resting = variants.filter(({ selectors }) => selectors.length === 0);
  const [first, second] = resting;
  if (!first || !second) return;
  const names = fields.map(({ name }) => variantNameOf(name));
  const misspelt = resting.find(({ name }) => closest(name, names) !== undefined);
  throw new StatesError(
    `no field selects ${resting.map(({ name }) => `\`${name}\``).join(" or ")}, and only one variant can be the resting one`,
    (misspelt ?? second).at,
    misspelt && closest(misspelt.name, names),
  );
}

function assertOneMeaning(variants: readonly Matched[]): void {
  const keyOf = (parts: readonly string[]): string => parts.toSorted().join();
  const shapeOf = ({ payloads }: Matched): string =>
    keyOf(payloads.map(({ field, optional }) => `${field} ${optional}`));
  const rests = ({ selectors }: Matched): boolean => selectors.length === 0;

  const twoMeanings = repeatIn(
    variants,
    (a, b) => areSameWords(a.name, b.name) && (a.name !== b.name || shapeOf(a) !== shapeOf(b) || rests(a) !== rests(b)),
  );
  if (twoMeanings) throw new StatesError(`\`${twoMeanings.name}\` has two meanings`, twoMeanings.at);
  const hidden = repeatIn(variants, (a, b) => keyOf(a.selectors) === keyOf(b.selectors));
  if (hidden) {
    const message = `\`${hidden.selectors.join("+")}\` selects an earlier variant already, so this one never holds`;
    throw new StatesError(message, hidden.at);
  }
}
