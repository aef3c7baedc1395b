import type { Options } from "../options.js";
import { groupBy } from "../project/collections.js";
import type { Workspace } from "../project/workspace.js";
import type { Edit } from "../rewrite/edits.js";
import { splice, type Spliced } from "../rewrite/splice.js";
import type { Proposal } from "./outcome.js";

export interface SplicedFile {
  path: string;
  before: string;
  spliced: Spliced;
}

export function splicedFiles(edits: readonly Edit[], workspace: Workspace): SplicedFile[] {
  return [...groupBy(edits, ({ path }) => path)].map(([path, own]) => {
    const before = workspace.textOf(path);
    return { path, before, spliced: splice(before, own) };
  });
}

function editsOf(batch: readonly Proposal[]): Edit[] {
  return batch.flatMap(({ rewrite }) => rewrite.edits);
}

/** The new text of each file that a batch changes, as the edits leave it. */
export function roughTexts(batch: readonly Proposal[], workspace: Workspace): Map<string, string> {
  const files = splicedFiles(editsOf(batch), workspace).filter(({ before, spliced }) => spliced.text !== before);
  return new Map(files.map(({ path, spliced }) => [path, spliced.text]));
}

/** The same, as it would be written. */
export async function formattedTexts(
  batch: readonly Proposal[],
  workspace: Workspace,
  options: Options,
): Promise<Map<string, string>> {
  const texts = new Map<string, string>();
  for (const file of splicedFiles(editsOf(batch), workspace)) {
    if (file.spliced.text !== file.before) texts.set(file.path, file.spliced.text);
  }
  return texts;
}
