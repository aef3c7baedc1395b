import type { Code } from "../../../edit/edits.js";
import { withImports } from "../../../edit/imports.js";
import type { PlanContext, Rewrite } from "../../../finding/family.js";
import type { StateDesign } from "../plan/design.js";
import { valueCodeOf } from "../plan/names.js";
import { Changes } from "./changes.js";
import { rewriteReads } from "./reads.js";

/** What a store's own part of a rewrite adds to. */
export interface StoreRewrite {
  changes: Changes;
  /** The constants that stand in for fields, and must follow the declaration of a new variable. */
  constants: readonly Code[];
  context: PlanContext;
}

/** Reads are rewritten alike for all stores. `rewriteStore` does the declaration and the setters. */
export function rewriteState(
  { draft, names }: StateDesign,
  context: PlanContext,
  rewriteStore: (rewrite: StoreRewrite) => void,
): Rewrite {
  const changes = new Changes();
  rewriteStore({ changes, constants: rewriteReads(draft, names, changes), context });
  return {
    edits: withImports(context.workspace, changes.all(), changes.imports),
    declares: changes.declares,
    tags: [
      {
        name: names.tag,
        values: names.variants.map((_, variant) => valueCodeOf(names, variant, '"')),
        discriminates: true,
      },
    ],
  };
}
