import type { Options } from "../options.js";
import { groupBy } from "../project/collections.js";
import type { Workspace } from "../project/workspace.js";
import type { Edit } from "../rewrite/edits.js";
import { toSwitches } from "../rewrite/exhaustive.js";
import { formatChange } from "../rewrite/format.js";
import { splice, type Spliced } from "../rewrite/splice.js";
import type { Proposal } from "./outcome.js";

interface SplicedFile {
  path: string;
  before: string;
  spliced: Spliced;
}

function splicedFiles(edits: readonly Edit[], workspace: Workspace): SplicedFile[] {
  return [...groupBy(edits, ({ path }) => path)].map(([path, own]) => {
    const before = workspace.textOf(path);
    return { path, before, spliced: splice(before, own) };
  });
}

function filesOf(batch: readonly Proposal[], workspace: Workspace): SplicedFile[] {
  const tags = batch.flatMap(({ rewrite }) => rewrite.tags ?? []);
  return splicedFiles(
    batch.flatMap(({ rewrite }) => rewrite.edits),
    workspace,
  ).map((file) => ({
    ...file,
    spliced: toSwitches(file.path, file.spliced, tags, workspace.projectOf(file.path).typescriptVersion),
  }));
}

/** The new text of each file that a batch changes, as the edits leave it. */
export function roughTexts(batch: readonly Proposal[], workspace: Workspace): Map<string, string> {
  const files = filesOf(batch, workspace).filter(({ before, spliced }) => spliced.text !== before);
  return new Map(files.map(({ path, spliced }) => [path, spliced.text]));
}

/** The same, as it would be written. */
export async function formattedTexts(
  batch: readonly Proposal[],
  workspace: Workspace,
  options: Options,
): Promise<Map<string, string>> {
  const texts = new Map<string, string>();
  for (const file of filesOf(batch, workspace)) {
    if (file.spliced.text !== file.before) texts.set(file.path, await formatChange(file, options));
  }
  return texts;
}
