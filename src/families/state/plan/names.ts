import {
  camelCase,
  capitalized,
  firstFree,
  pascalCase,
  spellVariant,
  stateNameOf,
  wordsOf,
} from "../../../base/naming.js";
import { type CodeStyle, quoted } from "../../../edit/code-style.js";
import type { PlanContext } from "../../../finding/family.js";
import { cellsByOwner, isHook, type StateOwner } from "../../../react/cells.js";
import { nameOfFunction } from "../../../semantics/functions.js";
import { isGlobalName } from "../../../semantics/globals.js";
import { ts } from "../../../syntax/compiler.js";
import { enclosingFunction } from "../../../syntax/nodes.js";
import { identifiersNamed, isNameFree } from "../../../syntax/scopes.js";
import { type Field, isPayload, tagAmong } from "../machine/rows.js";
import { truthOf } from "../machine/values.js";
import { subjectOf } from "../machine/variants.js";
import { verbOf } from "../machine/verbs.js";
import { loneViewOf, shownBy } from "../machine/view-words.js";
import type { Assignment } from "../read/writes.js";
import type { Draft } from "./draft.js";
import { isKeptUnderKey, type Model } from "./model.js";

export interface StateNames {
  tag: string;
  variants: string[];
  /** The enum that an existing tag's values are members of. */
  enumName?: string;
  /** By field: its key in the union. */
  keys: string[];
  /** By variant: the key of a payload that the shared type requires, and that holds nothing here. */
  voids?: readonly (string | undefined)[];
  type: string;
  /** The variable; where writes are merged, the key under which the union is kept. */
  state: string;
  setter: string;
  /** An updater's parameter. */
  previous: string;
}

/** Words that say nothing of what is loaded. */
const VAGUE = /^(data|results?|response|value|items?|content|state|info|details|list|message|text|url|id)$/;

const ANY_WORK = /^(loading|pending|busy|fetching|in|progress|flight|is)$/;

/** The variable stands in every read and write, so a longer name is cut to its last words. */
const LONGEST_STEM = 3;

export function namesFor(draft: Draft, { options, names: chosen }: PlanContext): StateNames {
  const { model, union } = draft;
  const { holder, hasSiblings } = model.cluster;
  const isKeyed = isKeptUnderKey(model);
  const file = holder.node.getSourceFile();
  const taken = new Set([
    ...model.code.fields.filter(({ role }) => role !== "flag").map(({ name }) => name),
    ...(isKeyed ? [] : model.holders.neighbours),
  ]);
  const wanted = chosen.tag ?? options.discriminant;
  const existing = model.code.fields.find((field) => field.role === "tag");
  const stems = stemsOf(draft);
  const ownerWords = ownerWordsOf(holder);
  const typeNames = [
    ...stems,
    [...new Set([...ownerWords, ...(stems[0] ?? [])])].filter((word) => word !== "state"),
  ].map((words) => `${pascalCase(words)}State`);
  const stateNames = [
    ...(hasSiblings || isSideState(model) ? [] : ["state"]),
    ...stems
      .flatMap((words) => [...(words.length > LONGEST_STEM ? [words.slice(-2)] : []), words])
      .map((words) => `${camelCase(words)}State`),
  ];
  const isFree = (name: string): boolean =>
    isNameFree(name, holder.node) && isNameFree(`set${capitalized(name)}`, holder.node);
  const isKeyFree = (name: string): boolean => isNameFree(name, holder.node) && !model.declaredNames.includes(name);
  const hasBusyFlag = model.code.fields.some((field) => field.role === "flag" && field.meaning === "busy");
  const isOneOfMany = hasSiblings || model.declaredNames.includes("request");
  const keyNames = [
    ...(isOneOfMany ? stems.map((words) => `${camelCase(words)}Request`) : []),
    hasBusyFlag || existing ? "request" : "outcome",
    "progress",
  ];
  const state = isKeyed ? firstFree(keyNames, isKeyFree) : firstFree(stateNames, isFree);
  const keyType = pascalCase([...new Set([...(isOneOfMany ? [] : ownerWords), ...wordsOf(state)])]);
  return {
    tag:
      existing?.name ??
      firstFree([...(wanted ? [wanted] : []), "status", "variant", "kind", "mode"], (name) => !taken.has(name)),
    variants: union.variants.map(({ name }) => (existing ? name : spellVariant(name, options.tagCase, chosen))),
    enumName: existing?.values[0]?.of,
    keys: model.code.fields.map(({ name }) => name),
    type: firstFree(
      isKeyed ? [keyType, `${keyType}State`] : typeNames,
      (name) => identifiersNamed(file, name).length === 0 && !isGlobalName(name),
    ),
    state,
    setter: `set${capitalized(state)}`,
    previous: firstFree(usesShortName(file) ? ["prev", "previous"] : ["previous", "prev"], (name) =>
      identifiersNamed(file, name).every(isLocalParameter),
    ),
  };
}

