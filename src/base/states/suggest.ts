import type { OwnerField } from "../declared-states.js";
import { camelCase, firstFree, wordsOf } from "../naming.js";
import { fieldCalled, resolveStates, variantNameOf } from "./resolve.js";
import { parseStates, quotedIfNeeded as word, StatesError } from "./syntax.js";

/** With more, they are hardly what one piece of work gives. */
const MOST_RESULTS = 2;

/** A declaration to start from, over some of an owner's fields. `undefined` where they make no union. */
export function suggestStates(some: readonly OwnerField[], all: readonly OwnerField[]): string | undefined {
  return [withFlags(some, all), withTag(some), byPresence(some, all)].find(
    (text) => text !== undefined && isValid(text, all),
  );
}

function withFlags(some: readonly OwnerField[], all: readonly OwnerField[]): string | undefined {
  const flags = some.filter(({ kind }) => kind === "flag");
  if (flags.length === 0) return undefined;
  const values = some.filter(({ kind }) => kind === "value");
  const payloadsOf = (flag: OwnerField): OwnerField[] =>
    values.filter(({ name }) => wordsOf(name)[0] === wordsOf(variantNameOf(flag.name)).join(""));
  const error = values.find(
    (value) => wordsOf(value.name).includes("error") && !flags.some((flag) => payloadsOf(flag).includes(value)),
  );
  const results = values.filter(
    (value) =>
      value !== error &&
      mayBeAbsent(value) &&
      value.holder === "cell" &&
      !flags.some((flag) => payloadsOf(flag).includes(value)),
  );
  return [
    restingName(flags, all),
    ...flags.map((flag) => selectedBy(flag, all) + inBrackets(payloadsOf(flag).map(({ name }) => word(name)))),
    ...(error ? [selectedBy(error, all) + inBrackets([word(error.name)])] : []),
    ...(results.length > 0 && results.length <= MOST_RESULTS
      ? [
          firstFree(["ready", "settled"], (name) => !fieldCalled(name, all)) +
            inBrackets(results.map(({ name }) => word(name))),
        ]
      : []),
  ].join(" | ");
}

function withTag(some: readonly OwnerField[]): string | undefined {
  const tag = some.find((field) => field.kind === "tag");
  const optionals = some.filter(mayBeAbsent);
  const [first] = optionals;
  if (!tag || !first) return undefined;
  const namedAfter = (value: string): OwnerField[] =>
    optionals.filter(({ name }) => wordsOf(name).some((each) => wordsOf(value).includes(each)));
  const owners = tag.values.filter((value) => namedAfter(value).length > 0);
  const variants =
    owners.length > 0
      ? owners.map((value) => word(value) + inBrackets(namedAfter(value).map(({ name }) => `${word(name)}?`)))
      : tag.values.slice(-1).map((value) => word(value) + inBrackets([`${word(first.name)}?`]));
  return `${word(tag.name)}: ${[...variants, "*"].join(" | ")}`;
}

function byPresence(some: readonly OwnerField[], all: readonly OwnerField[]): string | undefined {
  const optionals = some.filter(mayBeAbsent);
  if (optionals.length < 2) return undefined;
  return [restingName(optionals, all), ...optionals.map((field) => selectedBy(field, all))].join(" | ");
}

function mayBeAbsent(field: OwnerField): boolean {
  return field.kind === "value" && field.mayBeAbsent;
}

function restingName(some: readonly OwnerField[], all: readonly OwnerField[]): string {
  const names = some.every(({ holder }) => holder === "prop" || holder === "parameter") ? ["default"] : ["idle"];
  return firstFree([...names, "normal", "none"], (name) => !fieldCalled(name, all));
}

function selectedBy(field: OwnerField, all: readonly OwnerField[]): string {
  const name = variantNameOf(field.name);
  return fieldCalled(name, all) === field ? name : `${camelCase(wordsOf(field.name))}=${word(field.name)}`;
}

function inBrackets(payloads: readonly string[]): string {
  return payloads.length > 0 ? `(${payloads.join(", ")})` : "";
}

function isValid(text: string, fields: readonly OwnerField[]): boolean {
  try {
    resolveStates(parseStates(text), fields);
    return true;
  } catch (error) {
    if (error instanceof StatesError) return false;
    throw error;
  }
}
