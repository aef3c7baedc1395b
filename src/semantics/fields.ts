import type { OwnerField } from "../base/declared-states.js";
import { isTypeScript } from "../base/paths.js";
import { ts } from "../syntax/compiler.js";
import type { Workspace } from "../workspace/workspace.js";

export function constituentsOf(type: ts.Type): readonly ts.Type[] {
  return type.isUnion() ? type.types : [type];
}

/** Whether a value of this type may have members that the type does not list: it is untyped, generic or indexed. */
export function mayHaveAnyMember(type: ts.Type): boolean {
  if (type.isUnionOrIntersection()) return type.types.some(mayHaveAnyMember);
  const open = ts.TypeFlags.Any | ts.TypeFlags.Unknown | ts.TypeFlags.NonPrimitive | ts.TypeFlags.Instantiable;
  // Such as `Omit<P, "a">`, which is the type of the rest of a generic object.
  const [source] = type.symbol?.declarations?.some(ts.isMappedTypeNode) ? (type.aliasTypeArguments ?? []) : [];
  const isGenericRest = source !== undefined && (source.flags & ts.TypeFlags.Instantiable) !== 0;
  return (type.flags & open) !== 0 || isGenericRest || type.getStringIndexType() !== undefined;
}

/** The members that a value of this type has in some file; `undefined` where it may have any. */
export function memberNamesOf(type: ts.Type, file: ts.SourceFile, workspace: Workspace): string[] | undefined {
  if (type.isUnionOrIntersection()) {
    const parts = type.types.map((part) => memberNamesOf(part, file, workspace));
    return parts.every((part) => part !== undefined) ? parts.flat() : undefined;
  }
  // In a scan, whatever comes from a dependency is `any`.
  const isUnloaded = (type.getStringIndexType() ?? type).flags & ts.TypeFlags.Any && !workspace.typed;
  if (isUnloaded && isTypeScript(file.fileName)) return [];
  if (mayHaveAnyMember(type)) return undefined;
  return type.flags & ts.TypeFlags.Object ? type.getProperties().map(({ name }) => name) : [];
}

/** The types of a member, in each part of a union that has it. */
export function typesOfMember(holder: ts.Type, name: string, checker: ts.TypeChecker): ts.Type[] {
  return constituentsOf(holder).flatMap((shape) => {
    const member = shape.getProperty(name);
    return member ? [checker.getTypeOfSymbol(member)] : [];
  });
}

/** What a declaration of states can make of something that has these types. */
export function fieldOfTypes(
  place: Pick<OwnerField, "name" | "holder">,
  types: readonly ts.Type[],
  checker: ts.TypeChecker,
): OwnerField {
  const all = types.flatMap(constituentsOf);
  const parts = all.filter(({ flags }) => !(flags & (ts.TypeFlags.Null | ts.TypeFlags.Undefined)));
  if (parts.length > 0 && parts.every(({ flags }) => flags & ts.TypeFlags.BooleanLike))
    return { ...place, kind: "flag" };
  const values = literalNamesOf(parts) ?? discriminantOf(parts, checker)?.values;
  return values
    ? { ...place, kind: "tag", values }
    : { ...place, kind: "value", mayBeAbsent: parts.length < all.length };
}

/** The member that has another string, or another member of an enum, in each of these object types. */
export function discriminantOf(
  parts: readonly ts.Type[],
  checker: ts.TypeChecker,
): { name: string; values: string[] } | undefined {
  if (parts.length < 2 || !parts.every(({ flags }) => flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection)))
    return undefined;
  return parts[0]?.getProperties().flatMap(({ name }) => {
    const values = literalNamesOf(parts.flatMap((part) => typesOfMember(part, name, checker)));
    return values?.length === parts.length ? [{ name, values }] : [];
  })[0];
}

function literalNamesOf(types: readonly ts.Type[]): string[] | undefined {
  const values = types.flatMap((type) => {
    if (!type.isStringLiteral() && !type.isNumberLiteral()) return [];
    return type.flags & ts.TypeFlags.EnumLiteral ? type.symbol.name : String(type.value);
  });
  return values.length > 0 && values.length === types.length ? [...new Set(values)] : undefined;
}
