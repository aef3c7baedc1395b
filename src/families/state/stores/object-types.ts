import { uniteMembers } from "../../../edit/declarations.js";
import { derivedTypesOf, rewriteDerivedTypes } from "../../../edit/derived-types.js";
import { typeFieldOf, type UnionMember } from "../../../edit/union-type.js";
import { typeReferences } from "../../../semantics/references.js";
import { ts } from "../../../syntax/compiler.js";
import { hasModifier, memberName, type ObjectType } from "../../../syntax/nodes.js";
import type { StateDesign } from "../plan/design.js";
import { declarationOfType } from "../read/state-objects.js";
import type { StoreRewrite } from "../rewrite/rewrite-state.js";
import { referToShared } from "../rewrite/shared-type.js";
import { declareAlias, intersect, unionMembers } from "../rewrite/state-types.js";
import type { ObjectUses } from "./object-store.js";

type Design = StateDesign<ObjectUses>;

/** The declarations of the fields, by field. */
function declarationsOf({ draft: { model } }: Design): (ts.TypeElement | undefined)[] {
  return model.code.fields.map((field) =>
    model.shape.type?.members.find(({ name }) => memberName(name) === field.name),
  );
}

function inSourceOrder(declarations: readonly (ts.TypeElement | undefined)[]): ts.TypeElement[] {
  return declarations.filter((member) => member !== undefined).sort((a, b) => a.pos - b.pos);
}

/** Each field's comments go with it, but for those of the declaration that `stays`. */
function membersOf(design: Design, stays?: ts.TypeElement): UnionMember[] {
  const { draft, names } = design;
  const comments = declarationsOf(design).map((member) =>
    member && member !== stays && ts.isPropertySignature(member) ? (typeFieldOf(member).comments ?? []) : [],
  );
  return unionMembers(draft, names, (draft.model.shape.type ?? draft.model.code.owner.node).getSourceFile(), comments);
}

/** Declares the union for a state that had no type, and gives the text that refers to it. */
export function declareStateType(design: Design, local: ts.Statement, { changes, context }: StoreRewrite): string {
  const { draft } = design;
  const { namedVariants } = context.options;
  const above = draft.model.code.owner.node;
  return declareAlias(design, { members: membersOf(design), above, local, exported: false, namedVariants }, changes);
}

/** Declares the union beside the state's type, where the last of the fields becomes its key. */
export function keyStateType(design: Design, type: ObjectType, { changes, context }: StoreRewrite): void {
  const { names } = design;
  const moved = inSourceOrder(declarationsOf(design));
  const declaration = declarationOfType(type);
  const alias = {
    members: membersOf(design, moved.at(-1)),
    above: type,
    local: undefined,
    exported: declaration !== undefined && hasModifier(declaration, ts.SyntaxKind.ExportKeyword),
    namedVariants: context.options.namedVariants,
  };
  const separator = /[;,]$/.exec(moved.at(-1)?.getText() ?? "")?.[0] ?? "";
  changes.replaceElements(moved.toReversed(), `${names.state}: ${declareAlias(design, alias, changes)}${separator}`);
  if (!design.shared) changes.moved.push(...moved.slice(0, -1));
}

/** Turns the state's type itself into the union, and with it the types that are built on it. */
export function uniteStateType(design: Design, type: ObjectType, { changes, context }: StoreRewrite): void {
  const { draft, names } = design;
  const { workspace, options } = context;
  const declaration = declarationOfType(type);
  const moved = inSourceOrder(declarationsOf(design));
  const united = design.shared
    ? undefined
    : uniteMembers(type, {
        moved,
        unions: [membersOf(design)],
        namedAfter: options.namedVariants ? (declaration?.name.text ?? names.type) : undefined,
      });
  if (design.shared)
    intersect(type, referToShared(design.shared, type.getSourceFile(), workspace, changes), moved, changes);
  changes.edits.push(...(united?.edits ?? []));
  changes.declare(type, united?.declares ?? []);
  if (!declaration) return;
  const own = type.members.map(({ name }) => memberName(name));
  for (const other of draft.model.shape.restating) {
    const restated = other.members.filter(({ name }) => own.includes(memberName(name)));
    intersect(other, declaration.name.text, restated, changes);
  }
  const { references } = typeReferences(workspace, declaration);
  const derived = rewriteDerivedTypes(derivedTypesOf(workspace, references, [names.tag]));
  changes.edits.push(...derived.edits);
  changes.declares.push(...derived.declares);
}
