import { groupBy, memoized } from "../base/collections.js";
import type { Options } from "../base/options.js";
import type { Edit } from "../edit/edits.js";
import { type SwitchableTag, toSwitches } from "../edit/exhaustive/switches.js";
import { splice, type Spliced } from "../edit/splice.js";
import { createStyleReader } from "../format/configs.js";
import { formatChange, type Parser } from "../format/format.js";
import { parseTree } from "../syntax/tree.js";
import type { Workspace } from "../workspace/workspace.js";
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
  const tagged = batch.filter(({ rewrite }) => rewrite.tags?.length);
  // Tags of two findings often share a name, but not their values.
  const tagsIn = (path: string): SwitchableTag[] =>
    tagged.flatMap(({ rewrite: { tags = [], edits } }) => (edits.some((edit) => edit.path === path) ? tags : []));
  return splicedFiles(
    batch.flatMap(({ rewrite }) => rewrite.edits),
    workspace,
  ).map((file) => ({
    ...file,
    spliced: toSwitches(file.path, file.spliced, tagsIn(file.path), workspace.projectOf(file.path).typescriptVersion),
  }));
}

function changedFilesOf(batch: readonly Proposal[], workspace: Workspace): SplicedFile[] {
  return filesOf(batch, workspace).filter(({ before, spliced }) => spliced.text !== before);
}

function textsOf(files: readonly SplicedFile[]): Map<string, string> {
  return new Map(files.map(({ path, spliced }) => [path, spliced.text]));
}

/** The new text of each file that a batch changes, as the edits leave it. */
export function roughTexts(batch: readonly Proposal[], workspace: Workspace): Map<string, string> {
  return textsOf(changedFilesOf(batch, workspace));
}

/** The same, as it would be written. */
export type Formatter = (batch: readonly Proposal[], workspace: Workspace) => Promise<Map<string, string>>;

/** Files that are formatted together share their calls to Prettier. More at once would only take memory. */
const FILES_AT_ONCE = 40;

/** Formatting is dear, and a batch that has lost a finding, or a finding's own patch, asks for the same files again. */
export function createFormatter(options: Options): Formatter {
  const latest = new Map<string, { before: string; rough: string; formatted: string }>();
  const styleOf = memoized(createStyleReader(options.prettierScripts));
  const format = async (file: SplicedFile, sides: readonly Workspace[]): Promise<[string, string]> => {
    const [known, { path, before }, rough] = [latest.get(file.path), file, file.spliced.text];
    const treeOf: Parser = (text) =>
      sides.find((side) => side.textOf(path) === text)?.sourceFile(path) ?? parseTree(path, text);
    const formatted =
      known?.before === before && known.rough === rough ? known.formatted : await formatChange(file, styleOf, treeOf);
    latest.set(path, { before, rough, formatted });
    return [path, formatted];
  };
  return async (batch, workspace) => {
    const files = changedFilesOf(batch, workspace);
    const sides = [workspace, workspace.withTexts(textsOf(files))];
    const texts: [string, string][] = [];
    for (let start = 0; start < files.length; start += FILES_AT_ONCE) {
      const some = files.slice(start, start + FILES_AT_ONCE);
      // With their styles at hand, the files keep in step.
      for (const { path } of some) await styleOf(path);
      texts.push(...(await Promise.all(some.map((file) => format(file, sides)))));
    }
    return new Map(texts);
  };
}
