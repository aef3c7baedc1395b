import type { Project } from "ts-morph";
import { assertVerified, type MigrateOptions, migrateResult } from "../api/migrate.js";
import { patchMode } from "../api/session.js";
import { resolveSettings, type Settings } from "../api/settings.js";
import type { Options } from "../base/options.js";
import type { MigrateResult } from "../base/result.js";
import { UserError } from "../base/user-error.js";
import { run } from "../pipeline/pipeline.js";
import { ProjectFiles } from "./project-files.js";

/** What reads or changes the disk or git's index is left out. */
export type MigrateProjectOptions = Omit<MigrateOptions, "write" | "commit" | "allowDirty" | "staged" | "onRecovery">;

/**
 * Migrates the owners in a ts-morph `Project`, as it is with its unsaved edits, and leaves the changes there unsaved.
 * That `Project` may bring another version of the compiler, so only texts pass between it and unflag's own.
 */
export async function migrateProject(project: Project, options: MigrateProjectOptions = {}): Promise<MigrateResult> {
  const { patchPerFinding, ...common } = options;
  if ("write" in common || "commit" in common)
    throw new UserError("migrateProject writes nothing.", "Leave `write` and `commit` out, and call `project.save()`.");
  const files = new ProjectFiles(project);
  const settings = resolveSettings({ ...common, cwd: common.cwd ?? files.home() });
  const { root } = settings;
  const texts = files.textsIn(root);
  const result = await run(scopedTo(files, [...texts.keys()], settings), {
    ...patchMode(settings, patchPerFinding),
    overlay: { texts, hides: (path) => files.isDeleted(path) },
    onProgress: common.onProgress,
    listsFields: common.listFields,
  });
  if (result.changes.length > 0) assertVerified(settings, result, "Nothing was changed", "`verify: false`");
  files.apply(result.changes);
  return migrateResult(settings, result, false);
}

/** Unless paths are given, the owners are those of the `Project`. Their uses are followed beyond it all the same. */
function scopedTo(files: ProjectFiles, held: readonly string[], { options, root }: Settings): Options {
  const project = options.project ?? files.tsconfig();
  if (options.paths.length > 0 || held.length === 0) return { ...options, project };
  return {
    ...options,
    project,
    paths: [root],
    held: new Set(held),
  };
}
