import { groupBy } from "../../../base/collections.js";
import { habitsOf, requoted } from "../../../edit/code-style.js";
import { commentsOf, commentsWithin, dedented } from "../../../edit/comments.js";
import { uniteMembers } from "../../../edit/declarations.js";
import { code, type Edit, insert, replace, replaceSpan } from "../../../edit/edits.js";
import { removeStatements } from "../../../edit/removal.js";
import { type Field, fieldOf, type Member } from "../../../edit/union-type.js";
import { typeBindingOf, typeUsesOf } from "../../../semantics/type-names.js";
import { ts } from "../../../syntax/compiler.js";
import { calleeName, descendants, hasModifier } from "../../../syntax/nodes.js";
import { bindingOf, referencesTo } from "../../../syntax/scopes.js";
import type { OwnedType } from "../read/object-types.js";
import type { Optional, Tag, TagValue } from "../read/tags.js";
import type { Construction } from "../read/type-uses.js";
import type { Shapes } from "../table/tag-shapes.js";
import { payloadField } from "./payload-type.js";

export interface MovedPayload {
  member: Optional;
  shapes: Shapes;
  /** The variants that need a filler if they do not have it. */
  namedIn: readonly string[];
}

/** The tag's values, with those together whose payloads are the same. */
export function alikeValues(tag: Tag, payloads: readonly MovedPayload[]): TagValue[][] {
  return [...groupBy(tag.values, (value) => JSON.stringify(payloadFields([value], payloads))).values()];
}

function payloadFields(values: readonly TagValue[], payloads: readonly MovedPayload[]): Field[] {
  const key = values[0]?.key ?? "";
  return payloads.flatMap(
    ({ member, shapes, namedIn }) => payloadField(member, shapes.get(key) ?? new Set(), namedIn.includes(key)) ?? [],
  );
}

/** Turns the type into a union with one member for each group of values. */
export function tightenType(
  type: OwnedType,
  tag: Tag,
  groups: readonly (readonly TagValue[])[],
  payloads: readonly MovedPayload[],
  namedVariants: boolean,
): { edits: Edit[]; declares: string[] } {
  const orphans = aliasesUsedOnlyBy(tag.member);
  const inner = [tag.member.type, ...orphans].flatMap((node) =>
    node ? commentsWithin(node).map((span) => dedented(node.getSourceFile(), span)) : [],
  );
  const comments = [...orphans.flatMap(commentsOf), ...(fieldOf(tag.member).comments ?? []), ...inner];
  const members = groups.map((values): Member => ({
    variant: values.map(({ name }) => name).join(" or "),
    fields: [{ ...tagField(tag, values), comments }, ...payloadFields(values, payloads)],
  }));
  const united = uniteMembers(type.node, {
    moved: [tag.member, ...payloads.map(({ member }) => member)],
    unions: [withCommentsOnce(members)],
    namedAfter: namedVariants ? (type.named?.name.text ?? `${type.owner}Props`) : undefined,
  });
  return { ...united, edits: [...united.edits, ...removeStatements(orphans, { moved: orphans })] };
}

function tagField({ member }: Tag, values: readonly TagValue[]): Field {
  const { quote } = habitsOf(member.getSourceFile());
  const written = values.filter(({ key }) => key !== "undefined").map((value) => requoted(value.code, quote));
  return { ...fieldOf(member), type: written.join(" | ") || "undefined", optional: written.length < values.length };
}

function withCommentsOnce(members: readonly Member[]): Member[] {
  const commented = new Set<string>();
  const once = (field: Field): Field => {
    if (commented.has(field.name)) return { ...field, comments: [] };
    if (field.comments?.length) commented.add(field.name);
    return field;
  };
  return members.map((member) => ({ ...member, fields: member.fields.map(once) }));
}

/** A private alias for the tag's values is left unused once the members spell them out. */
function aliasesUsedOnlyBy(member: ts.PropertySignature): ts.TypeAliasDeclaration[] {
  return descendants(member, ts.isTypeReferenceNode).flatMap(({ typeName }) => {
    const alias = ts.isIdentifier(typeName) ? typeBindingOf(typeName)?.parent : undefined;
    const isPrivate = alias && ts.isTypeAliasDeclaration(alias) && !hasModifier(alias, ts.SyntaxKind.ExportKeyword);
    return isPrivate && typeUsesOf(alias.name).length === 1 ? [alias] : [];
  });
}

export function dropDefault(element: ts.BindingElement): Edit {
  return replaceSpan(element.getSourceFile(), { start: element.name.end, end: element.end }, "");
}

/** Which argument each of these infers its type argument from. */
const INFERS_FROM = new Map([
  ["useState", 0],
  ["useRef", 0],
  ["createContext", 0],
  ["reduce", 1],
]);

/** `const first: T = {…}` is narrowed to one member of a union, so `useState(first)` must now be told `T`. */
export function pinTypeArguments(constructions: readonly Construction[]): Edit[] {
  return constructions.flatMap(({ list }) => {
    const variable = list.node.parent;
    if (!ts.isVariableDeclaration(variable) || !ts.isIdentifier(variable.name) || !bindingOf(variable.name)) return [];
    const { type } = variable;
    return referencesTo(variable.name).flatMap((use) => {
      const { parent } = use;
      if (!type) return [];
      if (ts.isVariableDeclaration(parent) && !parent.type && !(parent.parent.flags & ts.NodeFlags.Const)) {
        return [insert(parent.getSourceFile(), parent.name.end, code`: ${type}`)];
      }
      const infers =
        ts.isCallExpression(parent) &&
        !parent.typeArguments &&
        parent.arguments[INFERS_FROM.get(calleeName(parent) ?? "") ?? -1] === use;
      return infers ? [insert(parent.getSourceFile(), parent.expression.end, code`<${type}>`)] : [];
    });
  });
}

/** Where every variant has been ruled out it is now the value that is `never`, and that has no tag to read. */
export function checkWholeForNever(read: ts.Node): Edit[] {
  const { parent } = read;
  const claimed = ts.isSatisfiesExpression(parent) || ts.isVariableDeclaration(parent) ? parent.type : undefined;
  const isCheck = claimed?.kind === ts.SyntaxKind.NeverKeyword && ts.isPropertyAccessExpression(read);
  return isCheck ? [replace(read, read.expression)] : [];
}
