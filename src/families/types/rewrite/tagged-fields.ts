import { codeStyleOf, propertyKey } from "../../../edit/code-style.js";
import { uniteMembers } from "../../../edit/declarations.js";
import { rewriteDerivedTypes } from "../../../edit/derived-types.js";
import { type Edit, replaceSpan } from "../../../edit/edits.js";
import { withImports } from "../../../edit/imports.js";
import { removeOrphans } from "../../../edit/orphans.js";
import { removeElements } from "../../../edit/removal.js";
import { fillerField, type TypeField, typeFieldOf, type UnionMember } from "../../../edit/union-type.js";
import type { PlanContext, Rewrite } from "../../../finding/family.js";
import { ts } from "../../../syntax/compiler.js";
import { droppedBy } from "../plan/fields/givings.js";
import type { TaggedFields } from "../plan/fields/plan.js";
import { isSignature, type Signature } from "../read/fields/holders.js";
import { writtenTypeOf } from "../read/written-type.js";
import { isNothing } from "../table/field-rows.js";
import { makerEdits, tagValueCode } from "./field-makers.js";
import { fieldReadEdits } from "./field-reads.js";
import { pinTypeArguments } from "./tightened-type.js";

export function rewriteTaggedFields(design: TaggedFields, { workspace, options }: PlanContext): Rewrite {
  const derived = rewriteDerivedTypes(design.derived);
  const own = declarationEdits(design, options.namedVariants);
  const path = design.slots[0]?.node.getSourceFile().fileName ?? "";
  const edits = [
    ...derived.edits,
    ...own.edits,
    ...design.givings.flatMap((giving) => makerEdits(giving, design)),
    ...removeOrphans(design.givings.flatMap(droppedBy), workspace),
    ...fieldReadEdits(design),
    ...(design.table.payloads.length > 0 ? pinTypeArguments(design.givings.map(({ maker }) => maker.node)) : []),
  ];
  const values = [...design.values.values()].map((value) => JSON.stringify(value));
  return {
    edits: withImports(workspace, edits),
    declares: [...derived.declares, ...own.declares.map((name) => ({ path, name }))],
    tags: design.table.untagged ? [] : [{ name: design.tag, values, discriminates: design.table.payloads.length > 0 }],
  };
}

function declarationEdits(design: TaggedFields, namedVariants: boolean): { edits: Edit[]; declares: string[] } {
  const { holder, slots, table, tag } = design;
  const [first, ...rest] = slots.map(({ node }) => node).sort((a, b) => a.pos - b.pos);
  if (holder.kind === "result" || !first) return { edits: [], declares: [] };
  const file = first.getSourceFile();
  if (holder.kind === "type" && table.payloads.length > 0) {
    return uniteMembers(holder.type.node, {
      moved: [first, ...rest].filter(isSignature),
      unions: [table.names.map((variant) => unionMemberFor(variant, design, file))],
      namedAfter: namedVariants ? (holder.type.named?.name.text ?? holder.type.owner) : undefined,
    });
  }
  const values = table.names
    .filter((variant) => variant !== table.untagged)
    .map((variant) => tagValueCode(variant, design, file));
  const { exactOptionalPropertyTypes: isExact } = design.compilerOptions;
  const type = [...values, ...(table.untagged && isExact && holder.kind === "type" ? ["undefined"] : [])].join(" | ");
  const end = ts.isParameter(first) ? first.end : ((isSignature(first) ? first.type?.end : undefined) ?? first.end);
  const head = `${propertyKey(tag, codeStyleOf(file))}${table.untagged ? "?" : ""}: ${type}`;
  return {
    edits: [
      replaceSpan(file, { start: first.name?.getStart() ?? first.getStart(), end }, head),
      ...removeElements(rest),
    ],
    declares: [],
  };
}

/** A field's comments go on its first variant. */
function unionMemberFor(variant: string, design: TaggedFields, file: ts.SourceFile): UnionMember {
  const { table, slots, tag, values } = design;
  const isFirstWith = (field: string): boolean =>
    variant ===
    (
      table.entries.find(
        ({ selectors, payloads }) => selectors.includes(field) || payloads.some((each) => each.field === field),
      ) ?? table.entries[0]
    )?.name;
  const members = slots.flatMap(({ name, node }) =>
    isSignature(node) ? [{ name, node, field: typeFieldOf(node) }] : [],
  );
  const comments = members
    .filter(({ name }) => table.flags.includes(name) && isFirstWith(name))
    .flatMap(({ field }) => field.comments ?? []);
  const head = variant === table.untagged ? fillerField(tag) : { name: tag, type: tagValueCode(variant, design, file) };
  const payloads = members
    .filter(({ name }) => table.payloads.includes(name))
    .flatMap(({ node }) => payloadFieldIn(variant, node, design) ?? [])
    .map((field) => ({ ...field, comments: isFirstWith(field.name) ? field.comments : [] }));
  return { variant: values.get(variant) ?? variant, fields: [{ ...head, comments }, ...payloads] };
}

function payloadFieldIn(
  variant: string,
  member: Signature,
  { table, readings, blanks }: TaggedFields,
): TypeField | undefined {
  const field = typeFieldOf(member);
  const payload = table.payloadIn(variant, field.name);
  if (payload) return payload.optional ? field : { ...field, optional: false, type: writtenTypeOf(member).value };
  const lack = readings.lacks.get(field.name);
  if (lack !== "kept") return lack === "filler" ? fillerField(field.name) : undefined;
  const cells = blanks.get(field.name) ?? [];
  return cells.length > 0 && cells.every(isNothing) ? { ...field, type: cells.join(" | ") } : field;
}
