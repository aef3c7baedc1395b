import { uniteMembers } from "../../../edit/declarations.js";
import { deriveUnions } from "../../../edit/derived-types.js";
import { code, insert } from "../../../edit/edits.js";
import { type WantedType, withImports } from "../../../edit/imports.js";
import { fieldOf } from "../../../edit/union-type.js";
import type { PlanContext, Rewrite } from "../../../finding/plan.js";
import type { StateOwner } from "../../../react/cells.js";
import { typeReferences } from "../../../semantics/references.js";
import { ts } from "../../../syntax/compiler.js";
import { hasModifier, memberName } from "../../../syntax/nodes.js";
import type { Workspace } from "../../../workspace/workspace.js";
import type { Draft } from "../plan/draft.js";
import type { StateNames } from "../plan/names.js";
import { declarationOfType } from "../plan/outlets.js";
import { annotationOf } from "../read/state-objects.js";
import type { ObjectStore } from "../read/store.js";
import { rewriteCells } from "../stores/cell-declaration.js";
import { rewriteCellSetters } from "../stores/cell-setters.js";
import type { ObjectShape } from "../stores/object-model.js";
import { rewriteObjectSetters } from "../stores/object-setters.js";
import { Changes } from "./changes.js";
import { rewriteReads } from "./reads.js";
import { declareAlias, intersect, unionMembers } from "./state-types.js";

export function rewriteState(draft: Draft, names: StateNames, context: PlanContext): Rewrite {
  const { shape } = draft.model;
  const changes = new Changes();
  const constants = rewriteReads(draft, names, changes);
  if (shape) rewriteObjectSetters(draft, shape, names, changes);
  else rewriteCellSetters(draft, names, changes);
  if (!shape) rewriteCells(draft, names, constants, context.options.namedVariants, changes);
  const wanted = shape ? rewriteObjectType(draft, shape, names, context, changes) : [];
  return {
    edits: withImports(context.workspace, changes.all(), wanted),
    declares: changes.declares,
    tags: [{ name: names.tag, values: names.variants.map((variant) => JSON.stringify(variant)), discriminates: true }],
  };
}

function rewriteObjectType(
  draft: Draft,
  { store, type, restating }: ObjectShape,
  names: StateNames,
  { options, workspace }: PlanContext,
  changes: Changes,
): WantedType[] {
  const { fields, owner } = draft.model.code;
  const { namedVariants } = options;
  const declared = fields.map((field) => type?.members.find(({ name }) => memberName(name) === field.name));
  const moved = declared.filter((member) => member !== undefined).sort((a, b) => a.pos - b.pos);
  const comments = declared.map((member) =>
    member && ts.isPropertySignature(member) ? (fieldOf(member).comments ?? []) : [],
  );
  // In a class the last member becomes the union's key, and keeps its own comments.
  if (store.kind === "class") comments[declared.indexOf(moved.at(-1))] = [];
  const members = unionMembers(draft, names, (type ?? owner.node).getSourceFile(), comments);
  const declaration = type && declarationOfType(type);
  const call = store.kind === "object" && !store.cell.call.typeArguments ? store.cell.call : undefined;
  const annotate = (text: string): void =>
    void (call && changes.edits.push(insert(call.getSourceFile(), call.expression.end, `<${text}>`)));

  if (!type || store.kind === "class") {
    const exported = declaration !== undefined && hasModifier(declaration, ts.SyntaxKind.ExportKeyword);
    const local = store.kind === "class" ? undefined : store.cell.statement;
    const text = declareAlias(
      draft,
      names,
      { members, above: type ?? owner.node, local, exported, namedVariants },
      changes,
    );
    const separator = /[;,]$/.exec(moved.at(-1)?.getText() ?? "")?.[0] ?? "";
    changes.replaceElements(moved.toReversed(), `${names.state}: ${text}${separator}`);
    changes.moved.push(...moved.slice(0, -1));
    annotate(text);
    if (store.kind === "class") annotateClassState(store, owner, workspace, changes);
    return [];
  }
  const namedAfter = namedVariants ? (declaration?.name.text ?? names.type) : undefined;
  const united = uniteMembers(type, { moved, unions: [members], namedAfter });
  changes.edits.push(...united.edits);
  changes.declare(type, united.declares);
  if (declaration) {
    const own = type.members.map(({ name }) => memberName(name));
    for (const other of restating)
      intersect(
        other,
        declaration.name.text,
        other.members.filter(({ name }) => own.includes(memberName(name))),
        changes,
      );
    const derived = deriveUnions(workspace, typeReferences(workspace, declaration).references, [names.tag]);
    changes.edits.push(...derived.edits);
    changes.declares.push(...derived.declares);
  }
  // A constant of a union type is narrowed to its own member, from which `useState` would infer too little.
  const annotation = call && annotationOf(store, owner, workspace);
  if (!call || !annotation) return [];
  annotate(annotation.getText());
  const [path, from] = [call.getSourceFile().fileName, type.getSourceFile().fileName];
  return declaration && annotation.getSourceFile().fileName !== path
    ? [{ path, name: declaration.name.text, from }]
    : [];
}

/** With no annotation, `state = { … }` would widen the tag to `string`. */
function annotateClassState(store: ObjectStore, owner: StateOwner, workspace: Workspace, changes: Changes): void {
  const property = store.initial.parent;
  const annotation = annotationOf(store, owner, workspace);
  if (ts.isPropertyDeclaration(property) && !property.type && annotation) {
    changes.edits.push(insert(property.getSourceFile(), property.name.end, code`: ${annotation}`));
  }
}