function ownerWordsOf({ name }: StateOwner): string[] {
  return wordsOf(name.replace(/^use(?=[A-Z])|(?<=.)(Provider|Store|Slice)$/g, ""));
}

/** A few cells that are all named after one thing, among more that are not. `state` would claim them all. */
function isSideState({ code: { fields, owner } }: Model): boolean {
  const [, cells = []] =
    cellsByOwner(owner.node.getSourceFile(), "useState").find(([{ node }]) => node === owner.node) ?? [];
  if (loneViewOf(fields)) return cells.length > fields.length;
  return subjectOf(fields).length > 0 && cells.length > 2 * fields.length;
}

/** What the state is about, best first: the data that it holds, the work that its flag names, its owner. */
function stemsOf({ model }: Draft): string[][] {
  const { holder, rule } = model.cluster;
  const { fields } = model.code;
  const owner = ownerWordsOf(holder);
  const data = fields
    .filter(({ role, name }) => role === "data" && !VAGUE.test(name) && !/error|message/i.test(name))
    .map(({ name }) => wordsOf(name));
  const flags = fields
    .filter((field) => field.role === "flag" && field.meaning === "busy")
    .map(({ name }) => wordsOf(stateNameOf(name)));
  const isVague = flags.every((words) => words.every((word) => ANY_WORK.test(word)));
  const work = tagAmong(fields)
    ? operationNameOf(model)
    : flags.length === 1
      ? [...(isVague ? operationNameOf(model) : []), ...flags.map(workOf)]
      : [];
  if (rule === "mode-state") return [...viewStemsOf(fields), owner, [...owner, "mode"]];
  const isShared = isHook(holder) || model.exposure.kind === "exposed";
  return [
    ...(isShared && !model.cluster.hasSiblings ? [owner] : []),
    ...(data.length === 1 && !tagAmong(fields) ? data : []),
    ...work,
    ...(flags.length > 1 ? [["request"]] : []),
    owner,
  ]
    .map((words) => (words.length > 1 && words.at(-1) === "state" ? words.slice(0, -1) : words))
    .filter((words) => /^\p{L}/u.test(words[0] ?? ""));
}

function viewStemsOf(fields: readonly Field[]): string[][] {
  const lone = loneViewOf(fields);
  return lone ? [shownBy(lone.name, true), ["dialog"]].filter((words) => words.length > 0) : [];
}

/** `loadingUsers` is about the users; `saving` is about a save. */
function workOf(words: readonly string[]): string[] {
  const rest = words.filter((word) => !ANY_WORK.test(word));
  if (rest.length > 0) return rest.map(verbOf);
  return words.includes("loading") || words.includes("fetching") ? words.map(verbOf) : ["request"];
}

/** `handleSubmit` is about a submit, and `fetchGroups` about the groups: the one routine that raises the flag. */
function operationNameOf({ code }: Model): string[][] {
  const raises = ({ field, value }: Assignment): boolean =>
    !isPayload(code.fields[field]) && value.kind === "value" && truthOf(value.value) === true;
  const raising = [...code.writes.values()].filter((write) => write !== code.initial && write.arms.flat().some(raises));
  const [name, another] = new Set(raising.flatMap(({ node }) => enclosingFunction(node) ?? []).map(nameOfFunction));
  const words = wordsOf(name ?? "").filter(
    (word) => !/^(handle|on|do|fetch|load|get|generate|click|run|data|content|async)$/.test(word),
  );
  return name && !another && words.length > 0 && words.length < 4 && name !== code.owner.name ? [words] : [];
}

function usesShortName(file: ts.SourceFile): boolean {
  return identifiersNamed(file, "prev").length > 0;
}

/** Another updater's parameter cannot be in scope where a setter is called. */
function isLocalParameter(name: ts.Identifier): boolean {
  return (
    ts.findAncestor(
      name,
      (node) =>
        ts.isArrowFunction(node) &&
        node.parameters[0]?.name.getText() === name.text &&
        ts.isCallExpression(node.parent),
    ) !== undefined
  );
}

/** A variant's value as code. */
export function valueCodeOf({ variants, enumName }: StateNames, variant: number, quote: CodeStyle["quote"]): string {
  const name = variants[variant] ?? "";
  return enumName === undefined ? quoted(name, quote) : `${enumName}.${name}`;
}
