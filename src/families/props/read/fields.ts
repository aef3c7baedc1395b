import type { Owner } from "../../../finding/family.js";
import { type Component, componentsOf } from "../../../react/components.js";
import { declaredPropsOf } from "../../../react/declared-props.js";
import { propsUseOf } from "../../../react/prop-reads.js";
import { ts } from "../../../syntax/compiler.js";
import type { Workspace } from "../../../workspace/workspace.js";
import type { Field } from "../../../base/declared-states.js";
import { kindOf } from "./candidates.js";

export function componentNamed({ name, file }: Owner): Component | undefined {
  return componentsOf(file).find((component) => component.name === name);
}

/** The props that the workspace declares, and those of a dependency's type that the body reads. */
export function propFieldsOf(owner: Owner, workspace: Workspace): Field[] {
  const component = componentNamed(owner);
  if (!component) return [];
  const { members, inUnions, unread } = declaredPropsOf(workspace, component);
  const checker = workspace.checkerFor(owner.file);
  const shapes = component.propsTypes.flatMap((type) => partsOfUnion(checker.getTypeFromTypeNode(type)));
  const read = unread.length > 0 ? propsUseOf(component).reads.map(({ prop }) => prop) : [];
  return [...new Set([...members.keys(), ...inUnions, ...read])].flatMap((name): Field[] => {
    const [member] = members.get(name) ?? [];
    const kind = member && kindOf(member);
    const common = { name, holder: "prop" } as const;
    if (kind === "flag") return [{ ...common, kind }];
    const types = shapes.flatMap((shape) => typesOfMember(shape, name, checker));
    if (!member && types.length === 0) return [];
    const isFlag = !member && types.every(({ flags }) => flags & ts.TypeFlags.BooleanLike);
    const values = tagValuesOf(types, checker);
    if (isFlag) return [{ ...common, kind: "flag" }];
    return [
      values ? { ...common, kind: "tag", values } : { ...common, kind: "value", mayBeAbsent: kind !== "required" },
    ];
  });
}

function partsOfUnion(type: ts.Type): readonly ts.Type[] {
  return type.isUnion() ? type.types : [type];
}

/** Less `null` and `undefined`. */
function typesOfMember(shape: ts.Type, name: string, checker: ts.TypeChecker): ts.Type[] {
  const member = shape.getProperty(name);
  const types = member ? partsOfUnion(checker.getTypeOfSymbol(member)) : [];
  return types.filter(({ flags }) => !(flags & (ts.TypeFlags.Undefined | ts.TypeFlags.Null)));
}

/** The values of a closed set, or those of the tag of a union of objects. */
function tagValuesOf(types: readonly ts.Type[], checker: ts.TypeChecker): string[] | undefined {
  const own = literalValuesOf(types);
  if (own || types.length < 2 || !types.every(({ flags }) => flags & ts.TypeFlags.Object)) return own;
  return types[0]
    ?.getProperties()
    .map(({ name }) => literalValuesOf(types.flatMap((type) => typesOfMember(type, name, checker))))
    .find((values) => values?.length === types.length);
}

function literalValuesOf(types: readonly ts.Type[]): string[] | undefined {
  const values = types.flatMap((type) => {
    if (type.flags & ts.TypeFlags.EnumLiteral) return [type.symbol.name];
    return type.isStringLiteral() ? [type.value] : [];
  });
  return values.length > 0 && values.length === types.length ? [...new Set(values)] : undefined;
}
