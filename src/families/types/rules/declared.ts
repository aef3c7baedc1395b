import type { DeclaredStates, OwnerField } from "../../../base/declared-states.js";
import { without } from "../../../base/formula.js";
import type { DeclareContext, Declared, Owner } from "../../../finding/family.js";
import { commonDiagnostic } from "../../../finding/reasons.js";
import { ts } from "../../../syntax/compiler.js";
import { contains, type FunctionNode, memberName } from "../../../syntax/nodes.js";
import type { Workspace } from "../../../workspace/workspace.js";
import type { TypesCluster } from "../read/clusters.js";
import { type FieldHolder, type FieldSlot, findOwner, isSignature, slotOf } from "../read/fields/holders.js";
import { ownedType } from "../read/object-types.js";
import { isOptional, tagOf } from "../read/tags.js";

export function typeFieldsOf(owner: Owner, workspace: Workspace): OwnerField[] {
  return findOwner(owner, workspace)?.fields.map(({ field }) => field) ?? [];
}

/** Takes the place of nomination. A component's new tag is for the props family. */
export function declareType(
  owner: Owner,
  states: DeclaredStates,
  { workspace }: DeclareContext,
): Declared<TypesCluster> | undefined {
  const found = findOwner(owner, workspace);
  if (!found || (found.isComponent && states.tag === undefined)) return undefined;
  const fields = found.fields.filter(({ field }) => states.fields.includes(field.name));
  if (fields.every(({ isInUnion }) => isInUnion)) return { kind: "met" };

  const { declaration, fn } = found;
  const sharedMembers = fields.flatMap(({ nodes }) => nodes);
  const nomination = {
    sharedMembers,
    owner: owner.name,
    declaration,
    anchor: declaration,
    fields: states.fields,
    declared: states,
  };
  const slots = fields.flatMap((field) => slotOf(field, workspace) ?? []);
  const holder = holderOfSlots(slots, fn, workspace);
  const refused = (at: ts.Node | undefined, message: string): Declared<TypesCluster> => ({
    kind: "refused",
    nomination: { ...nomination, rule: states.tag === undefined ? "flag-fields" : "loose-tag" },
    reason: commonDiagnostic("cannot-declare", at ?? declaration, message),
  });
  const united = fields.find(({ isInUnion }) => isInUnion);
  if (united) return refused(united.nodes[0], `\`${united.field.name}\` is part of a union already.`);
  if (!holder)
    return refused(
      slots.at(-1)?.node,
      "These fields are not declared side by side, so there is no one place for the union.",
    );

  if (states.tag === undefined) {
    const payload = holder.kind === "parameters" ? slots.find(({ isFlag }) => !isFlag) : undefined;
    return payload
      ? refused(payload.node, `\`${payload.name}\` is a parameter of its own, which no type can tie to another.`)
      : { kind: "cluster", cluster: { ...nomination, rule: "flag-fields", holder, slots } };
  }
  const members = slots.map(({ node }) => node).filter(isSignature);
  const member = members.find(({ name }) => memberName(name) === states.tag);
  const tag = member && tagOf(member, workspace);
  if (holder.kind !== "type" || !tag)
    return refused(
      member,
      `\`${states.tag}\` is no member whose type lists its values: literals, an enum or a boolean.`,
    );
  if (members.length < 2) return refused(member, "No variant has a payload, so the tag says all that the union would.");
  const optionals = members.filter(isOptional);
  const filled = without(members, [...optionals, tag.member]);
  return {
    kind: "cluster",
    cluster: { ...nomination, rule: "loose-tag", type: holder.type, tags: [tag], optionals, filled },
  };
}

function holderOfSlots(
  slots: readonly FieldSlot[],
  fn: FunctionNode | undefined,
  workspace: Workspace,
): FieldHolder | undefined {
  const nodes = slots.map(({ node }) => node);
  if (fn && nodes.every(ts.isParameter)) return { kind: "parameters", fn };
  if (fn && nodes.every((node) => ts.isObjectLiteralExpression(node.parent) && contains(fn, node)))
    return { kind: "result", fn };
  const [parent, another] = new Set<ts.Node>(nodes.map((node) => node.parent));
  if (!parent || another || !(ts.isInterfaceDeclaration(parent) || ts.isTypeLiteralNode(parent))) return undefined;
  const unnamed = { node: parent, named: undefined, owner: "", declaration: parent, components: [] };
  return { kind: "type", type: ownedType(parent, workspace) ?? unnamed };
}
