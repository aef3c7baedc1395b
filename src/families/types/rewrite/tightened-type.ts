import { codeStyleOf, requoted } from "../../../edit/code-style.js";
import { commentsOf, commentsWithin, dedented } from "../../../edit/comments.js";
import { uniteMembers } from "../../../edit/declarations.js";
import { rewriteDerivedTypes } from "../../../edit/derived-types.js";
import { code, type Edit, insert, replace, replaceSpan } from "../../../edit/edits.js";
import { withImports } from "../../../edit/imports.js";
import { dropGuard } from "../../../edit/narrowing.js";
import { removeOrphans } from "../../../edit/orphans.js";
import { removeElements, removeStatements } from "../../../edit/removal.js";
import { type TypeField, typeFieldOf, type UnionMember } from "../../../edit/union-type.js";
import type { PlanContext, Rewrite } from "../../../finding/family.js";
import { typeBindingOf, typeUsesOf } from "../../../semantics/type-names.js";
import { ts } from "../../../syntax/compiler.js";
import { calleeName, descendants, hasModifier } from "../../../syntax/nodes.js";
import { bindingOf, referencesTo } from "../../../syntax/scopes.js";
import type { TightenedType } from "../plan/design.js";
import { payloadFields } from "../plan/union-members.js";
import type { Tag, TagValue } from "../read/tags.js";

export function rewriteTightenedType(design: TightenedType, { workspace, options }: PlanContext): Rewrite {
  const path = design.type.node.getSourceFile().fileName;
  const derived = rewriteDerivedTypes(design.derived);
  const own = uniteType(design, options.namedVariants);
  const edits = [
    ...derived.edits,
    ...own.edits,
    ...design.needlessGuards.flatMap(dropGuard),
    ...design.idleDefaults.map(dropDefault),
    ...pinTypeArguments(design.constructions.map(({ list }) => list.node)),
    ...removeElements(design.fillers),
    ...removeOrphans(design.fillers, workspace),
    ...design.neverChecks.map((read) => replace(read, read.expression)),
  ];
  return {
    edits: withImports(workspace, edits),
    declares: [...derived.declares, ...own.declares.map((name) => ({ path, name }))],
    tags: design.switchable,
  };
}

/** Turns the type into a union with one member for each group of values. */
function uniteType(
  { type, tag, groups, moved: payloads }: TightenedType,
  namedVariants: boolean,
): { edits: Edit[]; declares: string[] } {
  const orphans = aliasesUsedOnlyBy(tag.member);
  const inner = [tag.member.type, ...orphans].flatMap((node) =>
    node ? commentsWithin(node).map((span) => dedented(node.getSourceFile(), span)) : [],
  );
  const comments = [...orphans.flatMap(commentsOf), ...(typeFieldOf(tag.member).comments ?? []), ...inner];
  const members = groups.map((values): UnionMember => ({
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

function tagField({ member }: Tag, values: readonly TagValue[]): TypeField {
  const { quote } = codeStyleOf(member.getSourceFile());
  const written = values.filter(({ key }) => key !== "undefined").map((value) => requoted(value.code, quote));
  return { ...typeFieldOf(member), type: written.join(" | ") || "undefined", optional: written.length < values.length };
}

function withCommentsOnce(members: readonly UnionMember[]): UnionMember[] {
  const commented = new Set<string>();
  const once = (field: TypeField): TypeField => {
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

function dropDefault(element: ts.BindingElement): Edit {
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
export function pinTypeArguments(literals: readonly ts.Node[]): Edit[] {
  return literals.flatMap(({ parent: variable }) => {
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
