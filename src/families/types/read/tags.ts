import { definitionOf } from "../../../semantics/definitions.js";
import { ts } from "../../../syntax/compiler.js";
import { memberName, unwrapped } from "../../../syntax/nodes.js";
import type { Workspace } from "../../../workspace/workspace.js";

export interface TagValue {
  /** The same for all ways to write the value: its JSON, or `undefined`. */
  key: string;
  name: string;
  /** As a type in the tag's file, a string in double quotes. */
  code: string;
}

/** A member whose type is a closed set of values. */
export interface Tag {
  member: ts.PropertySignature;
  name: string;
  values: readonly TagValue[];
}

export const LEFT_OUT: TagValue = { key: "undefined", name: "undefined", code: "undefined" };

const BOOLEANS = ["true", "false"].map((text) => ({ key: text, name: text, code: text }));

export function tagOf(member: ts.TypeElement, workspace: Workspace): Tag | undefined {
  const name = memberName(member.name);
  if (!ts.isPropertySignature(member) || !member.type || name === undefined) return undefined;
  const values = valuesOf(member.type, { workspace, file: member.getSourceFile(), within: [] });
  if (!values || values.length < 2 || new Set(values.map(({ key }) => key)).size < values.length) return undefined;
  return { member, name, values: member.questionToken ? [LEFT_OUT, ...values] : values };
}

export function isBooleanTag({ values }: Tag): boolean {
  return values.some(({ key }) => key === "true");
}

export type Optional = ts.PropertySignature | ts.MethodSignature;

/** Whether a member may be left out, or be `null` or `undefined`. */
export function isOptional(member: ts.TypeElement): member is Optional {
  if (memberName(member.name) === undefined) return false;
  if (ts.isMethodSignature(member)) return member.questionToken !== undefined;
  if (!ts.isPropertySignature(member) || !member.type) return false;
  const parts = ts.isUnionTypeNode(member.type) ? member.type.types : [member.type];
  const isEmpty = (part: ts.TypeNode): boolean => /^(null|undefined|never)$/.test(part.getText());
  return !parts.every(isEmpty) && (member.questionToken !== undefined || parts.some(isEmpty));
}

interface Scope {
  workspace: Workspace;
  file: ts.SourceFile;
  within: readonly ts.Node[];
}

function valuesOf(type: ts.TypeNode, scope: Scope): TagValue[] | undefined {
  if (type.kind === ts.SyntaxKind.BooleanKeyword) return BOOLEANS;
  if (ts.isParenthesizedTypeNode(type)) return valuesOf(type.type, scope);
  if (ts.isLiteralTypeNode(type)) return all([literalValue(type.literal)]);
  if (ts.isUnionTypeNode(type)) return all(type.types.map((each) => valuesOf(each, scope)))?.flat();
  if (ts.isIndexedAccessTypeNode(type)) return listedValues(type, scope);
  if (!ts.isTypeReferenceNode(type) || type.typeArguments || scope.within.includes(type)) return undefined;
  const definition = definitionOf(scope.workspace, type.typeName, "type");
  if (definition && ts.isTypeAliasDeclaration(definition))
    return valuesOf(definition.type, { ...scope, within: [...scope.within, type] });
  // An enum's members can be named only where the enum can.
  const isEnum = definition && ts.isEnumDeclaration(definition) && type.getSourceFile() === scope.file;
  return isEnum ? all(definition.members.map((member) => enumValue(member, type.getText()))) : undefined;
}

/** `(typeof LIST)[number]`, for a list that is written `as const`. */
function listedValues({ objectType, indexType }: ts.IndexedAccessTypeNode, scope: Scope): TagValue[] | undefined {
  const query = ts.isParenthesizedTypeNode(objectType) ? objectType.type : objectType;
  if (!ts.isTypeQueryNode(query) || indexType.kind !== ts.SyntaxKind.NumberKeyword) return undefined;
  const definition = definitionOf(scope.workspace, query.exprName, "value");
  const value =
    definition && ts.isVariableDeclaration(definition) && !definition.type ? definition.initializer : undefined;
  const list = value && ts.isAsExpression(value) && ts.isConstTypeReference(value.type) ? unwrapped(value) : undefined;
  return list && ts.isArrayLiteralExpression(list) ? all(list.elements.map(literalValue)) : undefined;
}

function literalValue(literal: ts.Node): TagValue | undefined {
  const key = literalKey(literal);
  if (key === undefined || key === "undefined") return undefined;
  return { key, name: ts.isStringLiteralLike(literal) ? literal.text : key, code: key };
}

/** The key of a value that is written out. */
export function literalKey(node: ts.Node): string | undefined {
  if (ts.isStringLiteralLike(node)) return JSON.stringify(node.text);
  if (ts.isNumericLiteral(node)) return node.text;
  if (ts.isIdentifier(node)) return node.text === "undefined" ? node.text : undefined;
  return node.kind === ts.SyntaxKind.TrueKeyword || node.kind === ts.SyntaxKind.FalseKeyword
    ? node.getText()
    : undefined;
}

function enumValue(member: ts.EnumMember, enumName: string): TagValue | undefined {
  const { name, initializer, parent } = member;
  const counts = parent.members.every((each) => !each.initializer);
  const key = initializer ? literalKey(initializer) : counts ? String(parent.members.indexOf(member)) : undefined;
  return key !== undefined && ts.isIdentifier(name)
    ? { key, name: name.text, code: `${enumName}.${name.text}` }
    : undefined;
}

/** The keys of all values that a type allows; `undefined` where they are not a closed set. */
export function keysOfType(type: ts.Type, checker: ts.TypeChecker): string[] | undefined {
  if (type.isUnion()) return all(type.types.map((each) => keysOfType(each, checker)))?.flat();
  if (type.isStringLiteral() || type.isNumberLiteral()) return [JSON.stringify(type.value)];
  return type.flags & (ts.TypeFlags.BooleanLiteral | ts.TypeFlags.Undefined) ? [checker.typeToString(type)] : undefined;
}

function all<Item>(items: readonly (Item | undefined)[]): Item[] | undefined {
  const present = items.filter((item) => item !== undefined);
  return present.length === items.length ? present : undefined;
}
