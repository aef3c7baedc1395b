import { codeStyleOf, indentAt } from "../../../edit/code-style.js";
import { commentsWithin, indented } from "../../../edit/comments.js";
import { declareBefore, interfaceToAlias } from "../../../edit/declarations.js";
import { insert, replaceSpan } from "../../../edit/edits.js";
import { printTypeAlias, type TypeField, type UnionMember } from "../../../edit/union-type.js";
import { typeBindingOf } from "../../../semantics/type-names.js";
import { ts } from "../../../syntax/compiler.js";
import { contains, descendants, type ObjectType } from "../../../syntax/nodes.js";
import { bindingOf } from "../../../syntax/scopes.js";
import { indicesOf, isSet, valueIn } from "../machine/rows.js";
import { blankOf } from "../machine/shapes.js";
import { valueKey } from "../machine/values.js";
import type { StateDesign } from "../plan/design.js";
import type { Draft } from "../plan/draft.js";
import { type StateNames, valueCodeOf } from "../plan/names.js";
import type { Changes } from "./changes.js";
import { referToShared } from "./shared-type.js";

/** The members of the union. A field's comments go on its payload, and a flag's on its variant. */
export function unionMembers(
  { union, model, payloadTypes }: Draft,
  names: StateNames,
  file: ts.SourceFile,
  comments: readonly (readonly string[])[],
): UnionMember[] {
  const { fields } = model.code;
  const { exactOptionalPropertyTypes } = model.code.types.workspace.projectOf(file.fileName).compilerOptions;
  // Left out, it would be `undefined`, so any other blank is written.
  const optionalPayload = (field: number): Pick<TypeField, "type" | "optional"> => {
    const type = payloadTypes[field]?.orBlank ?? "";
    if (valueKey(blankOf(fields, field)) !== "undefined") return { type };
    return { type: exactOptionalPropertyTypes ? type : type.replace(/ \| undefined$/, ""), optional: true };
  };
  const homeOf = (flag: number): number => {
    const own = union.variants.findIndex(({ field }) => field === flag);
    return own === -1 ? union.variants.findIndex(({ row }) => isSet(valueIn(row, flag))) : own;
  };
  return union.variants.map(({ payload, optional }, index) => {
    const variant = names.variants[index] ?? "";
    const isFirstToHold = (each: number): boolean =>
      union.variants.findIndex((other) => other.payload.includes(each)) === index;
    const held = payload.map((each) => ({
      name: fields[each]?.name ?? "",
      ...(optional.includes(each) ? optionalPayload(each) : { type: payloadTypes[each]?.text ?? "" }),
      comments: isFirstToHold(each) ? comments[each] : [],
    }));
    const flags = indicesOf(fields, ({ role }) => role === "flag" || role === "tag").filter(
      (each) => homeOf(each) === index,
    );
    const tag = {
      name: names.tag,
      type: valueCodeOf(names, index, codeStyleOf(file).quote),
      comments: flags.flatMap((each) => comments[each] ?? []),
    };
    return { variant, fields: [tag, ...held] };
  });
}

export interface NewAlias {
  members: readonly UnionMember[];
  /** The statement above which it stands, unless it needs something that is declared inside the owner. */
  above: ts.Node;
  /** The owner's statement above which it stands in that case. */
  local: ts.Statement | undefined;
  exported: boolean;
  namedVariants: boolean;
}

/** Declares the union under its new name, and gives the text that refers to it. */
export function declareAlias(
  { draft: { model, union }, names, shared }: StateDesign,
  alias: NewAlias,
  changes: Changes,
): string {
  const owner = model.code.owner.node;
  const file = alias.above.getSourceFile();
  if (shared) return referToShared(shared, file, model.code.types.workspace, changes);
  const types = model.declaredTypes.filter(
    (type, field) => type && union.variants.some(({ payload }) => payload.includes(field)),
  );
  const mentioned = types.flatMap((type) =>
    type ? descendants(type.parent, ts.isIdentifier).filter((name) => contains(type, name)) : [],
  );
  const declarations = mentioned.flatMap(
    (name) => (ts.findAncestor(name, ts.isTypeQueryNode) ? bindingOf(name) : typeBindingOf(name))?.parent ?? [],
  );
  const inner = declarations.filter((declaration) =>
    ts.findAncestor(
      declaration.parent,
      (node) =>
        ts.isFunctionLike(node) ||
        ts.isClassLike(node) ||
        ts.isInterfaceDeclaration(node) ||
        ts.isTypeAliasDeclaration(node),
    ),
  );
  const parameters = [...new Set(inner.filter(ts.isTypeParameterDeclaration))].sort((a, b) => a.pos - b.pos);
  const isEntangled = parameters.some(
    ({ constraint }) =>
      constraint &&
      descendants(constraint.parent, ts.isTypeReferenceNode).some(
        ({ typeName }) => ts.isIdentifier(typeName) && contains(owner, typeBindingOf(typeName) ?? file),
      ),
  );
  const local =
    isEntangled || inner.length > inner.filter(ts.isTypeParameterDeclaration).length ? alias.local : undefined;
  const generic = local ? [] : parameters;
  const typeParameters = generic.map(({ name, constraint }) =>
    constraint ? `${name.text} extends ${constraint.getText()}` : name.text,
  );
  const printed = printTypeAlias(
    {
      name: names.type,
      typeParameters,
      exported: alias.exported && !local,
      parts: [{ kind: "union", members: alias.members }],
    },
    file,
    alias.namedVariants,
  );
  changes.edits.push(
    local
      ? insert(file, local.getStart(), indented(`${printed.text}\n`, indentAt(file, local.getStart())))
      : declareBefore(alias.above, printed.text),
  );
  changes.declare(alias.above, printed.declares);
  return generic.length > 0 ? `${names.type}<${generic.map(({ name }) => name.text).join(", ")}>` : names.type;
}

/** `{ loading; error; reload }` becomes `State & { reload }`. */
export function intersect(type: ObjectType, state: string, members: readonly ts.TypeElement[], changes: Changes): void {
  const file = type.getSourceFile();
  const brace = type.members.pos - 1;
  if (members.length === type.members.length && commentsWithin(type).length === 0)
    changes.edits.push(
      replaceSpan(file, { start: brace, end: brace + 1 }, state),
      replaceSpan(file, { start: brace + 1, end: type.end }, ""),
    );
  else {
    changes.elements.push(...members);
    changes.edits.push(insert(file, brace, `${state} & `));
  }
  if (ts.isInterfaceDeclaration(type)) changes.edits.push(...interfaceToAlias(type));
}
