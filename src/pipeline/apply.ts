import type { Options } from "../options.js";
import { groupBy } from "../project/collections.js";
import type { Workspace } from "../project/workspace.js";
import type { Edit } from "../rewrite/edits.js";
import { type SwitchableTag, toSwitches } from "../rewrite/exhaustive.js";
import { formatChange } from "../rewrite/format.js";
import { createStyleReader } from "../rewrite/format/configs.js";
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
  // Tags of two findings often share a name, but not their values.
  const tagsIn = (path: string): SwitchableTag[] =>
    batch.flatMap(({ rewrite: { tags = [], edits } }) =>
      tags.length > 0 && edits.some((edit) => edit.path === path) ? tags : [],
    );
  return splicedFiles(
    batch.flatMap(({ rewrite }) => rewrite.edits),
    workspace,
  ).map((file) => ({
    ...file,
    spliced: toSwitches(file.path, file.spliced, tagsIn(file.path), workspace.projectOf(file.path).typescriptVersion),
  }));
}

/** The new text of each file that a batch changes, as the edits leave it. */
export function roughTexts(batch: readonly Proposal[], workspace: Workspace): Map<string, string> {
  const files = filesOf(batch, workspace).filter(({ before, spliced }) => spliced.text !== before);
  return new Map(files.map(({ path, spliced }) => [path, spliced.text]));
}

/** The same, as it would be written. */
export type Formatter = (batch: readonly Proposal[], workspace: Workspace) => Promise<Map<string, string>>;

/** Formatting is dear, and a batch that has lost a finding, or a finding's own patch, asks for the same files again. */
export function createFormatter(options: Options): Formatter {
  const latest = new Map<string, { before: string; rough: string; formatted: string }>();
  const styleOf = createStyleReader(options.prettierScripts);
  const format = async (file: SplicedFile): Promise<string> => {
    const [known, { before }, rough] = [latest.get(file.path), file, file.spliced.text];
    const formatted =
      known?.before === before && known.rough === rough ? known.formatted : await formatChange(file, styleOf);
    latest.set(file.path, { before, rough, formatted });
    return formatted;
  };
  return async (batch, workspace) => {
    const texts = new Map<string, string>();
    for (const file of filesOf(batch, workspace)) {
      if (file.spliced.text !== file.before) texts.set(file.path, await format(file));
    }
    return texts;
  };
}
