import { withImports } from "../../../edit/imports.js";
import type { Rewrite } from "../../../finding/plan.js";
import { type Design, payloadsOf } from "../plan/design.js";
import { TagAccess } from "./access.js";
import { rewriteBodies } from "./body.js";
import { rewriteCaller } from "./callers.js";
import { NewDeclarations } from "./declarations.js";
import { rewriteMentions } from "./mentions.js";
import { rewriteType } from "./type.js";

export function rewriteProps(design: Design): Rewrite {
  const { survey, tag, holder, passings } = design;
  const access = new TagAccess(design);
  const declarations = new NewDeclarations();
  const type = rewriteType(design);
  const bodies = rewriteBodies(design, access);
  const callers = passings.flatMap((passing) => rewriteCaller(design, passing, access, declarations));
  const bindings = tag === undefined ? [] : access.bindingEdits(survey.readers.flatMap(({ use }) => use.bindings));
  const added = declarations.rewrite();

  const edits = [...type.edits, ...bodies, ...added.edits, ...callers, ...bindings, ...rewriteMentions(design)];
  const values = access.variants.map(({ value }) => (value === undefined ? "undefined" : JSON.stringify(value)));
  const discriminates = holder !== undefined || payloadsOf(design).length > 0;
  return {
    edits: withImports(survey.workspace, edits),
    declares: [...type.declares, ...added.declares],
    tags: tag === undefined ? [] : [{ name: tag, values, discriminates }],
  };
}
