import type { DeclaredStates } from "../../../base/declared-states.js";
import { shared } from "../../../base/formula.js";
import type { Diagnostic } from "../../../finding/diagnostic.js";
import type { DeclareContext, Declared, Nomination, Owner } from "../../../finding/family.js";
import { commonDiagnostic } from "../../../finding/reasons.js";
import { type Component, staticDefaultsOf } from "../../../react/components.js";
import { type DeclaredProps, declaredPropsOf, type PropMember } from "../../../react/declared-props.js";
import { propsUseOf } from "../../../react/prop-reads.js";
import type { ts } from "../../../syntax/compiler.js";
import { bodyOf, kindOf, type PropsCluster, type PropsOwner, soleMembersOf } from "./candidates.js";
import { componentNamed } from "./fields.js";
import { oldPropsOf } from "./old-props.js";

/** Takes the place of nomination: any props that one type of the workspace declares can be a cluster. */
export function declareProps(
  owner: Owner,
  states: DeclaredStates,
  { workspace }: DeclareContext,
): Declared<PropsCluster & Nomination> | undefined {
  const component = componentNamed(owner);
  if (!component || states.tag !== undefined) return undefined;
  const declared = declaredPropsOf(workspace, component);
  if (states.fields.every((name) => declared.inUnions.has(name) && !declared.members.has(name))) return { kind: "met" };

  const members = soleMembersOf(declared);
  if (oldPropsOf(component, members).some((old) => shared(old.states.fields, states.fields).length > 0))
    return { kind: "met" };
  const named = new Map([...members].filter(([name]) => states.fields.includes(name)));
  const hasFlags = [...named.values()].some((member) => kindOf(member) === "flag");
  const { name, declaration } = component;
  const rule = hasFlags ? "flag-props" : "optional-props";
  const nomination: Nomination = {
    rule,
    owner: name,
    declaration,
    anchor: declaration,
    fields: states.fields,
    sharedMembers: [...named.values()],
    declared: states,
  };
  const [reason] = states.fields.flatMap((field) => misplaced(field, component, declared, named) ?? []);
  if (reason) return { kind: "refused", nomination, reason };

  const body = bodyOf(workspace, named, [propsUseOf(component)], [staticDefaultsOf(component) ?? []].flat());
  const props: PropsOwner = { component, declared, members, body, ladders: [] };
  return { kind: "cluster", cluster: { ...nomination, kind: "declared", props, states } };
}

/** A union stands in one type, so all its fields must come from there. */
function misplaced(
  field: string,
  component: Component,
  { members, inUnions, unread }: DeclaredProps,
  named: ReadonlyMap<string, PropMember>,
): Diagnostic | undefined {
  const refusal = (at: ts.Node | undefined, why: string): Diagnostic =>
    commonDiagnostic("cannot-declare", at ?? component.declaration, `\`${field}\` ${why}.`);
  const [member, again] = members.get(field) ?? [];
  const [[first, firstMember] = []] = named;
  if (inUnions.has(field)) return refusal(component.propsTypes[0], "is part of a union already");
  if (!member) return refusal(unread[0], "comes from a dependency's type, or from one that is computed");
  if (again) return refusal(again, "is declared twice");
  if (!named.has(field)) return refusal(member, "has a meaning of its own to React or the DOM");
  return member.parent === firstMember?.parent
    ? undefined
    : refusal(member, `is declared in another type than \`${first}\`, so there is no one place for the union`);
}
