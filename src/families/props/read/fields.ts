import type { OwnerField } from "../../../base/declared-states.js";
import type { Owner } from "../../../finding/family.js";
import { type Component, componentsOf } from "../../../react/components.js";
import { declaredPropsOf } from "../../../react/declared-props.js";
import { propsUseOf } from "../../../react/prop-reads.js";
import { fieldOfTypes, typesOfMember } from "../../../semantics/fields.js";
import type { Workspace } from "../../../workspace/workspace.js";
import { kindOf } from "./candidates.js";

export function componentNamed({ name, file }: Owner): Component | undefined {
  return componentsOf(file).find((component) => component.name === name);
}

/** The props that the workspace declares, and those of a dependency's type that the body reads. */
export function propFieldsOf(owner: Owner, workspace: Workspace): OwnerField[] {
  const component = componentNamed(owner);
  if (!component) return [];
  const { members, inUnions, unread } = declaredPropsOf(workspace, component);
  const checker = workspace.checkerFor(owner.file);
  const whole = component.propsTypes.map((type) => checker.getTypeFromTypeNode(type));
  const read = unread.length > 0 ? propsUseOf(component).reads.map(({ prop }) => prop) : [];
  return [...new Set([...members.keys(), ...inUnions, ...read])].flatMap((name): OwnerField[] => {
    const [member] = members.get(name) ?? [];
    const kind = member && kindOf(member);
    const place = { name, holder: "prop" } as const;
    if (kind === "flag") return [{ ...place, kind }];
    const types = whole.flatMap((type) => typesOfMember(type, name, checker));
    if (!member && types.length === 0) return [];
    const field = fieldOfTypes(place, types, checker);
    const isValue = field.kind === "value" || (field.kind === "flag" && member !== undefined);
    return [isValue ? { ...place, kind: "value", mayBeAbsent: kind !== "required" } : field];
  });
}
