import { compareText } from "../base/collections.js";
import { isWithin, relative } from "../base/paths.js";
import type { SkippedFile } from "../base/result.js";
import type { Loaded } from "../workspace/load.js";
import type { ChosenFiles } from "./choose-files.js";

/** What was asked for and could not be looked at. */
export function skippedFiles({ workspace, inventory }: Loaded, chosen: ChosenFiles): SkippedFile[] {
  const { cwd, targets } = inventory.location;
  const paths = new Set(chosen.paths);
  const skipped = [
    ...workspace.opaqueFiles.filter(({ path }) => paths.has(path)),
    ...chosen.brokenConfigs.map(({ path, fault = "" }) => ({
      path,
      why: `it is broken, so its files are left out: ${fault}`,
    })),
    ...[...inventory.unlistedFolders]
      .map(([path, why]) => ({ path, why }))
      .filter(({ path }) => targets.some((target) => isWithin(path, target))),
  ];
  return skipped
    .map(({ path, why }) => ({ file: relative(cwd, path), why }))
    .sort((a, b) => compareText(a.file, b.file));
}
