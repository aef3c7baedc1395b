import { wordsOf } from "../../../base/naming.js";
import type { Rule } from "../../../finding/family.js";
import { ts } from "../../../syntax/compiler.js";
import { memberName } from "../../../syntax/nodes.js";
import { identifiersNamed } from "../../../syntax/scopes.js";
import type { Workspace } from "../../../workspace/workspace.js";
import { filledMembersOf } from "../plan/fillers.js";
import type { LooseTagCluster } from "../read/clusters.js";
import { objectTypesOf, type OwnedType, ownedType } from "../read/object-types.js";
import { isBooleanTag, isOptional, type Optional, type Tag, tagOf } from "../read/tags.js";

/** Outside props, such a flag is the business of the rules for state, which put a tag in its place. */
const WORK_UNDER_WAY = /^(loading|pending|fetching|saving|submitting|busy)$/;
const USUAL_TAG = /^(type|kind|status|mode|variant|state|action|ok|success)$/;

export const looseTag: Rule<LooseTagCluster> = {
  name: "loose-tag",
  mayMatch: (text) => /\?\s*[:(<]|\b(null|undefined|void)\b/.test(text),
  nominate: (file, { workspace }) => objectTypesOf(file).flatMap((node) => clusterOf(node, workspace) ?? []),
};

function clusterOf(node: OwnedType["node"], workspace: Workspace): LooseTagCluster | undefined {
  const optionals = node.members.filter(isOptional);
  const mayBeProps = node.getSourceFile().languageVariant === ts.LanguageVariant.JSX;
  if (optionals.length === 0 && !mayBeProps) return undefined;
  const candidates = node.members
    .flatMap((member) => tagOf(member, workspace) ?? [])
    .filter(
      (tag) =>
        (mayBeProps && !isBooleanTag(tag)) ||
        optionals.some((member) => member !== tag.member && (!isFlag(tag) || isForced(member))),
    );
  const type = candidates.length > 0 ? ownedType(node, workspace) : undefined;
  const filled = type
    ? filledMembersOf(
        type,
        candidates.filter((tag) => !isBooleanTag(tag)),
        workspace,
      )
    : [];
  const tags = candidates
    .filter((tag) => filled.length > 0 || optionals.some((member) => member !== tag.member))
    .filter((tag) => type?.components.length || !isBusyFlag(tag))
    .sort((a, b) => rank(b) - rank(a));
  if (!type || tags.length === 0) return undefined;
  const members = new Set([...tags.map(({ member }) => member), ...optionals]);
  const fields = [...members].flatMap(({ name }) => memberName(name) ?? []);
  return {
    rule: "loose-tag",
    owner: type.owner,
    declaration: type.declaration,
    anchor: type.named ?? node,
    fields,
    sharedMembers: [...members],
    type,
    tags,
    optionals,
    filled,
  };
}

/** Optional booleans are everywhere, and few are tags. */
function isFlag(tag: Tag): boolean {
  return isBooleanTag(tag) && tag.member.questionToken !== undefined;
}

/** Whether the member's own file writes its name before a `!`, a `?.` or a cast. */
function isForced(member: Optional): boolean {
  const file = member.getSourceFile();
  return identifiersNamed(file, memberName(member.name) ?? "").some(({ end }) =>
    /^(!(?!=)|\?\.| as )/.test(file.text.slice(end, end + 4)),
  );
}

function isBusyFlag(tag: Tag): boolean {
  return isBooleanTag(tag) && wordsOf(tag.name).some((word) => WORK_UNDER_WAY.test(word));
}

function rank(tag: Tag): number {
  return 2 * Number(USUAL_TAG.test(wordsOf(tag.name).at(-1) ?? "")) + Number(!isBooleanTag(tag));
}
