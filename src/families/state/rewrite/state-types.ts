import { indentAt } from "../../../edit/code-style.js";
import { indented } from "../../../edit/comments.js";
import { declareBefore, interfaceToAlias } from "../../../edit/declarations.js";
import { insert } from "../../../edit/edits.js";
import { printTypeAlias, tagField, type UnionMember } from "../../../edit/union-type.js";
import { typeBindingOf } from "../../../semantics/type-names.js";
import { ts } from "../../../syntax/compiler.js";
import { contains, descendants, type ObjectType } from "../../../syntax/nodes.js";
import { bindingOf } from "../../../syntax/scopes.js";
import type { Draft } from "../plan/draft.js";
import type { StateNames } from "../plan/names.js";
import type { Changes } from "./changes.js";

/** The members of the union. A field's comments go on its payload, and a flag's on its variant. */
export function unionMembers(
  { union, model, payloadTypes }: Draft,
  names: StateNames,
  file: ts.SourceFile,
  comments: readonly (readonly string[])[],
): UnionMember[] {
  const { fields } = model.code;
  return union.variants.map(({ field, payload }, index) => {
    const variant = names.variants[index] ?? "";
    const isFlag = field !== undefined && fields[field]?.role === "flag";
    const isFirstToHold = (each: number): boolean =>
      union.variants.findIndex((other) => other.payload.includes(each)) === index;
    const held = payload.map((each) => ({
      name: fields[each]?.name ?? "",
      type: payloadTypes[each]?.text ?? "",
      comments: isFirstToHold(each) ? comments[each] : [],
    }));
    return { variant, fields: [tagField(names.tag, variant, file, isFlag ? comments[field] : []), ...held] };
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
export function declareAlias({ model, union }: Draft, names: StateNames, alias: NewAlias, changes: Changes): string {
  const owner = model.code.owner.node;
  const file = alias.above.getSourceFile();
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
  changes.elements.push(...members);
  changes.edits.push(insert(type.getSourceFile(), type.members.pos - 1, `${state} & `));
  if (ts.isInterfaceDeclaration(type)) changes.edits.push(...interfaceToAlias(type));
}
