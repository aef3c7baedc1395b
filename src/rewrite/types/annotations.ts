import type { Annotation } from "../../uses/types/slots.js";
import { type Edit, insert } from "../edits.js";
import type { WantedType } from "../imports.js";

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
