import { insert } from "../../../edit/edits.js";
import { printTypeAlias, tagField } from "../../../edit/union-type.js";
import type { ts } from "../../../syntax/compiler.js";
import type { Workspace } from "../../../workspace/workspace.js";
import type { SharedUse } from "../plan/design.js";
import type { Changes } from "./changes.js";

/** Imports the shared type, and adds it to its file where it is not there yet. Gives the text that refers to it. */
export function referToShared(
  { union, text }: SharedUse,
  user: ts.SourceFile,
  workspace: Workspace,
  changes: Changes,
): string {
  const { path, name } = union;
  changes.imports.push({ path: user.fileName, name, from: path });
  const home = workspace.sourceFile(path);
  if (union.exists || !home) return text;

  const model = home.text.trim() === "" ? user : home;
  const members = union.variants.map(({ value, payloads }) => ({
    variant: value,
    fields: [tagField(union.tag, value, model), ...payloads],
  }));
  const typeParameters = union.parameters.map(({ name: own, fallback }) =>
    fallback === undefined ? own : `${own} = ${fallback}`,
  );
  const alias = printTypeAlias(
    { name, typeParameters, exported: true, parts: [{ kind: "union", members }] },
    model,
    false,
  );
  const gap = home.text === "" ? "" : home.text.endsWith("\n") ? "\n" : "\n\n";
  changes.edits.push(insert(home, home.text.length, `${gap}${alias.text}\n`));
  changes.declare(home, [name]);
  return text;
}
