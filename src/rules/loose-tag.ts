import type { LooseTagNominee } from "../plan/types/nominees.js";
import { memberName } from "../project/syntax.js";
import type { Workspace } from "../project/workspace.js";
import { wordsOf } from "../states/naming.js";
import { objectTypesOf, type OwnedType, ownedType } from "../uses/types/object-types.js";
import { isBoolean, isOptional, type Tag, tagOf } from "../uses/types/tags.js";
import type { Rule } from "./rule.js";

/** Such a flag is the business of the rules for state and for props, which put a tag in its place. */
const WORK_UNDER_WAY = /^(loading|pending|fetching|saving|submitting|busy)$/;
const USUAL_TAG = /^(type|kind|status|mode|variant|state|action|ok|success)$/;

export const looseTag: Rule = {
  name: "loose-tag",
  mayMatch: (text) => /\?\s*[:(<]|\b(null|undefined)\b/.test(text),
  nominate: (file, { workspace }) => objectTypesOf(file).flatMap((node) => nomineeFor(node, workspace) ?? []),
};

function nomineeFor(node: OwnedType["node"], workspace: Workspace): LooseTagNominee | undefined {
  const optionals = node.members.filter(isOptional);
  if (optionals.length === 0) return undefined;
  const tags = node.members
    .flatMap((member) => tagOf(member, workspace) ?? [])
    .filter((tag) => mayBeTag(tag) && optionals.some((member) => member !== tag.member))
    .sort((a, b) => rank(b) - rank(a));
  const type = tags.length > 0 ? ownedType(node, workspace) : undefined;
  if (!type) return undefined;
  const members = new Set([...tags.map(({ member }) => member), ...optionals]);
  const fields = [...members].flatMap(({ name }) => memberName(name) ?? []);
  return {
    rule: "loose-tag",
    owner: type.owner,
    declaration: type.declaration,
    anchor: type.named ?? node,
    fields,
    type,
    tags,
    optionals,
  };
}

function mayBeTag(tag: Tag): boolean {
  return !isBoolean(tag) || (!tag.member.questionToken && !wordsOf(tag.name).some((word) => WORK_UNDER_WAY.test(word)));
}

function rank(tag: Tag): number {
  return 2 * Number(USUAL_TAG.test(wordsOf(tag.name).at(-1) ?? "")) + Number(!isBoolean(tag));
}
