import { type Edit, insert } from "../../../edit/edits.js";
import type { WantedType } from "../../../edit/imports.js";
import type { Annotation } from "../read/slots.js";

export function annotate(annotations: readonly Annotation[]): { edits: Edit[]; wanted: WantedType[] } {
  return {
    edits: annotations.map(({ variable, type }) =>
      insert(variable.getSourceFile(), variable.name.end, `: ${type.name.text}`),
    ),
    wanted: annotations.map(({ variable, type }) => ({
      path: variable.getSourceFile().fileName,
      name: type.name.text,
      from: type.getSourceFile().fileName,
    })),
  };
}
