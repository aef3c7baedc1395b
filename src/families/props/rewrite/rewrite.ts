import { withImports } from "../../../edit/imports.js";
import { removeStatements } from "../../../edit/removal.js";
import type { Rewrite } from "../../../finding/family.js";
import { payloadsOf, type PropsDesign, type TaggedDesign } from "../plan/design.js";
import { orphanedBy } from "../plan/fillers.js";
import { TagAccess } from "./access.js";
import { dropPayloadGuards, rewriteBodies } from "./body.js";
import { rewriteCaller } from "./callers.js";
import { NewDeclarations } from "./declarations.js";
import { rewriteMentions } from "./mentions.js";
import { rewriteType } from "./type.js";

export function rewriteProps(design: PropsDesign): Rewrite {
  const type = rewriteType(design);
  const uses = design.style === "presence" ? { edits: dropPayloadGuards(design), declares: [] } : rewriteUses(design);
  return {
    ...uses,
    edits: withImports(design.survey.workspace, [...type.edits, ...uses.edits]),
    declares: [...type.declares, ...uses.declares],
  };
}

function rewriteUses(design: TaggedDesign): Rewrite {
  const access = new TagAccess(design);
  const declarations = new NewDeclarations();
  const isRetired = design.old.kind === "retired";
  const bodies = isRetired ? [] : rewriteBodies(design, access);
  const callers = design.callerPlans.flatMap((plan) => rewriteCaller(design, plan, access, declarations));
  const bindings = isRetired ? [] : access.bindingEdits(design.survey.readers.flatMap(({ use }) => use.bindings));
  const orphans = orphanedBy(design.callerPlans.flatMap(({ dropped }) => dropped));
  const added = declarations.rewrite();
  const values = access.variants.map(({ value }) => (value === undefined ? "undefined" : JSON.stringify(value)));
  return {
    edits: [
      ...bindings,
      ...bodies,
      ...added.edits,
      ...callers,
      ...removeStatements(orphans),
      ...rewriteMentions(design),
    ],
    declares: added.declares,
    tags: [{ name: design.tag, values, discriminates: design.style === "nested" || payloadsOf(design).length > 0 }],
  };
}
